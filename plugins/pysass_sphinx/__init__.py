"""The Sphinx extension: `extensions = ["pysass_sphinx"]`. See docs/sphinx.md.

Once the documents are read, `extension` compiles the entries that `sources` chooses, among them
rendered `templates`. After Sphinx has copied its static files, `static` swaps the Sass for the CSS.
`links` makes the pages name that CSS.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pysass_core import __version__
from pysass_core.plugin import Host

if TYPE_CHECKING:
    from sphinx.application import Sphinx

HOST = Host("sphinx", site=True)


def setup(app: Sphinx) -> dict[str, Any]:
    from pysass_sphinx.extension import start

    app.require_sphinx("7.0")
    # A change needs no rebuild of its own: pages are written again when the CSS differs.
    app.add_config_value("pysass", {}, "")
    # Nothing earlier, since a theme that sets this extension up does so as the builder starts.
    app.connect("builder-inited", start)
    return {"version": __version__, "parallel_read_safe": True, "parallel_write_safe": True}
