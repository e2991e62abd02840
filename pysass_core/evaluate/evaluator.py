"""Evaluates an entry stylesheet to a CSS tree.

The statements of a file run one at a time, each lowered just before it runs. Functions, mixins
and modules are defined only between such statements, so lowering can settle what each name
means; a body that outlives a redefinition is lowered again (see `Dependent`).
"""

from __future__ import annotations

from pysass_core.css.builder import TreeBuilder
from pysass_core.css.tree import CssNode
from pysass_core.evaluate.built_in import BuiltInModules
from pysass_core.evaluate.callables import define, save_callables
from pysass_core.evaluate.lowering.expressions import value_of
from pysass_core.evaluate.lowering.statements import StatementLowering, lower_callable
from pysass_core.evaluate.module_css import CombinedCss
from pysass_core.evaluate.modules import Modules
from pysass_core.evaluate.runtime import Body, EvaluatorSettings, RunningFile, Runtime, Site, Unit
from pysass_core.evaluate.scope import VARIABLE, Cell, Environment, Module
from pysass_core.loading.loader import OWN, Loaded, Loader
from pysass_core.process.stack import require_large_stack, stretch
from pysass_core.selector.store import ExtensionStore
from pysass_core.source.errors import ScriptError
from pysass_core.source.file import SourceFile, Span
from pysass_core.source.levels import Level
from pysass_core.source.reporter import Reporter
from pysass_core.syntax.parse import parse_expression, parse_interactive
from pysass_core.syntax.tree.statements import (
    Assignment,
    CallableRule,
    ForwardRule,
    PlainImportRule,
    SassImport,
    Statement,
    Stylesheet,
    UseRule,
)
from pysass_core.values.references import Member
from pysass_core.values.style import EXPANDED
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from pysass_core.evaluate.history import History, Replay


def _alone(file: SourceFile, folder: str = "") -> Loaded:
    return Loaded("-", Stylesheet(file, [], [], []), OWN, folder)


class Evaluator(Runtime):
    """The runtime of one compilation, with the parts that run statements and load modules."""

    def __init__(
        self,
        loader: Loader,
        reporter: Reporter,
        settings: EvaluatorSettings,
        history: History | None = None,
    ) -> None:
        nowhere = TreeBuilder(Span(SourceFile(""), 0, 0), ExtensionStore())
        super().__init__(reporter, nowhere, settings)
        self.history = history
        functions = settings.functions
        if history is not None:
            functions = [history.recorded(function) for function in functions]
        self.built_in = BuiltInModules(functions, reporter.policy.wants("free-interpolation"))
        self.modules = Modules(self, loader, self.built_in)
        self._root = Module("", loader.level)

    def evaluate(self, entry: Loaded, variables: dict[str, Value | str]) -> list[CssNode]:
        presets: dict[str, Value] = {}
        for name, value in variables.items():
            if isinstance(value, str):
                file = SourceFile(
                    value, "scss", None, f"variable {name}", self.modules.loader.level
                )
                value = value_of(parse_expression(file), self.root_unit(_alone(file), Module("")))
            presets[name.replace("_", "-")] = value
        self.modules.run_entry(self.root_unit(entry, self._root), presets)
        return CombinedCss(self._root, in_place=True).nodes

    def resume(
        self, history: History, replay: Replay, reporter: Reporter, settings: EvaluatorSettings
    ) -> list[CssNode]:
        """Evaluates the entry again, from the checkpoint that `replay` has found."""
        if self.stretch > stretch():  # the state may be too deep for an ordinary stack
            require_large_stack()
        self.reporter, self.url_sites, self.stretch = reporter, settings.url_sites, stretch()
        self.modules.loader = replay.loader
        history.rewind(replay, self)
        files = self.modules.running_files
        while True:
            file = files[-1]
            self.run_file(file)
            if len(files) == 1:
                self.modules.end_file()
                return CombinedCss(self._root, in_place=True).nodes
            outer = files[-2]
            self.stack.pop()
            self.depth = file.outer_depth
            calls = len(self.stack)
            try:
                self.modules.end_file()
            except (ScriptError, MemoryError, RecursionError) as fault:
                raise outer.unit.blame(outer.statements()[outer.index - 1], fault, calls)

    def save(self) -> Callable[[], None]:
        """`_root` is one of the `modules`, and `built_in` has only caches."""
        assert self.history is not None
        parts = [super().save(), self.modules.save(), save_callables(self.history.callables)]

        def restore() -> None:
            self.built_in.drop_caches()
            for restore_part in parts:
                restore_part()

        return restore

    def positions(self) -> dict[int, int]:
        return {file.load: file.index for file in self.modules.running_files}

    def run_file(self, file: RunningFile) -> None:
        """Runs the rest of a file, and lets the history take checkpoints on the way."""
        unit, statements, history = file.unit, file.statements(), self.history
        assert history is not None
        calls, lowering = len(self.stack), StatementLowering(unit, unit.environment.is_top_level)
        time = history.pass_boundary(unit, file.index, float("inf"))
        for statement in statements[file.index :]:
            file.index += 1
            try:
                self._run(statement, unit, lowering)
            except (ScriptError, MemoryError, RecursionError) as fault:
                raise unit.blame(statement, fault, calls)
            time = history.pass_boundary(unit, file.index, time)

    def root_unit(self, loaded: Loaded, module: Module) -> Unit:
        return Unit(self, loaded, Environment(module, module.scope, module.uses), "root stylesheet")

    def lower_callable(self, rule: CallableRule, unit: Unit) -> Body:
        return lower_callable(rule, unit)

    def load_module(self, url: str, values: dict[str, Value], site: Site, name: str) -> Module:
        return self.modules.load_dynamically(url, values, site, name)

    def custom_function(self, name: str) -> Member | None:
        return self.built_in.custom.get(name)

    def global_function(self, name: str, level: Level) -> Member | None:
        return self.built_in.global_function(name, level)

    def run_statements(self, statements: list[Statement], unit: Unit) -> None:
        calls, lowering = len(self.stack), StatementLowering(unit, unit.environment.is_top_level)
        tracer = None if self.findings is None else self.findings.tracer
        for statement in statements:
            try:
                if tracer is not None:
                    tracer("start", statement, unit)
                self._run(statement, unit, lowering)
                if tracer is not None:
                    tracer("end", statement, unit)
            except (ScriptError, MemoryError, RecursionError) as fault:
                raise unit.blame(statement, fault, calls)

    def _run(self, statement: Statement, unit: Unit, lowering: StatementLowering) -> None:
        if isinstance(statement, Assignment):
            self._assign(statement, unit, lowering)
        elif isinstance(statement, CallableRule):
            define(statement, unit)
        elif isinstance(statement, UseRule):
            self.modules.use(statement, unit)
        elif isinstance(statement, ForwardRule):
            self.modules.forward(statement, unit)
        elif isinstance(statement, SassImport) or (
            isinstance(statement, PlainImportRule) and self.modules.may_intercept(statement)
        ):
            self.modules.run_import(statement, unit)
        else:
            lowering.run_alone(statement)

    def _assign(self, source: Assignment, unit: Unit, lowering: StatementLowering) -> None:
        environment, name = unit.environment, source.name
        scope, key = environment.scope, VARIABLE + name
        if source.is_default and scope.parent is None and not source.namespace:
            environment.module.configurable.add(name)
            configured = self.modules.configuration.take(name)
            if configured is not NULL:
                environment.assign_global(key, configured)
                return
            if name in self.modules.presets and environment.find(key) is None:
                _warn_of_unreached_preset(source, unit)
        if source.is_global or source.namespace:
            lowering.run_alone(source)
            return
        if source.is_default:
            cell = environment.find(key)
            if isinstance(cell, Cell) and cell.value is not NULL:
                return
        value = lowering.value_of(source.value)
        if scope.parent is None:
            environment.assign_global(key, value)
        elif not environment.assign_enclosing(key, value, environment.is_top_level):
            scope.define(key, Cell(name, value))


def _warn_of_unreached_preset(source: Assignment, unit: Unit) -> None:
    if not unit.loaded.is_dependency:  # in someone else's module, the same name is a coincidence
        variable = VARIABLE + source.name
        Site(unit, source.start, source.end).warn(
            f"The option variables sets {variable}, but does not reach a module that is loaded "
            f"with @use. Load this one first with @forward, or pass the value on: "
            f"with ({variable}: {variable})."
        )


class Session:
    """The state of the interactive shell: one module, in which lines run one after another."""

    def __init__(self, loader: Loader, reporter: Reporter) -> None:
        self._evaluator = Evaluator(loader, reporter, EvaluatorSettings(EXPANDED, []))
        self._module = Module("")

    def run(self, file: SourceFile) -> Value:
        """The value of an expression or assignment; null for `@use`."""
        import os

        evaluator, line = self._evaluator, parse_interactive(file)
        evaluator.stack.clear()  # an error on an earlier line leaves its calls behind
        evaluator.depth = 0
        evaluator.modules.abandon_loads()
        unit = evaluator.root_unit(_alone(file, os.getcwd()), self._module)
        if not isinstance(line, Statement):
            return value_of(line, unit)
        evaluator.run_statements([line], unit)
        if isinstance(line, Assignment):
            cell = unit.find(line.namespace, VARIABLE + line.name)
            return cell.value if isinstance(cell, Cell) else NULL
        return NULL
