"""Writes an output: whole or not at all, and as the same file to everyone who knew the old one."""

from __future__ import annotations

import errno
import os
import stat
import sys

from pysass_core.project.building.signals import SignalsHeld

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import FileIO
    from typing import Final

_REPLACE_ATTEMPTS: Final = 20
_MOST_LINKS: Final = 40
# After these, writing in place would fail too, and risk the old text.
_DISK_FAULTS: Final = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def is_current(path: str | os.PathLike[str], data: bytes) -> bool:
    """Whether `path` is a file that holds exactly `data`."""
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode) or status.st_size != len(data):
            return False
        with open(path, "rb") as file:
            return file.read() == data
    except OSError:
        return False


def is_stream(path: str) -> bool:
    """Whether a path leads to a device, a pipe or a file that we have open, as /dev/stdout does."""
    is_special = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    return is_special or _descriptor(path) is not None


def is_read_only(path: str) -> bool:
    as_effective_user = os.access in os.supports_effective_ids
    return os.path.exists(path) and not os.access(path, os.W_OK, effective_ids=as_effective_user)


def write_if_changed(path: str | os.PathLike[str], content: str | bytes) -> bool:
    """Writes a file, making its folder if need be. False if it was already right.

    After an `OSError`, or a kill, the old file is whole.
    """
    path = os.fspath(path)
    data = content.encode("utf-8") if isinstance(content, str) else content
    if is_stream(path):
        descriptor = _descriptor(path)
        # Opening such a file anew would lose what was written to it before.
        with open(path if descriptor is None else os.dup(descriptor), "wb", buffering=0) as stream:
            _write_all(stream, data)
        return True
    if is_current(path, data):
        return False
    with SignalsHeld():
        _write_file(os.path.realpath(path), data)  # a symbolic link stays one
    return True


def write_together(changes: dict[str, tuple[bytes | None, bytes]]) -> None:
    """Takes each file from its old content to its new one, or else raises with all as they were.

    The old content of a new file is None. Another hard link to a file keeps the old content: it
    may be a package's, or a backup.
    """
    temporaries: dict[str, str | None] = {}
    done: list[str] = []
    path = ""
    with SignalsHeld():
        try:
            # All the new text is on disk before any old text goes, so a full disk harms nothing.
            for path, (_, data) in changes.items():
                temporaries[path] = _prepare(os.path.realpath(path), data, parts_links=True)
            for path in sorted(changes, key=lambda path: temporaries[path] is not None):
                _commit(os.path.realpath(path), changes[path][1], temporaries[path])
                done.append(path)
        except BaseException as error:
            for temporary in temporaries.values():
                _discard(temporary)
            for written in done:
                _restore(os.path.realpath(written), changes[written][0])
            if isinstance(error, OSError):
                error.filename = path
            raise


def _restore(path: str, data: bytes | None) -> None:
    if data is None:
        os.unlink(path)
    else:
        _write_file(path, data)


def _write_file(path: str, data: bytes) -> None:
    _commit(path, data, _prepare(path, data, parts_links=False))


def _prepare(path: str, data: bytes, *, parts_links: bool) -> str | None:
    """A temporary file to take the place of `path`, or None if that must be written in place."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        return _write_temporary(path, data, None)
    if is_read_only(path):  # a rename would get round this
        raise PermissionError(errno.EACCES, "The file is read-only", path)
    if stat.S_ISREG(old.st_mode) and (old.st_nlink <= 1 or parts_links):
        try:
            return _write_temporary(path, data, old)
        except OSError as error:  # the folder is read-only, or the file is another's
            if error.errno in _DISK_FAULTS:
                raise
    return None


def _commit(path: str, data: bytes, temporary: str | None) -> None:
    if temporary is not None:
        try:
            _rename(temporary, path)
            return
        except OSError as error:  # the file is a mount, or another's in a sticky folder
            if error.errno in _DISK_FAULTS or not os.path.exists(path):
                raise
        finally:
            _discard(temporary)
    _write_in_place(path, data)


def _write_temporary(path: str, data: bytes, old: os.stat_result | None) -> str:
    temporary = os.path.join(os.path.dirname(path), f".pysass-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb", buffering=0) as file:
            if old is not None:
                _copy_rights(path, old, file.fileno())
            _write_all(file, data)
    except BaseException:
        _discard(temporary)
        raise
    return temporary


def _discard(temporary: str | None) -> None:
    if temporary is not None and os.path.lexists(temporary):
        os.unlink(temporary)


def _copy_rights(path: str, old: os.stat_result, temporary: int) -> None:
    """Gives a temporary file the owner, mode and access lists of the file at `path`, or fails."""
    if sys.platform == "win32":  # its mode says only "writable", and access lists are inherited
        return
    new = os.fstat(temporary)
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        os.fchown(temporary, old.st_uid, old.st_gid)
    wanted, given = _attributes(path), _attributes(temporary)
    if sys.platform == "linux":
        for name in given.keys() - wanted.keys():
            os.removexattr(temporary, name)
        for name, value in wanted.items() - given.items():
            os.setxattr(temporary, name, value)
    os.fchmod(temporary, stat.S_IMODE(old.st_mode))


def _attributes(file: str | int) -> dict[str, bytes]:
    if sys.platform != "linux":
        return {}
    try:
        names = os.listxattr(file)
    except OSError:  # this file system has none
        return {}
    return {name: os.getxattr(file, name) for name in names}


def _rename(temporary: str, path: str) -> None:
    # Windows refuses for as long as another process, such as a second build, reads the file.
    for _ in range(_REPLACE_ATTEMPTS if os.name == "nt" else 0):
        try:
            os.replace(temporary, path)
            return
        except PermissionError:
            import time

            time.sleep(0.05)
    os.replace(temporary, path)


def _write_in_place(path: str, data: bytes) -> None:
    """The part past the old end goes first, so that a full disk shows before anything is lost."""
    with open(os.open(path, os.O_WRONLY | getattr(os, "O_BINARY", 0)), "wb", buffering=0) as file:
        size = file.seek(0, os.SEEK_END)
        try:
            _write_all(file, data[size:])
        except OSError:
            file.truncate(size)
            raise
        file.seek(0)
        _write_all(file, data[:size])
        file.truncate(len(data))


def _write_all(file: FileIO, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(file.fileno(), rest) :]


def _descriptor(path: str) -> int | None:
    """The number of our own open file that a path stands for, through any links."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None
