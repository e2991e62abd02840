"""The modules that a project will have: which file uses which, and which it forwards."""

from __future__ import annotations

from collections.abc import Iterator

from pysass_core.evaluate.scope import MIXIN, VARIABLE, describe_key
from pysass_core.project.converting.choices import Choices, Tangle
from pysass_core.project.converting.files import File, Import, Part
from pysass_core.project.converting.graph import EntryVisits, Graph, ModuleMember
from pysass_core.project.converting.mentions import Role, written_name
from pysass_core.project.converting.needs import Names, Need
from pysass_core.project.converting.placement import Placement


class ModulePlan:
    """All that is decided about a graph. Raises `Tangled` if some CSS cannot be put in its place.

    `forwards` has the imports that become `@forward`, each with the names that it must hide, and
    `configured` those that get a `with`. `mixin_name` is that of each mixin that wraps a file.
    """

    def __init__(self, graph: Graph, names: Names, choices: Choices) -> None:
        self.graph = graph
        self.names = names
        self.placement = Placement(graph, names, choices)
        self.needs = names.needs + self.placement.needs
        self.configured = {setting.site for setting in names.settings}
        self.mixin_name = "styles"
        mentioned = {mention.key for file in graph.files() for mention in file.mentions()}
        while MIXIN + self.mixin_name in mentioned or graph.has_member(MIXIN + self.mixin_name):
            self.mixin_name = "all-" + self.mixin_name
        self.forwards: dict[Import, list[str]] = {}
        # The imports that must pass on a value to its `!default`, or names to a module's users.
        self._passing = graph.passing | {s for each in names.settings for s in each.through}
        self._exports: dict[File, dict[str, ModuleMember]] = {}
        for file in graph.files():
            self.exports(file)
        self._homes_of: dict[File, set[File]] = {}
        for need in self.needs:
            self._homes_of.setdefault(need.visit.module.file, set()).add(need.home)
        self._early = {f for n in self.needs if not n.is_ready() for f in self._loaded_early(n)}

    def is_dropped(self, site: Import) -> bool:
        """Whether an import only loads again what has been loaded, and so needs no rule."""
        return all(v.is_idle for v in self.graph.converted[site]) and site not in self.forwards

    def may_be_in_head(self, part: Part) -> bool:
        """Whether a statement, once converted, may stand before a `@use`."""
        if (site := part.site()) is None:
            return part.may_precede_use()
        return site in self.graph.converted and site not in self.placement.included

    def blocked_needs(self) -> list[Need]:
        """The needs of a module that has not run yet, and cannot be loaded sooner."""
        # A `@use` takes effect in every entry, also in one that never reaches the name.
        needs = [
            need if visit.entry is need.visit.entry else Need(visit, need.home, need.mention)
            for need in self.needs
            for visit in self.graph.visits_of(need.visit.file)
            if visit.module.file is need.visit.module.file
        ]
        return [
            need
            for need in needs
            if (self._precedes_import(need) if need.is_ready() else not self._can_load_early(need))
        ]

    def _precedes_import(self, need: Need) -> bool:
        """Whether a file sets a variable of a module before it imports that module."""
        mention, home = need.mention, need.visit.entry.first[need.home]
        site = next((v.site for v in home.lineage() if v.parent is need.visit), None)
        if mention is None or site is None or need.home in self.placement.wrapped:
            return False
        parts = (part for part in site.file.parts if part.start < site.part.start)
        return mention.key[0] == VARIABLE and any(mention in part.steps for part in parts)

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

    def exports(self, file: File) -> dict[str, ModuleMember]:
        """The public names of a module. Also settles which of its imports it forwards."""
        if file in self._exports:
            return self._exports[file]
        exports = self._exports[file] = {}
        offers: dict[File, Import] = {}
        for site in file.imports:
            if site in self.graph.converted and (site in self._passing or self._is_indexed(site)):
                offers.setdefault(self.graph.target(site), site)
        for target in offers:
            for key, member in self.exports(target).items():
                # As with `@import`, the last definition wins, unless a `with` must reach the first.
                if not (key in exports and exports[key].is_configurable and member.is_configurable):
                    exports[key] = member
        for target, site in offers.items():
            hidden = {
                written_name(key)
                for key, m in self.exports(target).items()
                if exports[key] is not m
            }
            hidden.update([self.mixin_name] if target in self.placement.wrapped else [])
            self.forwards[site] = sorted(hidden)
        members = self.graph.members.get(file, {})
        exports |= {k: m for k, m in members.items() if self.names.home(m) is m and k[1] != "-"}
        return exports

    def _is_indexed(self, site: Import) -> bool:
        """An index passes on what it imports. So does an entry, if it looks like a library's."""
        graph, file, target = self.graph, site.file, self.graph.target(site)
        if not file.is_index() or self.placement.is_loaded_css(site):
            return False
        if not (graph.is_module(file) and graph.is_module(target)):
            return False
        entries = [entry for entry in graph.entries if entry.trace.entry is file]
        if not all(self._is_library(entry) for entry in entries):
            return False
        if file.is_new:
            return any(member.is_configurable for member in self.exports(target).values())
        return bool(self.exports(target)) or not (entries or site in self.placement.included)

    def _is_library(self, entry: EntryVisits) -> bool:
        """Whether an entry has settings for others to change, and builds on no dependency."""
        members = [m for file in entry.first for m in self.graph.members.get(file, {}).values()]
        settings = self.names.settings
        taken = {each.target for each in settings if not each.value.member.is_configurable}
        has_settings = any(m.is_configurable and m not in taken for m in members)
        return has_settings and all(file.is_own for file in entry.first)

    def broken_interfaces(self) -> list[Tangle]:
        """A file that is used as a module already must keep every name that its imports gave it."""
        return [
            Tangle(
                [visit, *visit.children[-1:]],
                f"{visit.file} is used as a module, and would lose the {describe_key(min(lost))} "
                "that it has by @import. Define that in one place only.",
            )
            for visit, keys in self.graph.interfaces.items()
            if (lost := keys - self.exports(visit.file).keys())
        ]

    def route(self, need: Need) -> File:
        """The module to use for a need: the outermost index that has run and forwards the name."""
        route, user = need.home, need.visit.module.file
        if need.mention is None or user in self._early or not need.is_ready():
            return route
        if need.mention.role is Role.COMPUTE:  # it is used `as *`, so the fewer names the better
            return route
        key, users = need.mention.key, self.graph.visits_of(user)
        # In these, a `@use` of a module with CSS would write that CSS again.
        is_replayed = need.user() is not user or any(
            visit.site is not None and self.placement.is_loaded_css(visit.site)
            for each in users
            for visit in each.lineage()
        )
        for visit in need.visit.entry.first[route].lineage():
            if visit.site not in self.forwards or visit.parent is None:
                break
            index = visit.parent.file
            if (
                self.exports(index).get(key) is not self.graph.members[need.home][key]
                or not index.is_index()
                or index.is_new
                or index is user
                or (is_replayed and self.placement.writes_when_used(index))
                or not all(Need(each, index).is_ready() for each in users)
            ):
                break
            route = index
        return route
