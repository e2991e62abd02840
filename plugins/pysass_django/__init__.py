"""The Django plugin: put `"pysass_django.SassFinder"` first in `STATICFILES_FINDERS`.

`site` tells which Sass makes which static path, and leaves some to `other_compilers`. `finder`
compiles it, for a request or for collectstatic. See docs/django.md.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from pysass_core.plugin import Host, Key

if TYPE_CHECKING:
    from pysass_django.finder import SassFinder
    from pysass_django.middleware import LiveMiddleware

__all__ = ["LiveMiddleware", "SassFinder"]

HOST = Host(
    "django",
    site=True,
    keys=[Key("publish-sources", False, "Let collectstatic collect .scss and .sass files too.")],
    own_hashing=(
        "Django hashes names itself: in STORAGES, make "
        "django.contrib.staticfiles.storage.ManifestStaticFilesStorage the backend for staticfiles."
    ),
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The classes import Django, which reading `HOST` must not."""
        from importlib import import_module

        module = {"LiveMiddleware": "middleware", "SassFinder": "finder"}.get(name)
        if module is None:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{module}"), name)
