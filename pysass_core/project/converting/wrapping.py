"""Puts the CSS of a file into a mixin. What other files need from it stays outside."""

from __future__ import annotations

import re

from pysass_core.evaluate.scope import VARIABLE
from pysass_core.project.converting.files import LOAD_RULES, File, Part
from pysass_core.project.converting.mentions import CONTROL_RULES, Mention, Role
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.fixing.edits import Edit
from pysass_core.syntax.tree import statements as s


class Wrapper:
    """The mixin of one file. It begins at the offset `start`, after the statements `above`."""

    def __init__(self, file: File, plan: ModulePlan) -> None:
        self._file = file
        self._plan = plan
        # A file that is imported twice may compute other values the second time.
        visits = [v for entry in plan.graph.entries for v in entry.visits if v.file is file]
        is_repeated = any(visit.is_repeat() and not visit.is_idle for visit in visits)
        first = next(
            index
            for index, part in enumerate(file.parts)
            if self._has_css(part) or (is_repeated and _computes_values(part))
        )
        self.above, self._parts = file.parts[:first], file.parts[first:]
        self.start, node = self._parts[0].start, self._parts[0].node
        if node is not None and self.start < file.top() <= node.start:  # it has the file's heading
            self.start = file.top()

    def _has_css(self, part: Part) -> bool:
        return part.site() in self._plan.placement.included or self._plan.graph.has_css(part)

    def edits(self, edits: list[Edit], indent: str) -> list[Edit]:
        """The given edits of the file, and the one that wraps the result."""
        file, lifted = self._file, self._lifted()
        edits = edits + self._global_flags(lifted)
        start, end = self.start, self._parts[-1].end
        outside = [edit for edit in edits if edit.end <= start or edit.start >= end]
        inside = [edit for edit in edits if edit not in outside]
        above = self._lifted_text(lifted, inside, start)
        removals = [file.removal(max(part.start, start), part.end) for part in lifted]
        body = edited(file, removals + inside, start, end).strip("\n")
        body = indented(body, indent)
        name = self._plan.mixin_name
        mixin = (
            f"@mixin {name}\n{body}\n" if file.is_indented else f"@mixin {name} {{\n{body}\n}}\n"
        )
        end = max([end, *(edit.end for edit in inside)])
        follows_code = self.above and self.above[-1].end == start and file.top() < start
        gap = "\n" if follows_code and not above else ""
        return [*outside, Edit(start, end, [gap + above + mixin])]

    def _lifted_text(self, lifted: list[Part], edits: list[Edit], start: int) -> str:
        """Statements that were together stay together, and others get a blank line between."""
        text = ""
        for previous, part in zip([None, *lifted], lifted, strict=False):
            is_apart = previous is not None and previous.end != part.start
            lines = edited(self._file, edits, max(part.start, start), part.end).rstrip()
            needs_terminator = isinstance(part.node, s.Assignment) and ";" not in lines
            text += "\n" * is_apart + lines + self._file.terminator * needs_terminator + "\n"
        return text and text + "\n"

    def _lifted(self) -> list[Part]:
        """The statements that go above the mixin: definitions, and the variables that they need."""
        names = self._plan.names
        needed = {n.mention.key for n in names.needs if n.home is self._file and n.mention}
        needed |= {mention.key for part in self._file.parts for mention in part.body}
        needed |= {key for keys in self._plan.graph.interfaces.values() for key in keys}
        lifted: set[Part] = set()
        size = -1
        while size < len(lifted):  # what is lifted may need more
            size = len(lifted)
            declared = self._variables(self.above)
            for part in self._parts:
                written = {m.key for m in self._own_writes(part)}
                if self._must_be_lifted(part, written - declared, written & needed):
                    lifted.add(part)
                    needed |= {mention.key for mention in part.mentions()}
                declared |= self._variables([part])
        return [part for part in self._parts if part in lifted]

    def _must_be_lifted(self, part: Part, new: set[str], needed: set[str]) -> bool:
        node = part.node
        if isinstance(node, s.Assignment):
            return bool(new) and (node.is_default or node.is_global or bool(needed))
        if isinstance(node, CONTROL_RULES):
            return bool(needed) and not self._has_css(part)
        return node is None or isinstance(node, (s.CallableRule, *LOAD_RULES))

    def _global_flags(self, lifted: list[Part]) -> list[Edit]:
        """Inside a mixin, it takes `!global` to set one of the module's variables."""
        outer = self._variables(self.above + lifted)
        return [
            Edit(node.end, node.end, [" !global"])
            for part in self._parts
            if part not in lifted
            for mention in self._own_writes(part)
            if isinstance(node := mention.node, s.Assignment)
            if mention.key in outer and not node.is_global
        ]

    def _variables(self, parts: list[Part]) -> set[str]:
        writes = [mention for part in parts for mention in self._own_writes(part)]
        return {mention.key for mention in writes if mention.role is Role.DECLARE}

    def _own_writes(self, part: Part) -> list[Mention]:
        graph, names = self._plan.graph, self._plan.names
        return [
            step
            for step in part.steps
            if isinstance(step, Mention) and step.is_write()
            if step.key[0] == VARIABLE
            if any(names.foreign_home(each) is None for each in graph.bindings.get(step, ()))
        ]


def _computes_values(part: Part) -> bool:
    """True for a control rule, and for an assignment that is no `!default` setting."""
    if isinstance(part.node, s.Assignment):
        return not part.node.is_default
    return isinstance(part.node, CONTROL_RULES)


def edited(file: File, edits: list[Edit], start: int, end: int) -> str:
    """A stretch of a file's text after the edits in it. An edit inside another is left out."""
    text, at = "", start
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end)):
        if at <= edit.start < end or at <= edit.start == edit.end == end:
            text += file.text[at : edit.start] + "".join(map(str, edit.pieces))
            at = edit.end
    return text + file.text[at:end]


def indented(text: str, indent: str) -> str:
    """A line after a backslash continues a string, so it stays as it is."""
    return re.sub(r"(?m)^(?<!\\\n)(?=.)", indent, text)
