"""Hashes in the form of the W3C's Subresource Integrity, such as `sha512-` and then base64."""

from __future__ import annotations

import hashlib
from base64 import b64decode, b64encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The strongest is first. Packages from before 2017 have only SHA-1.
_DIGEST_SIZES: Final = {"sha512": 64, "sha384": 48, "sha256": 32, "sha1": 20}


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
