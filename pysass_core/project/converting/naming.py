"""Chooses namespaces, URLs and public names, and writes them the way the project writes its own."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable

from pysass_core.project.converting.files import File, as_identifier
from pysass_core.project.converting.graph import Graph, ModuleMember
from pysass_core.project.fixing.edits import MODULES
from pysass_core.syntax.identifiers import default_namespace

_INDENT = re.compile(r"^(\t|  +)(?=[^\s*])", re.MULTILINE)


class CodeStyle:
    """The quotes and indentation that the project's own files use most."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        files = [file for file in graph.files() if file.is_own]
        marks = Counter(file.text[site.node.start] for file in files for site in file.imports)
        self._quote = "'" if marks["'"] > marks['"'] else '"'
        indents = Counter(match[1] for file in files if (match := _INDENT.search(file.text)))
        self._indent = max(indents, key=indents.__getitem__, default="  ")

    def indent(self, file: File) -> str:
        match = _INDENT.search(file.text)
        return match[1] if match and (file.is_indented or len(match[1]) <= 4) else self._indent

    def quoted(self, text: str) -> str:
        quote = self._quote
        return quote + text.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote

    def url(self, module: File, user: File) -> str:
        """The quoted URL of a module: relative, unless it is found by a load path or a package."""
        for entry in self._graph.entries:
            for (file, url), target in entry.trace.targets.items():
                if target is module and not _is_relative(url, file, target):
                    return self.quoted(url)
        return self.quoted(relative_url(module.path, user))

    def alias(self, module: File) -> str:
        """The namespace that some file of the project gives to a module already, or ""."""
        for entry in self._graph.entries:
            for (file, url), target in entry.trace.targets.items():
                for use in file.syntax.uses if target is module and file.is_own else []:
                    if use.url == url and use.namespace:
                        return use.namespace
        return ""


class Namespaces:
    """The namespaces of one file, by module. "" stands for `as *`.

    `existing` are those of the `@use` rules that it has already.
    """

    def __init__(self, file: File, graph: Graph, style: CodeStyle) -> None:
        self.existing = {
            target: use.namespace
            for entry in graph.entries
            for use in file.syntax.uses
            if (target := entry.trace.targets.get((file, use.url))) is not None
        }
        self._style = style
        self._folder = os.path.dirname(file.path)
        self._dependencies = {
            target.name() for site in graph.converted if not (target := graph.target(site)).is_own
        }
        self._chosen = dict(self.existing)
        self._taken = {use.namespace for use in file.syntax.uses} | file.syntax.namespaces

    def of(self, module: File, *, is_referenced: bool = True) -> str:
        """The namespace of a module, which is chosen at its first use.

        If the code refers to the module, it gets no built-in module's name: `color.$red` would
        read like `sass:color`. Likewise `bootstrap` always means the dependency, not an own file.
        """
        if module not in self._chosen:
            folder = os.path.basename(os.path.dirname(module.path))
            is_beside = os.path.dirname(module.path) == self._folder
            names = [self._style.alias(module), module.stem() if is_beside else module.name()]
            avoided = {*MODULES, *(self._dependencies if module.is_own else ())}
            names = [name for name in names if name and not (is_referenced and name in avoided)]
            self._chosen[module] = self.reserve(*names, as_identifier(f"{folder}-{module.name()}"))
        return self._chosen[module]

    def star(self, module: File) -> None:
        """A name that is computed can have no namespace."""
        self._chosen.setdefault(module, "")

    def reserve(self, *names: str) -> str:
        """The first of these names that is free, or else the last with a number."""
        numbered = (f"{names[-1]}-{number}" for number in range(2, len(self._taken) + 3))
        name = next(each for each in (*names, *numbered) if each not in self._taken)
        self._taken.add(name)
        return name


def use_rule(quoted_url: str, namespace: str) -> str:
    is_default = default_namespace(quoted_url[1:-1]) == namespace
    return f"@use {quoted_url}" + ("" if is_default else f" as {namespace or '*'}")


def relative_url(path: str, user: File) -> str:
    """The shortest URL by which a file can load the one at `path`."""
    folder, name = os.path.split(path)
    url = os.path.relpath(folder, os.path.dirname(user.path)).replace(os.sep, "/")
    name = os.path.splitext(name)[0].removeprefix("_")
    if name != "index" or url.endswith(".") or _has_namesake(folder):
        url = f"{url}/{name}".removeprefix("./")
    return re.sub(r"[%#?:]", lambda match: f"%{ord(match[0]):02X}", url)


def public_name(member: ModuleMember, is_taken: Callable[[str], bool]) -> str:
    """A private member's name without its `-` or `_`, and unlike any other key or local name."""
    name, prefix = member.key[1:].lstrip("-"), member.file.name()
    prefix = prefix if prefix[0].isalpha() else "module"
    while (
        not name[:1].isalpha()
        or is_taken(member.key[0] + name)
        or _has_name(member.file.text, name)
    ):
        name = f"{prefix}-{name}".rstrip("-")
    return name


def _has_name(text: str, name: str) -> bool:
    word = re.escape(name).replace(r"\-", "[-_]")
    pattern = rf"(\$|@include\s+|@mixin\s+|[=+]){word}(?![\w-])|(?<![\w-]){word}\("
    return re.search(pattern, text) is not None


def _has_namesake(folder: str) -> bool:
    """Whether the URL of a folder would mean a file of that name, and not the folder's index."""
    parent, name = os.path.split(folder)
    return any(each.removeprefix("_").startswith(name + ".") for each in os.listdir(parent))


def _is_relative(url: str, file: File, target: File) -> bool:
    path = os.path.normpath(os.path.join(os.path.dirname(file.path), url))
    return os.path.dirname(target.path) in (path, os.path.dirname(path))
