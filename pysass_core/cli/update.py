"""`--update`: tells by modification times, without compiling, whether an output is up to date."""

from __future__ import annotations

import contextlib
import os
import re

from pysass_core.evaluate.headroom import Headroom
from pysass_core.loading.loader import Loaded, Loader, SheetCache
from pysass_core.loading.trail import Trail
from pysass_core.options import Options
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.syntax.tree.statements import ForwardRule, SassImport, Statement, UseRule

# A literal URL given to `meta.load-css()` or `meta.load()`. A computed one needs evaluation.
_DYNAMIC_LOAD = re.compile(
    r"""\bload(?:[-_]css)?\(\s*(?:\$url\s*:\s*)?["']([^"'#\\\n]{1,500})["']"""
)


def is_up_to_date(source: str, output: str, options: Options, sheets: SheetCache) -> bool:
    """Whether the output is no older than the source and all that it loads, and shows no error."""
    trail = Trail()
    loader = options.loader(sheets, trail)
    try:
        made = os.stat(output).st_mtime_ns
        with open(output, "rb") as file:
            if file.read(10) == b"/* Error: ":
                return False
        with Headroom():
            _load_all(loader, loader.load_entry(source))
        return all(os.stat(path).st_mtime_ns <= made for path in trail.read)
    except (OSError, SassError, ScriptError):  # compiling will say what is wrong
        return False


def mark_up_to_date(output: str) -> None:
    """An output whose text is still right was not written, and would stay older than its source."""
    with contextlib.suppress(OSError):
        os.utime(output)


def _load_all(loader: Loader, entry: Loaded) -> None:
    seen, pending = {entry}, [entry]
    while pending:
        base = pending.pop()
        sheet = base.stylesheet
        found = [
            loader.load(rule.url, base, isinstance(rule, SassImport))
            for rule in _load_rules(sheet.children)
            if not rule.url.startswith("sass:")
        ]
        for url in _DYNAMIC_LOAD.findall(sheet.file.text):
            with contextlib.suppress(ScriptError):  # a built-in module, or only words in a comment
                found.append(loader.load(url, base, False))
        pending += set(found) - seen
        seen.update(found)


def _load_rules(statements: list[Statement]) -> list[UseRule | ForwardRule | SassImport]:
    rules: list[UseRule | ForwardRule | SassImport] = []
    for statement in statements:
        # Of the blocks that may hold an `@import`, only that of an `@include` is not its own.
        block = getattr(getattr(statement, "content", statement), "block", None)
        if isinstance(statement, (UseRule, ForwardRule, SassImport)):
            rules.append(statement)
        elif block is not None and block.defines:
            rules += _load_rules(block.children)
    return rules
