"""The modules that a project will have: which file uses and forwards which, by what namespace."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from pysass_core.project.converting.choices import Choices
from pysass_core.project.converting.files import File, Import, as_identifier, quoted
from pysass_core.project.converting.graph import Graph, Member, Visit
from pysass_core.project.converting.needs import Need, Needs, namespace_owner
from pysass_core.project.converting.placement import Placement
from pysass_core.syntax.identifiers import default_namespace
from pysass_core.syntax.tree import statements as s


@dataclass
class Forward:
    """The names that a `@forward` passes on, and those that it must hide."""

    shown: dict[str, Member]
    hidden: list[str]


class Plan:
    """Raises `Tangled` if some file's CSS cannot be put in its place."""

    def __init__(self, graph: Graph, names: Needs, choices: Choices) -> None:
        self.graph = graph
        self.names = names
        self.placement = Placement(graph, names, choices)
        self.needs = names.all + self.placement.needs
        # The imports that carry a `with`, and those through which a value must pass.
        self.configured = {setting.site for setting in names.settings}
        self._passing = graph.preset_sites | {s for each in names.settings for s in each.through}
        self._homes_of: dict[File, dict[File, None]] = {}
        for need in self.needs:
            self._homes_of.setdefault(need.visit.module.file, {})[need.home] = None
        self.forwards: dict[Import, Forward] = {}
        self._exports: dict[File, dict[str, Member]] = {}
        for file in graph.files():
            self.exports(file)
        self._early = {
            file for need in self.needs if not need.is_ready() for file in self._loaded_early(need)
        }

    def is_dropped(self, site: Import) -> bool:
        """Whether an import only loads again what has been loaded, and so needs no rule."""
        return all(v.is_idle for v in self.graph.converted[site]) and site not in self.forwards

    def blocked_needs(self) -> list[Need]:
        """The needs of a module that has not run yet, and cannot be loaded sooner."""
        return [need for need in self.needs if not (need.is_ready() or self._can_load_early(need))]

    def _can_load_early(self, need: Need) -> bool:
        running = {visit.file for visit in need.visit.module.lineage()}
        configured = {setting.target.file for setting in self.names.settings}
        return not any(
            file in running or file in configured or self.placement.writes_when_used(file)
            for file in self._loaded_early(need)
        )

    def _loaded_early(self, need: Need) -> Iterator[File]:
        """The modules that would run ahead of their time if the need's file used its home."""
        first, start = need.visit.entry.first, need.visit.module.start
        waiting, seen = [need.home], set()
        while waiting:
            file = waiting.pop()
            if file not in seen and not (file in first and first[file].end < start):
                seen.add(file)
                yield file
                waiting += self._homes_of.get(file, ())
                waiting += [self.graph.target(s) for s in file.imports if s in self.graph.converted]

    def exports(self, file: File) -> dict[str, Member]:
        """The public names of a module. Also settles which of its imports it forwards."""
        if file in self._exports:
            return self._exports[file]
        members = self.graph.members.get(file, {})
        own = {key: m for key, m in members.items() if self.names.home(m) is m and key[1] != "-"}
        exports = self._exports[file] = dict(own)
        for site in file.imports:
            if site in self.graph.converted and self._is_forwarded(site):
                target = self.graph.target(site)
                offered = self.exports(target)
                taken = {key[1:] if key[0] != "$" else key for key in _clashes(exports, offered)}
                if target in self.placement.wrapped:
                    taken.add(self.mixin_name(target))
                shown = {k: m for k, m in offered.items() if k not in taken and k[1:] not in taken}
                self.forwards[site] = Forward(shown, sorted(taken))
                exports |= shown
        return exports

    def _is_forwarded(self, site: Import) -> bool:
        """An index passes on what it imports. So does an entry, if it looks like a library's."""
        graph, target = self.graph, self.graph.target(site)
        if site in self._passing:
            return True
        visits = graph.converted[site]
        if not site.file.is_index() or self.placement.is_loaded_css(site):
            return False
        if any(
            v.module.file is not target or v.parent is not v.parent.module
            for v in visits
            if v.parent
        ):
            return False
        if any(graph.target(s) is target for s in self.forwards if s.file is site.file):
            return False
        entries = [entry for entry in graph.entries if entry.trace.entry is site.file]
        if any(not file.is_own for entry in entries for file in entry.first):
            return False
        return bool(self.exports(target)) or not (entries or site in self.placement.included)

    def mixin_name(self, file: File) -> str:
        """The name of the mixin that wraps a file's CSS."""
        name = "styles"
        while re.search(rf"(@mixin|@include|[=+])\s*{name}(?![\w.-])", file.text):
            name = "all-" + name
        return name

    def route(self, need: Need) -> File:
        """The module to use for a need: the outermost index that has run and forwards the name."""
        route, module = need.home, need.visit.module
        if need.mention is None or module.file in self._early or not need.is_ready():
            return route
        is_replayed = need.user() is not module.file or any(
            visit.site is not None and self.placement.is_loaded_css(visit.site)
            for each in self.graph.visits_of(module.file)
            for visit in each.lineage()
        )
        visit, key = need.home_visit(), need.mention.key
        while visit is not None and visit.parent is not None and visit.site in self.forwards:
            assert visit.site is not None
            index = visit.parent.file
            is_offered = self.exports(index).get(key) is self.graph.members[need.home][key]
            if not (is_offered and index.is_index()) or index.is_new:
                break
            if is_replayed and self.placement.writes_when_used(index):
                break
            if not all(Need(v, index).is_ready() for v in self.graph.visits_of(module.file)):
                break
            if index is module.file:
                break
            route, visit = index, visit.parent
        return route

    def url(self, target: File, user: File) -> str:
        """The quoted URL of a module: relative, unless it is found by a load path or a package."""
        for entry in self.graph.entries:
            for (file, start), found in entry.trace.targets.items():
                url = _url_at(file, start) if found is target else ""
                if url and not _is_relative(url, file, target):
                    return quoted(url)
        return relative_url(target.path, user)

    def borrowed_rules(self, file: File) -> list[tuple[File, s.UseRule]]:
        """The `@use` rules of an importer whose namespaces a file has been using as its own."""
        visit: Visit = self.graph.visits_of(file)[0]
        if file.load_rules or not visit.is_converted:
            return []
        owner = next((each for each in visit.lineage() if each.file.load_rules), visit)
        used = {
            n
            for v in visit.subtree()
            if namespace_owner(v) is visit
            for n in v.file.syntax.namespaces
        }
        return [(owner.file, rule) for rule in owner.file.syntax.uses if rule.namespace in used]


class Namespaces:
    """The namespaces of one file, by module. "" stands for `as *`."""

    def __init__(self, file: File, plan: Plan) -> None:
        self.existing: dict[File, str] = {}
        self._chosen: dict[File, str] = {}
        self._taken = {use.namespace for use in file.syntax.uses} | file.syntax.namespaces
        for entry in plan.graph.entries:
            for use in file.syntax.uses:
                if (target := entry.trace.targets.get((file, use.start))) is not None:
                    self.existing[target] = self._chosen[target] = use.namespace
        has_meta = [use.namespace for use in file.syntax.uses if use.url == "sass:meta"]
        self.meta = next(filter(None, has_meta), "")

    def of(self, module: File) -> str:
        if module not in self._chosen:
            names = [module.name(), as_identifier(f"{module.folder_name()}-{module.name()}")]
            self._chosen[module] = self.reserve(names)
        return self._chosen[module]

    def reserve(self, names: list[str]) -> str:
        """The first of these names that is free, or else the last with a number."""
        numbered = (f"{names[-1]}-{number}" for number in range(2, len(self._taken) + 3))
        name = next(each for each in (*names, *numbered) if each not in self._taken)
        self._taken.add(name)
        return name


def use_rule(quoted_url: str, namespace: str) -> str:
    is_default = default_namespace(quoted_url[1:-1]) == namespace
    return f"@use {quoted_url}" + ("" if is_default else f" as {namespace or '*'}")


def relative_url(path: str, user: File) -> str:
    """The shortest quoted URL by which a file can load the one at `path`."""
    folder, name = os.path.split(path)
    url = os.path.relpath(folder, os.path.dirname(user.path)).replace(os.sep, "/") + "/"
    name = os.path.splitext(name)[0].removeprefix("_")
    is_folder = name == "index" and not url.endswith(("./", "../"))
    is_folder &= not any(
        os.path.exists(
            os.path.join(os.path.dirname(folder), f"{mark}{os.path.basename(folder)}{end}")
        )
        for mark in ("", "_")
        for end in (".scss", ".sass", ".css")
    )
    url = url[:-1] if is_folder else url.removeprefix("./") + name
    return quoted(re.sub(r"[%#?:]", lambda match: f"%{ord(match[0]):02X}", url))


def _clashes(exports: dict[str, Member], offered: dict[str, Member]) -> list[str]:
    return [key for key, member in offered.items() if exports.get(key, member) is not member]


def _url_at(file: File, start: int) -> str:
    rules = [*file.load_rules, *(site.node for site in file.imports)]
    return next(rule.url for rule in rules if rule.start == start)


def _is_relative(url: str, file: File, target: File) -> bool:
    path = os.path.normpath(os.path.join(os.path.dirname(file.path), url))
    return os.path.dirname(target.path) in (path, os.path.dirname(path))
