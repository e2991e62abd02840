"""Decides which warnings reach the user, and which become errors."""

from __future__ import annotations

from pysass_core.source.deprecations import DEPRECATIONS, FUTURE
from pysass_core.source.errors import Diagnostic, SassError, TraceFrame
from pysass_core.source.file import Span
from pysass_core.source.fixes import Findings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

_REPEATS_SHOWN: Final = 5


class WarningPolicy:
    """The options that concern warnings. The three sets hold ids of deprecations."""

    def __init__(
        self,
        quiet: bool,
        quiet_deps: bool,
        verbose: bool,
        silenced: frozenset[str],
        fatal: frozenset[str],
        future: frozenset[str],
    ) -> None:
        self.quiet = quiet
        self.quiet_deps = quiet_deps
        self.verbose = verbose
        self.silenced = silenced
        self.fatal = fatal
        self.future = future
        # Set by `--fix`.
        self.findings: Findings | None = None

    def wants(self, kind: str) -> bool:
        """Whether a warning with this id can have any effect, and so is worth composing."""
        if kind in self.fatal:
            return True
        if self.quiet or kind in self.silenced:
            return False
        return kind in self.future or kind not in DEPRECATIONS or DEPRECATIONS[kind][0] != FUTURE


class Reporter:
    """The warnings of one compilation."""

    def __init__(self, policy: WarningPolicy, deliver: Callable[[Diagnostic], object]) -> None:
        self.policy = policy
        self._deliver = deliver
        self._seen: set[object] = set()
        self._counts: dict[str, int] = {}

    def has_seen(self, message: str, span: Span) -> bool:
        return (message, span.file, span.start, span.end) in self._seen

    def admits(self, kind: str, message: str, span: Span) -> bool:
        """Whether to `report` a compiler's warning: each is given once for a place."""
        policy = self.policy
        key = (message, span.file, span.start, span.end)
        if key in self._seen:
            return False
        self._seen.add(key)
        if policy.verbose or kind in policy.fatal or kind not in DEPRECATIONS:
            return True
        self._counts[kind] = self._counts.get(kind, 0) + 1
        return self._counts[kind] <= _REPEATS_SHOWN

    def report(
        self,
        kind: str,
        message: str,
        span: Span,
        trace: tuple[TraceFrame, ...],
        in_dependency: bool,
    ) -> None:
        if kind in self.policy.fatal:
            note = f"\n\nThis is an error because the deprecation {kind} was made fatal."
            raise SassError(message + note, span.location(), trace)
        self._deliver(Diagnostic(kind, message, span.location(), trace, in_dependency))

    def warn(self, message: str, span: Span) -> None:
        """A warning about the finished CSS, which has no call stack."""
        if self.policy.wants("warning") and self.admits("warning", message, span):
            self.report("warning", message, span, (), in_dependency=False)

    def summarize(self) -> None:
        left_out = sum([max(count - _REPEATS_SHOWN, 0) for count in self._counts.values()])
        if left_out:
            message = (
                f"{left_out} more deprecation warnings of the same kinds were left out. "
                "Turn on verbose to see them all."
            )
            self._deliver(Diagnostic("warning", message, None))
