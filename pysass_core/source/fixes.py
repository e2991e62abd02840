"""The edit that a deprecation carries for `--fix`, and the record of those that a compilation met.

A fix is plain data, written beside its warning. `project/fixing/` does all the work with it.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from random import Random
    from typing import Final

    from pysass_core.source.file import SourceFile, Span

# What a fix replaces, and what the holes in its code stand for.
TEXT: Final = "text"  # the `stretch`, or else what the warning marks; `$1`, `$2`: the `parts`
SPELLING: Final = "spelling"  # the text `subject`, where the warning's mark starts or inside it
NAME: Final = "name"  # the name of the call of the function `subject`
CALL: Final = "call"  # that whole call; each argument, by its name in `parameters`
ARGUMENT: Final = "argument"  # the argument `subject` of the marked call; `$value`
OPERATION: Final = "operation"  # the marked operation; `$left` and `$right`
TOP_LEVEL: Final = "top level"  # nothing: the code is a new statement, before the marked one's

# A finding's offsets, id and subject.
Key = tuple[int, int, str, str]


class Fix:
    """The ways to write a place anew, as Sass code that names built-in modules as usual.

    They are tried in order: first those of `if_proven`, which are right for some values and so
    only for code that ran; then those of `always`, which are right for any.
    """

    __slots__ = ("target", "subject", "if_proven", "always", "parameters", "stretch", "parts")

    def __init__(
        self,
        target: str,
        subject: str = "",
        *,
        if_proven: Sequence[str] = (),
        always: Sequence[str] = (),
        parameters: Sequence[str] = (),
        stretch: tuple[int, int] | None = None,
        parts: Sequence[tuple[int, int]] = (),
    ) -> None:
        self.target = target
        self.subject = subject
        self.if_proven = if_proven
        self.always = always
        self.parameters = parameters
        self.stretch = stretch
        self.parts = parts


class Finding:
    """A warning at one place. `codes` are those of its fix that suited every run of the place."""

    def __init__(self, id: str, message: str, start: int, end: int, fix: Fix | None) -> None:
        self.id = id
        self.message = message
        self.start = start
        self.end = end
        self.fix = fix
        self.codes = [] if fix is None else [*fix.if_proven, *fix.always]

    def key(self) -> Key:
        return self.start, self.end, self.id, "" if self.fix is None else self.fix.subject

    def narrow(self, codes: list[str]) -> None:
        self.codes = [code for code in self.codes if code in codes]


class Findings:
    """The warnings that one run collects for `--fix`, in the reporter's place.

    `chance` is a seeded generator, which makes the run repeatable.
    """

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.by_file: dict[SourceFile, dict[Key, Finding]] = {}
        # The calls and slashes that ran, and so have shown whether they are deprecated.
        self.ran: set[tuple[SourceFile, int, int]] = set()
        # For `--modules`. It is called with an event, its subject and the running unit: "start" or
        # "end" and a statement; "extend" and a target; or "look up", and the offset of a call such
        # as `meta.get-function()` with the name that it was given.
        self.tracer: Callable[..., None] | None = None

    def add(self, id: str, message: str, span: Span, fix: Fix | None) -> None:
        finding = Finding(id, message, span.start, span.end, fix)
        in_file = self.by_file.setdefault(span.file, {})
        in_file.setdefault(finding.key(), finding).narrow(finding.codes)
