"""Writes a plan out: the `@use` and `@forward` rules, their `with`, and the includes."""

from __future__ import annotations

import os
import re
from itertools import takewhile

from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import LOAD_RULES, File, Import, Part
from pysass_core.project.converting.graph import Setting
from pysass_core.project.converting.mentions import Role
from pysass_core.project.converting.naming import use_rule
from pysass_core.project.converting.needs import namespace_owner
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.converting.qualifying import Qualifier
from pysass_core.project.converting.repeating import repeated_extensions, stand_in_edits
from pysass_core.project.converting.wrapping import Wrapper, edited, indented
from pysass_core.project.fixing.edits import Edit
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.value import COMMA

_WIDTH = 100


def render(plan: ModulePlan, unloaded: list[File]) -> Change:
    """The change that carries out a plan. No entry loads the `unloaded` partials."""
    change = Change()
    qualifier = Qualifier(plan, change)
    for file in qualifier.routes:
        _FileRenderer(file, plan, qualifier, change).render()
    for file in unloaded:
        qualifier.qualify_unloaded(file)
    change.edits = {file: edits for file, edits in change.edits.items() if edits}
    return change


class _FileRenderer:
    """Adds the rules of one file to the edits of its names.

    A `@use` may only follow variables and comments, which with it make up the file's *head*. An
    import in the head is rewritten in its place; the rule for any other goes to the head's end.
    """

    def __init__(self, file: File, plan: ModulePlan, qualifier: Qualifier, change: Change) -> None:
        self._file = file
        self._plan = plan
        self._qualifier = qualifier
        self._style = qualifier.style
        self._change = change
        self._edits = change.edits.setdefault(file, [])
        self._namespaces = qualifier.namespaces[file]
        self._sites = [site for site in file.imports if site in plan.graph.converted]
        self._wrapper = Wrapper(file, plan) if file in plan.placement.wrapped else None
        parts = file.parts if self._wrapper is None else self._wrapper.above
        self._head = list(takewhile(plan.may_be_in_head, parts))
        routes = qualifier.routes[file]
        self._routes = {each: routes[each] for each in plan.graph.files() if each in routes}
        self._used = set(self._namespaces.existing)
        self._meta = next((u.namespace for u in file.syntax.uses if u.url == "sass:meta"), None)
        # The new rules for the file's top, and for the end of its head.
        self._top: list[str] = []
        self._end_of_head: list[str] = []

    def render(self) -> None:
        self._top += self._borrowed_rules()
        for route in self._routes:
            self._top += self._use(route) if self._loader_of(route) is None else []
        for site in self._sites:
            self._convert(site)
        self._silence_lost_comments()
        self._repeat_extensions()
        self._add_rules(self._replays())
        if self._wrapper is not None:
            self._edits[:] = self._wrapper.edits(self._edits, self._style.indent(self._file))
            reason = self._plan.placement.wrapped[self._file]
            self._note(f"its CSS is now the mixin {self._plan.mixin_name}, since {reason}")

    def _note(self, text: str) -> None:
        self._change.note(self._file.path, text)

    def _borrowed_rules(self) -> list[str]:
        """An imported file with no `@use` has had the namespaces of the file that imported it."""
        file, visit = self._file, self._plan.graph.visits_of(self._file)[0]
        if file.load_rules or not visit.is_converted:
            return []
        owner = next((each.file for each in visit.lineage() if each.file.load_rules), file)
        borrowers = [each.file for each in visit.subtree() if namespace_owner(each) is visit]
        rules: list[str] = []
        for use in owner.syntax.uses:
            if any(use.namespace in each.syntax.namespaces for each in borrowers):
                module = visit.entry.trace.targets.get((owner, use.url))
                url = self._style.url(module, file) if module else self._style.quoted(use.url)
                rules.append(use_rule(url, use.namespace))
        return rules

    def _loader_of(self, route: File) -> Import | None:
        """The import of this file that loads a module first, if no name needs the module sooner."""
        for site in self._sites:
            for visit in self._plan.graph.converted[site]:
                home = visit.entry.first.get(route)
                if home is not None and visit.contains(home):
                    is_needed_sooner = self._routes[route] < site.part.start
                    return None if is_needed_sooner and site not in self._plan.configured else site
        return None

    def _use(self, module: File, url: str = "", configuration: str = "") -> list[str]:
        if module in self._used:
            return []
        self._used.add(module)
        namespace = self._namespaces.of(
            module, is_referenced=module in self._plan.placement.wrapped
        )
        return [use_rule(url or self._style.url(module, self._file), namespace) + configuration]

    def _convert(self, site: Import) -> None:
        plan, file, target = self._plan, self._file, self._plan.graph.target(site)
        start, end = site.span()
        written = file.text[site.node.start : site.node.end]
        url = written if written[0] in "\"'" else self._style.quoted(site.node.url)
        if os.path.splitext(target.path)[0].endswith(".import"):  # which `@use` would not find
            url = self._style.url(target, file)
        if plan.placement.is_loaded_css(site):
            in_place = [self._load_css(url + self._with_argument(site))]
        elif site.part in self._head:
            in_place = self._rules_of(site, url)
        else:
            self._end_of_head += self._rules_of(site, url)
            in_place = []
            if site in plan.placement.included:
                in_place = [_include(self._namespaces.of(target), self._plan.mixin_name)]
        comments = file.text[start + len("@import") : site.node.start].strip()
        lines = [comments] * bool(comments) + [rule + file.terminator for rule in in_place]
        new = f"\n{file.indent_at(start)}".join(lines)
        self._edits.append(Edit(start, end, [new]) if lines else file.removal(start, end))

    def _rules_of(self, site: Import, url: str) -> list[str]:
        """The rule that an import becomes, and those for the modules that it loads in its turn."""
        plan, target = self._plan, self._plan.graph.target(site)
        if plan.is_dropped(site):
            return []
        hidden, configuration, rules = plan.forwards.get(site), self._configuration(site), []
        if hidden is not None:
            clause = f" hide {', '.join(hidden)}" if hidden else ""
            rules, configuration = [f"@forward {url}{clause}{configuration}"], ""
        if hidden is None or target in self._routes or site in plan.placement.included:
            rules += self._use(target, url, configuration)
        for route in self._routes:
            rules += self._use(route) if self._loader_of(route) is site else []
        return rules

    def _settings(self, site: Import) -> list[Setting]:
        """The variables that configure an import, in the order in which they were set."""
        members = self._plan.graph.members
        order = {m: index for each in members.values() for index, m in enumerate(each.values())}
        settings = {
            each.target.key: each for each in self._plan.names.settings if each.site is site
        }
        return sorted(settings.values(), key=lambda setting: order[setting.value.member])

    def _with_argument(self, site: Import) -> str:
        """The `$with` of `meta.load-css()`, or ""."""
        items = [
            f"{self._style.quoted(each.target.key[1:])}: {self._qualifier.reference(each.value)}"
            for each in self._settings(site)
        ]
        return f", $with: ({', '.join(items)})" if items else ""

    def _configuration(self, site: Import) -> str:
        """The `with` of a `@use` or `@forward`, or ""."""
        items = [self._item(setting) for setting in self._settings(site)]
        if not items:
            return ""
        line = f" with ({', '.join(item for _, item, _ in items)})"
        is_short = len(items) == 1 and len(line) + len(site.node.url) < _WIDTH and "\n" not in line
        if self._file.is_indented or (is_short and not items[0][0] and not items[0][2]):
            return line
        text = "".join(f"{above}{item},{after}\n" for above, item, after in items)
        return f" with (\n{indented(text, self._style.indent(self._file))})"

    def _item(self, setting: Setting) -> tuple[str, str, str]:
        """The comments above one variable of a `with`, the variable, and the comment after it."""
        file, part = self._file, self._only_declaration(setting)
        name = self._qualifier.renamed.get(setting.target, setting.target.key)
        if part is None or not isinstance(node := part.node, s.Assignment):
            return "", f"{name}: {self._qualifier.reference(setting.value)}", ""
        value = edited(file, self._edits, node.value.start, node.value.end)
        if isinstance(node.value, e.ListExpression) and node.value.separator == COMMA:
            value = value if node.value.bracketed else f"({value})"
        # The comment above the first variable may be the file's, or that of all the variables.
        is_first = part is next(p for p in self._head if isinstance(p.node, s.Assignment))
        start = node.start if is_first else part.start
        after = file.text[node.value.end : part.end].strip().removeprefix(";").rstrip()
        self._edits.append(file.removal(start, part.end))
        return file.text[start : node.start].lstrip(), f"{name}: {value}", after

    def _only_declaration(self, setting: Setting) -> Part | None:
        """The statement that can move into the `with`, as nothing else names its variable."""
        member, names = setting.value.member, self._plan.names
        mentions = {each.mention for each in names.bindings if names.home(each.member) is member}
        others = [mention for mention in mentions if mention.node is not setting.site.node]
        if member.file is not self._file or len(others) != 1 or others[0].role is not Role.DECLARE:
            return None
        node, part = others[0].node, self._file.part_at.get(others[0].start)
        if part not in self._head or part is None or not isinstance(node, s.Assignment):
            return None
        return (
            None
            if node.is_default or node.is_global or self._has_inner_comment(part, node)
            else part
        )

    def _has_inner_comment(self, part: Part, node: s.Assignment) -> bool:
        """Whether a declaration has a comment for which a `with` has no place."""
        file = self._file
        if file.is_indented:
            return bool(file.comments(part.start, part.end))
        has_comment_before_semicolon = file.text[node.value.end : part.end].lstrip().startswith("/")
        return has_comment_before_semicolon or bool(file.comments(node.start, node.value.start))

    def _load_css(self, arguments: str) -> str:
        if self._meta is None:
            self._meta = self._namespaces.reserve("meta", "sass-meta")
            self._top.insert(0, use_rule(self._style.quoted("sass:meta"), self._meta))
        return _include(self._meta, f"load-css({arguments})")

    def _replays(self) -> list[str]:
        """While this file was imported, each of its `@use` rules wrote the module's CSS again."""
        lines: list[str] = []
        for part in self._file.parts:
            if part in self._plan.graph.rewriting_uses and isinstance(part.node, LOAD_RULES):
                url = self._style.quoted(part.node.url)
                lines.append(self._load_css(url))
                self._note(
                    f"the CSS of {url} has been in the output twice, and meta.load-css() keeps "
                    "it so. You can most likely delete that line"
                )
        return lines

    def _silence_lost_comments(self) -> None:
        file = self._file
        for part in file.parts:
            if part in self._plan.graph.lost_comments and part.node is not None:
                start, end = part.node.start, part.node.end
                comment = file.text[start:end]
                new = re.sub(r"(?m)^ ?(?=.)", "//", re.sub(r"\*/\s*\Z", "", comment[2:]).rstrip())
                new = re.sub(r"(?m)^//\*(?!\*)", "//", new)
                ends_line = file.text.startswith("\n", end)
                self._edits.append(Edit(start, end, [new if ends_line else new + "\n"]))
                self._note("a comment that @import left out of the CSS is now a silent one")

    def _repeat_extensions(self) -> None:
        file = self._file
        text = repeated_extensions(file, self._plan, self._style, self._change)
        body = file.parts[len(self._head) :]
        if text and body:
            self._edits.append(file.insertion(max(body[0].start, file.top()), text + "\n"))
        elif text:
            self._edits.append(file.insertion(len(file.text), "\n" + text))
        self._edits += stand_in_edits(file, self._plan)

    def _add_rules(self, replays: list[str]) -> None:
        """Inserts the new rules at the top and at the end of the head.

        The rule for a later import follows the loads, settings and comments that must run first.
        """
        file, plan, head = self._file, self._plan, self._head
        later = [site for site in self._sites if site.part not in head]
        leaders: list[type] = [s.SassImport, *LOAD_RULES]
        if any(site in plan.configured for site in later):
            leaders.append(s.Assignment)
        if any(plan.placement.writes_when_used(plan.graph.target(site)) for site in later):
            leaders.append(s.Comment)
        top = file.top() if self._wrapper is None else min(file.top(), self._wrapper.start)
        end = max([top, *(part.end for part in head if type(part.node) in leaders)])
        body = file.parts[len(head) :]
        if end > top and self._wrapper is None and body and (site := body[0].site()) in later:
            end = file.line_start(site.span()[0]) if site and file.starts_line(site) else end
        if end == top:
            self._top, self._end_of_head = self._top + self._end_of_head, []
        if self._end_of_head or (replays and end > top):
            self._edits.insert(0, file.rules_at(end, self._end_of_head, replays))
        if self._top or (replays and end == top):
            adjoins = any(s.span()[0] == top and s.part in head for s in self._sites)
            includes = replays if end == top else []
            self._edits.insert(0, file.rules_at(top, self._top, includes, adjoins=adjoins))


def _include(namespace: str, mixin: str) -> str:
    return f"@include {namespace}.{mixin}" if namespace else f"@include {mixin}"
