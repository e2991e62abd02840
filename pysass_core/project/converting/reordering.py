"""Moves definitions, still with `@import`, until each file needs only files that can run before it.

Each public function looks for one kind of obstacle, and gives the change that removes it, or None.
"""

from __future__ import annotations

from pysass_core.evaluate.scope import VARIABLE, describe_key
from pysass_core.project.converting.choices import Tangled, common_ancestor
from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import File
from pysass_core.project.converting.graph import Graph, Visit
from pysass_core.project.converting.mentions import Role
from pysass_core.project.converting.needs import Names, Need
from pysass_core.project.converting.partials import add_partial, import_of, rules_for, unused_rules
from pysass_core.project.converting.plan import ModulePlan


def declare_settings(graph: Graph, names: Names) -> Change | None:
    """Deals with a variable that the entries of a partial take from different files.

    If one partial reads it, that declares it with `!default`. If several do, a new file does.
    """
    readers: dict[str, dict[File, None]] = {}
    shared = _shared_keys(graph)
    for bindings in names.with_several_homes():
        file, key = bindings[0].visit.file, bindings[0].mention.key
        is_declared = any(m.key == key and m.role is Role.DECLARE for m in file.mentions())
        if key[0] == VARIABLE and is_declared and key not in shared:
            return _share({key}, graph)
        if key[0] != VARIABLE or is_declared or not file.is_own:
            reason = (
                f"{file} uses the {describe_key(key)}, which different entries take from different "
                "files. Define it in one file, and give that file settings with !default."
            )
            needs = [Need(each.visit, names.home(each.member).file) for each in bindings]
            raise Tangled(*(need.tangle(reason) for need in needs))
        readers.setdefault(key, {})[file] = None
    if any(len(files) > 1 for key, files in readers.items() if key not in shared):
        return _share(readers.keys() - shared, graph)
    change = Change()
    for file in {file: None for files in readers.values() for file in files}:
        keys = [key for key, files in readers.items() if file in files]
        change.edit(file, file.rules_at(file.top(), [f"{key}: null !default" for key in keys]))
        change.note(file.path, f"now declares {', '.join(keys)}, which each entry passes to it")
    return change if change.edits else None


def reorder_definitions(plan: ModulePlan) -> Change | None:
    """Deals with a file that needs a later one, which cannot be loaded any sooner."""
    blocked = plan.blocked_needs()
    if not blocked:
        return None
    need = blocked[0]
    if need.mention is None:
        reason = (
            f"{need.visit.file} extends a selector of {need.home}, which not every entry loads "
            "before it. Replace that @extend with a mixin."
        )
        raise Tangled(need.tangle(reason))
    alike = [each for each in blocked if each.visit is need.visit and each.home is need.home]
    change = _postpone_import(need, plan) or _move_callables(alike, plan)
    keys = {n.mention.key for n in alike if n.mention and n.mention.key[0] == VARIABLE}
    if change is None and need.mention.key in keys - _shared_keys(plan.graph) and need.home.is_own:
        change = _share(keys - _shared_keys(plan.graph), plan.graph)
    if change is None:
        reason = (
            f"{need.describe()}, which cannot be loaded before it. Move that definition to a file "
            "that both can load first."
        )
        raise Tangled(need.tangle(reason))
    return change


def _postpone_import(need: Need, plan: ModulePlan) -> Change | None:
    """Moves the import of a file of definitions below that of the file which they need."""
    home = need.home_visit()
    if home is None or need.is_of_ancestor():
        return None
    parent = common_ancestor([need.visit, home])
    early, late = (_child_holding(parent, visit) for visit in (need.visit, home))
    if not (early and late and early.site and late.site and early.is_converted):
        return None
    if early.file in plan.graph.files_with_css or early.site.is_nested() or late.site.is_nested():
        return None
    files = {visit.file for visit in early.subtree()}
    for other in plan.names.needs:
        if other.home in files and other.visit.file not in files and other.mention is not None:
            is_above = other.visit is parent and other.mention.start < late.site.part.end
            is_between = other.visit is not parent and other.visit.start < late.end
            if other.visit.entry is parent.entry and (is_above or is_between):
                return None
    file, change = parent.file, Change()
    start, end = early.site.span()
    change.edit(file, file.removal(start, end))
    change.edit(file, file.insertion(late.site.part.end, file.text[start:end] + "\n"))
    change.note(file.path, f"now loads {early.file} after {late.file}, whose names it uses")
    return change


def _child_holding(parent: Visit, visit: Visit) -> Visit | None:
    return next((child for child in parent.children if child.contains(visit)), None)


def _move_callables(needs: list[Need], plan: ModulePlan) -> Change | None:
    """Moves functions and mixins to the later file whose names they use, or to just after it."""
    graph, file, home = plan.graph, needs[0].visit.file, needs[0].home_visit()
    mentions = {need.mention for need in needs}
    parts = [part for part in file.parts if mentions.intersection(part.body)]
    if home is None or not parts or needs[0].is_of_ancestor():
        return None
    keys = [part.mentions()[0].key for part in parts]
    members = graph.members[needs[0].visit.module.file]
    calls = [call for key in keys for call in graph.callers.get(members[key], ())]
    target, site = home.file, home.site
    fits = target.is_own and target.is_indented == file.is_indented
    for visit in graph.visits_of(file):
        there = visit.entry.first.get(target)
        if there is None or there.end < visit.start:
            return None
        limit = there.start if fits else there.end
        if any(caller.entry is visit.entry and caller.end < limit for caller, _ in calls):
            return None
    change, text = Change(), "\n".join(file.lines_of(part) for part in parts)
    change.edit(file, *(file.removal(part.start, part.end) for part in parts))
    change.edit(file, *unused_rules(file, parts, graph))
    if fits:
        path, callers = target.path, [part for visit, part in calls if visit.file is target]
        at = max(min((part.start for part in callers), default=len(target.text)), target.top())
        if rules := rules_for(text, file, target):
            change.edit(target, target.insertion(target.top(), rules))
        gap = "\n" * (not target.text.endswith("\n\n", 0, at))
        change.edit(target, target.insertion(at, gap + text + "\n" * bool(callers)))
    elif site is not None and site.file.is_own and not site.is_nested():
        path = add_partial(file, f"{file.name()}-{target.name()}", text, graph, change)
        line = import_of(path, site.file, graph)
        change.edit(site.file, site.file.insertion(site.part.end, line))
    else:
        return None
    names = ", ".join(key[1:] for key in keys)
    use = "it uses" if len(keys) == 1 else "they use"
    change.note(path, f"now has {names} from {file}, as {use} what {target} defines")
    return change


def _share(keys: set[str], graph: Graph) -> Change:
    """Declares variables in one file that every entry loads first, and that all others set."""
    change = Change()
    entries = [
        e for e in graph.entries if any(m.key in keys for f in e.first for m in f.mentions())
    ]
    shared = next((file for file in graph.files() if file.real == graph.shared), None)
    model = shared or entries[0].trace.entry
    text = "".join(f"{key}: null !default{model.terminator}\n" for key in sorted(keys))
    if shared is None:
        path = change.shared = add_partial(model, "shared", text, graph, change)
    else:
        path = shared.path
        change.edit(shared, shared.insertion(len(shared.text), text))
    for file in {entry.trace.entry for entry in entries if shared not in entry.first}:
        change.edit(file, file.insertion(file.top(), import_of(path, file, graph)))
    change.note(path, f"is new, and declares {', '.join(sorted(keys))}, which other files set")
    return change


def _shared_keys(graph: Graph) -> set[str]:
    return {
        key for f, members in graph.members.items() if f.real == graph.shared for key in members
    }
