"""Finds the line of a setting in a Python file, such as Django's settings or Sphinx's conf.py."""

from __future__ import annotations

import ast
from pathlib import Path


def line_in_python(file: Path, keys: tuple[str, ...]) -> int:
    """The line of `keys[0] = ...`, or of as many of the further keys as stand in it; else 0."""
    try:
        module = ast.parse(file.read_bytes())
    except (OSError, SyntaxError, ValueError):
        return 0
    line = 0
    for node in ast.walk(module):
        if isinstance(node, ast.Assign) and keys[:1] == (ast.unparse(node.targets[0]),):
            line = _line_under(node.value, keys[1:]) or node.lineno
    return line


def _line_under(node: ast.expr, keys: tuple[str, ...]) -> int:
    if isinstance(node, ast.Dict):
        pairs = list(zip(node.keys, node.values, strict=True))
    else:
        pairs = [(item, item) for item in getattr(node, "elts", [])]
    for key, value in pairs:
        if isinstance(key, ast.Constant) and keys[:1] == (key.value,):
            return _line_under(value, keys[1:]) or key.lineno
    return 0
