"""Other Django apps that compile Sass, and which stylesheets the templates hand to them."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.template import engines

_QUOTED_STYLESHEET = re.compile(rb"""["']([^"'\n{}]+\.(?:scss|sass|css))["']""")


def has_sass_processor() -> bool:
    """django-sass-processor serves `x.scss` at the URL of `x.css`, as we do."""
    return apps.is_installed("sass_processor")


def has_precompiler() -> bool:
    """django-compressor and django-pipeline compile from the sources that collectstatic copies."""
    commands: list[object] = []
    if apps.is_installed("compressor"):
        commands += getattr(settings, "COMPRESS_PRECOMPILERS", ())
    if apps.is_installed("pipeline"):
        commands += getattr(settings, "PIPELINE", {}).get("COMPILERS", ())
    return re.search("(?i)s[ac]ss", str(commands)) is not None


def is_linked_as_sass(source: str) -> bool:
    """True if a template names the Sass at a static path, which only another tool can compile."""
    return (has_sass_processor() or has_precompiler()) and source in _named_in_templates()


def sass_in_templates() -> list[str]:
    """The static paths of Sass that templates name."""
    return sorted(name for name in _named_in_templates() if not name.endswith(".css"))


def is_linked_as_css(output: str) -> bool:
    return output in _named_in_templates()


def _named_in_templates() -> frozenset[str]:
    folders = [Path(folder) for engine in engines.all() for folder in engine.template_dirs]
    # An engine with its own `loaders` does not list the apps' folders.
    folders += [Path(app.path, "templates") for app in apps.get_app_configs()]
    return _named_in(frozenset(folders))


@cache
def _named_in(folders: frozenset[Path]) -> frozenset[str]:
    """Each quoted path of a stylesheet. Reading every template is slow, so it happens once."""
    names: set[bytes] = set()
    for path in (path for folder in folders for path in folder.rglob("*")):
        with suppress(OSError):
            names.update(_QUOTED_STYLESHEET.findall(path.read_bytes()))
    return frozenset(name.decode("utf-8", "replace") for name in names)
