"""Functions and mixins that a stylesheet defines, and how a body runs."""

from __future__ import annotations

from pysass_core.evaluate.binding import check_keywords_read
from pysass_core.evaluate.call_cache import REVIEW_INTERVAL, CallCache, invalidate
from pysass_core.evaluate.runtime import UNSET, Body, Content, Runtime, Site, Unit
from pysass_core.evaluate.scope import FUNCTION, MIXIN, Dependent
from pysass_core.process.stack import NoThreadError, on_fresh_stack, require_large_stack
from pysass_core.source.limits import MAX_CALL_DEPTH
from pysass_core.syntax.tree.statements import CallableRule
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Defined(Dependent):
    """A function or mixin written in Sass. Its body is lowered when it is first called.

    `is_value` says that `sass:meta` has handed it out, so that a stylesheet could tell it from a
    second definition by the same rule. `definer` is whatever is skipping that second definition.
    """

    __slots__ = ("rule", "home", "body", "is_value", "definer")

    def __init__(self, rule: CallableRule, home: Unit) -> None:
        self.name = rule.name
        self.rule = rule
        self.home = home
        self.body: Body | None = None
        self.is_value = False
        self.definer: Dependent | None = None
        if home.runtime.history is not None:
            home.runtime.history.callables.append(self)

    def become_value(self) -> None:
        self.is_value = True
        if self.definer is not None:
            self.definer.reset()

    def lower(self, cache: CallCache | None) -> Body:
        unit = self.home.called(self.name + "()")
        unit.owner = self
        unit.cache = cache
        unit.in_mixin = cache is None
        body = self.body = unit.runtime.lower_callable(self.rule, unit)
        return body

    def reset(self) -> None:
        self.body = None

    def drop_caches(self) -> None:
        """Lets go of all that may come from after a checkpoint."""
        self.body = None
        self.definer = None


class Function(Defined):
    """A function written in Sass, with the cache of its results."""

    __slots__ = ("cache", "runtime")

    def __init__(self, rule: CallableRule, home: Unit) -> None:
        super().__init__(rule, home)
        self.cache = CallCache()
        self.runtime = home.runtime

    def reset(self) -> None:
        self.body = None
        invalidate({self.cache})

    def drop_caches(self) -> None:
        super().drop_caches()
        self.cache = CallCache()

    def add_caller(self, unit: Unit) -> None:
        if unit.cache is not None:
            self.cache.callers.add(unit.cache)

    def call(self, values: list[Value], site: Site) -> Value:
        """`values` are those of the parameters, or of the first few. They become the frame."""
        cache, runtime = self.cache, self.runtime
        key: object = None
        if cache.is_on and runtime.caches_calls:
            if len(values) == 1:
                key = values[0].exact_key()
            elif len(values) == 2:
                key = (values[0].exact_key(), values[1].exact_key())
            else:
                key = tuple([value.exact_key() for value in values])
            result = cache.results.get(key)
            if result is not None:
                cache.hits += 1
                return result
            cache.misses += 1
            if cache.misses % REVIEW_INTERVAL == 0:
                cache.review()
        cache.is_live = True
        body = self.body
        if body is None:
            body = self.lower(cache)
        effects = runtime.effects
        values += body.blank[len(values) :]
        result = run_body(body, values, site, runtime)
        if result is None:
            raise Site(self.home, self.rule.start, self.rule.end).error(
                f"The function {self.name}() ended without reaching a @return."
            )
        if key is not None and effects == runtime.effects:
            cache.results[key] = result
        return result

    def call_bound(self, values: list[Value], site: Site) -> Value:
        """As `call`, for values that may end in those of a rest parameter."""
        parameters = self.rule.parameters
        if not parameters.rest:
            return self.call(values, site)
        rest = values[-1]
        result = self.call(values, site)
        check_keywords_read(rest, parameters, self.name, site)
        return result


class Mixin(Defined):
    """A mixin written in Sass."""

    __slots__ = ()

    def include(self, values: list[Value], content: Content | None, site: Site) -> None:
        rule, runtime = self.rule, self.home.runtime
        if content is not None and not rule.has_content:
            raise site.error(f"The mixin {self.name} has no @content, so it takes no block.")
        body = self.body
        if body is None:
            body = self.lower(None)
        rest = values[-1] if rule.parameters.rest else UNSET
        values += body.blank[len(values) :]
        outer, runtime.content = runtime.content, content
        run_body(body, values, site, runtime)
        runtime.content = outer
        if rest is not UNSET:
            check_keywords_read(rest, rule.parameters, self.name, site)


def define(rule: CallableRule, unit: Unit) -> None:
    """Runs a `@function` or `@mixin` rule. Running it again keeps what has been lowered."""
    scope, is_function = unit.environment.scope, rule.kind == "function"
    key = (FUNCTION if is_function else MIXIN) + rule.name
    old = scope.members.get(key)
    if old is not None and isinstance(old, Defined) and old.rule is rule:
        if old.home.environment is unit.environment and not old.is_value:
            return
    scope.define(key, Function(rule, unit) if is_function else Mixin(rule, unit))


def save_callables(callables: list[Defined]) -> Callable[[], None]:
    """Gives a function that puts back this list, and what its functions and mixins can reach.

    They keep alive the `Uses` of an imported file that has ended. One that has become a value also
    keeps the scopes of the blocks around it.
    """
    saved = callables.copy()
    parts = [uses.save() for uses in {each.home.environment.uses for each in callables}]
    for scope in {each.home.environment.scope for each in callables if each.is_value}:
        while scope.parent is not None:
            parts.append(scope.save())
            scope = scope.parent

    def restore() -> None:
        callables[:] = saved
        for each in callables:
            each.drop_caches()
        for restore_part in parts:
            restore_part()

    return restore


def run_body(body: Body, frame: list[Value], site: Site, runtime: Runtime) -> Value | None:
    """Runs a body as a call from `site`. An error ends the compilation, so nothing is undone."""
    depth, stack = runtime.depth, runtime.stack
    if depth > runtime.stretch or len(stack) >= MAX_CALL_DEPTH:
        return _DeepCall(body, frame, site).run()
    runtime.countdown -= 1
    if runtime.countdown < 0:
        runtime.check_interrupt()
    runtime.depth = depth + body.height
    stack.append(site)
    for slot, default in body.defaults:
        if frame[slot] is UNSET:
            frame[slot] = default.run(frame)
    result: Value | None = None
    for step in body.steps:
        result = step.run(frame)
        if result is not None:
            break
    stack.pop()
    runtime.depth = depth
    return result


class _DeepCall:
    """A call that continues on another thread's stack."""

    def __init__(self, body: Body, frame: list[Value], site: Site) -> None:
        self.body = body
        self.frame = frame
        self.site = site
        self.runtime = site.unit.runtime

    def run(self) -> Value | None:
        runtime = self.runtime
        if len(runtime.stack) >= MAX_CALL_DEPTH:
            raise self.site.error(
                f"Calls are nested more than {MAX_CALL_DEPTH:,} deep. Does the recursion end?"
            )
        depth, runtime.depth = runtime.depth, 0
        try:
            result = on_fresh_stack(self._work)
        except NoThreadError:
            require_large_stack()  # on which a stretch is longer
            raise self.site.error("Calls are nested too deep to go on without a new thread.")
        runtime.depth = depth
        return result

    def _work(self) -> Value | None:
        return run_body(self.body, self.frame, self.site, self.runtime)
