"""The Django plugin: put `"pysass_django.SassFinder"` first in `STATICFILES_FINDERS`.

See docs/django.md.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from pysass_core.plugin import Host, Key

if TYPE_CHECKING:
    from pysass_django.finder import SassFinder

__all__ = ["SassFinder"]

HOST = Host(
    "django",
    site=True,
    keys=[Key("publish-sources", False, "Let collectstatic collect .scss and .sass files too.")],
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name != "SassFinder":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from pysass_django.finder import SassFinder

        return SassFinder
