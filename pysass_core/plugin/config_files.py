"""Tells a server when to read its project's configuration again."""

from __future__ import annotations

import os
from pathlib import Path


class ConfigFiles:
    """A snapshot of every pyproject.toml that could apply to some folders, present or not."""

    def __init__(self, *folders: str | os.PathLike[str]) -> None:
        homes = [Path(os.path.abspath(folder)) for folder in folders]
        above = dict.fromkeys(each for home in homes for each in (home, *home.parents))
        self.paths = [folder / "pyproject.toml" for folder in above]
        self._contents = list(map(_content, self.paths))

    def is_current(self) -> bool:
        """True if none has changed, appeared or gone."""
        return list(map(_content, self.paths)) == self._contents


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
