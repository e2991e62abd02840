"""Splits files, still with `@import`, so that what comes before a `@use` is allowed there.

Each public function looks for one kind of obstacle, and gives the change that removes it, or None.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import LOAD_RULES, File, Import, Part, as_identifier
from pysass_core.project.converting.graph import Graph
from pysass_core.project.converting.partials import add_partial, import_of, unused_rules
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.fixing.edits import Edit
from pysass_core.project.locations import package_folder
from pysass_core.syntax.tree import statements as s

_COMMA = re.compile(r"((?:\s|/\*.*?\*/)*),", re.DOTALL)
_GATHERED = "// These imports cannot become @use. Other files use this module in their place.\n"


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
        converted = [part for part in file.parts if part.site() in graph.converted]
        for run in _runs(file, converted) if converted else []:
            staying = [part for part in run if part.site() is not None]
            if staying:
                parts = _after_loud_comments(run[: run.index(staying[-1]) + 1])
                name = _name_for_gathered(staying, graph) or f"{file.name()}-imports"
                _extract(parts, file, name, "the imports that stay", graph, change, _GATHERED)
    return change if change.edits else None


def extract_definitions(plan: ModulePlan) -> Change | None:
    """What a file defines for the files that it imports goes into a file that they can use."""
    wanted: dict[File, set[Part]] = {}
    for need in plan.names.needs:
        if need.is_of_ancestor() and need.mention is not None and need.home.is_own:
            site = next(
                v.site for v in need.visit.lineage() if v.parent and v.parent.file is need.home
            )
            earlier = need.home.parts[: need.home.parts.index(site.part)] if site else []
            found = [part for part in earlier if part.writes(need.mention.key)]
            if found:
                wanted.setdefault(need.home, set()).update(found)
    change = Change()
    for file, parts in wanted.items():
        imports = [site.part for site in file.imports if site in plan.graph.converted]
        for run in _runs(file, imports):
            if needed := [part for part in run if part in parts]:
                taken = _after_loud_comments(run[: run.index(needed[-1]) + 1])
                name = _name_for_parts(taken, file, plan.graph)
                _extract(taken, file, name, "what its imports need", plan.graph, change)
    return change if change.edits else None


def extract_rules(plan: ModulePlan) -> Change | None:
    """Rules that must run before a later import go into a file of their own, as `@use` is first."""
    change, graph = Change(), plan.graph
    for file in _modules(graph):
        sites = [site for part in file.parts if (site := part.site()) and plan.may_be_in_head(part)]
        sites = [site for site in sites if not plan.is_dropped(site)]
        first_rule = next((part for part in file.parts if not plan.may_be_in_head(part)), None)
        if first_rule is None or file in plan.placement.wrapped:
            continue
        body = file.parts[file.parts.index(first_rule) :]
        blocked = [site for site in sites if _would_overtake(site, body, plan)]
        for run in _runs(file, [site.part for site in sites]) if blocked else []:
            rules = [part for part in run if not plan.may_be_in_head(part)]
            only = rules[0].site() if len(rules) == 1 else None
            is_extracted = (
                only is not None and only in graph.converted and graph.target(only).is_new
            )
            if rules and run[0].start < blocked[-1].part.start and not is_extracted:
                parts = _with_inputs(run, rules)
                name = _name_for_parts(parts, file, graph)
                _extract(parts, file, name, "the rules that came before an import", graph, change)
    return change if change.edits else None


def _would_overtake(site: Import, body: list[Part], plan: ModulePlan) -> bool:
    """Whether it would matter if an import ran before the statements of `body` above it."""
    above = [part for part in body if part.start < site.part.start]
    if plan.graph.target(site) in plan.graph.files_with_css:
        if any(_writes_css(part, plan) for part in above):
            return True
    given = {each.value.member for each in plan.names.settings if each.site is site}
    if any(given.intersection(plan.graph.written.get(part, ())) for part in above):
        return True
    return any(_sets_foreign_variable(part, site.file, plan) for part in above)


def _writes_css(part: Part, plan: ModulePlan) -> bool:
    """A CSS `@import` goes to the top of the output, so only its order among its kind counts."""
    if isinstance(part.node, s.PlainImportRule):
        others = (p for file in plan.graph.files() if part not in file.parts for p in file.parts)
        return any(isinstance(other.node, s.PlainImportRule) for other in others)
    return part.site() in plan.placement.included or plan.graph.has_css(part)


def _sets_foreign_variable(part: Part, file: File, plan: ModulePlan) -> bool:
    """Whether running a statement may change a variable of another module."""
    return any(plan.names.home(each).file is not file for each in plan.graph.written.get(part, ()))


def _with_inputs(run: list[Part], rules: list[Part]) -> list[Part]:
    """The stretch of a run that holds these rules, and the variables above that they name."""
    first, last = run.index(rules[0]), run.index(rules[-1])
    for index in reversed(range(first)):
        keys = {mention.key for part in run[first : last + 1] for mention in part.mentions()}
        if any(run[index].writes(key) for key in keys):
            first = index
    return run[first : last + 1]


def _extract(
    parts: list[Part],
    file: File,
    name: str,
    what: str,
    graph: Graph,
    change: Change,
    heading: str = "",
) -> None:
    """Moves adjacent statements into a new partial beside their file, and imports that."""
    start, site = max(parts[0].start, file.top()), parts[0].site()
    if site is not None:  # the comment above an import says what the new import is for, too
        start = site.span()[0]
    text = file.text[start : parts[-1].end].rstrip() + "\n"
    path = add_partial(file, name, heading + text, graph, change)
    change.edit(file, Edit(start, parts[-1].end, [import_of(path, file, graph)]))
    change.edit(file, *unused_rules(file, parts, graph))
    change.note(path, f"is new, and has {what} from {file}")


def _name_for_gathered(parts: list[Part], graph: Graph) -> str:
    """The name of the package, if all the dependencies among these imports are in one."""
    sites = [site for part in parts if (site := part.site()) and site in graph.visits_by]
    paths = [graph.target(site).real for site in sites if not graph.target(site).is_own]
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
    name = "definitions" if has_callables else "variables"
    return f"{name}-base" if name == file.name() else name


def _modules(graph: Graph) -> list[File]:
    """The project's own files that are to be modules."""
    return [file for file in graph.files() if file.is_own and graph.is_module(file)]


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


def _after_loud_comments(parts: list[Part]) -> list[Part]:
    """A loud comment may come before `@use`, so those at the start need not move."""
    first = next(i for i, part in enumerate(parts) if not isinstance(part.node, s.Comment))
    return parts[first:]
