"""Moves text out of a file: into a new partial, and with the `@use` rules that the text needs."""

from __future__ import annotations

import os
import re

from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import File, Part
from pysass_core.project.converting.graph import Graph
from pysass_core.project.converting.naming import CodeStyle, relative_url, use_rule
from pysass_core.project.fixing.edits import Edit


def add_partial(origin: File, name: str, text: str, graph: Graph, change: Change) -> str:
    """Adds a partial with some text of `origin` beside that file, and gives its path."""
    folder, extension = os.path.dirname(origin.path), ".sass" if origin.is_indented else ".scss"
    if rules := rules_for(text, origin, None):
        text = f"{rules}\n{text}"
    for path, (_, other) in change.new_files.items():
        if other == text and path.endswith(extension) and os.path.dirname(path) == folder:
            return path
    taken = _names_in(folder, graph, change)
    long = name if name.startswith(origin.name()) else f"{origin.name()}-{name}"
    names = [name, long, *(f"{long}-{number}" for number in range(2, len(taken) + 3))]
    path = os.path.join(folder, f"_{next(n for n in names if n.lower() not in taken)}{extension}")
    change.new_files[path] = (origin, text)
    return path


def _names_in(folder: str, graph: Graph, change: Change) -> set[str]:
    """The names of a folder's files, and the bare URLs in them, which a new file would hide."""
    paths = [*os.listdir(folder), *change.new_files]
    for file in graph.files():
        if os.path.dirname(file.path) == folder:
            rules = [*file.load_rules, *(site.node for site in file.imports)]
            paths += [file.path, *(rule.url for rule in rules if "/" not in rule.url)]
    return {os.path.basename(path).removeprefix("_").partition(".")[0].lower() for path in paths}


def import_of(path: str, file: File, graph: Graph) -> str:
    return f"@import {CodeStyle(graph).quoted(relative_url(path, file))}{file.terminator}\n"


def rules_for(text: str, origin: File, target: File | None) -> str:
    """The `@use` rules of `origin` that some of its text needs in another file."""
    has = {use.namespace for use in target.syntax.uses} if target else set()
    return "".join(
        use_rule(f'"{use.url}"', use.namespace) + origin.terminator + "\n"
        for use in origin.syntax.uses
        if use.namespace not in has and _uses_namespace(text, use.namespace)
    )


def unused_rules(file: File, leaving: list[Part], graph: Graph) -> list[Edit]:
    """Removes the built-in modules that only the leaving statements needed."""
    rest = "".join(file.lines_of(part) for part in file.parts if part not in leaving)
    for visit in graph.visits_of(file):  # an imported file with no `@use` has these namespaces too
        rest += "".join(each.file.text for each in visit.subtree() if not each.file.load_rules)
    return [
        file.removal(use.start, file.part_at[use.start].end)
        for use in file.syntax.uses
        if use.url.startswith("sass:") and _uses_namespace(file.text, use.namespace)
        if not _uses_namespace(rest, use.namespace)
        if not file.comments(use.start, file.part_at[use.start].end)
    ]


def _uses_namespace(text: str, namespace: str) -> bool:
    return not namespace or bool(re.search(rf"(?<![\w$-]){re.escape(namespace)}\.[$\w]", text))
