"""Finds the line of a key in mkdocs.yml or mkdocs_theme.yml, which MkDocs does not keep."""

from __future__ import annotations

from pathlib import Path

import yaml

from pysass_core.plugin import Place


def place_in(file: Path, *keys: str) -> Place:
    """Keys pass through lists, and the last may be an item of one."""
    return Place(file, keys, lambda path: line_in(file, path))


def line_in(file: Path, keys: tuple[str, ...]) -> int:
    """0 if the file does not say it, as when the key is inherited or the file was piped in."""
    try:
        return _line_under(yaml.compose(file.read_bytes(), yaml.SafeLoader), keys)
    except (OSError, yaml.YAMLError):
        return 0


def _line_under(node: yaml.Node | None, keys: tuple[str, ...]) -> int:
    for item in node.value if isinstance(node, yaml.SequenceNode) else [node]:
        for key, value in item.value if isinstance(item, yaml.MappingNode) else [(item, None)]:
            if isinstance(key, yaml.ScalarNode) and key.value == keys[0]:
                return _line_under(value, keys[1:]) if keys[1:] else key.start_mark.line + 1
    return 0
