"""The state of a running compilation, and the base classes of runnable nodes."""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.evaluate.call_cache import CallCache
from pysass_core.evaluate.scope import FUNCTION, Dependent, Environment, Module, Scope, describe_key
from pysass_core.library.builtin import Builtin, Call
from pysass_core.loading.loader import Loaded
from pysass_core.process.stack import call_host_once, check_interrupt, require_large_stack, stretch
from pysass_core.selector.rule import WrittenSelector
from pysass_core.source.deprecations import URGENT
from pysass_core.source.errors import SassError, ScriptError, TraceFrame, exhausted
from pysass_core.source.file import Span
from pysass_core.source.fixes import Fix
from pysass_core.source.levels import Level
from pysass_core.source.reporter import Reporter
from pysass_core.syntax.tree.statements import CallableRule, Statement
from pysass_core.values.references import Member
from pysass_core.values.style import Style
from pysass_core.values.value import Null, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from random import Random
    from typing import Final

    from pysass_core.css.media import MediaQueries
    from pysass_core.evaluate.history import History

# Fills the slots of variables that have no value yet, and of parameters that were not passed.
UNSET: Final[Value] = Null()


class OutOfSteps(Exception):
    """The compilation has used up its `EvaluatorSettings.step_budget`."""


class EvaluatorSettings:
    """The options that the evaluator reads. `Options.evaluation` makes them.

    `functions` are the user's Python functions. `step_budget`, unless it is 0, is how many
    thousands of calls and turns of loops may run. `url_sites`, unless it is None, is filled with
    the place where each `url()` was written: see `nodes/urls.py`.
    """

    def __init__(
        self,
        style: Style,
        functions: list[Builtin],
        *,
        caches_calls: bool = True,
        step_budget: int = 0,
        url_sites: dict[str, Span] | None = None,
    ) -> None:
        self.style = style
        self.functions = functions
        self.caches_calls = caches_calls
        self.step_budget = step_budget
        self.url_sites = url_sites


class Runtime:
    """The state that all nodes of a compilation share. `Evaluator` supplies the open methods."""

    def __init__(
        self, reporter: Reporter, builder: TreeBuilder, settings: EvaluatorSettings
    ) -> None:
        self.reporter = reporter
        self.findings = reporter.policy.findings
        # Set for a compilation that a later one may resume.
        self.history: History | None = None
        self.builder = builder
        self.style = settings.style
        self.text_style = settings.style.for_text()
        self.url_sites = settings.url_sites
        self.caches_calls = settings.caches_calls
        # The calls that are running, outermost first.
        self.stack: list[Site] = []
        # How deep they have nested Python calls on this thread; see `callables.py`.
        self.depth = 0
        self.stretch = stretch()
        # Counts what a cached call could not repeat: assignments, `@warn`, `&`, `random()`.
        self.effects = 0
        self.content: Content | None = None
        # Calculations are not simplified inside the declaration of a `@supports` condition.
        self.in_supports = False
        self.countdown = 0
        self.step_budget = settings.step_budget
        self.random: Random | None = None if self.findings is None else self.findings.chance
        # What need be worked out only once: texts by their values, and the reverse.
        self.literal_texts: dict[Value, str] = {}
        self.selectors: dict[str, WrittenSelector] = {}
        self.media_queries: dict[str, MediaQueries] = {}

    def save(self) -> Callable[[], None]:
        """Gives a function that puts the state back as it is, between two top-level statements.

        `Evaluator.resume` sets the `reporter`, `history`, `stretch` and `url_sites` of the new
        compilation. `findings`, `style`, `text_style` and `step_budget` are the same as before.
        Only changes in `effects` and `countdown` matter.
        """
        stack, url_sites = self.stack.copy(), dict(self.url_sites or {})
        rest = (self.builder, self.depth, self.content, self.in_supports, self.caches_calls)

        def restore() -> None:
            self.stack = stack.copy()
            self.builder, self.depth, self.content, self.in_supports, self.caches_calls = rest
            if self.url_sites is not None:
                self.url_sites.update(url_sites)
            self.random = None
            self.literal_texts, self.selectors, self.media_queries = {}, {}, {}

        return restore

    def positions(self) -> dict[int, int]:
        """How many statements each running file has begun, by its `RunningFile.load`."""
        raise NotImplementedError

    def run_file(self, file: RunningFile) -> None:
        raise NotImplementedError

    def check_interrupt(self) -> None:
        """Lets Ctrl-C through. Loops and calls do this whenever `countdown` runs out."""
        self.countdown = 1000
        check_interrupt()
        self.step_budget -= 1
        if self.step_budget == 0:
            raise OutOfSteps

    def lower_callable(self, rule: CallableRule, unit: Unit) -> Body:
        raise NotImplementedError

    def run_statements(self, statements: list[Statement], unit: Unit) -> None:
        raise NotImplementedError

    def load_module(self, url: str, values: dict[str, Value], site: Site, name: str) -> Module:
        raise NotImplementedError

    def custom_function(self, name: str) -> Member | None:
        raise NotImplementedError

    def global_function(self, name: str, level: Level) -> Member | None:
        raise NotImplementedError


class RunningFile:
    """A file that the entry has reached by top-level load rules alone, and that may be resumed.

    It has begun `index` of its statements. `finish` does the rest of the rule that loads it,
    and `load` is the number of that rule's question in the history.
    """

    def __init__(self, unit: Unit, finish: Callable[[], None]) -> None:
        self.unit = unit
        self.finish = finish
        self.index = 0
        self.builder = unit.runtime.builder
        self.outer_depth = unit.runtime.depth
        history = unit.runtime.history
        self.load = 0 if history is None else history.latest_load

    def statements(self) -> list[Statement]:
        sheet = self.unit.loaded.stylesheet
        return sheet.children + sheet.implied_globals


class Unit:
    """A stretch of one file that runs under one name in the call stack.

    `owner` is the function, mixin or part of a repeated import that it is in. `cache`, if there is
    one, must be invalidated when anything that the unit reads changes.
    It `is_called` if it is in a function, a mixin or a content block.
    """

    __slots__ = (
        "runtime", "loaded", "file", "environment", "name", "owner", "cache", "is_called",
        "in_mixin",
    )  # fmt: skip

    def __init__(
        self, runtime: Runtime, loaded: Loaded, environment: Environment, name: str
    ) -> None:
        self.runtime = runtime
        self.loaded = loaded
        self.file = loaded.stylesheet.file
        self.environment = environment
        self.name = name
        self.owner: Dependent | None = None
        self.cache: CallCache | None = None
        self.is_called = False
        self.in_mixin = False

    def called(self, name: str) -> Unit:
        """The unit of a function, mixin or content block that is written here."""
        unit = Unit(self.runtime, self.loaded, self.environment, name)
        unit.owner, unit.is_called = self.owner, True
        return unit

    def block(self, scope: Scope) -> Unit:
        outer = self.environment
        environment = Environment(outer.module, scope, outer.uses, is_top_level=False)
        unit = Unit(self.runtime, self.loaded, environment, self.name)
        unit.owner, unit.is_called = self.owner, self.is_called
        return unit

    def find(self, namespace: str, key: str) -> Member | None:
        """Finds a member, and has the owner lowered again if the name comes to mean another."""
        if namespace:
            return self.environment.namespace(namespace).find(key)
        if self.owner is not None:
            self.depend_on(key)
        return self.environment.find(key)

    def global_function(self, name: str) -> Member | None:
        return self.runtime.global_function(name, self.file.level)

    def depend_on(self, key: str) -> None:
        owner = self.owner
        if owner is not None:
            dependents = self.environment.scope.dependents.setdefault(key, [])
            if not dependents or dependents[-1] is not owner:
                dependents.append(owner)

    def report_parse_warnings(self) -> None:
        runtime = self.runtime
        history, runtime.history = runtime.history, None
        for warning in self.loaded.stylesheet.warnings:
            site = Site(self, warning.start, warning.end)
            site.deprecate(warning.id, warning.message, warning.fix)
        runtime.history = history
        if history is not None:
            history.note_parse_warnings(self)

    def blame(self, statement: Statement, fault: BaseException, calls: int) -> SassError:
        """The error for a fault that no node expects, in a statement that ran `calls` deep."""
        if isinstance(fault, RecursionError):
            require_large_stack()
        del self.runtime.stack[calls:]
        site = Site(self, statement.start, statement.end)
        return site.fail(fault if isinstance(fault, ScriptError) else exhausted(fault))

    def undefined(self, namespace: str, key: str, local_keys: list[str]) -> ScriptError:
        from pysass_core.evaluate.undefined import no_such_member, removed_function

        environment, level = self.environment, self.file.level
        if key[0] == FUNCTION and key[1:] in level.removed_functions:
            if not namespace or environment.namespace(namespace).namespace == "meta":
                return removed_function(key[1:], level)
        if namespace:
            known = list(environment.namespace(namespace).members)
        else:
            known = local_keys + environment.visible_keys()
        return no_such_member(describe_key(key), key, namespace, known)


class Site(Call):
    """A place in a running stylesheet, from which errors and warnings can be raised."""

    __slots__ = ("unit", "start", "end")

    def __init__(self, unit: Unit, start: int, end: int) -> None:
        self.unit = unit
        self.start = start
        self.end = end

    def span(self) -> Span:
        return Span(self.unit.file, self.start, self.end)

    def source_text(self) -> str:
        return self.unit.file.text[self.start : self.end]

    def trace(self) -> tuple[TraceFrame, ...]:
        sites = self.unit.runtime.stack + [self]
        return tuple([TraceFrame(s.unit.name, s.span().location()) for s in reversed(sites)])

    def error(self, message: str) -> SassError:
        trace = self.trace()
        return SassError(message, trace[0].location, trace)

    def fail(self, fault: ScriptError) -> SassError:
        """The fault as an error at this place, caused by whatever caused the fault."""
        error = self.error(fault.message)
        error.__cause__ = fault.__cause__
        return error

    def wants(self, deprecation: str) -> bool:
        if deprecation in self.unit.file.level.errors:
            return True
        policy = self.unit.runtime.reporter.policy
        return policy.wants(deprecation) and not (
            policy.quiet_deps and self.unit.loaded.is_dependency and deprecation not in URGENT
        )

    def deprecate(self, deprecation: str, message: str, fix: Fix | None = None) -> None:
        level = self.unit.file.level
        if deprecation in level.errors:
            raise self.error(level.rejection(message))
        if self.wants(deprecation):
            reporter, span = self.unit.runtime.reporter, self.span()
            findings = self.unit.runtime.findings
            history = self.unit.runtime.history
            if history is not None and not reporter.has_seen(message, span):
                history.note_warning(self, deprecation, message)
            if findings is not None:
                findings.add(deprecation, message, span, fix)
            elif reporter.admits(deprecation, message, span):
                in_dependency = self.unit.loaded.is_dependency
                reporter.report(deprecation, message, span, self.trace(), in_dependency)

    def say(self, kind: str, text: str) -> None:
        """Gives the message of a `@warn` or a `@debug`."""
        runtime = self.unit.runtime
        if runtime.history is not None:
            runtime.history.note_warning(self, kind, text)
        in_dependency = self.unit.loaded.is_dependency
        runtime.reporter.report(kind, text, self.span(), self.trace(), in_dependency)

    def note_run(self) -> None:
        findings = self.unit.runtime.findings
        if findings is not None:
            findings.ran.add((self.unit.file, self.start, self.end))

    def chance(self) -> Random:
        self.has_effect()
        runtime = self.unit.runtime
        if runtime.history is not None:
            runtime.history.is_repeatable = False
        if runtime.random is None:
            import os
            from random import Random  # the module's own generator is the host's to seed

            # A compilation that starts again on a large stack must draw the same numbers.
            runtime.random = Random(str(call_host_once(os.urandom, 16)))
        return runtime.random

    def level(self) -> Level:
        return self.unit.file.level

    def text_style(self) -> Style:
        return self.unit.runtime.text_style

    def warn(self, message: str) -> None:
        self.deprecate("warning", message)

    def has_effect(self) -> None:
        self.unit.runtime.effects += 1


class Node(Site):
    """A runnable expression. The `frame` holds the slots of the local variables."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        raise NotImplementedError


class Step(Site):
    """A runnable statement. It returns a value only when a `@return` has been reached."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value | None:
        raise NotImplementedError


class Body:
    """The lowered body of a function, mixin or content block.

    `slots` are those of the parameters; `defaults` has the slot and default of each that has one.
    `blank` is a frame with nothing set. `height` is how deep the nodes nest.
    """

    __slots__ = ("slots", "defaults", "steps", "blank", "height")

    def __init__(
        self, slots: list[int], defaults: list[tuple[int, Node]], steps: list[Step], height: int
    ) -> None:
        self.slots = slots
        self.defaults = defaults
        self.steps = steps
        self.blank: list[Value] = []
        self.height = height


class Content:
    """A block passed to a mixin, with the frame and the content of the place that passed it."""

    __slots__ = ("rule", "body", "frame", "outer")

    def __init__(
        self, rule: CallableRule, body: Body, frame: list[Value], outer: Content | None
    ) -> None:
        self.rule = rule
        self.body = body
        self.frame = frame
        self.outer = outer
