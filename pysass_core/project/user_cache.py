"""Our folder among the user's caches, which all projects share."""

from __future__ import annotations

import os
import sys
from pathlib import Path


def user_cache() -> Path:
    caches = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(caches):
        caches = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
        if sys.platform == "win32":
            caches = os.environ.get("LOCALAPPDATA") or caches
    return Path(os.path.abspath(caches), "pysass")
