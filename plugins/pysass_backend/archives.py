"""Copies a wheel or an sdist with some of its files added, replaced or left out.

What is added takes its time from the archive, so a reproducible one stays reproducible.
"""

from __future__ import annotations

import base64
import csv
import gzip
import hashlib
import io
import stat
import tarfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

# A file's name in the archive -> its content, or None to leave it out.
Changes = Mapping[str, bytes | None]


def amend_wheel(original: Path, changes: Changes) -> bytes:
    with zipfile.ZipFile(original) as wheel:
        members = {info.filename: (info, wheel.read(info)) for info in wheel.infolist()}
    (record_name,) = [
        name for name in members if name.endswith(".dist-info/RECORD") and name.count("/") == 1
    ]
    record, _ = members.pop(record_name)
    for name, content in sorted(changes.items()):
        members.pop(name, None)
        if content is not None:
            members[name] = (_zip_info(name, like=record), content)
    metadata = record_name.removesuffix("RECORD")  # the format wants this folder last
    ordered = sorted(members.values(), key=lambda member: member[0].filename.startswith(metadata))
    ordered.append((record, _record(ordered, record_name)))
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as wheel:
        for info, data in ordered:
            wheel.writestr(info, data)
    return copy.getvalue()


def data_folder(wheel: Path) -> str:
    """The name of the folder in a wheel whose files are installed outside its packages."""
    with zipfile.ZipFile(wheel) as archive:
        tops = [name.partition("/")[0] for name in archive.namelist()]
    return (
        next(top for top in tops if top.endswith(".dist-info")).removesuffix("dist-info") + "data"
    )


def files_in_sdist(path: Path) -> set[str]:
    """Links do not count, since what they point to may not be there."""
    with tarfile.open(path) as sdist:
        return {_inner_name(member) for member in sdist if member.isfile()}


def amend_sdist(original: Path, changes: Changes) -> bytes:
    copy = io.BytesIO()
    with (
        tarfile.open(original) as source,
        gzip.GzipFile(fileobj=copy, mode="wb", mtime=0) as stream,
        tarfile.open(fileobj=stream, mode="w", format=tarfile.PAX_FORMAT) as sdist,
    ):
        members = {_inner_name(member): member for member in source}
        for name, member in members.items():
            if name not in changes:
                sdist.addfile(member, source.extractfile(member) if member.isfile() else None)
        model = members["pyproject.toml"]
        for name, content in sorted(changes.items()):
            if content is not None:
                member = tarfile.TarInfo(model.name.removesuffix("pyproject.toml") + name)
                member.size, member.mtime = len(content), model.mtime
                sdist.addfile(member, io.BytesIO(content))
    return copy.getvalue()


def _inner_name(member: tarfile.TarInfo) -> str:
    return member.name.partition("/")[2]


def _zip_info(name: str, like: zipfile.ZipInfo) -> zipfile.ZipInfo:
    info = zipfile.ZipInfo(name, like.date_time)
    info.create_system = like.create_system
    info.compress_type = zipfile.ZIP_DEFLATED
    info.external_attr = (stat.S_IFREG | 0o644) << 16
    return info


def _record(members: list[tuple[zipfile.ZipInfo, bytes]], own_name: str) -> bytes:
    """Written afresh, since early versions of uv_build spell their hashes wrongly."""
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for info, data in members:
        if not info.is_dir():
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode("ascii")
            rows.writerow([info.filename, "sha256=" + digest.rstrip("="), len(data)])
    rows.writerow([own_name, "", ""])
    return text.getvalue().encode("utf-8")
