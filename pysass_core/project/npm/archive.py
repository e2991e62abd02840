"""Unpacks a package's archive, which is trusted with nothing: it gives names and bytes only."""

from __future__ import annotations

import gzip
import io
import os
import re
import shutil
import tarfile
import zlib
from pathlib import Path

from pysass_core.project.npm.pins import NpmError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

_MOST_MEGABYTES: Final = 500
_MOST_FILES: Final = 100_000
# Names that Windows takes for a device, a drive or another name.
_NO_WINDOWS_NAME: Final = r'(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?|.*[<>:"|?*].*|.*[. ]'


def unpack(archive: bytes, folder: Path) -> None:
    """Fills a new folder. Raises `NpmError` for the archive's faults and `OSError` for ours."""
    try:
        _check_size(archive)
        with tarfile.open(fileobj=io.BytesIO(archive), mode="r:gz", encoding="utf-8") as tar:
            for count, member in enumerate(tar):
                if count == _MOST_FILES:
                    raise NpmError(f"Its archive has more than {_MOST_FILES:,} files.")
                parts = _parts_of(member)
                content = tar.extractfile(member) if parts else None
                if content is not None:
                    folder.joinpath(*parts[:-1]).mkdir(parents=True, exist_ok=True)
                    with folder.joinpath(*parts).open("wb") as file:
                        shutil.copyfileobj(content, file)
    except (FileExistsError, IsADirectoryError, NotADirectoryError):
        raise NpmError("Its archive has a file and a folder of one name.") from None
    except (tarfile.TarError, gzip.BadGzipFile, zlib.error, EOFError, ValueError, RecursionError):
        raise NpmError("Its archive is damaged, or is not a .tgz file.") from None
    if not (folder / "package.json").is_file():
        raise NpmError("Its archive has no package.json.")


def _check_size(archive: bytes) -> None:
    """Measures what the bytes expand to, since headers can lie, and can be huge themselves."""
    with gzip.GzipFile(fileobj=io.BytesIO(archive)) as stream:
        while stream.read(1 << 20):
            if stream.tell() > _MOST_MEGABYTES * 10**6:
                raise NpmError(f"Its archive expands to more than {_MOST_MEGABYTES} MB.")


def _parts_of(member: tarfile.TarInfo) -> list[str]:
    """A member's path below the one folder that holds a package. Empty for one to pass over."""
    name = member.name.replace("\\", "/")
    parts = [part for part in name.split("/") if part not in ("", ".")]
    if name.startswith("/") or ".." in parts or re.match("[A-Za-z]:", name):
        raise NpmError(f"Its archive has a path that leads out of its folder: {name[:200]!r}.")
    # A sparse file could be of any size, however small the archive.
    if not (member.isreg() or member.isdir()) or member.issparse():
        raise NpmError(f"Its archive has a link or a special file: {name[:200]!r}.")
    if os.name == "nt" and any(re.fullmatch(_NO_WINDOWS_NAME, part) for part in parts):
        return []
    return parts[1:]
