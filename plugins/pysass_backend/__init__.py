"""Backends that add compiled Sass to what flit_core, poetry-core, uv_build or pdm-backend build.

A project names one as `build-backend = "pysass_backend:flit"`.
"""

from __future__ import annotations

from pysass_backend.layouts import flit_layout, pdm_layout, poetry_layout, uv_layout
from pysass_backend.wrapper import Backend

__all__ = ["flit", "pdm", "poetry", "uv"]

flit = Backend("flit_core", "flit_core.buildapi", flit_layout)
pdm = Backend("pdm-backend", "pdm.backend", pdm_layout)
poetry = Backend("poetry-core", "poetry.core.masonry.api", poetry_layout)
uv = Backend("uv_build", "uv_build", uv_layout)
