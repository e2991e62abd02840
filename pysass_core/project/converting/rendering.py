"""Writes a plan out: the `@use` and `@forward` rules, the namespaces and the mixins."""

from __future__ import annotations

import re

from pysass_core.evaluate.scope import VARIABLE, describe_key
from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import LOAD_RULES, File, Import, Part
from pysass_core.project.converting.graph import Binding, Member, Setting
from pysass_core.project.converting.mentions import Mention, Role
from pysass_core.project.converting.needs import Need, namespace_owner
from pysass_core.project.converting.plan import Namespaces, Plan, use_rule
from pysass_core.project.converting.wrapping import Wrapper, edited
from pysass_core.project.fixing.edits import Edit
from pysass_core.syntax.identifiers import is_name_char
from pysass_core.syntax.tree import expressions as e
from pysass_core.syntax.tree import statements as s
from pysass_core.values.value import COMMA

_NAME = re.compile(r"\$?(?:[\w-]|[^\x00-\x7f]|\\.)+")
_GLOBAL_FLAG = re.compile(r"(?:\s*!\s*default)?(\s*!\s*global)")
_WIDTH = 100


class Renderer:
    """Makes the `change` that carries out a plan."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.change = Change()
        files = [file for file in plan.graph.files() if file.is_own]
        self.namespaces = {file: Namespaces(file, plan) for file in files}
        # The modules that each file uses for its names and its extensions, with the first mention.
        self.routes: dict[File, dict[File, int]] = {file: {} for file in files}
        self._route_of: dict[Mention, File] = {}
        for need in sorted(plan.needs, key=lambda need: need.home.is_own):
            self._add_route(need)
        self.renamed = self._public_names()
        values = {setting.value.mention for setting in plan.names.settings}
        for binding in {each.mention: each for each in plan.names.bindings}.values():
            if binding.visit.file.is_own and binding.mention not in values:
                self.change.edit(binding.visit.file, *self._mention_edits(binding))
        for file in files:
            edits = self.change.edits.get(file, [])
            self.change.edits[file] = _FileRenderer(file, self, edits).edits()
        self.change.edits = {file: edits for file, edits in self.change.edits.items() if edits}

    def _add_route(self, need: Need) -> None:
        route, user = self.plan.route(need), need.user()
        offset = len(user.text)
        if need.mention is not None:
            route = self._route_of.setdefault(need.mention, route)
            self.namespaces[user].of(route)  # the modules that are named get the best names
            is_called = any(need.mention in part.body for part in user.parts)
            offset = need.mention.start if need.visit.file is user and not is_called else offset
        self.routes[user][route] = min(offset, self.routes[user].get(route, offset))

    def _public_names(self) -> dict[Member, str]:
        """New keys for the private members that other modules use."""
        names, renamed = self.plan.names, {}
        private = [names.home(b.member) for b in names.bindings if names.foreign_home(b)]
        private += [setting.target for setting in names.settings if setting.target.file.is_own]
        for member in private:
            if member.key[1] == "-" and member not in renamed:
                name = member.key[1:].lstrip("-")
                while not name[:1].isalpha() or _has_word(member.file.text, name):
                    name = f"{member.file.name()}-{name}"
                renamed[member] = member.key[0] + name
                note = f"its private {describe_key(member.key)} is now {name}, as others use it"
                self.change.note(member.file.path, note)
        return renamed

    def namespace_of(self, binding: Binding) -> str:
        route = self._route_of.get(binding.mention)
        return self.namespaces[namespace_owner(binding.visit).file].of(route) if route else ""

    def new_name(self, binding: Binding, written: str) -> str:
        """A name as it is to be written, with its `$` but with no namespace."""
        key = self.renamed.get(self.plan.names.home(binding.member))
        return written if key is None else key if key[0] == VARIABLE else key[1:]

    def _mention_edits(self, binding: Binding) -> list[Edit]:
        mention, text, namespace = (
            binding.mention,
            binding.visit.file.text,
            self.namespace_of(binding),
        )
        if mention.role is Role.LOOK_UP:
            return self._lookup_edits(binding, namespace)
        match = _NAME.match(text, mention.start)
        assert match is not None
        new = (namespace and namespace + ".") + self.new_name(binding, match[0])
        if new == match[0]:
            return []
        # `-$a` must not become `-ns.$a`, which has the namespace `-ns`.
        before = text[mention.start - 1 : mention.start]
        if namespace and isinstance(mention.node, e.Variable) and before and is_name_char(before):
            new = f"({new})" if before == "-" else new
        edits = [Edit(mention.start, match.end(), [new])]
        if namespace and isinstance(mention.node, s.Assignment):
            if flag := _GLOBAL_FLAG.match(text, mention.node.value.end):
                edits.append(Edit(*flag.span(1), []))
        return edits

    def _lookup_edits(self, binding: Binding, namespace: str) -> list[Edit]:
        """`mixin-exists("m")` becomes `mixin-exists("m", $module: "ns")`."""
        call, text = binding.mention.node, binding.visit.file.text
        assert isinstance(call, e.FunctionCall)
        (name,) = [*call.arguments.positional, *(call.arguments.named or {}).values()]
        written = text[name.start : name.end]
        new = self.new_name(binding, "").removeprefix(VARIABLE)
        new = (f'"{new}"' if new else written) + (namespace and f', $module: "{namespace}"')
        edits = [] if new == written else [Edit(name.start, name.end, [new])]
        if namespace and call.name.replace("_", "-") == "variable-exists":
            start = text.index(call.name, call.start)
            edits.append(Edit(start, start + len(call.name), ["global-variable-exists"]))
        return edits


class _FileRenderer:
    """Adds the rules of one file to the edits of its names.

    A `@use` may only follow variables and comments, which with it make up the file's *head*. An
    import in the head is rewritten in its place; the rule for any other goes to the head's end.
    """

    def __init__(self, file: File, renderer: Renderer, edits: list[Edit]) -> None:
        self._file = file
        self._renderer = renderer
        self._plan = plan = renderer.plan
        self._edits = edits
        self._namespaces = renderer.namespaces[file]
        self._sites = [site for site in file.imports if site in plan.graph.converted]
        self._wrapper = Wrapper(file, plan) if file in plan.placement.wrapped else None
        self._head = self._find_head()
        self._routes = renderer.routes[file]
        self._used = set(self._namespaces.existing)
        self._top: list[str] = []
        self._end_of_head: list[str] = []

    def _find_head(self) -> list[Part]:
        head: list[Part] = []
        for part in self._file.parts:
            is_load = (
                part.site() in self._sites and part.site() not in self._plan.placement.included
            )
            if not (part.may_precede_use() or is_load):
                break
            if self._wrapper is not None and part is self._wrapper.parts[0]:
                break
            head.append(part)
        return head

    def edits(self) -> list[Edit]:
        plan, file = self._plan, self._file
        for owner, rule in plan.borrowed_rules(file):
            target = plan.graph.visits_of(file)[0].entry.trace.targets.get((owner, rule.start))
            url = plan.url(target, file) if target else f'"{rule.url}"'
            self._top.append(use_rule(url, rule.namespace))
        for route in self._sorted_routes():
            if self._loader_of(route) is None:
                self._top += self._use(route)
        for site in self._sites:
            self._convert(site)
        self._add_rules(self._replays())
        self._silence_lost_comments()
        repeats = self._repeated_extensions()
        if self._wrapper is not None:
            note = f"its CSS is now the mixin {plan.mixin_name(file)}, since "
            self._renderer.change.note(file.path, note + plan.placement.wrapped[file])
            return self._wrapper.edits(self._edits)
        return self._edits + repeats

    def _sorted_routes(self) -> list[File]:
        """In the order in which the entries load them."""
        order = {file: index for index, file in enumerate(self._plan.graph.files())}
        return sorted(self._routes, key=order.__getitem__)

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
        url = url or self._plan.url(module, self._file)
        return [use_rule(url, self._namespaces.of(module)) + configuration]

    def _convert(self, site: Import) -> None:
        plan, file, target = self._plan, self._file, self._plan.graph.target(site)
        start, end = site.span()
        rules = [] if plan.placement.is_loaded_css(site) else self._rules_of(site)
        in_place = rules if site.part in self._head else []
        self._end_of_head += [] if in_place else rules
        if plan.placement.is_loaded_css(site):
            in_place = [f"@include {self._meta()}.load-css({site.quoted_url()})"]
        elif site in plan.placement.included:
            in_place = [f"@include {self._namespaces.of(target)}.{plan.mixin_name(target)}"]
        comments = file.text[start + len("@import") : site.node.start].strip()
        lines = [comments] * bool(comments) + [rule + file.terminator for rule in in_place]
        new = f"\n{file.indent_at(start)}".join(lines)
        self._edits.append(Edit(start, end, [new]) if lines else file.removal(start, end))

    def _rules_of(self, site: Import) -> list[str]:
        """The rule that an import becomes, and those for the modules that it loads in its turn."""
        plan, target, url = self._plan, self._plan.graph.target(site), site.quoted_url()
        if plan.is_dropped(site):
            return []
        if target.path.rpartition(".")[0].endswith(".import"):
            url = plan.url(target, self._file)
        forward, configuration, rules = plan.forwards.get(site), self._configuration(site), []
        if forward is not None:
            hidden = f" hide {', '.join(forward.hidden)}" if forward.hidden else ""
            rules, configuration = [f"@forward {url}{hidden}{configuration}"], ""
        if forward is None or target in self._routes or site in plan.placement.included:
            rules += self._use(target, url, configuration)
        for route in self._sorted_routes():
            rules += self._use(route) if self._loader_of(route) is site else []
        return rules

    def _configuration(self, site: Import) -> str:
        settings = {s.target.key: s for s in self._plan.names.settings if s.site is site}
        order = sorted(settings.values(), key=self._declared_at)
        items = [self._item(setting) for setting in order]
        if not items:
            return ""
        line = f" with ({', '.join(item for item, _, _ in items)})"
        has_comments = any(above or after for _, above, after in items)
        is_short = len(items) == 1 and len(line) + len(site.node.url) < _WIDTH and "\n" not in line
        if self._file.is_indented or (is_short and not has_comments):
            return line
        text = "".join(f"{above}{item},{after}\n" for item, above, after in items)
        return " with (\n" + re.sub(r"(?m)^(?=.)", self._file.indent_unit(), text) + ")"

    def _declared_at(self, setting: Setting) -> tuple[str, int]:
        member = setting.value.member
        return member.file.path, list(self._plan.graph.members[member.file]).index(member.key)

    def _item(self, setting: Setting) -> tuple[str, str, str]:
        """One variable of a `with`, and the comments above it and after it."""
        renderer, key, part = self._renderer, setting.target.key, self._only_declaration(setting)
        name = renderer.renamed.get(setting.target, key)
        if part is None or not isinstance(node := part.node, s.Assignment):
            namespace = renderer.namespace_of(setting.value)
            value = (namespace and namespace + ".") + renderer.new_name(setting.value, key)
            return f"{name}: {value}", "", ""
        file, value_node = self._file, node.value
        value = edited(file, self._edits, value_node.start, value_node.end)
        if isinstance(value_node, e.ListExpression) and value_node.separator == COMMA:
            value = value if value_node.bracketed else f"({value})"
        start = part.start if part is not self._first_variable() else node.start
        after = file.text[value_node.end : part.end].strip().removeprefix(";").rstrip()
        self._edits.append(file.removal(start, part.end))
        return f"{name}: {value}", file.text[start : node.start].lstrip(), after

    def _first_variable(self) -> Part:
        return next(part for part in self._head if isinstance(part.node, s.Assignment))

    def _only_declaration(self, setting: Setting) -> Part | None:
        """The statement that can move into the `with`, as nothing else names its variable."""
        member, names = setting.value.member, self._plan.names
        if member.file is not self._file or names.home(member) is not member:
            return None
        others = {
            (binding.mention.start, binding.mention.role)
            for binding in names.bindings
            if names.home(binding.member) is member
            and binding.mention.node is not setting.site.node
        }
        for part in self._head:
            node = part.node
            if isinstance(node, s.Assignment) and others == {(node.start, Role.DECLARE)}:
                has_comments = "//" in self._file.text[part.start : part.end]
                is_plain = not (node.is_default or node.is_global)
                return part if is_plain and not (self._file.is_indented and has_comments) else None
        return None

    def _meta(self) -> str:
        namespaces = self._namespaces
        if not namespaces.meta:
            namespaces.meta = namespaces.reserve(["meta", "sass-meta"])
            self._top.insert(0, use_rule('"sass:meta"', namespaces.meta))
        return namespaces.meta

    def _replays(self) -> list[str]:
        """While this file was imported, each of its `@use` rules wrote the module's CSS again."""
        lines: list[str] = []
        for part in self._file.parts:
            if part in self._plan.graph.rewriting_uses and isinstance(part.node, LOAD_RULES):
                url = f'"{part.node.url}"'
                lines.append(f"@include {self._meta()}.load-css({url})")
                note = f"loads {url} with meta.load-css(), as its CSS has been in the output twice"
                self._renderer.change.note(self._file.path, note + ". You can likely drop that")
        return lines

    def _silence_lost_comments(self) -> None:
        file = self._file
        for part in file.parts:
            if part in self._plan.graph.lost_comments and part.node is not None:
                start, end = part.node.start, part.node.end
                lines = file.text[start:end].split("\n")
                new = "\n".join(("// " + line).rstrip() for line in lines)
                ends_line = file.text[end : end + 1] == "\n" or new.endswith("\n")
                self._edits.append(Edit(start, end, [new if ends_line else new + "\n"]))
                note = "a comment that @import left out of the CSS is now a silent one"
                self._renderer.change.note(file.path, note)

    def _add_rules(self, replays: list[str]) -> None:
        file, plan, head = self._file, self._plan, self._head
        later = [site for site in self._sites if site.part not in head]
        follows = [s.SassImport, *LOAD_RULES]
        if any(site in plan.configured for site in later):
            follows.append(s.Assignment)
        if any(plan.placement.writes_when_used(plan.graph.target(site)) for site in later):
            follows.append(s.Comment)
        limit = file.parts[len(head)].start if len(head) < len(file.parts) else len(file.text)
        top = file.top() if self._wrapper is None else min(file.top(), limit)
        end = max([top, *(part.end for part in head if type(part.node) in follows)])
        if end == top:
            self._top, self._end_of_head = self._top + self._end_of_head, []
        self._insert(top, self._top, replays if end == top else [])
        self._insert(end, self._end_of_head, replays if end > top else [])

    def _insert(self, offset: int, rules: list[str], includes: list[str]) -> None:
        """Adds rules, and keeps a blank line between them and whatever is not a load rule."""
        file = self._file
        blocks = [[line + file.terminator for line in lines] for lines in (rules, includes)]
        text = "\n".join("\n".join(lines) + "\n" for lines in blocks if lines)
        following = next((part for part in self._head if part.start == offset), None)
        is_load = following is not None and isinstance(following.node, (s.SassImport, *LOAD_RULES))
        if text and not (file.text.startswith("\n", offset) or offset == len(file.text)):
            text += "" if is_load and not file.text.startswith("//", offset) else "\n"
        if text:
            self._edits.insert(0, file.insertion(offset, text))

    def _repeated_extensions(self) -> list[Edit]:
        file, plan = self._file, self._plan
        repeats = plan.placement.repeats.get(file)
        if not repeats:
            return []
        text = ""
        for origin in dict.fromkeys(repeats.values()):
            text += f"// The @extend rules of {origin.name()} do not reach this module.\n"
            for extension in (each for each in repeats if repeats[each] is origin):
                rule = f"\n{file.indent_unit()}@extend {extension.target}"
                text += extension.selector + (
                    f"{rule}\n" if file.is_indented else f" {{{rule};\n}}\n"
                )
                note = f"repeats an @extend of {extension.target} from {origin}"
                self._renderer.change.note(file.path, note)
            text += "\n"
        body = file.parts[len(self._head) :]
        return [file.insertion(max(body[0].start, file.top()) if body else len(file.text), text)]


def _has_word(text: str, name: str) -> bool:
    """Whether a text names a variable, function or mixin like this."""
    word = re.escape(name).replace(r"\-", "[-_]")
    return bool(
        re.search(rf"(\$|@include\s+|@mixin\s+|[=+]){word}(?![\w-])|(?<![\w-]){word}\(", text)
    )
