"""Gives validate-pyproject the JSON Schema of our table."""

from __future__ import annotations

import json
from importlib import resources


def load_schema(tool: str = "pysass") -> dict[str, object]:
    """The table `tool.pysass` says which Sass to compile, and how."""
    text = resources.files("pysass_core.project").joinpath("schema.json").read_bytes()
    schema: dict[str, object] = json.loads(text)
    return schema
