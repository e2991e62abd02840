"""Decides how each file's CSS gets to its place, and how each `@extend` reaches its targets.

`@use` writes a module's CSS once, at the top level, ahead of the CSS of the file that uses it. An
import for which that is wrong is *included* instead: by `meta.load-css()` where that gives the same
bytes, or else by a mixin that *wraps* the file's CSS.

An `@extend` reaches its own module and those that it uses. So the extending file uses an earlier
file that has the target. To reach a later file, the `@extend` is repeated. Where neither will do,
the files are wrapped, so that one module includes the CSS of them all, as it did with `@import`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from pysass_core.project.converting.choices import (
    Choices,
    Tangle,
    Tangled,
    common_ancestor,
    span_of,
)
from pysass_core.project.converting.files import File, Import, Part, statements_in
from pysass_core.project.converting.graph import EntryVisits, Graph, Visit
from pysass_core.project.converting.needs import Names, Need
from pysass_core.project.converting.tracing import TracedExtend
from pysass_core.syntax.tree import statements as s

_FOR_EXTEND = "@extend must see it in one module with the files around it"


@dataclass(eq=False)
class Link:
    """An `@extend` in `extender` that changes a rule in `holder`.

    It `is_direct` unless the target only got into that rule by another `@extend`.
    """

    extension: TracedExtend
    extender: Visit
    holder: Visit
    is_direct: bool


class Placement:
    """The `included` imports, and the `wrapped` files with the reason. Raises `Tangled`.

    `needs` are the `@use` rules that extensions call for, and `repeats` has the extensions that a
    file must repeat, each with the file that it comes from. `stand_ins` has the targets that a
    file must write as placeholders, so that a repeated `@extend` finds them there alone.
    """

    def __init__(self, graph: Graph, names: Names, choices: Choices) -> None:
        self.included: dict[Import, str] = {}
        self.wrapped: dict[File, str] = {}
        self.needs: list[Need] = []
        self.repeats: dict[File, dict[TracedExtend, File]] = {}
        self.stand_ins: dict[File, set[str]] = {}
        self._repeated_for: set[File] = set()
        self._links = [link for entry in graph.entries for link in _links(entry)]
        self._graph = graph
        self._names = names
        self._choices = choices
        self._crossing = [
            link for link in self._links if link.extender.module is not link.holder.module
        ]
        for group in choices.groups:
            for entry in graph.entries:
                visits = [v for v in entry.visits if v.file.real in group and not v.is_idle]
                if len(visits) > 1:
                    self._wrap_together(visits)
        self._until_settled(self._place_imports)
        self._until_settled(self._place_extensions)

    def is_loaded_css(self, site: Import) -> bool:
        return site in self.included and self._graph.target(site) not in self.wrapped

    def writes_when_used(self, file: File) -> bool:
        return file in self._graph.files_with_css and file not in self.wrapped

    def links_into(self, holder: Visit) -> list[Link]:
        """The extensions from other modules that change a file's rules."""
        return [link for link in self._crossing if link.holder is holder]

    def choose_differently(self, suspect: Visit) -> None:
        """Notes the next way to try for a file whose CSS came out wrong, if there is one.

        In order: a mixin for `meta.load-css()`; the repeated `@extend` in the file itself; a
        placeholder for its target; one module for the file and its extenders; one for all that
        extensions link with it.
        """
        choices, real = self._choices, suspect.file.real
        loaded = [v for v in suspect.lineage() if v.site and self.is_loaded_css(v.site)]
        modules = [suspect.module, *(link.extender.module for link in self.links_into(suspect))]
        group = self._groupable(modules)
        if loaded:
            choices.not_loadable.update(visit.file.real for visit in loaded)
        elif suspect.file in self._repeated_for and real not in choices.repeating:
            choices.repeating.add(real)
        elif not self._may_group(suspect.module) and (again := self._extended_again(suspect)):
            choices.stand_ins.update(again)
        elif len(group) > 1 and group not in choices.groups:
            choices.groups.add(group)
        elif len(group := self._groupable(self._connected(suspect.module))) > 1:
            choices.groups.add(group)

    def could_be_wrapped(self) -> frozenset[str]:
        """The real paths of the files for which a mixin could replace `meta.load-css()`."""
        sites = [site for site in self.included if self.is_loaded_css(site)]
        return self._groupable(self._graph.converted[site][0] for site in sites)

    def _groupable(self, modules: Iterable[Visit]) -> frozenset[str]:
        return frozenset(visit.file.real for visit in modules if self._may_group(visit))

    def _connected(self, module: Visit) -> set[Visit]:
        """The modules that a chain of extensions links with this one."""
        pairs = {(link.extender.module, link.holder.module) for link in self._crossing}
        found = {module}
        while more := {v for pair in pairs if found.intersection(pair) for v in pair} - found:
            found |= more
        return found

    def _extended_again(self, holder: Visit) -> set[str]:
        """The targets in a file that a repeated `@extend` changes a second time."""
        repeated = {extension for each in self.repeats.values() for extension in each}
        links = [
            link for link in self._links if link.holder is holder and link.extension in repeated
        ]
        return {link.extension.target for link in links} - self._choices.stand_ins

    def _may_group(self, visit: Visit) -> bool:
        """Whether a module can write its CSS into one module with others, or be that module."""
        return not visit.file.is_new and (visit.site is None or not self._wrapping_obstacle(visit))

    def _place_imports(self) -> None:
        for site, visits in self._graph.converted.items():
            self._place_import(site, visits)

    def _place_import(self, site: Import, visits: list[Visit]) -> None:
        file = visits[0].file
        visits = [visit for visit in visits if not visit.is_idle]
        if visits and file in self._graph.files_with_css:
            if site.is_nested():
                self.included.setdefault(site, "it is imported inside a rule")
            elif any(visit.is_repeat() for visit in visits):
                self.included.setdefault(site, "it is imported more than once")
            elif site.file in self.wrapped:
                self.included.setdefault(site, f"it is a part of {site.file}")
            elif file in self.wrapped:
                self.included.setdefault(site, self.wrapped[file])
            if (
                site in self.included
                and file not in self.wrapped
                and not self._can_load_css(site, visits)
            ):
                self._wrap(visits[0], self.included[site])

    def _can_load_css(self, site: Import, visits: list[Visit]) -> bool:
        """`meta.load-css()` shows no names, lets no `@extend` out, and knows no `&`."""
        file, graph = visits[0].file, self._graph
        inside = {each.file for each in visits[0].subtree() if not each.is_idle}
        own_needs = [need for need in self._names.needs if need.visit.file in inside]
        if (
            file.real in self._choices.not_loadable
            or any(n.home in inside and n.visit.file not in inside for n in self._names.needs)
            or any(n.home not in inside and n.home in graph.files_with_css for n in own_needs)
            or any(site in each.through for each in self._names.settings)
            or any(
                (link.extender.file in inside) != (link.holder.file in inside)
                for link in self._crossing
            )
        ):
            return False
        if self._wrapping_obstacle(visits[0]):
            return True  # there is no other way to try
        if any(site is each.site for each in self._names.settings):
            return False  # a `with` on the `@use` of a mixin reads better than `$with`
        has_parts = len(inside & graph.files_with_css) > 1
        return not has_parts and _replays_alike(file, is_nested=site.is_nested())

    def _wrap(self, visit: Visit, reason: str) -> None:
        if obstacle := self._wrapping_obstacle(visit):
            message = (
                f"The CSS of {visit.file} must come from a mixin, since {reason}; but {obstacle}. "
                "Load it once, at the top level, ahead of the rules that extend it."
            )
            raise Tangled(Tangle([visit], message))
        self.wrapped.setdefault(visit.file, reason)

    def _wrapping_obstacle(self, visit: Visit) -> str:
        graph, file = self._graph, visit.file
        if not file.is_own:
            return "a dependency is never rewritten"
        if any(site not in graph.converted for site in file.imports):
            return "a mixin cannot hold the @import that stays in it"
        if any(v.site is None and v.file is file for e in graph.entries for v in e.visits):
            return "it is also an entry, or is loaded as a module"
        if file in graph.files_with_css and not any(map(self._writes_or_imports_css, file.parts)):
            return "all of that CSS comes from modules that it loads"
        return ""

    def _writes_or_imports_css(self, part: Part) -> bool:
        graph, site = self._graph, part.site()
        visits = graph.converted[site] if site is not None else []
        imported = [visit.file for visit in visits if not visit.is_idle]
        return graph.has_css(part) or not graph.files_with_css.isdisjoint(imported)

    def _wrap_together(self, visits: list[Visit]) -> bool:
        """Has the common ancestor of some files include them, and all that lies between them.

        False if it does so already.
        """
        size = self._size()
        ancestor = common_ancestor(visits)
        first = min((v.start for v in visits if v is not ancestor), default=ancestor.end)
        for child in ancestor.children if ancestor in visits else span_of(visits):
            if child.end > first and child.site and child.is_converted and not child.is_idle:
                if child.file in self._graph.files_with_css:
                    self.included.setdefault(child.site, _FOR_EXTEND)
                    if any(child.contains(visit) for visit in visits):
                        self._wrap(child, _FOR_EXTEND)
        self._until_settled(self._place_imports)
        return self._size() > size

    def _until_settled(self, step: Callable[[], None]) -> None:
        """Repeats a step until it includes and wraps nothing more."""
        size = -1
        while size < self._size():
            size = self._size()
            step()

    def _size(self) -> int:
        return len(self.included) + len(self.wrapped)

    def _place_extensions(self) -> None:
        """Decides how each `@extend` reaches its target.

        It returns early after wrapping files, since that changes the module of other rules.
        """
        self.needs, self.repeats, self.stand_ins, self._repeated_for = [], {}, {}, set()
        modules = {
            link: (self._css_module(link.extender), self._css_module(link.holder))
            for link in self._links
        }
        # An `@extend` that is only repeated further on would be an error where it is written.
        met = {
            (link.extension, link.extender)
            for link, (source, target) in modules.items()
            if link.is_direct and target.end <= source.end
        }
        for link in self._crossing:
            extension, extender, (source, target) = link.extension, link.extender, modules[link]
            is_private = extension.target.startswith(("%-", "%_"))
            if source is target or (source.contains(target) and not is_private):
                continue
            can_wrap = self._may_group(extender.module) and self._may_group(link.holder.module)
            can_repeat = (extension, extender) in met and not extension.is_in_media
            if is_private or (can_wrap and target.contains(source)):
                can_repeat = False
            if target.end < source.start and extender.module.file.is_own and not is_private:
                self.needs += [Need(extender, target.file)] if link.is_direct else []
            elif can_repeat and target.file.is_own:
                self._repeat(link, target)
            elif can_wrap and self._wrap_together([extender, link.holder]):
                return
            else:
                raise Tangled(extension_tangle([link]))

    def _repeat(self, link: Link, target: Visit) -> None:
        """Repeats an `@extend` in the module that uses both files.

        The target's module serves instead if that module is a dependency or has failed a proof.
        """
        module = self._css_module(common_ancestor([link.extender, link.holder]))
        has_stand_in = link.extension.target in self._choices.stand_ins
        if has_stand_in:
            self.stand_ins.setdefault(link.holder.file, set()).add(link.extension.target)
        if (
            has_stand_in
            or link.holder.file.real in self._choices.repeating
            or not module.file.is_own
        ):
            module = target
        self.repeats.setdefault(module.file, {})[link.extension] = link.extender.file
        self._repeated_for.add(link.holder.file)

    def _css_module(self, visit: Visit) -> Visit:
        """The module into which a file's CSS is written."""
        visit = visit.module
        while visit.site in self.included and visit.parent is not None:
            visit = visit.parent.module
        return visit


def extension_tangle(links: list[Link]) -> Tangle:
    link = links[0]
    reason = (
        f"{link.extender.file} extends {link.extension.target} in {link.holder.file}, and as "
        "modules they would give other selectors, or the same ones in another order. Replace that "
        "@extend with a mixin, or write the selector out."
    )
    return Tangle([visit for each in links for visit in (each.extender, each.holder)], reason)


def _links(entry: EntryVisits) -> Iterator[Link]:
    extensions: dict[File, dict[TracedExtend, None]] = {}
    for file, _, output in entry.trace.outputs:
        extensions.setdefault(file, {}).update(dict.fromkeys(output.extensions))
    visits = [visit for visit in entry.visits if not visit.is_idle]
    running = [(visit, each) for visit in visits for each in extensions.get(visit.file, ())]
    for holder in visits if running else []:
        direct = entry.trace.keys(holder.file)
        keys, waiting = set(direct), [each for each in running if _reaches(each[0], holder)]
        while found := [each for each in waiting if each[1].target in keys]:
            waiting = [each for each in waiting if each[1].target not in keys]
            for extender, extension in found:
                keys |= extension.keys
                yield Link(extension, extender, holder, extension.target in direct)


def _reaches(extender: Visit, holder: Visit) -> bool:
    """Today an `@extend` reaches all that is loaded by the module that imports its file."""
    return next(each for each in extender.lineage() if each.site is None).contains(holder)


def _replays_alike(file: File, *, is_nested: bool) -> bool:
    """Whether `meta.load-css()` is likely to write the same bytes as `@import`.

    It knows no `&`, and at the top level it adds a blank line after each nested rule.
    """
    for part in file.parts:
        if part.node is None or isinstance(part.node, s.CallableRule):
            continue
        inside = list(statements_in(part.node))
        rules = [each for each in inside if isinstance(each, s.StyleRule)]
        if isinstance(part.node, s.IncludeRule):
            return False
        if is_nested and rules and "&" in "".join(rules[0].selector.texts):
            return False
        if not is_nested and (len(rules) > 1 or any(isinstance(e, s.IncludeRule) for e in inside)):
            return False
    return True
