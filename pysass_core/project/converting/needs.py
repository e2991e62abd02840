"""Gives each name one home, and lists what each file needs from other modules."""

from __future__ import annotations

from dataclasses import dataclass

from pysass_core.evaluate.scope import describe_key
from pysass_core.project.converting.choices import Tangle
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import Binding, Graph, ModuleMember, Setting, Visit
from pysass_core.project.converting.mentions import Mention, Role, is_private


@dataclass(eq=False)
class Need:
    """A reason for a file to `@use` the module `home`: a `mention` of a name, or an `@extend`."""

    visit: Visit
    home: File
    mention: Mention | None = None

    def user(self) -> File:
        """The file that gets the rule."""
        return self.visit.module.file if self.mention is None else namespace_owner(self.visit).file

    def home_visit(self) -> Visit | None:
        return self.visit.entry.first.get(self.home)

    def is_of_ancestor(self) -> bool:
        """Whether the home is a file that loads this one, and so cannot be loaded by it."""
        return any(each.file is self.home for each in self.visit.module.lineage())

    def is_ready(self) -> bool:
        """Whether the home has run before the needing module begins, or runs as a part of it."""
        home, module = self.home_visit(), self.visit.module
        return home is not None and (home.end < module.start or module.contains(home))

    def tangle(self, reason: str) -> Tangle:
        home = self.home_visit()
        return Tangle([self.visit] if home is None else [self.visit, home], reason)

    def describe(self) -> str:
        assert self.mention is not None
        return f"{self.visit.file} uses the {describe(self.mention.key, self.home)} of {self.home}"


class Names:
    """The home of each name, the `needs` that follow, and the `settings` that remain."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._homes: dict[ModuleMember, ModuleMember] = {}
        self.settings = self._settle_homes()
        dropped = {each.value for each in graph.settings} - {each.value for each in self.settings}
        self.bindings = [b for each in graph.bindings.values() for b in each if b not in dropped]
        self.needs = [
            Need(binding.visit, home, binding.mention)
            for binding in self.bindings
            if (home := self.foreign_home(binding)) is not None
        ]

    def home(self, member: ModuleMember) -> ModuleMember:
        """The member that this one becomes: itself, unless it is joined with another."""
        return self._homes.get(member.group(), member)

    def foreign_home(self, binding: Binding) -> File | None:
        """The module that a name comes from, unless that is the module it stands in."""
        home = self.home(binding.member).file
        return None if home is binding.visit.module.file else home

    def _settle_homes(self) -> list[Setting]:
        """Chooses the homes, and returns the settings that become a `with`.

        If a setting's target has its home elsewhere, its two variables are joined instead.
        """
        settings = self._graph.settings
        while True:
            self._choose_homes()
            kept = [each for each in settings if self._is_configuration(each)]
            if len(kept) == len(settings):
                return kept
            for setting in settings:
                if setting not in kept:
                    setting.value.member.join(setting.target)
            settings = kept

    def _is_configuration(self, setting: Setting) -> bool:
        is_one_variable = setting.value.member.group() is setting.target.group()
        return not is_one_variable and self.home(setting.target) is setting.target

    def _choose_homes(self) -> None:
        """Of joined variables, prefer a dependency's, and avoid one whose file loads its users."""
        groups: dict[ModuleMember, list[ModuleMember]] = {}
        for members in self._graph.members.values():
            for member in members.values():
                groups.setdefault(member.group(), []).append(member)
        loaders: dict[ModuleMember, set[File]] = {}
        for bindings in self._graph.bindings.values():
            for binding in bindings:
                if len(groups[group := binding.member.group()]) > 1:
                    above = binding.visit.module.lineage()[1:]
                    loaders.setdefault(group, set()).update(visit.file for visit in above)
        for group, joined in groups.items():
            avoided = loaders.get(group, set())
            self._homes[group] = min(
                joined, key=lambda m: (m.file.is_own, m.file in avoided, m is not group)
            )

    def with_several_homes(self) -> list[list[Binding]]:
        """The bindings of each mention that means one module in one entry, another in another."""
        by_place: dict[tuple[File, int, str], list[Binding]] = {}
        for binding in self.bindings:
            place = binding.visit.file, binding.mention.start, binding.mention.key
            by_place.setdefault(place, []).append(binding)
        return [each for each in by_place.values() if self._differ(each)]

    def _differ(self, bindings: list[Binding]) -> bool:
        """Whether the entries disagree on a name's home.

        They also do if the home is one entry, and another entry loads the file too.
        """
        homes, first = set(map(self.foreign_home, bindings)), bindings[0].visit
        is_in_others = len(self._graph.visits_of(first.file)) > len(bindings)
        return len(homes) > 1 or (is_in_others and first.entry.trace.entry in homes)

    def tangles(self) -> list[Tangle]:
        """The names that no namespace can reach."""
        found = [need.tangle(reason) for need in self.needs if (reason := self._obstacle(need))]
        for visit, key in self._graph.captures:
            reason = (
                f"{visit.file} uses the {describe_key(key)} of the block that imports it. Put its "
                "rules in a mixin, and give the mixin what it needs as arguments."
            )
            found.append(Tangle([visit], reason))
        return found

    def redefinitions(self) -> list[Tangle]:
        """The calls that reach two definitions, of which a module will always take the first."""
        found: list[Tangle] = []
        for binding, other in self._graph.redefined:
            files, first = [binding.member.file, other.file], binding.visit.entry.first
            reason = (
                f"{binding.visit.file} calls the {describe_key(other.key)} of {files[0]} at one "
                f"time and that of {files[1]} at another. Give the two different names, and pass "
                "the one that is meant as an argument."
            )
            found.append(Tangle([binding.visit, *(first[file] for file in files)], reason))
        return found

    def _is_in_dependency(self, home: File, key: str) -> bool:
        """Whether a dependency names a member, which then cannot be renamed."""
        member = self._graph.members[home][key]
        return not home.is_own or any(
            self.home(each.member) is member for each in self.bindings if not each.visit.file.is_own
        )

    def _obstacle(self, need: Need) -> str:
        assert need.mention is not None
        if not need.visit.file.is_own:
            return (
                f"{need.describe()} without loading it, and a dependency is never rewritten. "
                "Import its main file instead, or wait for a version that has modules."
            )
        if is_private(need.mention.key) and self._is_in_dependency(need.home, need.mention.key):
            return f"{need.describe()}, which is private. Copy it into a file of your own."
        if is_private(need.mention.key) and need.mention.role is Role.COMPUTE:
            return f"{need.describe()} by a computed name, and it is private. Rename it."
        if need.mention.is_fixed:
            return f"{need.describe()}, and has a local one of that name. Rename the local one."
        owner = namespace_owner(need.visit)
        if owner is not need.visit.module and need.home in self._graph.files_with_css:
            return (
                f"{need.describe()}, whose CSS a @use in an imported file would write again. "
                "Move that definition to a file with no CSS."
            )
        return ""


def describe(key: str, file: File) -> str:
    """A member for a message. A key has `-` for every `_`, so see how the file starts the name."""
    if is_private(key) and "_" + key[2:] in file.text:
        key = key[0] + "_" + key[2:]
    return describe_key(key)


def namespace_owner(visit: Visit) -> Visit:
    """A file that stays imported has its importer's namespaces, unless it has a `@use` itself."""
    while visit is not visit.module and not visit.file.load_rules and visit.parent is not None:
        visit = visit.parent
    return visit
