"""Rearranges a project, still with `@import`, until each of its files can be a module.

Each function looks for one kind of obstacle, and gives the change that removes it, or None.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from pysass_core.evaluate.scope import VARIABLE, describe_key
from pysass_core.project.converting.choices import Tangled, common_ancestor
from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import LOAD_RULES, File, Part, as_identifier
from pysass_core.project.converting.graph import Graph, Visit
from pysass_core.project.converting.mentions import Mention, Role
from pysass_core.project.converting.needs import Need, Needs
from pysass_core.project.converting.plan import Plan, relative_url, use_rule
from pysass_core.project.fixing.edits import Edit
from pysass_core.project.locations import package_folder
from pysass_core.syntax.tree import statements as s

_COMMA = re.compile(r"((?:\s|/\*.*?\*/)*),", re.DOTALL)


def split_lists(graph: Graph) -> Change | None:
    """`@import "a", "b";` becomes two rules."""
    change = Change()
    for file in {site.file: None for site in graph.converted}:
        nodes = file.syntax.statements
        urls = [node for node in nodes if isinstance(node, s.SassImport | s.PlainImportRule)]
        indent = ""
        for previous, node in zip([None, *urls], urls, strict=False):
            comma = previous and _COMMA.match(file.text, previous.end, node.start)
            if not comma:
                indent = file.indent_at(file.keyword_before(node))
                continue
            comments = (comma[1] + file.text[comma.end() : node.start]).rstrip()
            new = f"{file.terminator}{comments}\n{indent}@import "
            change.edit(file, Edit(comma.start(), node.start, [new]))
    return change if change.edits else None


def gather_staying_imports(graph: Graph) -> Change | None:
    """Imports that stay go into a file of their own, which the other modules can use."""
    change = Change()
    for file in _modules(graph):
        sites = [site for part in file.parts if (site := part.site()) in graph.converted]
        for run in _runs(file, [site.part for site in sites if site]) if sites else []:
            staying = [part for part in run if part.site() is not None]
            if staying:
                parts = _without_comments(run[: run.index(staying[-1]) + 1])
                name = _name_for_gathered(staying, graph) or f"{file.name()}-imports"
                _extract(parts, file, name, "the imports that stay", graph, change)
    return change if change.edits else None


def declare_settings(graph: Graph, names: Needs) -> Change | None:
    """A partial declares with `!default` a variable that its entries take from different files."""
    change, declared = Change(), set()
    for bindings in names.with_several_homes():
        file, key = bindings[0].visit.file, bindings[0].mention.key
        is_declared = any(m.key == key and m.role is Role.DECLARE for m in _mentions(file))
        if key[0] == VARIABLE and is_declared and key not in _shared_keys(graph):
            return _share({key}, graph)
        if key[0] != VARIABLE or is_declared or not file.is_own:
            reason = (
                f"{file} uses the {describe_key(key)}, which different entries take from different "
                "files. Define it in one file, and give that file settings with !default."
            )
            needs = [Need(each.visit, names.home(each.member).file) for each in bindings]
            raise Tangled(*(need.tangle(reason) for need in needs))
        if (file, key) not in declared:
            declared.add((file, key))
            line = f"{key}: null !default{file.terminator}\n"
            change.edit(file, file.insertion(file.top(), line))
            change.note(file.path, f"now declares {key}, which each entry sets with `with`")
    return change if change.edits else None


def extract_definitions(plan: Plan) -> Change | None:
    """What a file defines for the files that it imports goes into a file that they can use."""
    wanted: dict[File, set[Part]] = {}
    for need in plan.names.all:
        if need.is_of_ancestor() and need.mention is not None and need.home.is_own:
            site = next(
                v.site for v in need.visit.lineage() if v.parent and v.parent.file is need.home
            )
            earlier = need.home.parts[: need.home.parts.index(site.part)] if site else []
            found = [part for part in earlier if _writes(part, need.mention.key)]
            if found:
                wanted.setdefault(need.home, set()).update(found)
    change = Change()
    for file, parts in wanted.items():
        imports = [site.part for site in file.imports if site in plan.graph.converted]
        for run in _runs(file, imports):
            if needed := [part for part in run if part in parts]:
                taken = _without_comments(run[: run.index(needed[-1]) + 1])
                name = _name_for_parts(taken, file, plan.graph)
                _extract(taken, file, name, "what its imports need", plan.graph, change)
    return change if change.edits else None


def reorder_definitions(plan: Plan) -> Change | None:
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


def extract_rules(plan: Plan) -> Change | None:
    """Rules that must run before a later import go into a file of their own, as `@use` is first."""
    change, graph = Change(), plan.graph
    for file in _modules(graph):
        if file in plan.placement.wrapped:
            continue
        loading = [
            site
            for site in file.imports
            if site in graph.converted and site not in plan.placement.included
            if not site.is_nested() and not plan.is_dropped(site)
        ]
        is_past_head = False
        for run in _runs(file, [site.part for site in loading]):
            later = [site for site in loading if site.part.start > run[0].start]
            rules = [part for part in run if not _may_be_in_head(part, plan)]
            has_css = any(_writes_css(part, plan) for part in (run if is_past_head else rules))
            must_be_first = has_css and any(graph.target(s) in graph.files_with_css for s in later)
            must_be_first |= bool(later and rules) and (
                any(site in plan.configured for site in later)
                or any(_sets_foreign_variable(part, file, plan) for part in run)
            )
            if must_be_first and rules:
                parts = _with_inputs(run, rules)
                name = _name_for_parts(parts, file, graph)
                _extract(parts, file, name, "the rules that came before an import", graph, change)
            is_past_head |= bool(rules)
            if must_be_first and not rules:  # the rules of an earlier run stand in the way
                blocking = next(p for p in file.parts if not _may_be_in_head(p, plan))
                if file not in change.edits:
                    name = _name_for_parts([blocking], file, graph)
                    _extract(
                        [blocking], file, name, "a rule that came before an import", graph, change
                    )
    return change if change.edits else None


def _may_be_in_head(part: Part, plan: Plan) -> bool:
    site = part.site()
    if site is None:
        return part.may_precede_use()
    return site in plan.graph.converted and site not in plan.placement.included


def _writes_css(part: Part, plan: Plan) -> bool:
    """A CSS `@import` goes to the top of the output, so only its order among its kind counts."""
    if isinstance(part.node, s.PlainImportRule):
        others = (p for file in plan.graph.files() if part not in file.parts for p in file.parts)
        return any(isinstance(other.node, s.PlainImportRule) for other in others)
    return part.site() in plan.placement.included or plan.graph.has_css(part)


def _sets_foreign_variable(part: Part, file: File, plan: Plan) -> bool:
    """Whether running a statement may change a variable of another module."""
    called = [
        definition
        for member, callers in plan.graph.callers.items()
        if any(caller is part for _, caller in callers)
        for definition in member.file.parts
        if _writes(definition, member.key)
    ]
    own = [] if isinstance(part.node, s.CallableRule) else part.mentions()
    return any(
        plan.names.home(binding.member).file is not file
        for mention in own + [each for definition in called for each in definition.body]
        if mention.key[0] == VARIABLE and mention.role in (Role.DECLARE, Role.ASSIGN)
        for binding in plan.graph.bindings.get(mention, ())
    )


def _with_inputs(run: list[Part], rules: list[Part]) -> list[Part]:
    """The stretch of a run that holds these rules, and the variables above that they name."""
    first, last = run.index(rules[0]), run.index(rules[-1])
    for index in reversed(range(first)):
        keys = {mention.key for part in run[first : last + 1] for mention in part.mentions()}
        if any(_writes(run[index], key) for key in keys):
            first = index
    return run[first : last + 1]


def _postpone_import(need: Need, plan: Plan) -> Change | None:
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
    for other in plan.names.all:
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


def _move_callables(needs: list[Need], plan: Plan) -> Change | None:
    """Moves functions and mixins to the later file whose names they use, or to just after it."""
    graph, file, home = plan.graph, needs[0].visit.file, needs[0].home_visit()
    mentions = {need.mention for need in needs}
    parts = [part for part in file.parts if mentions.intersection(part.body)]
    if home is None or not parts or needs[0].is_of_ancestor():
        return None
    members = graph.members[needs[0].visit.module.file]
    keys = [part.mentions()[0].key for part in parts]
    calls = [call for key in keys for call in graph.callers.get(members[key], ())]
    fits = home.file.is_own and home.file.is_indented == file.is_indented
    for visit in graph.visits_of(file):
        there = visit.entry.first.get(home.file)
        if there is None or there.end < visit.start:
            return None
        limit = there.start if fits else there.end
        if any(caller.entry is visit.entry and caller.end < limit for caller, _ in calls):
            return None
    change, text = Change(), "\n".join(_lines_of([part], file) for part in parts)
    change.edit(file, *(file.removal(part.start, part.end) for part in parts))
    change.edit(file, *_unused_rules(file, parts))
    what = ", ".join(key[1:] for key in keys)
    if fits:
        target, path = home.file, home.file.path
        callers = [part for visit, part in calls if visit.file is target]
        at = max(min((part.start for part in callers), default=len(target.text)), target.top())
        change.edit(target, target.insertion(at, text + "\n" if callers else "\n" + text))
        if rules := _rules_for(text, file, target):
            change.edit(target, target.insertion(target.top(), rules))
    elif home.site is not None and home.site.file.is_own and not home.site.is_nested():
        importer, rules = home.site.file, _rules_for(text, file, None)
        name = f"{file.name()}-{home.file.name()}"
        path = _add_file(file, name, rules + "\n" * bool(rules) + text, graph, change)
        change.edit(importer, importer.insertion(home.site.part.end, _import_of(path, importer)))
    else:
        return None
    change.note(path, f"now has {what} from {file}, for the names of {home.file} that they use")
    return change


def _share(keys: set[str], graph: Graph) -> Change:
    """Declares variables in one file that every entry loads first, and that all others set."""
    change = Change()
    entries = [
        e for e in graph.entries if any(m.key in keys for f in e.first for m in _mentions(f))
    ]
    shared = next((file for file in graph.files() if file.real == graph.shared), None)
    model = shared or entries[0].trace.entry
    text = "".join(f"{key}: null !default{model.terminator}\n" for key in sorted(keys))
    if shared is None:
        path = change.shared = _add_file(model, "shared", text, graph, change)
    else:
        path = shared.path
        change.edit(shared, shared.insertion(len(shared.text), text))
    for file in {entry.trace.entry for entry in entries if shared not in entry.first}:
        change.edit(file, file.insertion(file.top(), _import_of(path, file)))
    change.note(path, f"is new, and declares {', '.join(sorted(keys))}, which other files set")
    return change


def _shared_keys(graph: Graph) -> set[str]:
    return {
        key for f, members in graph.members.items() if f.real == graph.shared for key in members
    }


def _extract(
    parts: list[Part], file: File, name: str, what: str, graph: Graph, change: Change
) -> None:
    """Moves adjacent statements into a new partial beside their file, and imports that."""
    start, site = max(parts[0].start, file.top()), parts[0].site()
    if site is not None:  # the comment above an import says what the new import is for, too
        start = site.span()[0]
    text = _lines_of(parts, file)[start - parts[0].start :]
    rules = _rules_for(text, file, None)
    path = _add_file(file, name, rules + "\n" * bool(rules) + text, graph, change)
    change.edit(file, Edit(start, parts[-1].end, [_import_of(path, file)]))
    change.note(path, f"is new, and has {what} from {file}")


def _add_file(origin: File, name: str, text: str, graph: Graph, change: Change) -> str:
    """The path of a new partial beside `origin`. Its name hides nothing that a URL means today."""
    folder, extension = os.path.dirname(origin.path), ".sass" if origin.is_indented else ".scss"
    for path, (_, other) in change.new_files.items():
        if other == text and path.endswith(extension) and os.path.dirname(path) == folder:
            return path
    neighbours = [file for file in graph.files() if os.path.dirname(file.path) == folder]
    paths = [*os.listdir(folder), *change.new_files, *(file.path for file in neighbours)]
    paths += [
        site.node.url for file in neighbours for site in file.imports if "/" not in site.node.url
    ]
    paths += [rule.url for file in neighbours for rule in file.load_rules if "/" not in rule.url]
    taken = {os.path.basename(path).removeprefix("_").partition(".")[0].lower() for path in paths}
    long = name if name.startswith(origin.name()) else f"{origin.name()}-{name}"
    names = [name, long, *(f"{long}-{number}" for number in range(2, len(taken) + 3))]
    path = os.path.join(folder, f"_{next(n for n in names if n.lower() not in taken)}{extension}")
    change.new_files[path] = (origin, text)
    return path


def _name_for_gathered(parts: list[Part], graph: Graph) -> str:
    """The name of the package, if all the dependencies among these imports are in one."""
    sites = [site for part in parts if (site := part.site()) and site in graph.visits_by]
    paths = [graph.target(site).path for site in sites if not graph.target(site).is_own]
    packages = {package_folder(path) for path in paths}
    if len(packages) == 1 and (package := packages.pop()) is not None:
        return as_identifier(package.name)
    return "vendor" if paths else ""


def _name_for_parts(parts: list[Part], file: File, graph: Graph) -> str:
    if any(part.site() for part in parts):
        return f"{file.name()}-parts"
    if any(graph.has_css(part) and not isinstance(part.node, s.Comment) for part in parts):
        return f"{file.name()}-base"
    has_callables = any(isinstance(part.node, s.CallableRule) for part in parts)
    return "definitions" if has_callables else "variables"


def _rules_for(text: str, origin: File, target: File | None) -> str:
    """The `@use` rules of `origin` that some of its text needs in another file."""
    has = {use.namespace for use in target.syntax.uses} if target else set()
    return "".join(
        use_rule(f'"{use.url}"', use.namespace) + origin.terminator + "\n"
        for use in origin.syntax.uses
        if use.namespace not in has and _uses_namespace(text, use.namespace)
    )


def _unused_rules(file: File, leaving: list[Part]) -> Iterator[Edit]:
    """Removes the built-in modules that only the leaving statements needed."""
    rest = "".join(file.text[part.start : part.end] for part in file.parts if part not in leaving)
    for use in [] if file.imports else file.syntax.uses:
        if use.url.startswith("sass:") and not _uses_namespace(rest, use.namespace):
            if _uses_namespace(file.text, use.namespace):
                yield file.removal(use.start, file.part_at[use.start].end)


def _uses_namespace(text: str, namespace: str) -> bool:
    return not namespace or bool(re.search(rf"(?<![\w$-]){re.escape(namespace)}\.[$\w]", text))


def _import_of(path: str, file: File) -> str:
    return f"@import {relative_url(path, file)}{file.terminator}\n"


def _lines_of(parts: list[Part], file: File) -> str:
    return file.text[parts[0].start : parts[-1].end].rstrip() + "\n"


def _modules(graph: Graph) -> list[File]:
    """The project's own files that are to be modules."""
    files = [file for file in graph.files() if file.is_own]
    return [file for file in files if all(v is v.module for v in graph.visits_of(file))]


def _runs(file: File, separators: list[Part]) -> Iterator[list[Part]]:
    """The stretches of statements between these, after the file's own `@use` and `@charset`."""
    run: list[Part] = []
    for part in [*file.parts, None]:
        if part is None or part in separators:
            yield from [run] if run else []
            run = []
        elif part.node is None or isinstance(part.node, LOAD_RULES):
            run = []
        else:
            run.append(part)


def _without_comments(parts: list[Part]) -> list[Part]:
    """A loud comment may come before `@use`, so those at the start need not move."""
    first = next(i for i, part in enumerate(parts) if not isinstance(part.node, s.Comment))
    return parts[first:]


def _writes(part: Part, key: str) -> bool:
    steps = [step for step in part.mentions() if step not in part.body]
    return any(m.key == key and m.role in (Role.DECLARE, Role.ASSIGN) for m in steps)


def _mentions(file: File) -> list[Mention]:
    return [mention for part in file.parts for mention in part.mentions()]


def _child_holding(parent: Visit, visit: Visit) -> Visit | None:
    return next((child for child in parent.children if child.contains(visit)), None)
