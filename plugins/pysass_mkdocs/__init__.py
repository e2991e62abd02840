"""The MkDocs plugin. `plugins: [pysass]` finds `plugin.PysassPlugin` through its entry point."""

from pysass_core.plugin import Host, Key

HOST = Host(
    "mkdocs",
    site=True,
    keys=[Key("cache-busting", True, "Add ?v= and a hash of the content to links to the CSS.")],
)
