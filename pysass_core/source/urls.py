"""The little of URL syntax that loads and source maps need, without the cost of urllib."""

from __future__ import annotations

import os

_NEEDS_NO_ESCAPE = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-~/")


def scheme_of(url: str) -> str:
    """The scheme in lower case, or "" for a relative URL or a Windows path."""
    colon = url.find(":")
    if colon < 1 or (colon == 1 and os.name == "nt"):
        return ""
    scheme = url[:colon].lower()
    letters = scheme.replace("+", "").replace("-", "").replace(".", "")
    return scheme if scheme.isascii() and scheme[0].isalpha() and letters.isalnum() else ""


def path_in(folder: str, url: str) -> str:
    """The path of a relative URL. It ends in a separator if the URL can only mean a folder."""
    url = url.partition("#")[0].partition("?")[0].replace("\\", "/")
    if "%" in url or not url.isascii():
        from urllib.parse import unquote_to_bytes

        # A URL spells a name in UTF-8, whatever the locale takes the bytes of file names for.
        name = unquote_to_bytes(url.encode("utf-8", "replace"))
        url = name.decode("utf-8", "replace") if os.name == "nt" else os.fsdecode(name)
    path = os.path.normpath(os.path.join(folder, url))
    return os.path.join(path, "") if url.rpartition("/")[2] in ("", ".", "..") else path


def path_of_file_url(url: str) -> str:
    path = url[len("file:") :]
    if path.startswith(("///", "//localhost/")):
        path = path[path.index("/", 2) :]
    if os.name == "nt" and path[2:3] == ":":
        path = path[1:]
    return path_in(os.path.abspath(os.sep), path)


def join_url(base: str, url: str) -> str:
    """Resolves a relative URL against one of any scheme, which `urljoin` will not do."""
    scheme = scheme_of(base)
    root = base[: len(scheme) + 1] if scheme else ""
    path = base[len(root) :]
    if path.startswith("//"):
        host, _, path = path[2:].partition("/")
        root += "//" + host + "/"
    elif path.startswith("/") or url.startswith("/"):
        root += "/"
    segments = [] if url.startswith("/") else path.lstrip("/").split("/")[:-1]
    for segment in url.lstrip("/").split("/"):
        if segment == "..":
            segments = segments[:-1]
        elif segment != ".":
            segments.append(segment)
    return root + "/".join(segments)


def quote_path(path: str) -> str:
    """A path with `/` between its parts, as it stands in a URL."""
    if _NEEDS_NO_ESCAPE.issuperset(path):
        return path
    from urllib.parse import quote

    return quote(os.fsencode(path))


def file_url(path: str) -> str:
    """The URL of an absolute path."""
    if os.name != "nt":
        return "file://" + quote_path(path)
    from pathlib import Path

    return Path(path).as_uri()
