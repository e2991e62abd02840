"""Asks a registry about one version of a package, and downloads its archive."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from urllib.parse import quote

from pysass_core.project.config.problems import lookup
from pysass_core.project.npm.connection import Connection, Refused
from pysass_core.project.npm.integrity import hashes_of, satisfies, spelled, strongest_hashes
from pysass_core.project.npm.npmrc import DEFAULT_REGISTRY, Npmrc, shown_url
from pysass_core.project.npm.pins import VERSION_PATTERN, NpmError, Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The list of a package's versions, without their readmes, from a registry that can.
_SHORT_LIST: Final = "application/vnd.npm.install-v1+json, application/json;q=0.8"


class Release:
    """What the registry says of a pinned version. This and `download` raise `NpmError`."""

    def __init__(self, pin: Pin, npmrc: Npmrc, say: Callable[[str], None]) -> None:
        self._pin = pin
        self._registry = npmrc.registry(pin.name)
        self._connection = Connection(self._registry, npmrc, say)
        facts = self._facts()
        url = lookup(facts, "dist", "tarball")
        if not isinstance(url, str):
            raise NpmError(f"{shown_url(self._registry)} names no archive for it.")
        self._url = archive_url(url, self._registry)
        self.integrity = _integrity_in(facts) or pin.integrity
        if not self.integrity:
            raise NpmError(
                f"{shown_url(self._registry)} gives no hash to check it by. Give one in the table: "
                f'{{ version = "{pin.version}", integrity = "sha512-..." }}'
            )

    def download(self) -> tuple[bytes, list[str]]:
        """The archive, checked, and its hashes."""
        archive = self._connection.get(self._url)
        hashes = hashes_of(archive)
        if self._pin.integrity and not satisfies(hashes, self._pin.integrity):
            raise NpmError(
                f"The download does not have the integrity in the table: it has {hashes[0]}. If "
                "you changed the version, change the integrity too. If not, do not trust it."
            )
        if not satisfies(hashes, self.integrity):
            raise NpmError(
                "The download does not have the integrity that the registry gives for it, so it "
                "was damaged or altered. Try again, and if it stays so, tell the registry's owner."
            )
        return archive, hashes

    def _facts(self) -> object:
        url = self._registry + quote(self._pin.name, safe="@").replace("%2F", "%2f")
        try:
            return self._json(f"{url}/{self._pin.version}", "application/json")
        except Refused:  # some registries have only the list, which also tells what is unknown
            pass
        try:
            versions = lookup(self._json(url, _SHORT_LIST), "versions")
        except Refused as error:
            if error.status != 404:
                raise
            versions = None
        if not isinstance(versions, dict) or not versions:
            raise NpmError(
                f"{shown_url(self._registry)} has no package of this name. Check the spelling. A "
                "private package needs its registry and a token in .npmrc."
            )
        if self._pin.version not in versions:
            nearest = ", ".join(_nearest_versions(self._pin.version, list(versions)))
            raise NpmError(
                f"{shown_url(self._registry)} has no such version. It has these: {nearest}."
            )
        return versions[self._pin.version]

    def _json(self, url: str, accept: str) -> object:
        try:
            return json.loads(self._connection.get(url, accept))
        except (ValueError, RecursionError):
            raise NpmError(
                f"{shown_url(url)} did not answer with JSON. Check npm's registry setting."
            ) from None


def archive_url(url: str, registry: str) -> str:
    """A mirror may pass on the public registry's address, and like npm we stay with the mirror."""
    return (
        registry + url.removeprefix(DEFAULT_REGISTRY) if url.startswith(DEFAULT_REGISTRY) else url
    )


def _integrity_in(facts: object) -> str:
    integrity, shasum = lookup(facts, "dist", "integrity"), lookup(facts, "dist", "shasum")
    if isinstance(integrity, str) and strongest_hashes(integrity):
        return integrity
    if isinstance(shasum, str) and re.fullmatch("[0-9a-fA-F]{40}", shasum):
        return spelled("sha1", bytes.fromhex(shasum))
    return ""


def _nearest_versions(wanted: str, versions: list[str]) -> list[str]:
    """The two on either side of a version, and the newest. Pre-releases count only for one."""

    def numbers(version: str) -> list[tuple[int, str]]:
        return [(len(number), number) for number in version.partition("-")[0].split(".")]

    valid = [version for version in versions if re.fullmatch(VERSION_PATTERN, version)]
    known = sorted(
        [each for each in valid if "-" in wanted or "-" not in each] or valid, key=numbers
    )
    below = sum(numbers(version) <= numbers(wanted) for version in known)
    return list(dict.fromkeys(known[max(below - 2, 0) : below + 2] + known[-1:]))
