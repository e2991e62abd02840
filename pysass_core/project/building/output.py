"""The text of outputs: CSS that shows an error, and source maps beside their CSS."""

from __future__ import annotations

import os

from pysass_core.source.urls import path_of_file_url, quote_data, quote_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from pathlib import Path
    from typing import Final

    from pysass_core.loading.dependencies import Dependencies


# Fixed, because a browser that reloads keeps its place in the page and would scroll past it.
_ERROR_STYLE: Final = """\
html::before {
  position: fixed;
  inset: 12px 12px auto;
  max-height: 70vh;
  overflow: auto;
  z-index: 2147483647;
  display: block;
  box-sizing: border-box;
  padding: 1.3em 1.5em;
  border-radius: 10px;
  box-shadow: 0 0 0 1px #f2555a66, 0 12px 40px #0007;
  border-left: 6px solid #f2555a;
  background: #1c1719;
  color: #ffe9e9;
  font: clamp(10px, 2.6vw, 14px)/1.5 ui-monospace, Menlo, Consolas, monospace;
  direction: ltr;
  text-align: left;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
"""


def error_css(error: object) -> str:
    """A stylesheet that shows an error, or any text, at the top of the page."""
    message = f"Error: {error}"
    content = "".join([_escape_in_string(char) for char in message])
    # For someone who opens the file. Being ASCII, the file reads alike in any encoding.
    comment = message.encode("ascii", "replace").decode().replace("*/", "*\\/").replace("</", "< /")
    comment = comment.replace("#{", "# {")  # another stylesheet may load this one
    comment = "\n * ".join(comment.splitlines())
    return f'/* {comment} */\n\n{_ERROR_STYLE}  content: "{content}";\n}}\n'


def _escape_in_string(char: str) -> str:
    return char if " " <= char <= "~" and char not in '"\\<{' else f"\\{ord(char):x} "


def attach_source_map(
    css: str,
    source_map: Mapping[str, object],
    css_path: str | os.PathLike[str] | None,
    *,
    compressed: bool = False,
    absolute: bool = False,
    inline: bool = False,
    rename: Callable[[str], str] | None = None,
) -> tuple[str, str | None]:
    """The text of a CSS file that links to its map, and the text of the map.

    The map belongs at `css_path` + ".map". It is None when `inline` put it into the CSS, as must
    happen when there is no `css_path`. Files are named relative to the CSS, by `file:` URLs if
    `absolute`, or by whatever URL `rename` gives for their path.
    """
    import json

    folder = None if css_path is None else os.path.dirname(os.path.abspath(css_path))
    sources = source_map["sources"]
    assert isinstance(sources, list)
    urls: list[str] = []
    for url in sources:
        if url.startswith("file:") and rename is not None:
            url = rename(path_of_file_url(url))
        elif url.startswith("file:") and folder is not None and not absolute:
            url = relative_url(path_of_file_url(url), folder) or url
        urls.append(url)
    linked = {**source_map, "sources": urls}
    name = "" if css_path is None else quote_path(os.path.basename(css_path))
    if name:
        linked["file"] = name
    text = json.dumps(linked, separators=(",", ":"))
    inline = inline or css_path is None
    # A name has no `/`, so only an inline map could end the comment.
    link = name + ".map"
    if inline:
        link = "data:application/json;charset=utf-8," + quote_data(text).replace("*/", "%2A/")
    body = css.removesuffix("\n") + ("" if compressed else "\n\n")
    return f"{body}/*# sourceMappingURL={link} */\n", None if inline else text


def relative_url(path: str | os.PathLike[str], folder: str | os.PathLike[str]) -> str | None:
    """The URL of `path` as seen from `folder`; None if they are on different drives."""
    try:
        relative = os.path.relpath(path, folder)
    except ValueError:
        return None
    return quote_path(relative.replace(os.sep, "/"))


class PortableNames:
    """URLs for the sources in a map that is shipped, which tell nothing of the build machine."""

    def __init__(self, root: Path, folder: Path, dependencies: Dependencies) -> None:
        self._root = root
        self._folder = folder
        self._package_folders = [
            (name, home) for name, homes in dependencies.packages.items() for home in homes
        ]
        self._fetched = dependencies.fetched
        self._outside: list[Path] = []

    def url(self, source: str) -> str:
        from pathlib import Path

        from pysass_core.project.locations import installed_path

        path = Path(source)
        # A checkout and its sdist have an npm package in different places, and give one wheel.
        for name, home in self._fetched.items():
            if path.is_relative_to(home):
                return f"pkg:{name}/{relative_url(path, home)}"
        installed = installed_path(path)
        if installed is not None:
            return "pkg:" + quote_path(installed.as_posix())
        if path.is_relative_to(self._root):
            return relative_url(path, self._folder) or ""
        for name, home in self._package_folders:
            if path.is_relative_to(home):
                return f"pkg:{name}/{relative_url(path, home)}"
        # Any name of a folder out there may be the user's or a temporary one, so they get numbers.
        if path.parent not in self._outside:
            self._outside.append(path.parent)
        return f"external:{self._outside.index(path.parent) + 1}/{quote_path(path.name)}"
