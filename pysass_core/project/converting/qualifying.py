"""Puts a namespace before each name that comes from another module."""

from __future__ import annotations

import re

from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import Binding, ModuleMember
from pysass_core.project.converting.mentions import Mention, Role, is_private, written_name
from pysass_core.project.converting.naming import CodeStyle, Namespaces, public_name, use_rule
from pysass_core.project.converting.needs import Need, describe, namespace_owner
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.fixing.edits import Edit
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s

_NAME = re.compile(r"\$?(?:[\w-]|[^\x00-\x7f]|\\.)+")
_JOINS_A_NAME = re.compile(r"[\w}-]|[^\x00-\x7f]")
_GLOBAL_FLAG = re.compile(r"(?:\s*!\s*default)?(\s*!\s*global)")


class Qualifier:
    """Adds the edits of all names to `change`.

    `routes` has the modules that each file must use, each with the offset at which it is first
    needed. `renamed` has the new keys of the private members that other modules use.
    """

    def __init__(self, plan: ModulePlan, change: Change) -> None:
        self._plan = plan
        self._change = change
        self.style = CodeStyle(plan.graph)
        files = [file for file in plan.graph.files() if file.is_own]
        self.namespaces = {file: Namespaces(file, plan.graph, self.style) for file in files}
        self.routes: dict[File, dict[File, int]] = {file: {} for file in files}
        self.renamed: dict[ModuleMember, str] = {}
        self._route_of: dict[Mention, File] = {}
        self._in_bodies = {each for file in files for part in file.parts for each in part.body}
        for need in plan.needs:
            if need.mention is not None and need.mention.role is Role.COMPUTE:
                self.namespaces[need.user()].star(plan.route(need))
        # Dependencies get the best namespaces, and then the modules that are named.
        for site in plan.graph.converted:
            if not (target := plan.graph.target(site)).is_own:
                self.namespaces[site.file].of(target, is_referenced=False)
        for need in sorted(plan.needs, key=lambda need: need.home.is_own):
            self._add_route(need)
        self._rename_private_members()
        values = {setting.value.mention for setting in plan.names.settings}
        for mention, binding in {each.mention: each for each in plan.names.bindings}.items():
            if (file := binding.visit.file).is_own and mention not in values:
                edits = _edits(mention, file, self._namespace(binding), self._new_key(binding))
                change.edit(file, *edits)

    def reference(self, binding: Binding) -> str:
        """The code that reads a variable."""
        namespace = self._namespace(binding)
        return (namespace and namespace + ".") + (self._new_key(binding) or binding.mention.key)

    def _add_route(self, need: Need) -> None:
        route, user, mention = self._plan.route(need), need.user(), need.mention
        offset = len(user.text)
        if mention is not None:
            route = self._route_of.setdefault(mention, route)
            self.namespaces[user].of(route)
            if need.visit.file is user and mention not in self._in_bodies:
                offset = mention.start
        self.routes[user][route] = min(offset, self.routes[user].get(route, offset))

    def _rename_private_members(self) -> None:
        names = self._plan.names
        used = [names.home(each.member) for each in names.bindings if names.foreign_home(each)]
        used += [setting.target for setting in names.settings if setting.target.file.is_own]
        for member in dict.fromkeys(used):
            if is_private(member.key):
                self.renamed[member] = member.key[0] + public_name(member, self._is_taken)
                note = f"its {describe(member.key, member.file)} is used elsewhere, and so is now"
                name = written_name(self.renamed[member])
                self._change.note(member.file.path, f"{note} called {name}")

    def _is_taken(self, key: str) -> bool:
        return self._plan.graph.has_member(key) or key in self.renamed.values()

    def _namespace(self, binding: Binding) -> str:
        route = self._route_of.get(binding.mention)
        return self.namespaces[namespace_owner(binding.visit).file].of(route) if route else ""

    def _new_key(self, binding: Binding) -> str:
        return self.renamed.get(self._plan.names.home(binding.member), "")

    def qualify_unloaded(self, file: File) -> None:
        """In a partial that no entry loads, a name is qualified if just one module has it."""
        graph, names = self._plan.graph, self._plan.names
        passed_on = {setting.value.member for setting in names.settings}
        entries = {entry.trace.entry for entry in graph.entries}
        mentions = file.mentions()
        own = {mention.key for mention in mentions if mention.role is Role.DECLARE}
        namespaces = Namespaces(file, graph, self.style)
        rules: dict[str, None] = {}
        for mention in mentions:
            if mention.key in own or mention.may_be_local or mention.is_fixed or mention.namespace:
                continue
            found = (members.get(mention.key) for members in graph.members.values())
            homes = {names.home(each) for each in found if each and each not in passed_on}
            if len(homes) == 1 and (home := homes.pop()).file not in entries:
                if not is_private(home.key) or home in self.renamed:
                    namespace, key = namespaces.of(home.file), self.renamed.get(home, "")
                    self._change.edit(file, *_edits(mention, file, namespace, key))
                    if home.file not in namespaces.existing:
                        rules[use_rule(self.style.url(home.file, file), namespace)] = None
        if rules:
            self._change.edit(file, file.rules_at(file.top(), list(rules)))


def _edits(mention: Mention, file: File, namespace: str, new_key: str) -> list[Edit]:
    """Gives a name its namespace and its new key. Either may be ""."""
    if not (namespace or new_key) or mention.role is Role.COMPUTE:
        return []
    if isinstance(mention.node, e.FunctionCall) and mention.role is Role.LOOK_UP:
        return _lookup_edits(mention.node, file, namespace, new_key)
    text, node = file.text, mention.node
    match = _NAME.match(text, mention.start)
    assert match is not None
    new = (namespace and namespace + ".") + (written_name(new_key) if new_key else match[0])
    if namespace and isinstance(node, e.Variable) and _JOINS_A_NAME.match(text, mention.start - 1):
        # `-$a` must not become `-ns.$a`, whose namespace is `-ns`, nor `col-$a` a call of `col-()`.
        new = f"({new})" if _follows_operator(node, file) else f" {new}"
    edits = [Edit(mention.start, match.end(), [new])]
    if namespace and isinstance(node, s.Assignment):
        if flag := _GLOBAL_FLAG.match(text, node.value.end):
            edits.append(Edit(*flag.span(1), []))
    return edits


def _follows_operator(node: e.Expression, file: File) -> bool:
    """True if an operator comes straight before an expression, and not another item of a list."""
    parent = file.syntax.parents[node]
    while isinstance(parent, e.Expression) and parent.start == node.start:
        parent = file.syntax.parents[parent]
    return isinstance(parent, e.UnaryOperation | e.BinaryOperation)


def _lookup_edits(call: e.FunctionCall, file: File, namespace: str, new_key: str) -> list[Edit]:
    """`mixin-exists("m")` becomes `mixin-exists("m", $module: "ns")`."""
    (name,) = [*call.arguments.positional, *(call.arguments.named or {}).values()]
    new = f'"{new_key[1:]}"' if new_key else file.text[name.start : name.end]
    edits = [Edit(name.start, name.end, [new + (namespace and f', $module: "{namespace}"')])]
    if namespace and call.name.replace("_", "-") == "variable-exists":
        start = file.text.index(call.name, call.start)
        edits.append(Edit(start, start + len(call.name), ["global-variable-exists"]))
    return edits
