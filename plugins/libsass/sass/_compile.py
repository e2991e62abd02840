"""`compile()`: translates libsass's keywords for pysass, and the result back."""

from __future__ import annotations

import atexit
import os
import sys
import warnings
from functools import cache

from pysass_core import Compiler, Diagnostic, SassError
from sass._errors import STRING_NAME, CompileError, compile_error
from sass._functions import collect_functions
from sass._values import as_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from pysass_core import Result

MODES = frozenset(["string", "filename", "dirname"])
OUTPUT_STYLES = {"nested": 0, "expanded": 1, "compact": 2, "compressed": 3}
SOURCE_COMMENTS = {"none": 0, "line_numbers": 1, "default": 1, "map": 2}

_DEFAULTS: dict[str, Any] = {
    "output_style": "nested",
    "precision": 5,
    "include_paths": (),
    "custom_functions": (),
    "importers": None,
    "source_comments": False,
    "source_map_filename": None,
    "output_filename_hint": None,
    "source_map_contents": False,
    "source_map_embed": False,
    "omit_source_map_url": False,
    "source_map_root": None,
    "custom_import_extensions": None,
}
_MOST_DIGITS = 20
# `_report` hides every deprecation. These are so frequent that composing them would take time.
_FREQUENT = ["import", "global-builtin", "color-functions", "slash-div", "if-function"]
# It parses a file again only when that has changed, which a development server gains by.
_compiler = cache(Compiler)
# Or an ending Python would search those parsed files for garbage, more than once.
atexit.register(_compiler.cache_clear)


def and_join(strings: Sequence[str]) -> str:
    """`a, b, and c`"""
    *others, last = strings or [""]
    return ", ".join([*others, "and " + last]) if others else last


def compile(**kwargs: Any) -> Any:
    """Compiles one of `string`, `filename` and `dirname`, with the keywords of libsass 0.23.

    Returns the CSS; `(css, source_map)` given `source_map_filename`; None for `dirname`, which is
    a pair of a source and an output folder. Raises `CompileError`, or `OSError` for a missing file.
    """
    modes = sorted(MODES & kwargs.keys())
    if len(modes) != 1:
        raise TypeError("compile() takes exactly one of string, filename and dirname")
    subject = kwargs.pop(modes[0])
    indented = kwargs.pop("indented", False) if modes == ["string"] else False
    if not isinstance(indented, bool):
        raise TypeError(f"indented is True or False. Got {indented!r}.")
    job = _CompileCall(kwargs)
    if modes == ["filename"]:
        return job.file(_path("filename", subject))
    if job.map_path or job.css_path:
        raise CompileError("source_map_filename and output_filename_hint need filename")
    if modes == ["string"]:
        return job.string(as_text(subject, "string"), indented)
    if isinstance(subject, str) or len(subject) != 2:
        raise ValueError("dirname takes two folders: that of the Sass, and that for the CSS.")
    return job.folder(_path("dirname", subject[0]), _path("dirname", subject[1]))


class _CompileCall:
    """One call's keywords, checked."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        unknown = ", ".join(map(repr, sorted(keywords.keys() - _DEFAULTS.keys())))
        if unknown:
            raise TypeError(f"compile() does not know {unknown}.")
        self.given = given = _DEFAULTS | keywords
        self.map_path = _path("source_map_filename", given["source_map_filename"] or "")
        self.css_path = _path("output_filename_hint", given["output_filename_hint"] or "")
        self.texts: dict[str, str] = {}
        if given["custom_import_extensions"] is not None:
            warnings.warn("custom_import_extensions has no effect", FutureWarning, stacklevel=3)
        self.options: dict[str, Any] = {
            "language": "libsass",
            "style": _style(given["output_style"]),
            "precision": min(max(range(given["precision"]).stop, 0), _MOST_DIGITS),
            "load_paths": [os.getcwd(), *_folders(given["include_paths"])],
            "source_comments": _source_comments(given["source_comments"]),
            "source_map": bool(self.map_path or given["source_map_embed"]),
            "embed_sources": bool(given["source_map_contents"]),
            "list_all_sources": True,
            "on_warning": _report,
            "silence_deprecations": [] if _shows_deprecations() else _FREQUENT,
        }
        functions = collect_functions(given["custom_functions"])
        if functions:
            from sass._convert import for_pysass

            self.options["functions"] = {each.signature: for_pysass(each) for each in functions}
        if given["importers"]:
            from sass._importers import Callbacks

            self.options["importers"] = [Callbacks(given["importers"], self.texts)]

    def string(self, text: str, indented: bool) -> str:
        self.texts[STRING_NAME] = text
        try:
            result = _compiler().compile_string(
                text, syntax="indented" if indented else "scss", **self.options
            )
        except SassError as error:
            raise compile_error(error, self.texts) from error.__cause__
        return self._with_map(result, STRING_NAME)[0]

    def file(self, path: str) -> str | tuple[str, str]:
        css, source_map = self._file(path)
        return (css, source_map) if self.map_path else css

    def folder(self, sources: str, outputs: str) -> None:
        from sass._files import entries_in, write_text

        for name in entries_in(sources):
            css, _ = self._file(os.path.join(sources, name))
            write_text(os.path.join(outputs, os.path.splitext(name)[0] + ".css"), css)

    def _file(self, path: str) -> tuple[str, str]:
        if not os.path.isfile(path):
            raise FileNotFoundError(f"There is no file {path!r} to compile.")
        try:
            result = _compiler().compile_file(path, **self.options)
        except SassError as error:
            raise compile_error(error, self.texts) from error.__cause__
        return self._with_map(result, path)

    def _with_map(self, result: Result, entry: str) -> tuple[str, str]:
        if result.source_map is None:
            return result.css, ""
        from sass import _maps

        given, css_path = self.given, self.css_path or os.path.splitext(entry)[0] + ".css"
        root = _path("source_map_root", given["source_map_root"] or "")
        # An embedded map has no file of its own, and names its sources from the working folder.
        text = _maps.map_text(result.source_map, self.map_path or "-", css_path, root)
        if given["omit_source_map_url"]:
            return result.css, text
        if given["source_map_embed"]:
            return result.css + _maps.link_with_data(text), text
        return result.css + _maps.link_to_file(self.map_path, css_path), text


def _path(keyword: str, path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{keyword} takes a path. Got {path!r}.")
    return os.fsdecode(path)


def _folders(paths: Any) -> list[str]:
    """libsass joins them with the system's separator, so one string may hold several."""
    paths = [paths] if isinstance(paths, str) else paths or []
    joined = os.pathsep.join([_path("Each of include_paths", path) for path in paths])
    return [folder for folder in joined.split(os.pathsep) if folder]


def _style(name: object) -> str:
    if not isinstance(name, str):
        raise TypeError(f"output_style takes the name of a style. Got {name!r}.")
    if name not in OUTPUT_STYLES:
        raise CompileError(f"{name} is no output_style. They are {and_join(list(OUTPUT_STYLES))}.")
    return name


def _source_comments(given: object) -> bool:
    if isinstance(given, str) and given in SOURCE_COMMENTS:
        message = f"source_comments={given!r} is deprecated. Pass True or False."
        warnings.warn(message, FutureWarning, stacklevel=4)
        return SOURCE_COMMENTS[given] == 1
    if not isinstance(given, bool):
        raise TypeError(f"source_comments is True or False. Got {given!r}.")
    return given


def _shows_deprecations() -> bool:
    return os.environ.get("PYSASS_DEPRECATIONS", "") not in ("", "0")


def _report(diagnostic: Diagnostic) -> None:
    if sys.stderr is not None and (diagnostic.id in ("@warn", "@debug") or _shows_deprecations()):
        print(diagnostic, file=sys.stderr)
