"""The little of URL syntax that loads and source maps need, without the cost of urllib."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# What RFC 3986 allows in a path, beside letters and digits.
_PATH_MARKS: Final = "_.-~/!$&'()*+,;=:@"
_NEEDS_NO_ESCAPE: Final = frozenset(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789" + _PATH_MARKS
)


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
    if os.name == "nt" and path[1:2].isalpha():
        for colon in (":", "%3A", "%3a", "|"):  # VS Code escapes a drive's, and old URLs have a bar
            if path.startswith(colon, 2):
                path = path[1] + ":" + path[2 + len(colon) :]
                break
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
    if not _NEEDS_NO_ESCAPE.issuperset(path):
        from urllib.parse import quote

        path = quote(os.fsencode(path), _PATH_MARKS)
    # In the first part of a relative URL, a colon would end a scheme.
    first, slash, rest = path.partition("/")
    return first.replace(":", "%3A") + slash + rest


def quote_data(text: str) -> str:
    """Text as it stands after the comma of a `data:` URL."""
    from urllib.parse import quote

    return quote(text, _PATH_MARKS + "?", errors="replace")


def file_url(path: str) -> str:
    """The URL of an absolute path."""
    if os.name != "nt":
        return "file://" + quote_path(path)
    path = path.removeprefix("\\\\?\\").replace("\\", "/")
    if path.startswith(("//", "UNC/")):  # a share, whose server is the URL's host
        return "file:/" + quote_path(path[path.index("/", 1) :])
    return "file://" + quote_path("/" + path)
