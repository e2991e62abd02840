"""Guesses, in a few milliseconds and without parsing, whether an entry loads a whole framework."""

from __future__ import annotations

import os
import re

from pysass_core.loading.files import Files
from pysass_core.loading.packages import find_in_package
from pysass_core.loading.trail import Trail
from pysass_core.project.building.entries import Entry
from pysass_core.source.errors import ScriptError
from pysass_core.source.urls import path_in

_HEAVY_BYTES = 150_000
_LOAD_RULE = re.compile(rb"""@(?:use|forward|import) +["']([^"'\n]{1,200})["']""")


def looks_heavy(entry: Entry) -> bool:
    """A wrong guess changes only when workers start, so rules that are hard to read are missed."""
    files = Files(entry.overlays, Trail())
    load_paths = [str(path) for path in entry.settings.load_paths]
    pending, size = [str(entry.source)], 0
    try:
        for path in pending:
            data = files.read(path)
            size += len(data)
            if size >= _HEAVY_BYTES:
                return True
            folders = [os.path.dirname(path), *load_paths]
            for url in _LOAD_RULE.findall(data):
                found = _find(url.decode("utf-8"), folders, files)
                if found and found not in pending:
                    pending.append(found)
    except (OSError, ValueError, ScriptError):  # compiling will say what is wrong
        pass
    return False


def _find(url: str, folders: list[str], files: Files) -> str:
    if url.startswith("pkg:"):
        return find_in_package(url, folders[0], files, False)
    for folder in folders:
        found = files.find(path_in(folder, url), False)
        if found:
            return found
    return ""
