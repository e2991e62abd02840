"""Source maps as libsass writes them: relative to the map, and linked from the CSS."""

from __future__ import annotations

import json
import os
import re
from base64 import b64encode
from urllib.parse import unquote

from sass._errors import STRING_NAME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def map_text(source_map: dict[str, Any], map_path: str, css_path: str, root: str) -> str:
    folder = os.path.dirname(os.path.abspath(map_path))
    fields = {
        "version": 3,
        "file": _relative(css_path, folder),
        "sourceRoot": root or None,
        "sources": [_source_name(url, folder) for url in source_map["sources"]],
        "sourcesContent": source_map.get("sourcesContent"),
        "names": [],
        "mappings": source_map["mappings"],
    }
    present = {name: value for name, value in fields.items() if value is not None}
    return json.dumps(present, indent="\t", ensure_ascii=False)


def link_to_file(map_path: str, css_path: str) -> str:
    url = _relative(map_path, os.path.dirname(os.path.abspath(css_path)))
    return _link(url.replace("*/", "%2A/"))


def link_with_data(text: str) -> str:
    return _link("data:application/json;base64," + b64encode(text.encode("utf-8")).decode("ascii"))


def _link(url: str) -> str:
    return f"\n/*# sourceMappingURL={url} */"


def _source_name(url: str, folder: str) -> str:
    """A plain path, with nothing escaped: dependents join it to a folder and look at the file."""
    if url.startswith("data:"):
        return STRING_NAME
    if url.startswith("file://"):
        path = unquote(url[len("file:") :], errors="surrogateescape")
        return _relative(re.sub(r"^///(?=\w:)|^//(?=/)", "", path), folder)
    return url if "://" in url else _relative(url, folder)


def _relative(path: str, folder: str) -> str:
    try:
        path = os.path.relpath(path, folder)
    except ValueError:  # it is on another drive
        path = os.path.abspath(path)
    return path.replace(os.sep, "/")
