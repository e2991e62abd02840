"""From the URL in a load rule to a parsed stylesheet."""

from __future__ import annotations

import os
import sys

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import FetchedPackage, Files, is_under, syntax_of
from pysass_core.process.stack import call_host
from pysass_core.source.cache import BoundedCache
from pysass_core.source.decoding import decode_stylesheet, normalize_text
from pysass_core.source.errors import SassError, ScriptError, display_name
from pysass_core.source.file import SourceFile
from pysass_core.source.levels import Level
from pysass_core.source.urls import join_url, path_in, path_of_file_url, scheme_of
from pysass_core.syntax.parse import parse_stylesheet
from pysass_core.syntax.tree.statements import Stylesheet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

    from pysass_core.importer import Importer
    from pysass_core.loading.edits import StableFiles
    from pysass_core.loading.packages import PackageUrl

# How a stylesheet was reached. Only the first kind has the project's own level.
OWN: Final = 0  # by a chain of relative loads from the entry
INSTALLED: Final = 1  # likewise, but into node_modules; `quiet_deps` spares it, as in Dart Sass
DEPENDENCY: Final = 2  # through a load path, an importer or a package

# Of source in a bounded `SheetCache`. The largest frameworks have about 1,500.
_MOST_KILOBYTES: Final = 8_000


class ConsoleInput(SourceFile):
    """Text from standard input. Unlike other strings, it loads from the working folder."""

    __slots__ = ()


class Loaded:
    """A stylesheet, and where its own relative loads start: in `folder`, or with `importer`.

    The first load of a file settles its `reach`, and so its level.
    """

    __slots__ = ("key", "stylesheet", "reach", "is_dependency", "folder", "importer")

    def __init__(
        self,
        key: str,
        stylesheet: Stylesheet,
        reach: int,
        folder: str = "",
        importer: Importer | None = None,
    ) -> None:
        self.key = key
        self.stylesheet = stylesheet
        self.reach = reach
        self.is_dependency = reach == DEPENDENCY
        self.folder = folder
        self.importer = importer

    def is_same_file(self, other: Loaded) -> bool:
        """Whether another compilation has come to the same file in the same way."""
        return (
            self.stylesheet.file is other.stylesheet.file
            and (self.key, self.reach, self.folder) == (other.key, other.reach, other.folder)
            and (self.importer is None) == (other.importer is None)
        )


class SheetCache:
    """Parsed stylesheets, kept between compilations for as long as their content is the same.

    Threads need no lock: each step is one operation on a dict, and at worst two parse one file.
    A cache that `is_bounded` starts again when it is full, as one that lives for days must.
    """

    def __init__(self, *, is_bounded: bool = False) -> None:
        self._sheets: BoundedCache[tuple[str, bool, Level], tuple[object, Stylesheet]] = (
            BoundedCache(_MOST_KILOBYTES if is_bounded else sys.maxsize)
        )

    def get(
        self, key: str, free_interpolation: bool, level: Level, content: object
    ) -> Stylesheet | None:
        kept = self._sheets.get((key, free_interpolation, level))
        return kept[1] if kept is not None and kept[0] == content else None

    def put(self, key: str, free_interpolation: bool, content: object, sheet: Stylesheet) -> None:
        file = sheet.file
        self._sheets.put((key, free_interpolation, file.level), (content, sheet), len(file.text))


class Loader:
    """The loads of one compilation.

    A URL is tried beside the loading stylesheet, then with each importer, then in each load path,
    and last as the name of a package and a path in it.
    """

    def __init__(
        self,
        load_paths: list[str],
        importers: list[Importer],
        overlays: list[tuple[str, str]],
        fetched: dict[str, FetchedPackage],
        free_interpolation: bool,
        level: Level,
        dependency_level: Level,
        sheets: SheetCache,
        dependencies: Dependencies,
    ) -> None:
        self.level = level
        # The keys of the files that were read at the dependencies' level, parsed or not.
        self.foreign: set[str] = set()
        # Every stylesheet's text, in the order of loading. The values mean nothing.
        self.sources: dict[SourceFile, None] = {}
        # Set for a compilation that a later one may resume.
        self.stable_files: StableFiles | None = None
        self.interceptors = [each for each in importers if hasattr(each, "intercept")]
        self._dependency_level = dependency_level
        self._load_paths = load_paths
        self._importers = importers
        self._free_interpolation = free_interpolation
        self._sheets = sheets
        self.files = Files(overlays, dependencies, fetched)
        self._loaded: dict[str, Loaded] = {}
        self._by_folded_path: dict[str, Loaded] = {}
        self._answers: dict[tuple[str, str, bool], Loaded] = {}
        self._in_load_paths: dict[tuple[str, bool], str] = {}

    def load_entry(self, entry: str | SourceFile) -> Loaded:
        if isinstance(entry, SourceFile):
            folder = os.getcwd() if isinstance(entry, ConsoleInput) else ""
            if entry.path is not None:
                folder = os.path.dirname(entry.path)
            entry.level = self.level
            sheet = self._add_source(parse_stylesheet(entry, self._free_interpolation))
            return Loaded(entry.path or entry.url or "-", sheet, OWN, folder)
        try:
            return self._from_file(self.files.on_disk(os.path.abspath(entry)), OWN, for_import=True)
        except ScriptError as error:
            raise SassError(error.message) from error.__cause__

    def load_all(self, url: str, base: Loaded, for_import: bool) -> list[Loaded | str]:
        """What stands for a URL, once importers have had first refusal. A `str` is a CSS import."""
        found: list[Loaded | str] = []
        for answer in self._intercepted(url, base):
            if isinstance(answer, str):
                from pysass_core.syntax.parsing.load_rules import is_css_url

                is_css = for_import and is_css_url(answer)
                found.append(answer if is_css else self.load(answer, base, for_import))
            else:
                path = os.path.abspath(answer[0])
                sheet = self._from_text(answer[0], answer[1], DEPENDENCY, for_import)
                found.append(Loaded(path, sheet, DEPENDENCY, os.path.dirname(path)))
        return found

    def _intercepted(self, url: str, base: Loaded) -> list[str | tuple[str, str]]:
        for importer in self.interceptors:
            answers = _call(importer, "intercept", url, base)
            if isinstance(answers, (list, tuple)) and all(_is_stand_in(each) for each in answers):
                return list(answers)
            if answers is not None:
                expected = "None, or a list of URLs and (path, text) pairs"
                raise _wrong_answer(importer, "intercept", answers, expected)
        return [url]

    def load(self, url: str, base: Loaded, for_import: bool) -> Loaded:
        files = self.files
        # Files in one folder get the same answers, unless an overlay or importer tells them apart.
        is_personal = bool(files.overlays or self._importers)
        question = (base.key if is_personal else base.folder or base.key, url, for_import)
        loaded = self._answers.get(question)
        if loaded is None:
            files.tried = []
            files.loading = base.key
            loaded = self._search(url, base, for_import)
            if loaded is None:
                from pysass_core.loading.not_found import not_found

                raise not_found(
                    url, self._in_package(url, base.folder), files, bool(self._importers)
                )
            self._answers[question] = loaded
        return loaded

    def find_file(self, url: str, folder: str) -> str:
        """The file of any kind that a URL in plain CSS means, seen from `folder`, or ""."""
        files = self.files
        if not scheme_of(url):
            for home in files.homes(files.as_installed(folder)) if folder else []:
                path = files.on_disk(path_in(home, url))
                if files.exists(path):
                    return path
        return self._in_package(url, folder).file() if scheme_of(url) in ("", "pkg") else ""

    def is_in_package(self, path: str) -> bool:
        """Whether a file is in an npm package, or in a Python package that a URL has named."""
        if self.files.is_fetched(path) or "node_modules" in path.split(os.sep):
            return True
        packages = self.files.dependencies.packages.values()
        return any(is_under(path, folder) for folders in packages for folder in folders)

    def _search(self, url: str, base: Loaded, for_import: bool) -> Loaded | None:
        scheme = scheme_of(url)
        if not scheme:
            loaded = self._beside(url, base, for_import)
            if loaded is not None:
                return loaded
        for importer in self._importers:
            loaded = self._ask(importer, url, base, DEPENDENCY, for_import)
            if loaded is not None:
                return loaded
        path = ""
        if not scheme:
            path = self._search_load_paths(url, for_import)
        elif scheme == "file":
            path = self.files.find(path_of_file_url(url), for_import)
        if not path and scheme in ("", "pkg"):
            path = self._in_package(url, base.folder).stylesheet(for_import)
        return self._from_file(path, DEPENDENCY, for_import) if path else None

    def _in_package(self, url: str, folder: str) -> PackageUrl:
        from pysass_core.loading.packages import PackageUrl

        return PackageUrl(url, folder or os.getcwd(), self._load_paths, self.files)

    def _beside(self, url: str, base: Loaded, for_import: bool) -> Loaded | None:
        if base.importer is not None:
            return self._ask(base.importer, join_url(base.key, url), base, base.reach, for_import)
        folder = base.folder or (os.getcwd() if os.path.isabs(url) else "")
        for home in self.files.homes(self.files.as_installed(folder)) if folder else []:
            path = self.files.find(path_in(home, url), for_import)
            if path:
                is_installed = base.reach == OWN and _enters_node_modules(home, path)
                return self._from_file(path, INSTALLED if is_installed else base.reach, for_import)
        # pnpm links a package into a store, and only there do its dependencies lie beside it.
        if url.startswith("../") and "node_modules" in folder.split(os.sep):
            real = os.path.realpath(folder)
            path = "" if real == folder else self.files.find(path_in(real, url), for_import)
            if path:
                return self._from_file(os.path.realpath(path), base.reach, for_import)
        return None

    def _search_load_paths(self, url: str, for_import: bool) -> str:
        path = self._in_load_paths.get((url, for_import), "")
        if path and not self.files.overlays:
            return path
        for folder in self._load_paths:
            path = self.files.find(path_in(folder, url), for_import)
            if path:
                self._in_load_paths[url, for_import] = path
                return path
        return ""

    def _from_file(self, path: str, reach: int, for_import: bool) -> Loaded:
        loaded = self._loaded.get(path)
        if loaded is not None:
            return loaded
        # Where case does not matter, two spellings of a path are one module.
        loaded = self._by_folded_path.get(path.lower())
        try:
            if loaded is not None and os.path.samefile(path, loaded.key):
                return loaded
            data = self.files.read(path)
        except OSError as error:
            raise ScriptError(f"Can't read {display_name(path)}: {error.strerror}.") from error
        self.files.dependencies.stylesheets.append(path)
        if self.files.is_fetched(path):
            reach = DEPENDENCY
        level = self._level_for(path, reach)
        syntax = _syntax(path, level, for_import)
        sheet = self._sheets.get(path, self._free_interpolation, level, data)
        if sheet is None or sheet.file.syntax != syntax:
            file = SourceFile(decode_stylesheet(data, path), syntax, path, None, level)
            sheet = self._parse(path, data, file)
        loaded = Loaded(path, self._add_source(sheet), reach, os.path.dirname(path))
        self._loaded[path] = self._by_folded_path[path.lower()] = loaded
        return loaded

    def _ask(
        self, importer: Importer, url: str, base: Loaded, reach: int, for_import: bool
    ) -> Loaded | None:
        answer = _call(importer, "resolve", url, base)
        if answer is None:
            return None
        if isinstance(answer, os.PathLike):
            path = self.files.find(os.path.abspath(os.fsdecode(answer)), for_import)
            return self._from_file(path, reach, for_import) if path else None
        if not isinstance(answer, str) or not answer:
            raise _wrong_answer(importer, "resolve", answer, "a URL, a Path or None")
        loaded = self._loaded.get(answer)
        if loaded is not None:
            return loaded
        text = _call(importer, "load", answer, base)
        if not isinstance(text, str):
            raise _wrong_answer(importer, "load", text, "the text of a stylesheet")
        sheet = self._from_text(answer, text, reach, for_import)
        loaded = self._loaded[answer] = Loaded(answer, sheet, reach, "", importer)
        return loaded

    def _from_text(self, url: str, text: str, reach: int, for_import: bool) -> Stylesheet:
        level = self._level_for(url, reach)
        syntax = _syntax(url, level, for_import)
        sheet = self._sheets.get(url, self._free_interpolation, level, text)
        if sheet is None or sheet.file.syntax != syntax:
            file = SourceFile(normalize_text(text), syntax, None, url, level)
            sheet = self._parse(url, text, file)
        return self._add_source(sheet)

    def _add_source(self, sheet: Stylesheet) -> Stylesheet:
        if self.stable_files is not None:
            sheet = self.stable_files.adopt(sheet)
        self.sources[sheet.file] = None
        return sheet

    def _level_for(self, key: str, reach: int) -> Level:
        if reach == OWN:
            return self.level
        self.foreign.add(key)
        return self._dependency_level

    def _parse(self, key: str, content: object, file: SourceFile) -> Stylesheet:
        sheet = parse_stylesheet(file, self._free_interpolation)
        self._sheets.put(key, self._free_interpolation, content, sheet)
        return sheet


def _syntax(name: str, level: Level, for_import: bool) -> str:
    syntax = syntax_of(name)
    return level.css_syntax if syntax == "css" and for_import else syntax


def _is_stand_in(answer: object) -> bool:
    if isinstance(answer, tuple):
        return len(answer) == 2 and all(isinstance(part, str) for part in answer)
    return isinstance(answer, str)


def _enters_node_modules(folder: str, path: str) -> bool:
    """Whether the way from a folder to a file leads down through a `node_modules`."""
    at = path.rfind(os.sep + "node_modules" + os.sep)
    return at >= 0 and not (folder + os.sep).startswith(path[: at + len("/node_modules/")])


def _call(importer: Importer, method: str, url: str, base: Loaded) -> object:
    try:
        if method == "load":
            return call_host(importer.load, url)
        from pathlib import Path

        from pysass_core.importer import resolve_with

        file = base.stylesheet.file
        place = file.url if file.path is None else Path(file.path)
        if method == "intercept":
            return call_host(importer.intercept, url, place)
        return call_host(resolve_with, importer, url, place)
    except Exception as error:
        called = f'{_name_of(importer)}.{method}("{url}")'
        raise ScriptError(f"{called} raised {type(error).__name__}: {error}") from error


def _wrong_answer(importer: Importer, method: str, answer: object, expected: str) -> ScriptError:
    called = f"{_name_of(importer)}.{method}()"
    return ScriptError(f"{called} must return {expected}, not {repr(answer)[:80]}.")


def _name_of(importer: Importer) -> str:
    return type(getattr(importer, "__wrapped__", importer)).__name__
