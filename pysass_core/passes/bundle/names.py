"""The names of the files that `bundle` copies."""

from __future__ import annotations

import os
import re

_COPY_NAME = r"(?a)[\w-]+-([0-9a-f]{12})(?:\.[\w-]+)?"


def copy_name(path: str, data: bytes) -> str:
    """`fonts/My Font.woff2` gives `My-Font-3f9a0c1d2e4b.woff2`, which needs no escape anywhere.

    Two files get one name only if they are equal, whichever stylesheets and builds copy them.
    """
    stem, suffix = os.path.splitext(os.path.basename(path))
    # Some hosts leave out a name that starts with `_`.
    stem = re.sub("[^A-Za-z0-9_]+", "-", stem).strip("-_")[:80] or "file"
    return f"{stem}-{_digest(data)}" + (suffix if re.fullmatch(r"(?a)\.[\w-]+", suffix) else "")


def is_bundled_name(path: str) -> bool:
    """Whether a path ends in a name of the form that `bundle` gives to its copies."""
    return re.fullmatch(_COPY_NAME, os.path.basename(path)) is not None


def is_copy(path: str) -> bool:
    """Whether a file is a copy of ours that nobody has changed. The hash in its name must match."""
    named = re.fullmatch(_COPY_NAME, os.path.basename(path))
    if named is None or os.path.islink(path) or not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return named[1] == _digest(file.read())


def _digest(data: bytes) -> str:
    from hashlib import sha256

    return sha256(b"pysass\0" + data).hexdigest()[:12]  # unlike any other tool's hash of the file
