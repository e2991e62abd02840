"""Reads folders of language cases, in which an HRX archive stands for a folder of its name."""

import re
from functools import cache
from pathlib import PurePosixPath


@cache
def files_under(folder):
    """Every file's content, by its path from the folder."""
    files = {}
    for path in sorted(folder.rglob("*")):
        if not path.is_file():
            continue
        name, data = PurePosixPath(path.relative_to(folder).as_posix()), path.read_bytes()
        if path.suffix != ".hrx":
            files[name] = data
            continue
        boundary = re.match(rb"<=+>", data).group()
        for entry in (b"\n" + data).split(b"\n" + boundary)[1:]:
            header, _, content = entry.partition(b"\n")
            inner = header.decode().strip()
            if inner and not inner.endswith("/"):
                assert name.with_suffix("") / inner not in files, f"{inner} is twice in {path}"
                files[name.with_suffix("") / inner] = content
    return files


def inputs_under(folder):
    return [name for name in files_under(folder) if name.name in ("input.scss", "input.sass")]


def unpack(folder, destination):
    for name, content in files_under(folder).items():
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        (destination / name).write_bytes(content)
