"""A WSGI middleware for development, which compiles a stylesheet each time it is requested."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sass import CompileError

from pysass_core.plugin import error_css
from sassutils.builder import SUFFIX_PATTERN, Manifest

__all__ = ["SassMiddleware"]


class SassMiddleware:
    """A WSGI middleware that answers a request for a stylesheet by compiling it.

    `manifests` is as `sass_manifests`. `package_dir` may give the folders of their packages.
    An error is logged, and answered with `error_status` and CSS that shows it in the page.
    """

    def __init__(
        self,
        app: Callable[..., Iterable[bytes]],
        manifests: Mapping[str, Any],
        package_dir: Mapping[str, str] | None = None,
        error_status: str = "200 OK",
    ) -> None:
        if not callable(app):
            raise TypeError(f"SassMiddleware wraps a WSGI application, and cannot call {app!r}.")
        if not isinstance(package_dir, Mapping | None):
            raise TypeError(f"Give package_dir as {{package: folder}}. Got {package_dir!r}.")
        self.app = app
        self.manifests = Manifest.normalize_manifests(manifests)
        self.error_status = error_status
        self.package_dir = dict(package_dir or {})
        self.paths: list[tuple[str, str, Manifest]] = []
        for package, manifest in self.manifests.items():
            if package not in self.package_dir:
                self.package_dir[package] = _folder_of(package)
            prefix = f"/{manifest.wsgi_path.strip('/')}/".replace("//", "/")
            self.paths.append((prefix, self.package_dir[package], manifest))

    def __call__(
        self, environ: dict[str, Any], start_response: Callable[..., object]
    ) -> Iterable[bytes]:
        try:
            status, css = "200 OK", self._build(environ.get("PATH_INFO", "/"))
        except CompileError as error:
            logging.getLogger(f"{__name__}.SassMiddleware").error("%s", error)
            status, css = self.error_status, error_css(str(error).removeprefix("Error: ")).encode()
        if css is None:
            return self.app(environ, start_response)
        start_response(status, [("Content-Type", "text/css")])
        return [css]

    def _build(self, path_info: str) -> bytes | None:
        path = path_info.encode("latin-1", "replace").decode("utf-8", "replace")
        for prefix, folder, manifest in self.paths:
            name = path[len(prefix) :]
            if path.startswith(prefix) and name.endswith(".css") and _stays_inside(name):
                name = manifest.unresolve_filename(folder, name)
                source = manifest.resolve_filename(folder, name)[0]
                if SUFFIX_PATTERN.search(name) and os.path.isfile(source):
                    return Path(manifest.build_one(folder, name, source_map=True)).read_bytes()
        return None

    @staticmethod
    def quote_css_string(s: str) -> str:
        return "'" + "".join([f"\\{ord(character):06x}" for character in s]) + "'"


def _stays_inside(name: str) -> bool:
    """Whether a path from a request cannot leave the folder that it is joined to, on any system."""
    has_odd_part = any(part in ("", "..") for part in name.split("/"))
    return not has_odd_part and not any(character in name for character in "\\:\0")


def _folder_of(package: str) -> str:
    """A plain module, such as a Flask application in one file, has the folder that it is in."""
    path = getattr(sys.modules.get(package), "__file__", None)
    if path is None:
        spec = find_spec(package)
        if spec is None:
            raise ModuleNotFoundError(f"manifests: there is no package {package}", name=package)
        if spec.submodule_search_locations:
            return next(iter(spec.submodule_search_locations))
        path = spec.origin or ""
    return os.path.dirname(os.path.abspath(path))
