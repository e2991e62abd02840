"""The JSON Schema of `[tool.pysass]`, made from the table of options.

validate-pyproject asks `load_schema` for it. Editors read schema.json, which
`python -m pysass_core.project.schema` writes.
"""

from __future__ import annotations

import json
from pathlib import Path

from pysass_core import option_table as kinds
from pysass_core.option_table import Option
from pysass_core.project.config.hosts import Host, installed_hosts
from pysass_core.project.config.settings import TABLE_OPTIONS
from pysass_core.project.config.table import CACHE_FOLDER, TABLE_KEYS, TARGET_KEYS
from pysass_core.project.npm.pins import NAME_PATTERN, VERSION_PATTERN
from pysass_core.source.deprecations import DEPRECATIONS

Schema = dict[str, object]


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _one_or_more(item: Schema) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}


_BY_KIND: dict[str, Schema] = {
    kinds.SWITCH: {"type": "boolean"},
    kinds.DIGITS: {"type": "integer", "minimum": 0, "maximum": kinds.MOST_DIGITS},
    kinds.STRINGS: {"type": "array", "items": {"type": "string"}},
    kinds.FOLDERS: {"type": "array", "items": _ref("path")},
    kinds.PATTERNS: {"type": "array", "items": _ref("path")},
    kinds.VARIABLES: {"type": "object"},
    kinds.PYTHON: {"type": "string", "pattern": "^.+:[^:]+$"},
    kinds.NPM_PACKAGES: {
        "type": "object",
        "propertyNames": {"pattern": f"^{NAME_PATTERN}$"},
        "additionalProperties": {"anyOf": [_ref("version"), _ref("package")]},
    },
    kinds.DEPRECATION_IDS: {"type": "array", "items": _ref("deprecation")},
}
_BY_TYPE: dict[type, Schema] = {
    bool: _BY_KIND[kinds.SWITCH],
    list: _BY_KIND[kinds.STRINGS],
    int: {"type": "integer"},
    str: {"type": "string"},
}
_VERSION_OR_EXEMPTION: Schema = {
    "type": "string",
    "pattern": r"^([0-9]+\.[0-9]+\.[0-9]+|-[a-z0-9-]+)$",
}
_OTHER_DEFINITIONS: dict[str, Schema] = {
    "targets": {
        "description": "Each source, a file, a folder or a pattern, and its output or outputs.",
        "type": "object",
        "additionalProperties": _one_or_more({"anyOf": [_ref("path"), _ref("target")]}),
    },
    "copy": {
        "description": "Each file, folder or pattern to copy as it is, and where it goes.",
        "type": "object",
        "additionalProperties": _one_or_more(_ref("path")),
    },
    "manifest": {
        "description": "A JSON file that gives the hashed name of each output with [hash].",
        "anyOf": [{"type": "string", "pattern": r"\.json$"}, {"const": False}],
    },
    "cache-dir": {
        "description": "The folder of the build cache, or false for none.",
        "anyOf": [_ref("path"), {"const": False}],
        "default": CACHE_FOLDER,
    },
    "output": {
        "description": "A .css file, whose name may hold [hash], or a folder.",
        "type": "string",
        "minLength": 1,
    },
    "path": {"type": "string", "minLength": 1},
    "version": {"type": "string", "pattern": f"^{VERSION_PATTERN}$"},
    "package": {
        "type": "object",
        "required": ["version"],
        "additionalProperties": False,
        "properties": {"version": _ref("version"), "integrity": {"type": "string"}},
    },
    "deprecation": {"enum": list(DEPRECATIONS)},
}


def load_schema(tool: str = "pysass") -> Schema:
    """The table `tool.pysass` says which Sass to compile, and how."""
    hosts = {name: _host(host) for name, host in installed_hosts().items()}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "$id": "https://pysass.invalid/tool.pysass.schema.json",
        "title": "tool.pysass",
        "description": "Which Sass a project compiles, and how. Paths start from pyproject.toml.",
        **_table(TABLE_KEYS, hosts),
        "additionalProperties": {"description": "The table of another plugin.", "type": "object"},
        "definitions": {
            **{key: _option(option) for key, option in TABLE_OPTIONS.items()},
            **_OTHER_DEFINITIONS,
            "target": {"required": ["output"], **_table(TARGET_KEYS, {})},
        },
    }


def _table(keys: tuple[str, ...], others: dict[str, Schema]) -> Schema:
    properties = {key: _ref(key) for key in keys} | others
    return {"type": "object", "additionalProperties": False, "properties": properties}


def _host(host: Host) -> Schema:
    own: dict[str, Schema] = {
        name: {"description": key.summary, **_BY_TYPE[type(key.default)], "default": key.default}
        for name, key in host.keys.items()
    }
    outputs = " The outputs of its targets are paths in the site." if host.site else ""
    return {"description": f"Options for {host.name} alone.{outputs}", **_table(TABLE_KEYS, own)}


def _option(option: Option) -> Schema:
    schema: Schema = {"description": option.summary}
    schema |= {"enum": list(option.choices)} if option.choices else _BY_KIND[option.kind]
    if option.key == "fatal-deprecations":
        schema["items"] = {"anyOf": [_ref("deprecation"), _VERSION_OR_EXEMPTION]}
    return schema


if __name__ == "__main__":
    text = json.dumps(load_schema(), indent=2) + "\n"
    Path(__file__).with_suffix(".json").write_text(text, encoding="utf-8", newline="\n")
