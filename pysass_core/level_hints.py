"""Adds to an error what another language level would make of the stylesheets.

Sass 2 rejects little of Sass 1 outright. More often `$a / $b` or `darken()` quietly gives another
value, and the error comes somewhere else. So the only sure way to know is to compile again.
"""

from __future__ import annotations

from copy import copy

from pysass_core.evaluate.runtime import OutOfSteps
from pysass_core.source.errors import Diagnostic, Location, SassError
from pysass_core.source.levels import FIX_HINT, LEVELS, SASS_1, Level, dependency_hint
from pysass_core.source.reporter import WarningPolicy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from pysass_core.options import Options

# Thousands of calls and turns of loops. At the wrong level, a loop may never end.
_STEP_BUDGET: Final = 1_000
_CAUSES_SHOWN: Final = 3


def add_level_hint(
    error: SassError, options: Options, foreign: set[str], compile_with: Callable[[Options], object]
) -> None:
    """`foreign` has the paths and URLs of the dependencies that were read before the error."""
    error.message = _Inquiry(error, options, foreign, compile_with).message()
    error.args = (error.message, *error.args[1:])


class _Inquiry:
    """The search for a hint, which compiles the entry again at other levels."""

    def __init__(
        self,
        error: SassError,
        options: Options,
        foreign: set[str],
        compile_with: Callable[[Options], object],
    ) -> None:
        self._error = error
        self._options = options
        self._foreign = foreign
        self._compile_with = compile_with

    def message(self) -> str:
        """The error's message, with a hint if there is one to give."""
        message, place = self._error.message, self._error.location
        if place is None:
            return message
        in_dependency = _source(place) in self._foreign
        if FIX_HINT in message:  # it already says that Sass 1 allows this
            return message.replace(FIX_HINT, dependency_hint(SASS_1)) if in_dependency else message
        hint = self._for_dependencies(in_dependency) or self._for_own_files()
        return f"{message}\n\n{hint}" if hint else message

    def _for_dependencies(self, in_dependency: bool) -> str:
        options = self._options
        for other in LEVELS.values():
            if other is options.dependency_level or not self._foreign:
                continue
            if other.errors < options.dependency_level.errors:
                if self._gets_further(self._attempt(options.level, other, [])):
                    return dependency_hint(other)
            # Few errors are a sign of a stricter level, so this must cost nobody a second call of
            # their Python code, and must cure everything.
            elif in_dependency and not (options.functions or options.importers):
                if not options.warnings.fatal and self._attempt(options.level, other, []) is None:
                    return dependency_hint(other)
        return ""

    def _for_own_files(self) -> str:
        level = self._options.level
        warnings: list[Diagnostic] = []
        if not level.errors:
            return ""
        if not self._gets_further(self._attempt(SASS_1, self._options.dependency_level, warnings)):
            return ""
        causes = [f"{each.location}: {each.message}" for each in self._likely_causes(warnings)]
        opening = "Sass 1 allows this" + (", and says:" if causes else ".")
        return "\n\n".join([opening, *causes, FIX_HINT])

    def _likely_causes(self, warnings: list[Diagnostic]) -> list[Diagnostic]:
        """Of Sass 1's warnings, those on the error's own lines, or else the nearest above them."""
        places = _outermost_first(self._error)
        ranked: list[tuple[float, Diagnostic]] = []
        for warning in warnings:
            at = warning.location
            if (
                at
                and _source(at) not in self._foreign
                and self._options.level.has_ended(warning.id)
            ):
                gaps = [each.line - at.line for each in places if _source(each) == _source(at)]
                ranked.append((min([gap for gap in gaps if gap >= 0] + [float("inf")]), warning))
        ranked.sort(key=lambda pair: pair[0])
        on_the_line = [warning for gap, warning in ranked if gap == 0]
        return (on_the_line or [warning for _, warning in ranked])[:_CAUSES_SHOWN]

    def _attempt(
        self, level: Level, dependency_level: Level, warnings: list[Diagnostic]
    ) -> SassError | None:
        """The error at these levels, if there is one."""
        options = copy(self._options)
        options.level, options.dependency_level = level, dependency_level
        policy = options.warnings
        fatal = frozenset([id for id in policy.fatal if not self._options.level.has_ended(id)])
        options.warnings = WarningPolicy(False, True, True, frozenset(), fatal, policy.future)
        options.on_warning = warnings.append
        options.step_budget = _STEP_BUDGET
        try:
            self._compile_with(options)
        except SassError as error:
            return error
        except (OutOfSteps, MemoryError, RecursionError):
            return self._error
        return None

    def _gets_further(self, other: SassError | None) -> bool:
        """A stylesheet may have a second fault. Both traces start in the entry."""
        if other is None:
            return True
        traces = _outermost_first(self._error), _outermost_first(other)
        for ours, theirs in zip(*traces, strict=False):
            if _source(ours) != _source(theirs) or ours.line != theirs.line:
                return _source(ours) == _source(theirs) and theirs.line > ours.line
        return False


def _outermost_first(error: SassError) -> list[Location]:
    places = [frame.location for frame in reversed(error.trace)]
    return places or ([] if error.location is None else [error.location])


def _source(location: Location) -> str:
    return location._path or location._url or ""
