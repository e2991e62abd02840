"""Backends that add compiled Sass to what flit_core, poetry-core, uv_build or pdm-backend build.

A project names one as `build-backend = "pysass_backend:flit"`.
"""

from __future__ import annotations

from importlib.util import find_spec

from pysass_backend.layouts import flit_layout, pdm_layout, poetry_layout, uv_layout
from pysass_backend.wrapper import Backend

__all__ = ["flit", "pdm", "poetry", "uv"]

flit = Backend("flit_core", "flit_core.buildapi", flit_layout)
pdm = Backend("pdm-backend", "pdm.backend", pdm_layout)
poetry = Backend("poetry-core", "poetry.core.masonry.api", poetry_layout)
uv = Backend("uv_build", "uv_build", uv_layout)

_PLUGINS = {"setuptools": "setuptools.build_meta", "hatch": "hatchling.build"}


def __getattr__(name: str) -> object:
    """A frontend asks for any name that `build-backend` has, or for a hook if that has none."""
    if name.startswith("_") or find_spec(f"{__name__}.{name}"):
        raise AttributeError(name)
    choices = ", ".join(f'"pysass_backend:{each}"' for each in __all__)
    advice = f"Choose one of {choices}. With any other backend, run pysass before the build."
    for plugin, backend in _PLUGINS.items():
        if name.startswith(plugin):
            advice = f'That backend runs pysass as a plugin: write "{backend}".'
    is_hook = name.startswith(("build_", "get_requires_", "prepare_metadata_"))
    fault = "names no backend to wrap" if is_hook else f'names "{name}", which pysass does not wrap'
    raise SystemExit(f"error: pyproject.toml: build-backend {fault}. {advice}")
