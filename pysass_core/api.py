"""Compiling from Python."""

from __future__ import annotations

import os

from pysass_core.compiler import run_compilation
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import SheetCache
from pysass_core.options import Options, idle_settings
from pysass_core.source.decoding import normalize_text
from pysass_core.source.errors import Diagnostic
from pysass_core.source.file import SourceFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathlib import Path
    from typing import Any, Literal

    from typing_extensions import Unpack

    from pysass_core.options import Keywords
    from pysass_core.resuming import KeptCompilations

    Syntax = Literal["scss", "indented", "css"]


class Result:
    """The output of one compilation.

    `css` ends in a newline unless it is empty. `source_map` is None unless it was asked for.
    """

    __slots__ = ("css", "source_map", "_paths", "_copies")

    def __init__(
        self, css: str, source_map: dict[str, Any] | None, dependencies: Dependencies
    ) -> None:
        self.css = css
        self.source_map = source_map
        self._paths = dependencies.stylesheets
        self._copies = dependencies.copies

    @property
    def loaded_files(self) -> list[Path]:
        """The stylesheets that were read from disk, the entry first."""
        from pathlib import Path

        return [Path(path) for path in self._paths]

    @property
    def copies(self) -> dict[str, Path]:
        """With `bundle`, the files that the CSS needs, by the name to give each beside it."""
        from pathlib import Path

        return {name: Path(path) for name, path in self._copies.items()}

    def __repr__(self) -> str:
        return f"<Result: {len(self.css)} characters of CSS from {len(self._paths)} files>"


class Compiler:
    """A compiler with fixed options, for compiling many times.

    It parses only the files that have changed, and resumes from before the first of them.
    Options given to a method replace the compiler's for that call. Threads may share a compiler.
    """

    def __init__(self, **options: Unpack[Keywords]) -> None:
        self._keywords = {name: _snapshot(value) for name, value in options.items()}
        self._options = _checked(Options(**self._keywords))
        self._sheets = SheetCache(is_bounded=True)
        self._kept = self._keeper()

    def _keeper(self) -> KeptCompilations | None:
        from pysass_core.resuming import KeptCompilations

        return KeptCompilations()

    def compile_file(self, path: str | os.PathLike[str], **options: Unpack[Keywords]) -> Result:
        """Compiles a file, whose extension tells its syntax. Raises `SassError`."""
        return self._compile(os.fsdecode(path), options)

    def compile_string(
        self, source: str, *, syntax: Syntax = "scss", **options: Unpack[Keywords]
    ) -> Result:
        """Compiles text, which loads from the load paths and importers. Raises `SassError`."""
        if not isinstance(source, str):
            raise TypeError(f"The source must be a str, not {type(source).__name__}.")
        if syntax not in ("scss", "indented", "css"):
            raise ValueError(f'syntax must be "scss", "indented" or "css", not {syntax!r}.')
        return self._compile(SourceFile(normalize_text(source), syntax), options)

    def _compile(self, entry: str | SourceFile, overrides: Keywords) -> Result:
        options = self._with(overrides) if overrides else self._options
        dependencies = Dependencies()
        css, source_map = run_compilation(entry, options, self._sheets, dependencies, self._kept)
        return Result(css + "\n" if css else "", source_map, dependencies)

    def _with(self, overrides: Keywords) -> Options:
        """The caller may since have changed its variables, or the folder that paths start from."""
        options = Options(**{**self._keywords, "variables": None, **overrides})
        if "variables" not in overrides:
            options.variables = self._options.variables
        if "load_paths" not in overrides:
            options.load_paths = self._options.load_paths
        return _checked(options)


class _OneOffCompiler(Compiler):
    """A compiler for a single call, which need keep nothing to resume from."""

    def _keeper(self) -> None:
        return None


def compile_file(path: str | os.PathLike[str], **options: Unpack[Keywords]) -> Result:
    """Compiles a file, whose extension tells its syntax. Raises `SassError`."""
    return _OneOffCompiler(**options).compile_file(path)


def compile_string(source: str, *, syntax: Syntax = "scss", **options: Unpack[Keywords]) -> Result:
    """Compiles text, which loads from the load paths and importers. Raises `SassError`."""
    return _OneOffCompiler(**options).compile_string(source, syntax=syntax)


def _checked(options: Options) -> Options:
    if not options.warnings.quiet:
        for remark in idle_settings(options):
            options.on_warning(Diagnostic("warning", remark, None))
    return options


def _snapshot(value: Any) -> object:
    """An option is read again for each call that gives others, and must be the same then."""
    if callable(value) or isinstance(value, str | bytes) or not hasattr(value, "__iter__"):
        return value
    return dict(value.items()) if hasattr(value, "items") else list(value)
