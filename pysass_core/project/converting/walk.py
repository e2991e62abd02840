"""Follows each entry through its imports, and works out which declaration each name means.

The walk goes through the statements in the order in which they ran. At a call it goes on into the
body, every branch of it, so code that never ran is covered too.
"""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Container
from dataclasses import dataclass, field

from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE
from pysass_core.project.converting.files import LOAD_RULES, File, Import, Part
from pysass_core.project.converting.graph import (
    Binding,
    EntryVisits,
    Graph,
    ModuleMember,
    Setting,
    Visit,
)
from pysass_core.project.converting.mentions import Mention, Role, is_private, written_name
from pysass_core.project.converting.tracing import Trace
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.value import NULL

_LAYOUT = re.compile(r"\s+|//.*")
Scope = ChainMap[str, ModuleMember]


def follow(traces: list[Trace], staying: Container[str], shared: str) -> Graph:
    """The graph of these runs. The other arguments are those of `Graph`."""
    graph = Graph(traces, staying, shared)
    for entry in graph.entries:
        _Walk(graph, entry).run()
    return graph


@dataclass
class _Effects:
    """The functions and mixins that one statement calls, and the variables that it sets."""

    called: set[ModuleMember] = field(default_factory=set)
    written: set[ModuleMember] = field(default_factory=set)


class _Walk:
    """The walk through one entry."""

    def __init__(self, graph: Graph, entry: EntryVisits) -> None:
        self._graph = graph
        self._entry = entry
        self._clock = 0
        self._modules: dict[File, Scope] = {}
        self._bindings: dict[tuple[Mention, File], Binding] = {}
        # The latest definition of each function and mixin, and every one.
        self._callables: dict[ModuleMember, tuple[Part, Visit, Scope]] = {}
        self._definitions: list[tuple[Part, Visit, Scope]] = []
        # The files that have ended, of each module that is still running.
        self._ended: dict[Visit, list[tuple[Visit, Scope]]] = {}
        # What each callable's own module could see when it ended.
        self._visible: dict[Mention, ModuleMember] = {}
        self._reached: set[Mention] = set()
        self._declarer: dict[ModuleMember, Visit] = {}
        self._nulls: set[ModuleMember] = set()
        # For a `!default` that has yielded to another file's variable and not changed since.
        self._copy_of: dict[ModuleMember, ModuleMember] = {}

    def run(self) -> None:
        trace = self._entry.trace
        self._load_module(trace.entry, None)
        for file, _, _ in trace.outputs:
            if file not in self._entry.first:  # `meta.load-css()` loaded it
                self._load_module(file, None)
        for part, visit, scope in self._definitions:
            is_replaced = scope[part.mentions()[0].key].file is not visit.module.file
            if is_replaced and not visit.file.is_own:  # as when one piece precedes the whole
                continue
            for mention in part.body:
                if (mention, visit.module.file) not in self._bindings:
                    self._bind_unrun(mention, visit, scope)

    def _load_module(self, file: File, parent: Visit | None) -> Scope:
        if file not in self._modules:
            self._modules[file] = ChainMap()
            visit = Visit(self._entry, file, parent, None)
            visit.is_idle = file in self._entry.first
            self._visit(visit, self._modules[file])
            if parent is not None and file.is_own and not visit.is_idle:
                self._note_interface(visit)
        return self._modules[file]

    def _note_interface(self, module: Visit) -> None:
        parts = [module]
        for visit in parts:
            parts += [each for each in visit.children if each.site and not each.site.is_nested()]
        files, scope = {visit.file for visit in parts}, self._modules[module.file]
        keys = {
            key for key, member in scope.items() if member.file in files and not is_private(key)
        }
        self._graph.interfaces[module] = keys
        self._graph.passing.update(
            each.site
            for each in parts[1:]
            if each.site and any(scope[key].file is v.file for key in keys for v in each.subtree())
        )

    def _import(self, site: Import, parent: Visit, scope: Scope) -> None:
        graph, file = self._graph, self._entry.trace.targets.get((site.file, site.node.url))
        if file is None:
            return
        visit, first = Visit(self._entry, file, parent, site), self._entry.first.get(file)
        visit.is_converted = site.file.is_own and file.real not in graph.staying
        if not visit.is_converted:
            visit.module = parent.module
        elif first is not None and not self._writes_again(first):
            visit.module, visit.is_idle = first.module, True
        if not parent.is_idle:
            graph.visits_by.setdefault(site, []).append(visit)
            if visit.is_converted:
                graph.converted[site] = graph.visits_by[site]
                used = {m.key for m in file.mentions() if m.role is not Role.QUALIFIED}
                graph.captures += [(visit, key) for key in sorted(site.locals & used)]
        self._visit(visit, scope)

    def _writes_again(self, first: Visit) -> bool:
        """Whether importing a file again writes CSS. A mixin may guard against that."""
        files = {visit.file for visit in first.subtree()}
        uses_css = any(visit.site is None for visit in first.subtree() if visit is not first)
        if uses_css and first.file in self._graph.files_with_css:
            return True
        return not files.isdisjoint(self._entry.trace.writing_again)

    def _visit(self, visit: Visit, scope: Scope) -> None:
        graph, file, parent = self._graph, visit.file, visit.parent
        if parent is not None and parent.is_idle:
            visit.is_idle = True
        else:
            self._entry.visits.append(visit)
            self._entry.first.setdefault(file, visit)
            if parent is not None:
                parent.children.append(visit)
        visit.start = self._clock = self._clock + 1
        for part in file.parts:
            self._part(part, visit, scope)
        visit.end = self._clock = self._clock + 1
        if any(graph.has_css(part) for part in file.parts):
            graph.files_with_css.update(each.file for each in visit.lineage())
        if not visit.is_idle:
            self._ended.setdefault(visit.module, []).append((visit, scope))
        # A file whose import stays sees all of its module, also what comes after it there.
        for ended, its_scope in self._ended.pop(visit, ()):
            for part in ended.file.parts:
                for mention in part.body:
                    self._note_visible(mention, ended, its_scope)

    def _part(self, part: Part, visit: Visit, scope: Scope) -> None:
        if any(isinstance(step, Import) and step.is_nested() for step in part.steps):
            scope = scope.new_child()  # what a nested import declares is local to the block
        effects = _Effects()
        for step in part.steps:
            if isinstance(step, Import):
                self._import(step, visit, scope)
            elif step.role is Role.DECLARE:
                self._declare(step, part, visit, scope)
                effects.written.update([scope[step.key]] if step.key[0] == VARIABLE else [])
            elif not visit.is_idle:
                self._run(step, visit, scope, effects)
        self._graph.written.setdefault(part, set()).update(effects.written)
        for member in effects.called:
            self._graph.callers.setdefault(member, []).append((visit, part))
        if isinstance(part.node, LOAD_RULES):
            self._load_rule(part, part.node, visit, scope)

    def _load_rule(
        self, part: Part, rule: s.UseRule | s.ForwardRule, visit: Visit, scope: Scope
    ) -> None:
        graph, file = self._graph, self._entry.trace.targets.get((visit.file, rule.url))
        if file is None:
            return
        was_written, was_module = file in self._entry.first, file in self._modules
        members = self._load_module(file, visit)
        if file in graph.files_with_css:
            graph.files_with_css.update(each.file for each in visit.lineage())
            if visit.is_converted and not visit.is_idle and not visit.file.is_new:
                if was_written:
                    graph.rewriting_uses[part] = visit.file
                for above in [] if was_module else visit.file.parts:
                    if isinstance(above.node, s.Comment) and above.start < part.start:
                        graph.lost_comments[above] = visit.file
        for key, member in list(members.items()):
            if isinstance(rule, s.ForwardRule):
                self._forward(rule, member, visit, scope)
            elif not rule.namespace and not is_private(key):
                member.is_shared = True
                scope[key] = member

    def _forward(
        self, rule: s.ForwardRule, member: ModuleMember, visit: Visit, scope: Scope
    ) -> None:
        key = member.key[0] + rule.prefix + member.key[1:]
        is_listed = written_name(key) in rule.names
        if not is_private(member.key) and (not rule.names or is_listed == rule.shows):
            mine = self._graph.member(visit.module.file, key)
            if member.is_configurable and not visit.is_idle:
                self._yield_to_earlier(mine, visit, scope)
            mine.is_shared, mine.is_configurable = True, member.is_configurable
            scope[key] = mine
            self._declarer[mine] = visit

    def _declare(self, mention: Mention, part: Part, visit: Visit, scope: Scope) -> None:
        node, key = mention.node, mention.key
        mine, earlier = self._graph.member(visit.module.file, key), scope.get(key)
        is_default = isinstance(node, s.Assignment) and node.is_default
        if visit.is_idle:
            scope[key] = earlier if is_default and earlier is not None else mine
            return
        if not isinstance(node, s.Assignment):
            self._callables[mine] = (part, visit, scope)
            self._definitions.append((part, visit, scope))
        elif earlier is not None and earlier.is_shared:
            earlier.join(mine)
            mine.is_shared = True
        elif is_default and earlier is not None and self._is_declared_below(earlier, visit):
            self._bind(mention, visit, earlier)  # too late for `with`: it sets the other's variable
            return
        elif is_default:
            mine.is_configurable = True
            self._yield_to_earlier(mine, visit, scope)
        else:
            self._copy_of.pop(mine, None)
        if isinstance(node, s.Assignment) and not (is_default and earlier is not None):
            is_null = isinstance(node.value, e.Literal) and node.value.value is NULL
            (self._nulls.add if is_null else self._nulls.discard)(mine)
        scope[key] = mine
        self._declarer[mine] = visit
        self._bind(mention, visit, mine)

    def _is_declared_below(self, member: ModuleMember, visit: Visit) -> bool:
        """Whether a member comes from another module that this visit's module has loaded."""
        declarer = self._declarer.get(member)
        is_other = member.file is not visit.module.file
        return is_other and declarer is not None and visit.module in declarer.lineage()

    def _yield_to_earlier(self, mine: ModuleMember, visit: Visit, scope: Scope) -> None:
        """Gives a `!default` variable the value that another module has set."""
        earlier = scope.get(mine.key)
        if earlier is None and mine.key[1:] in self._presets():
            self._graph.passing.update(v.site for v in visit.lineage() if v.site is not None)
        if earlier is None or earlier is mine:
            return
        # The `with` goes on the outermost import that began after the earlier declaration.
        above = self._declarer.get(earlier, visit).lineage()
        path = [each for each in visit.module.lineage() if each not in above]
        if path and path[0].site and path[0].site.is_nested() and not path[0].file.is_own:
            del path[1:]  # no `@forward` can pass it on to `meta.load-css()`
        sites = [each.site for each in path if each.site is not None and each.is_converted]
        if not path or len(sites) < len(path) or visit.module.is_repeat():
            earlier.join(mine)
            return
        site, parent = sites[-1], path[-1].parent
        assert parent is not None
        value = self._bind(
            Mention(Role.READ, mine.key, site.node.start, site.node), parent, earlier
        )
        self._graph.settings.append(Setting(site, sites[:-1], value, mine))
        if earlier not in self._nulls:
            self._copy_of[mine] = earlier

    def _presets(self) -> set[str]:
        return {name.replace("_", "-") for name in self._entry.trace.baseline.options.variables}

    def _run(self, mention: Mention, visit: Visit, scope: Scope, effects: _Effects) -> None:
        """Binds a name to what it means now, and follows a call into the body."""
        if mention.role is Role.QUALIFIED:
            urls = [use.url for use in visit.file.syntax.uses if use.namespace == mention.namespace]
            module = self._entry.trace.targets.get((visit.file, urls[0])) if urls else None
            if module in self._modules and mention.key in self._modules[module]:
                self._call(self._modules[module][mention.key], effects)
            return
        self._reached.add(mention)
        member = scope.get(mention.key)
        if mention.role is Role.ASSIGN and member is not None:
            self._copy_of.pop(member, None)
            self._nulls.discard(member)
        elif mention.role is Role.ASSIGN and not mention.may_be_local:  # `!global` declares it
            member = self._graph.member(visit.module.file, mention.key)
            scope.maps[-1][mention.key] = member
            self._declarer[member] = visit
        if member is None:
            return
        self._bind(mention, visit, member)
        if mention.role is Role.ASSIGN:
            effects.written.add(member)
        self._call(member, effects)

    def _call(self, member: ModuleMember, effects: _Effects) -> None:
        if member in self._callables and member not in effects.called:
            effects.called.add(member)
            part, home_visit, home_scope = self._callables[member]
            for inner in part.body:
                self._run(inner, home_visit, home_scope, effects)

    def _note_visible(self, mention: Mention, visit: Visit, scope: Scope) -> None:
        """Records what a name in a body means when its module ends.

        A variable is bound now, and a function or mixin is kept for `_bind_unrun`.
        """
        member = None if mention.role is Role.QUALIFIED else scope.get(mention.key)
        if member is not None and mention.key[0] == VARIABLE:
            self._bind(mention, visit, member)
        elif member is not None:
            self._visible[mention] = member

    def _bind_unrun(self, mention: Mention, visit: Visit, scope: Scope) -> None:
        """Binds a name in a body that was never called with that name defined."""
        member = self._visible.get(mention) or scope.get(mention.key)
        ran_as_css = mention in self._reached and mention.key[0] == FUNCTION
        if member is None or ran_as_css or mention.may_be_local or mention.role is Role.QUALIFIED:
            return
        if mention not in self._visible:
            is_guess = mention.role is Role.LOOK_UP or (member.file.is_own > visit.file.is_own)
            if is_guess:
                return
            meanings = {m.group() for m in self._declarer if m.key == mention.key}
            if len(meanings - {copy.group() for copy in self._copy_of}) > 1:
                if visit.file.is_own and visit.is_converted:
                    self._graph.ambiguous[mention] = visit.file
                return
        self._bind(mention, visit, member)

    def _bind(self, mention: Mention, visit: Visit, member: ModuleMember) -> Binding:
        binding = self._bindings.get((mention, visit.module.file))
        if binding is None:
            binding = self._bindings[mention, visit.module.file] = Binding(mention, visit, member)
            self._graph.bindings.setdefault(mention, []).append(binding)
        elif mention.key[0] in (FUNCTION, MIXIN):
            if member is not binding.member and not self._are_alike(member, binding.member):
                self._graph.redefined.append((binding, member))
        elif mention.role is Role.ASSIGN or not self._is_copy(member, binding.member):
            binding.member.join(member)
        return binding

    def _are_alike(self, *members: ModuleMember) -> bool:
        """Whether functions or mixins are the same code, but for layout and comments."""
        found = [self._callables.get(member) for member in members]
        texts = {each and _LAYOUT.sub("", each[1].file.lines_of(each[0])) for each in found}
        return len(texts) == 1 and None not in texts

    def _is_copy(self, member: ModuleMember, original: ModuleMember) -> bool:
        seen = {member}
        while member in self._copy_of and self._copy_of[member] not in seen:
            member = self._copy_of[member]
            seen.add(member)
        return original in seen
