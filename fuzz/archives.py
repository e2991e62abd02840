"""Fuzzes the unpacking of npm archives: no links, nothing outside the folder, only `NpmError`.

Each line of an input is a member: its type, its name, and after a `|` its content or link target.
So the checksums are right, and a member of type `x` or `L` is a header for the next one.
"""

import gzip
import os
import shutil
import sys
import tarfile
from contextlib import suppress

from harness import fresh_folder, fuzz, instrument

instrument("pysass_core.project.npm")

from pysass_core.project.npm.archive import unpack
from pysass_core.project.npm.pins import NpmError

_FOLDER = fresh_folder({}) / "package"
_SEEDS = [
    b"0package/package.json|{}\n5package/a/\n0package/a/b.scss|c\n0./p//a\\b|",
    b"0p/../../a|b\n0/a|b\n0C:\\a|b",
    b"2p/a|../..\n0p/a/b|c\n1p/c|../a\n3p/d\n6p/e\nSp/f",
    b"xh|17 path=p/../../a\\n\n0p/a|b\nLh|p/long\n0p/b|c\nKh|../a\n2p/c",
    b"gh|10 size=9\\n\nxh|22 GNU.sparse.size=99\\n11 mtime=1\\n\n0p/package.json|{}",
]
_is_unpacking = False


def check(data: bytes) -> None:
    global _is_unpacking
    shutil.rmtree(_FOLDER, ignore_errors=True)
    archive = gzip.compress(b"".join(map(_member, filter(None, data.split(b"\n")))), 1)
    _is_unpacking = True
    try:
        with suppress(NpmError, OSError):  # the caller reports the latter, as for too long a name
            unpack(archive, _FOLDER)
    finally:
        _is_unpacking = False


def _member(line: bytes) -> bytes:
    name, _, content = line[1:].replace(b"\\n", b"\n").partition(b"|")
    header = tarfile.TarInfo(os.fsdecode(name))
    header.type, header.size, header.linkname = line[:1], len(content), os.fsdecode(content[:99])
    return header.tobuf(tarfile.GNU_FORMAT) + content + bytes(-len(content) % tarfile.BLOCKSIZE)


def _audit(event: str, arguments: tuple[object, ...]) -> None:
    """Stops a wrong write before it happens."""
    if _is_unpacking:
        assert event not in ("os.link", "os.symlink"), "a link was made"
        if event == "os.mkdir" or (event == "open" and arguments[2] & os.O_CREAT):
            path = os.path.abspath(arguments[0])
            assert (path + os.sep).startswith(f"{_FOLDER}{os.sep}"), f"{path} was written"


sys.addaudithook(_audit)
fuzz(check, _SEEDS)
