"""The stylesheets to compile, and where the CSS of each one goes.

Every run of the command passes here, so paths are strings until someone asks for a `Path`.
"""

from __future__ import annotations

import os

from pysass_core.source.errors import SassError, display_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from pathlib import Path
    from typing import Final

    from pysass_core.loading.dependencies import Dependencies
    from pysass_core.options import Options
    from pysass_core.project.config.problems import Place
    from pysass_core.project.config.settings import Settings
    from pysass_core.source.errors import Diagnostic
    from pysass_core.source.file import SourceFile

SASS_SUFFIXES: Final = (".scss", ".sass")
# As an entry's source, and as its output.
STDIN: Final = "-"
STDOUT: Final = ""
_PYTHON_KEYS: Final = frozenset(("functions", "importers", "postprocess"))
_FOREIGN_FOLDERS: Final = ("node_modules", "__pycache__")


class BuildEntry:
    """A stylesheet that becomes a CSS file. The output is absolute, or else a path in a site.

    `options` are as in `config.settings.Settings`, and `overlays` as in `loading.files.Files`.
    A `syntax` beats the one that the source's name implies.
    """

    def __init__(
        self,
        source: str | Path,
        output: str | Path,
        options: dict[str, object],
        overlays: Sequence[tuple[str, str]] = (),
        *,
        syntax: str = "",
    ) -> None:
        self.source_name = str(source)
        self.output_name = str(output)
        self.options = options
        self.overlays = list(overlays)
        self.syntax = syntax
        # What was read from standard input, if that is the source.
        self.content: bytes | None = None
        # As in `Options`. The builder fills them in.
        self.project_folder = ""
        self.published_roots: list[tuple[str, str]] = []
        self.published_files: dict[str, str] = {}
        # Whether `[hash]` in the output's name is to be replaced.
        self.is_hashed = False

    @property
    def source(self) -> Path:
        return _path(self.source_name)

    @property
    def output(self) -> Path:
        return _path(self.output_name)

    @property
    def load_paths(self) -> list[Path]:
        paths = self.options.get("load_paths")
        return list(map(_path, paths)) if isinstance(paths, list) else []

    def providers(self, key: str) -> list[object]:
        """What `functions`, `importers` or `postprocess` holds: see `python/references.py`."""
        providers = self.options.get(key)
        return providers if isinstance(providers, list) else []

    def is_plain_data(self) -> bool:
        """Whether another process could be told all of it."""
        import json

        variables = self.options.get("variables")
        if ascii(json.loads(json.dumps(variables))) != ascii(variables):
            return False  # a `String` would arrive as a `str`, which is an expression
        # The project's Python runs only here, where its output shows and its `atexit` runs.
        return self.content is None and not any(map(self.providers, _PYTHON_KEYS))

    def describe(self) -> str:
        """All that decides the outcome besides the files and Python's answers, in ASCII."""
        options = dict(sorted(self.options.items()))
        for key in options.keys() & _PYTHON_KEYS:
            options[key] = [each if isinstance(each, list) else "" for each in self.providers(key)]
        if not options.get("source_map"):
            # The command and the plugins differ in these, and should still share results.
            options.pop("source_map", None)
            options.pop("embed_sources", None)
        facts = [self.overlays, self.syntax, self.content, self.published_files]
        return ascii([self.source_name, options, *facts])

    def key(self) -> str:
        """What a result is kept under: the description, and what the builder has added."""
        return self.describe() + ascii([self.project_folder, self.published_roots])

    def checked_options(
        self, on_warning: Callable[[Diagnostic], object] | None, dependencies: Dependencies
    ) -> Options:
        """The options for one compilation, with its Python and packages. Raises `SassError`."""
        from pysass_core.options import Options

        keywords = {key: value for key, value in self.options.items() if key != "npm"}
        if keywords.keys() & _PYTHON_KEYS:
            from pysass_core.project.python.calls import PythonCode

            code = PythonCode(self.options, dependencies)
            keywords.update(functions=code.functions, importers=code.importers)
            keywords.update(postprocess=code.steps)
        try:
            options = Options(**keywords, on_warning=on_warning)
        except (TypeError, ValueError) as error:  # only the compiler can judge `variables`
            raise SassError(f"In the options for {self.source.name}: {error}") from error
        options.overlays = self.overlays
        options.project_folder, options.published_roots = self.project_folder, self.published_roots
        if options.style.source_comments:  # such a style is this compilation's own
            options.style.root = self.project_folder
        options.published_files = self.published_files
        if self.options.get("npm"):
            from pysass_core.project.npm.fetching import Fetcher

            options.fetched = Fetcher(trusts_store=True).packages_for(self.options, dependencies)
        return options

    def input(self, dependencies: Dependencies) -> str | SourceFile:
        """What the loader is to start from."""
        from pysass_core.loading.files import Files
        from pysass_core.loading.loader import ConsoleInput
        from pysass_core.source.decoding import decode_stylesheet
        from pysass_core.source.file import SourceFile

        if self.content is not None:
            return ConsoleInput(decode_stylesheet(self.content, None), self.syntax or "scss")
        path = self.source_name
        if not self.syntax:
            return path
        try:
            data = Files([], dependencies).read(path)
        except OSError:
            return path  # the loader says what is wrong with it
        return SourceFile(decode_stylesheet(data, path), self.syntax, path)


class Copy:
    """A file that goes into the result as it is, by the row of `copy` at `place`.

    `name` is the path that the row gives it, and `source` the file on disk. The two differ in a
    fetched npm package, whose folder is in `fetched` under its name.
    """

    def __init__(
        self, name: Path, source: Path, output: Path, place: Place, fetched: dict[str, str]
    ) -> None:
        self.name = name
        self.source = source
        self.output = output
        self.place = place
        self.fetched = fetched


class Plan:
    """The entries and copies of a build, and the `problems` met in finding them.

    Another plan could come of a change in the `folders` searched or the `files` consulted.
    """

    def __init__(self) -> None:
        self.entries: list[BuildEntry] = []
        self.copies: dict[Path, Copy] = {}  # by output
        self.manifest: Path | None = None
        self.lacks_package = False  # one of the problems is an npm package that can't be fetched
        self.problems: list[str] = []
        self.warnings: list[str] = []
        self.folders: list[Path] = []
        self.files: list[Path] = []
        self._by_output: dict[str, BuildEntry] = {}

    def add(self, entry: BuildEntry) -> None:
        """The first entry for an output stands. A second one with another source is a problem."""
        first = self._by_output.setdefault(os.path.normcase(entry.output_name), entry)
        if first is entry:
            self.entries.append(entry)
        elif first.source != entry.source:
            self.problems.append(
                f"{shown(first.source)} and {shown(entry.source)} would both be compiled to "
                f"{shown(entry.output)}. Rename or exclude one of them."
            )

    def add_folder(
        self,
        source: Path,
        output: Path,
        settings: Settings,
        skips: Callable[[Path], bool] | None = None,
    ) -> None:
        """Adds the entries under `source`, but not what it `skips`."""

        def is_left_out(path: Path) -> bool:
            return settings.excludes(path) or (skips is not None and skips(path))

        for path, css in self.search(source, output, is_left_out).items():
            if not is_left_out(path):
                self.add(BuildEntry(path, css, settings.options))

    def search(
        self,
        source: Path,
        output: Path,
        skips: Callable[[Path], bool] = lambda folder: False,
        suffixes: tuple[str, ...] = SASS_SUFFIXES,
    ) -> dict[Path, Path]:
        """Each stylesheet under `source` that is no partial, and its place under `output`."""
        self.folders.append(source)
        return {
            path: output / path.relative_to(source).with_suffix(".css")
            for path in sass_files(source, skips, self.problems, suffixes)
            if not path.name.startswith("_")
        }


def makers_of(path: str, folder: str, suffixes: tuple[str, ...] = SASS_SUFFIXES) -> list[str]:
    """The files that a search of a folder would find for one CSS path, which has `/`."""
    *folders, name = names = path.split("/")
    # On Windows, `\` and `:` are more than parts of a name.
    is_odd = "\\" in path or ":" in path or min(path, default="") < " "
    is_hidden = any(each[:1] in ("", ".") for each in names) or name.startswith("_")
    is_foreign = any(each in _FOREIGN_FOLDERS for each in folders)
    if not name.endswith(".css") or is_odd or is_hidden or is_foreign:
        return []
    stem = os.path.join(folder, *names).removesuffix(".css")
    return [stem + suffix for suffix in sorted(suffixes) if os.path.isfile(stem + suffix)]


def sass_files(
    folder: Path,
    skips: Callable[[Path], bool],
    problems: list[str],
    suffixes: tuple[str, ...] = SASS_SUFFIXES,
) -> list[Path]:
    """Partials and entries under a folder, in order. Hidden files are editors' and systems' own."""
    found: list[Path] = []
    pending: list[tuple[Path, tuple[str, ...]]] = [(folder, ())]
    while pending:
        current, above = pending.pop()
        real = os.path.realpath(current)
        if real in above:  # a symbolic link leads in a circle
            continue
        try:
            with os.scandir(current) as listing:
                items = [item for item in listing if not item.name.startswith(".")]
        except FileNotFoundError:
            continue
        except OSError as error:
            problems.append(f"Can't look for Sass in {shown(current)}: {error.strerror}.")
            continue
        if above and any(item.name == "pyvenv.cfg" for item in items):
            continue
        for item in items:
            if os.path.isdir(item.path) if item.is_symlink() else item.is_dir():
                if item.name not in _FOREIGN_FOLDERS and not skips(current / item.name):
                    pending.append((current / item.name, above + (real,)))
            elif item.name.endswith(suffixes):
                found.append(current / item.name)
    return sorted(found)


def shown(path: str | Path) -> str:
    """A path as messages give it."""
    from pysass_core.source.messages import printable

    name = str(path)
    return printable(display_name(name) if os.path.isabs(name) else name.replace(os.sep, "/"))


def _path(name: str) -> Path:
    from pathlib import Path

    return Path(name)
