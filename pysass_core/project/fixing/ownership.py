"""Which files `--fix` may rewrite: the project's own, and never a dependency's."""

from __future__ import annotations

import os
from collections.abc import Iterable

from pysass_core.loading.files import is_under
from pysass_core.project.fixing.baseline import Witness
from pysass_core.project.locations import package_folder


class Ownership:
    """All paths are real ones, so that no link leads round a rule.

    A file is a dependency's if any entry loads it as one, or if it lies in a load path or a package
    that holds no entry.
    """

    def __init__(self, witnesses: list[Witness]) -> None:
        self._entries = _real(witness.source for witness in witnesses)
        self._dependencies: set[str] = set()
        folders: set[str] = set()
        for witness in witnesses:
            loader = witness.first.loader
            self._dependencies |= _real(loader.foreign)
            folders |= _real(witness.options.load_paths)
            for package in loader.files.dependencies.packages.values():
                folders |= _real(package)
        self._fetched = _real(p.folder for w in witnesses for p in w.options.fetched.values())
        self._foreign = [folder for folder in folders if not self._holds_entry(folder)]
        self._beside_dependency = {os.path.dirname(path) for path in self._dependencies}

    def is_own(self, path: str) -> bool:
        package = package_folder(path)
        if path in self._dependencies or (package and not self._holds_entry(str(package))):
            return False
        return not any(is_under(path, folder) for folder in [*self._foreign, *self._fetched])

    def is_own_though_unloaded(self, path: str) -> bool:
        """An importer may serve a whole folder, of which only some files were asked for."""
        folder = os.path.dirname(path)
        is_served = folder in self._beside_dependency and not self._holds_entry(folder)
        return self.is_own(path) and not is_served

    def _holds_entry(self, folder: str) -> bool:
        return any(is_under(entry, folder) for entry in self._entries)


def _real(paths: Iterable[str]) -> set[str]:
    return {os.path.realpath(path) for path in paths}
