"""The `exports` of a package.json: which file stands behind a path in an npm package.

The algorithm is that of Node's specification for ECMAScript modules. Where Dart Sass is laxer, and
loads a file that Node would refuse, we load it too: `null` only passes on to the next choice, and
a target may have `.` and `..` in it.
"""

from __future__ import annotations

import json
import os
from urllib.parse import unquote

from pysass_core.loading.files import Files
from pysass_core.source.errors import ScriptError, display_name
from pysass_core.source.urls import path_in


class Exports:
    """A table from subpaths, such as `.`, `./colors` and `./scss/*`, to targets."""

    def __init__(
        self, exports: object, conditions: tuple[str, ...], manifest_path: str, files: Files
    ) -> None:
        self._conditions = conditions
        self._manifest_path = manifest_path
        self._files = files
        rows: dict[str, object] = {".": exports if isinstance(exports, str | list | dict) else None}
        if isinstance(exports, dict) and any(key.startswith(".") for key in exports):
            if not all(key.startswith(".") for key in exports):
                raise self.invalid("mixes paths and conditions")
            rows = exports
        self._targets = {unquote(key): value for key, value in rows.items() if value is not None}
        # The longer the part before the star, and then the whole, the earlier a pattern is tried.
        patterns = [(key.index("*"), len(key), key) for key in self._targets if key.count("*") == 1]
        self._patterns = [pattern[2] for pattern in sorted(patterns, reverse=True)]

    def path_for(self, subpath: str) -> str:
        """The path that is exported under a subpath, or "". Only the best key counts."""
        subpath = unquote(subpath)
        if subpath in self._targets and "*" not in subpath:
            return self._follow(self._targets[subpath], "")
        for key in self._patterns:
            start, _, end = key.partition("*")
            if len(subpath) >= len(key) and subpath.startswith(start) and subpath.endswith(end):
                return self._follow(self._targets[key], subpath[len(start) : -len(end) or None])
        return ""

    def invalid(self, problem: str) -> ScriptError:
        return ScriptError(f'"exports" in {display_name(self._manifest_path)} {problem}.')

    def _follow(self, target: object, wildcard: str) -> str:
        if isinstance(target, str):
            return self._path(target, wildcard)
        if isinstance(target, list):
            return self._first_valid(target, wildcard)
        if isinstance(target, dict):
            for condition, inner in target.items():
                found = self._follow(inner, wildcard) if condition in self._conditions else ""
                if found:
                    return found
        elif target is not None:
            raise self.invalid(f"has the value {json.dumps(target)}, which is not a path")
        return ""

    def _first_valid(self, targets: list[object], wildcard: str) -> str:
        """A list is there to fall back on, so an invalid target is an error only if none serves."""
        failure: ScriptError | None = None
        for target in targets:
            try:
                found = self._follow(target, wildcard)
                if found:
                    return found
            except ScriptError as error:
                failure = error
        if failure is not None:
            raise failure
        return ""

    def _path(self, target: str, wildcard: str) -> str:
        if not target.startswith("./"):
            raise self.invalid(f'has the path {json.dumps(target)}, which does not start with "./"')
        root = os.path.dirname(self._manifest_path)
        if not wildcard:
            return path_in(root, target)
        # A pattern fits every spelling that Sass tries for a name, so only real files count.
        path = path_in(root, target.replace("*", wildcard.replace("%", "%25")))
        return path if self._files.exists(path) else ""
