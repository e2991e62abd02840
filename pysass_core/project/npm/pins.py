"""The rows of `[tool.pysass.npm]`, each of which pins a package to one version and perhaps a hash.

Hashes have the form of the W3C's Subresource Integrity, such as `sha512-` and then base64.
"""

from __future__ import annotations

import hashlib
import re
from base64 import b64decode, b64encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


# Both become parts of a URL and of a folder's name, so they are held to what is safe there.
NAME_PATTERN: Final = r"(@[A-Za-z0-9][A-Za-z0-9._-]*/[A-Za-z0-9_-]|[A-Za-z0-9])[A-Za-z0-9._-]*"
VERSION_PATTERN: Final = r"[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]*[0-9A-Za-z-])?"
# The strongest is first. Packages from before 2017 have only SHA-1.
_DIGEST_SIZES: Final = {"sha512": 64, "sha384": 48, "sha256": 32, "sha1": 20}


class NpmError(Exception):
    """A package cannot be had. The text is for the user, and holds no secret."""


class Pin:
    """A package at one version.

    `project` is the folder of the file that names the package. `integrity` may be "".
    """

    def __init__(self, name: str, version: str, integrity: str, project: str) -> None:
        self.name = name
        self.version = version
        self.integrity = integrity
        self.project = project

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


def check_pin(name: str, row: object) -> tuple[str, str]:
    """The version and the integrity in a row of the table. Raises `ValueError`."""
    if not re.fullmatch(NAME_PATTERN, name) or len(name) > 214:
        raise ValueError(
            'This is not the name of an npm package, such as bootstrap or "@scope/name".'
        )
    fields = row if isinstance(row, dict) else {"version": row}
    for key in fields:
        if key not in ("version", "integrity"):
            # TOML reads `normalize.css = ...` as a table `normalize`.
            raise ValueError(
                f'There is no key "{key}": a package has a version and an integrity. '
                f'If the package is "{name}.{key}", put its name in quotes.'
            )
    version, integrity = fields.get("version"), fields.get("integrity", "")
    if not isinstance(version, str):
        raise ValueError('Give the version in quotes, as in "1.2.3" or { version = "1.2.3" }.')
    if not re.fullmatch(VERSION_PATTERN, version):
        from pysass_core.loading.node_modules import lowest_version

        example = lowest_version(version)
        raise ValueError(
            f'"{version}" is not an exact version. Ranges and tags are not followed, so that every '
            f'build is the same. Write one version, such as "{example or "1.2.3"}": '
            "package-lock.json has the one that npm chose."
        )
    if not isinstance(integrity, str) or (
        "integrity" in fields and not strongest_hashes(integrity)
    ):
        raise ValueError('The integrity must be a hash as in package-lock.json: "sha512-...".')
    return version, integrity


def hashes_of(data: bytes) -> list[str]:
    """One for each algorithm, the strongest first."""
    return [spelled(name, hashlib.new(name, data).digest()) for name in _DIGEST_SIZES]


def spelled(algorithm: str, digest: bytes) -> str:
    return f"{algorithm}-{b64encode(digest).decode('ascii')}"


def strongest_hashes(integrity: str) -> list[str]:
    """The well-formed hashes in a list of them, of the strongest algorithm that has any."""
    for algorithm, size in _DIGEST_SIZES.items():
        digests = [_digest(word, algorithm) for word in integrity.split()]
        found = [spelled(algorithm, digest) for digest in digests if len(digest) == size]
        if found:
            return found
    return []


def satisfies(hashes: list[str], integrity: str) -> bool:
    return any(expected in hashes for expected in strongest_hashes(integrity))


def _digest(word: str, algorithm: str) -> bytes:
    name, _, text = word.partition("?")[0].partition("-")
    try:
        return b64decode(text, validate=True) if name == algorithm else b""
    except ValueError:
        return b""
