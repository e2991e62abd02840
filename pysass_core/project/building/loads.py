"""Finds the stylesheets that an entry loads from its load rules, without running it."""

from __future__ import annotations

import contextlib
import re

from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import Loaded, Loader, SheetCache
from pysass_core.process.stack import run_with_stack
from pysass_core.project.building.entries import BuildEntry
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.syntax.tree.statements import ForwardRule, SassImport, Statement, UseRule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# A literal URL given to `meta.load-css()` or `meta.load()`. A computed one needs evaluation.
_DYNAMIC_LOAD = re.compile(
    r"""\bload(?:[-_]css)?\(\s*(?:\$url\s*:\s*)?["']([^"'#\\\n]{1,500})["']"""
)


def scan_loads(
    entry: BuildEntry, sheets: SheetCache, enough_bytes: int | None = None
) -> dict[str, bytes]:
    """The files of an entry, or the first `enough_bytes` of them. Empty if one does not load.

    What is parsed stays in `sheets`, so that compiling need not do it again.
    """
    dependencies = Dependencies()

    def scan() -> None:
        loader, size = options.loader(sheets, dependencies), 0
        for loaded in _reach(loader, loader.load_entry(entry.input(dependencies))):
            size += len(dependencies.read.get(loaded.key, b""))
            if enough_bytes is not None and size >= enough_bytes:
                break

    try:
        options = entry.checked_options(None, dependencies)
        run_with_stack(scan)
    except (SassError, ScriptError, RecursionError):  # compiling will say what is wrong
        return {}
    return dependencies.read


def _reach(loader: Loader, entry: Loaded) -> Iterator[Loaded]:
    yield entry
    seen, pending = {entry}, [entry]
    while pending:
        for loaded in _loaded_by(loader, pending.pop()):
            if loaded not in seen:
                seen.add(loaded)
                pending.append(loaded)
                yield loaded


def _loaded_by(loader: Loader, base: Loaded) -> Iterator[Loaded]:
    for rule in _load_rules(base.stylesheet.children):
        if not rule.url.startswith("sass:"):
            yield loader.load(rule.url, base, isinstance(rule, SassImport))
    for url in _DYNAMIC_LOAD.findall(base.stylesheet.file.text):
        with contextlib.suppress(ScriptError):  # a built-in module, or only words in a comment
            yield loader.load(url, base, False)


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
