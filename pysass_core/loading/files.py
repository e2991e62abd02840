"""Which file a path in a load rule means: partials, extensions, index and import-only files."""

from __future__ import annotations

import os

from pysass_core.loading.dependencies import Dependencies, read_bytes
from pysass_core.source.errors import ScriptError, display_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

EXTENSIONS: Final = (".scss", ".sass", ".css")


class FetchedPackage:
    """An npm package that lies in `folder`, and loads as if it were in `project`'s node_modules."""

    def __init__(self, name: str, project: str, folder: str) -> None:
        self.project = project
        self.folder = folder
        self._inner = os.path.join(os.sep, "node_modules", name.replace("/", os.sep), "")
        self.place = os.path.join(project, self._inner[1:-1])

    def place_of(self, path: str) -> str:
        """The start of a path that stands for this package, or "" if the path leads elsewhere.

        A node_modules further down in the project serves too, unless the package really is there.
        """
        if is_under(path, self.place):
            return self.place
        at = (path + os.sep).find(self._inner, len(self.project))
        if at < 0 or not is_under(path, self.project):
            return ""
        place = path[: at + len(self._inner) - 1]
        return "" if os.path.isfile(os.path.join(place, "package.json")) else place


class Files:
    """The file system as one compilation sees it. Every look is recorded in `dependencies`.

    `overlays` are folders that make one tree, each after its path there: "", or else a path that
    starts with a separator. A file in one takes the place of that at its path in a later one.
    `fetched` has the packages of `[tool.pysass.npm]`, by name.
    """

    def __init__(
        self,
        overlays: list[tuple[str, str]],
        dependencies: Dependencies,
        fetched: dict[str, FetchedPackage] | None = None,
    ) -> None:
        self.overlays = overlays
        self.fetched = fetched or {}
        self.dependencies = dependencies
        # The paths asked of `find` since the loader last cleared this, for its error message.
        self.tried: list[str] = []
        # The file that is loading. If it overrides another, its own name means that one.
        self.loading = ""
        # The files that `--fix` has yet to create. They are found, and read as empty.
        self.unsaved: set[str] = set()
        self._listings: dict[str, set[str] | None] = {}
        self._folders: dict[str, bool] = {}
        self._found: dict[tuple[str, bool], str] = {}

    def read(self, path: str) -> bytes:
        try:
            data = b"" if path in self.unsaved else read_bytes(path)
        except OSError:
            self.dependencies.missing.add(path)
            raise
        self.dependencies.read[path] = data
        return data

    def find(self, path: str, for_import: bool) -> str:
        """The stylesheet for an absolute, normalised path, or "". A final separator means index."""
        path = self.on_disk(path)
        if not self.overlays or not self.tried:
            self.tried.append(path)
        if not self.overlays:
            return self._find(path, for_import)
        found = [self._find_in_overlay(place, for_import) for place in self._places(path)]
        if self.loading in found and len(self.homes(self.loading)) > 1:
            found = found[found.index(self.loading) + 1 :]
        for file in found:
            if file:
                return file
        return ""

    def homes(self, path: str) -> list[str]:
        """A path, and then the same place in each folder that its own overrides."""
        places = self._places(path)
        return places[places.index(path) :]

    def _places(self, path: str) -> list[str]:
        """The same place in each overlay that covers it, in their order. `path` is one of them."""
        home, in_tree = "", ""
        for at, folder in self.overlays:
            if len(folder) > len(home) and is_under(path, folder):  # overlays may be nested
                home, in_tree = folder, at + path[len(folder) :]
        if not home:
            return [path]
        return [
            folder + in_tree[len(at) :]
            for at, folder in self.overlays
            if not at or is_under(in_tree, at)
        ]

    def _find_in_overlay(self, path: str, for_import: bool) -> str:
        # With many overlays, most lack the whole folder. One note of that stands for all its files,
        # and an error does not list them.
        folder = path[: path.rfind(os.sep) + 1]
        if folder not in self._folders:
            self._folders[folder] = os.path.isdir(folder)
        if self._folders[folder]:
            self.tried.append(path)
            return self._find(path, for_import)
        self.dependencies.missing.add(folder)
        return ""

    def on_disk(self, path: str) -> str:
        """Where a path really leads, which differs if it is in the place of a fetched package."""
        for package in self.fetched.values():
            place = package.place_of(path)
            if place:
                if place != package.place:
                    self.dependencies.missing.add(os.path.join(place, "package.json"))
                return package.folder + path[len(place) :]
        return path

    def as_installed(self, path: str) -> str:
        """The reverse of `on_disk`. A relative URL starts from here, as it may leave a package."""
        for package in self.fetched.values():
            if is_under(path, package.folder):
                return package.place + path[len(package.folder) :]
        return path

    def is_fetched(self, path: str) -> bool:
        for package in self.fetched.values():
            if is_under(path, package.folder):
                return True
        return False

    def exists(self, path: str) -> bool:
        folder, name = os.path.split(path)
        return bool(self._present(os.path.join(folder, ""), [name]))

    def _find(self, path: str, for_import: bool) -> str:
        found = self._found.get((path, for_import))  # modules in many folders use the same few
        if found is None:
            found = self._found[path, for_import] = self._search(path, for_import)
        return found

    def _search(self, path: str, for_import: bool) -> str:
        cut = path.rfind(os.sep) + 1
        folder, name = path[:cut], path[cut:]
        if name.endswith(EXTENSIONS):
            dot = name.rfind(".")
            found = self._only(folder, [name[:dot] + ".import" + name[dot:]]) if for_import else ""
            return found or self._only(folder, [name])
        if not name:
            return self._with_extension(folder, "index", for_import)
        found = self._with_extension(folder, name, for_import)
        return found or self._with_extension(path + os.sep, "index", for_import)

    def _with_extension(self, folder: str, name: str, for_import: bool) -> str:
        found = ""
        if for_import:
            found = self._with_extension(folder, name + ".import", for_import=False)
        found = found or self._only(folder, [name + ".sass", name + ".scss"])
        return found or self._only(folder, [name + ".css"])

    def _only(self, folder: str, names: list[str]) -> str:
        candidates: list[str] = []
        for name in names:
            candidates += ["_" + name, name]
        found = self._present(folder, candidates)
        if len(found) > 1:
            raise ambiguous(found)
        return found[0] if found else ""

    def _present(self, folder: str, names: list[str]) -> list[str]:
        """The paths of those that are files."""
        # Nearly all candidates are absent, and one listing rules them out without a system call
        # each. Only the file system knows whether case or accents matter, so it has the last word.
        if folder in self._listings:
            listing = self._listings[folder]
        else:
            listing = self._listings[folder] = _list_folded(folder)
        found: list[str] = []
        for name in names:
            path = folder + name
            possible = listing is None or name.lower() in listing or not name.isascii()
            if (possible and os.path.isfile(path)) or (self.unsaved and path in self.unsaved):
                found.append(path)
            else:
                self.dependencies.missing.add(path)
        return found


def ambiguous(paths: list[str]) -> ScriptError:
    names = "".join(["\n  " + display_name(path) for path in paths])
    return ScriptError(f"More than one file fits this URL. Rename or remove all but one:{names}")


def syntax_of(name: str) -> str:
    if name[-5:].lower() == ".sass":
        return "indented"
    return "css" if name.endswith(".css") else "scss"


def _list_folded(folder: str) -> set[str] | None:
    try:
        return {name.lower() for name in os.listdir(folder)}
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return set()
    except OSError:  # a folder may be closed to listing and still let its files be read
        return None


def is_under(path: str, folder: str) -> bool:
    return path == folder or path.startswith(os.path.join(folder, ""))
