"""The error for a URL that leads nowhere: where we looked, and what was probably meant."""

from __future__ import annotations

import os

from pysass_core.loading.files import EXTENSIONS
from pysass_core.source.errors import ScriptError, display_name
from pysass_core.source.spelling import did_you_mean
from pysass_core.source.urls import scheme_of


def not_found(url: str, tried: list[str], asked_importers: bool) -> ScriptError:
    message = f'Can\'t find the stylesheet "{url}".' + _suggestion(url, tried)
    places = [display_name(path) for path in dict.fromkeys(tried)]
    if places:
        message += "\nLooked for it as a file, a partial and a folder with an index file at:"
        message += "".join(["\n  " + place for place in places])
    elif not scheme_of(url):
        message += "\nA string has no folder of its own: give load paths to look in."
    if asked_importers:
        message += "\nNo importer knows it."
    return ScriptError(message)


def _suggestion(url: str, tried: list[str]) -> str:
    if url.startswith("~") and len(url) > 1 and url[1] != "/":
        return f' For a package in node_modules, write "pkg:{url[1:]}".'
    start = url[: url.rfind("/") + 1]
    known: list[str] = []
    for path in tried:
        known += _loadable_names(os.path.dirname(path))
    name = _bare(url[len(start) :])
    hint = did_you_mean(name, known, '"\0{}"')
    if not hint and name in known and url.endswith(EXTENSIONS):
        hint = f' Did you mean "\0{name}"?'
    return hint.replace("\0", start, 1)


def _loadable_names(folder: str) -> list[str]:
    try:
        names = os.listdir(folder)
    except (OSError, ValueError):
        return []
    return [
        _bare(name)
        for name in names
        if name.endswith(EXTENSIONS) or os.path.isdir(os.path.join(folder, name))
    ]


def _bare(name: str) -> str:
    return (name.rpartition(".")[0] if name.endswith(EXTENSIONS) else name).removeprefix("_")
