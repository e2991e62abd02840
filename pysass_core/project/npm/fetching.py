"""Finds the folder of a pinned package: in the project, in the store, or by downloading it."""

from __future__ import annotations

import contextlib
import json
import os
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.files import FetchedPackage, Files
from pysass_core.project.config.problems import lookup
from pysass_core.project.npm.npmrc import Npmrc, bare_url
from pysass_core.project.npm.pins import NpmError, Pin, satisfies
from pysass_core.project.npm.store import StoredPackage, add_package, stored_packages
from pysass_core.project.npm.workspace import NpmRoots
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.messages import printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Final

# Where an sdist carries packages. A node_modules there would pass for a Python package.
SDIST_FOLDER: Final = ".pysass-npm"
_SECONDS_BETWEEN_TRIES: Final = 10.0
# For `fetch_one`, by pin: the last failure, and the time until which it stands.
_failures: Final[dict[tuple[str, ...], tuple[float, FetchError]]] = {}


class FetchError(SassError):
    """A package of the table cannot be had."""


class Fetcher:
    """A finder of packages for the entries of one build, which tries the network once for each.

    With `trusts_store`, for use after that, it takes a stored package from whichever registry.
    """

    def __init__(self, *, trusts_store: bool = False) -> None:
        self._trusts_store = trusts_store
        # Entries that fail for one package share one error, so that it is reported once.
        self._answers: dict[tuple[str, ...], str | FetchError] = {}

    def packages_for(
        self, options: Mapping[str, Any], dependencies: Dependencies
    ) -> dict[str, FetchedPackage]:
        """The packages of an entry's options, downloaded if need be. Raises `FetchError`."""
        packages: dict[str, FetchedPackage] = {}
        for name, row in options["npm"].items():
            pin = Pin(name, *row)
            faults: list[str] = []
            folder = _in_project(pin, Files([], dependencies), faults)
            folder = folder or self._in_store(pin, options.get("quiet"), faults)
            dependencies.fetched[name] = folder
            packages[name] = FetchedPackage(name, pin.project, folder)
        return packages

    def _in_store(self, pin: Pin, is_quiet: object, faults: list[str]) -> str:
        key = (pin.name, pin.version, pin.integrity, pin.project)
        if key not in self._answers:
            try:
                copy = self._stored_copy(pin, (lambda line: None) if is_quiet else _say)
                self._answers[key] = str(copy.package)
            except NpmError as error:
                message = f"Can't fetch {pin} for [tool.pysass.npm]. {''.join(faults)}{error}"
                self._answers[key] = FetchError(printable(message))
        answer = self._answers[key]
        if isinstance(answer, FetchError):
            raise answer
        return answer

    def _stored_copy(self, pin: Pin, say: Callable[[str], None]) -> StoredPackage:
        copies = stored_packages(pin)
        if copies and (pin.integrity or (self._trusts_store and len(copies) == 1)):
            return copies[0]
        npmrc = Npmrc(pin.project)
        for copy in copies:
            if copy.is_from(bare_url(npmrc.registry(pin.name))):
                return copy
        # A copy from another registry may be another package. It serves if this one can't be asked.
        if os.environ.get("PYSASS_OFFLINE", "") in ("", "0") and not npmrc.text("offline"):
            return _ask_registry(pin, npmrc, copies, say)
        if len(copies) != 1:
            raise NpmError(
                "It has not been downloaded, and PYSASS_OFFLINE or npm's offline setting forbids "
                "that. Build once without, or put this version in node_modules."
            )
        return copies[0]


def fetch_one(name: str, options: Mapping[str, Any], dependencies: Dependencies) -> str:
    """The folder of one package of the options. Raises `FetchError`.

    A watcher asks again and again, so a failure stands for a while.
    """
    row = options["npm"][name]
    until, error = _failures.pop((name, *row), (0.0, None))
    try:
        if error is not None and time.monotonic() < until:
            raise error
        return Fetcher().packages_for({**options, "npm": {name: row}}, dependencies)[name].folder
    except FetchError as failure:
        later = time.monotonic() + _SECONDS_BETWEEN_TRIES
        _failures[(name, *row)] = (until if failure is error else later, failure)
        raise


def _in_project(pin: Pin, files: Files, faults: list[str]) -> str:
    """The folder in which the project has this very version, or "".

    `faults` gets a sentence for each copy that is damaged.
    """
    try:
        roots = NpmRoots(pin.project).for_packages()
    except NpmError:  # reported if a registry has to be chosen
        roots = [Path(pin.project)]
    # An sdist may have caught a part of node_modules, so its own folder comes first.
    for home in (Path(pin.project, SDIST_FOLDER), *(root / "node_modules" for root in roots)):
        folder = str(home / pin.name)
        file = os.path.join(folder, "package.json")
        try:
            manifest = json.loads(files.read(file))
        except OSError:
            continue
        except (ValueError, RecursionError) as error:
            faults.append(f"{display_name(file)} is not valid JSON ({error}), so it is not used. ")
            continue
        # npm can install one package under the name of another.
        is_named = lookup(manifest, "name") in (pin.name, None)
        if is_named and lookup(manifest, "version") == pin.version:
            return folder
    return ""


def _ask_registry(
    pin: Pin, npmrc: Npmrc, copies: list[StoredPackage], say: Callable[[str], None]
) -> StoredPackage:
    from pysass_core.project.npm.registry import Release, Unreachable

    registry = bare_url(npmrc.registry(pin.name))
    say(f"Fetching {pin} from {registry.split('/')[2]}")
    try:
        release = Release(pin, npmrc, say)
        known = [copy for copy in copies if satisfies(copy.hashes, release.integrity)]
        copy = known[0] if known else add_package(pin, *release.download())
    except Unreachable as error:
        if len(copies) == 1:
            say(f"{error} Using the copy that came from another registry.")
            return copies[0]
        raise NpmError(
            f"{error} Check the network, and npm's registry and proxy settings. With no network, "
            "put this version in node_modules, or build from an sdist."
        ) from None
    copy.note_registry(registry)
    return copy


def _say(line: str) -> None:
    with contextlib.suppress(OSError, ValueError):
        if sys.stderr is not None:
            print(printable(line), file=sys.stderr, flush=True)
