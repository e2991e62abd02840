"""What MkDocs does not keep of mkdocs.yml and mkdocs_theme.yml: the lines and tags of keys."""

from __future__ import annotations

from pathlib import Path

import yaml

from pysass_core.plugin import Place

# A key and its value; or an item of a list, and None.
_Pair = tuple[yaml.Node, yaml.Node | None]


def place_in(file: Path, *keys: str) -> Place:
    """Keys pass through lists, and the last may be an item of one."""
    return Place(file, keys, lambda path: line_in(file, path))


def line_in(file: Path, keys: tuple[str, ...]) -> int:
    """0 if the file does not say it, as when the key is inherited or the file was piped in."""
    found = _find(file, keys)
    return found[0].start_mark.line + 1 if found else 0


def without_unset(options: dict[str, object], file: Path) -> dict[str, object]:
    """The plugin's options, less each None that an unset `!ENV` gave, which asks for the default.

    A None inside a table that the file shows to be no `!ENV` is a mistake, such as `brand: #c30`.
    """

    def is_unset(value: object, keys: tuple[str, ...]) -> bool:
        found = _find(file, ("plugins", "pysass", *keys)) if value is None and keys[1:] else None
        return value is None and (found is None or found[1] is None or found[1].tag == "!ENV")

    def cleaned(value: object, keys: tuple[str, ...]) -> object:
        if len(keys) > 4:  # YAML can write a list that holds itself
            return value
        if isinstance(value, list) and keys[:1] != ("variables",):
            return [cleaned(item, (*keys, "")) for item in value if item is not None]
        return table(value, keys) if isinstance(value, dict) else value

    def table(rows: dict[str, object], keys: tuple[str, ...]) -> dict[str, object]:
        kept = [key for key in rows if not is_unset(rows[key], (*keys, key))]
        return {key: cleaned(rows[key], (*keys, key)) for key in kept}

    return table(options, ())


def _find(file: Path, keys: tuple[str, ...]) -> _Pair | None:
    try:
        return _pair_under(yaml.compose(file.read_bytes(), yaml.SafeLoader), keys)
    except (OSError, yaml.YAMLError):
        return None


def _pair_under(node: yaml.Node | None, keys: tuple[str, ...]) -> _Pair | None:
    for item in node.value if isinstance(node, yaml.SequenceNode) else [node]:
        for key, value in item.value if isinstance(item, yaml.MappingNode) else [(item, None)]:
            if isinstance(key, yaml.ScalarNode) and key.value == keys[0]:
                return _pair_under(value, keys[1:]) if keys[1:] else (key, value)
    return None
