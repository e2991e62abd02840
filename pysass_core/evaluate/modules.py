"""Runs stylesheets as modules, and the rules that load them: `@use`, `@forward`, `@import`."""

from __future__ import annotations

from pysass_core.css import tree as css
from pysass_core.css.builder import Position, TreeBuilder
from pysass_core.evaluate.built_in import BuiltInModules
from pysass_core.evaluate.callables import run_body
from pysass_core.evaluate.lowering.expressions import value_of
from pysass_core.evaluate.module_css import CombinedCss, summarize_css
from pysass_core.evaluate.nodes.control import NamedBlock
from pysass_core.evaluate.runtime import Body, RunningFile, Runtime, Site, Step, Unit
from pysass_core.evaluate.scope import (
    FUNCTION,
    MIXIN,
    VARIABLE,
    Cell,
    Environment,
    Module,
    Scope,
    Uses,
    clash,
    describe_key,
)
from pysass_core.loading.loader import Loaded, Loader
from pysass_core.source.errors import SassError, ScriptError, TraceFrame, display_name
from pysass_core.source.file import Span
from pysass_core.syntax.identifiers import default_namespace
from pysass_core.syntax.tree.statements import (
    Assignment,
    ForwardRule,
    PlainImportRule,
    SassImport,
    UseRule,
)
from pysass_core.values.references import Member
from pysass_core.values.string import quoted_css
from pysass_core.values.value import NULL, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from pysass_core.evaluate.repeated_imports import RepeatedImports


# What running a file adds to `Runtime.depth`.
_FILE_HEIGHT: Final = 16


class Modules:
    """The modules of one compilation, and the rules that load them.

    A compilation may resume in the middle of a file. So whatever a rule has left to do once its
    file has run is a function, `then`, and not the code after the call.
    """

    def __init__(self, runtime: Runtime, loader: Loader, built_in: BuiltInModules) -> None:
        self._runtime = runtime
        self.loader = loader
        self._built_in = built_in
        self._modules: dict[str, tuple[Module, Configuration]] = {}
        self._running: set[str] = set()
        # Those of the running files in which a checkpoint may lie, the entry first.
        self.running_files: list[RunningFile] = []
        self._configurations: list[Configuration] = []  # that each of those runs with
        self._started: set[str] = set()
        self._repeated_imports: RepeatedImports | None = None
        self._none = Configuration({}, is_explicit=False)
        # What the running module's `!default` variables yield to.
        self.configuration = self._none
        # The `variables` option, which also configures what the entry forwards.
        self.presets: dict[str, Value] = {}

    def run_entry(self, unit: Unit, presets: dict[str, Value]) -> None:
        self.presets = presets
        for name, value in presets.items():
            unit.environment.scope.define(VARIABLE + name, Cell(name, value))
        self._run_module(unit, self._none, None, True, lambda: None)

    def save(self) -> Callable[[], None]:
        """Gives a function that puts all modules and running files back as they are.

        `_runtime`, `_built_in`, `_none` and `presets` are fixed, and the `loader` is each
        compilation's own.
        """
        modules, running, started = self._modules.copy(), self._running.copy(), self._started.copy()
        configuration = self.configuration
        files = [(file, file.index) for file in self.running_files]
        owners = {module for module, _ in modules.values()}
        owners.update([file.unit.environment.module for file, _ in files])
        parts = [module.save() for module in owners]
        parts += [builder.save() for builder in {file.builder for file, _ in files}]
        parts += [file.unit.environment.uses.save() for file, _ in files]
        parts += [each.save() for each in set(self._configurations)]
        configurations = self._configurations.copy()

        def restore() -> None:
            self._modules, self._running = modules.copy(), running.copy()
            self._started, self._configurations = started.copy(), configurations.copy()
            self.configuration = configuration
            self._repeated_imports = None
            self.running_files = [file for file, _ in files]
            for file, index in files:
                file.index = index
            for restore_part in parts:
                restore_part()

        return restore

    def abandon_loads(self) -> None:
        """Makes it possible to go on after an error."""
        self._running.clear()
        self.configuration = self._none

    def use(self, rule: UseRule, unit: Unit) -> None:
        site, uses = Site(unit, rule.start, rule.end), unit.environment.uses
        settings = {variable.name: _setting(variable, unit) for variable in rule.configuration}
        configuration = Configuration(settings, is_explicit=True) if settings else self._none

        def then(module: Module) -> None:
            if rule.namespace in uses.namespaces:
                raise site.error(
                    f'The namespace "{rule.namespace}" is already taken. Choose another with `as`.'
                )
            if rule.namespace:
                uses.namespaces[rule.namespace] = module
            else:
                try:
                    use_starred(unit.environment, module)
                except ScriptError as fault:
                    raise site.fail(fault)
            check_all_taken(settings, module)

        self._load(rule.url, configuration, site, "@use", uses, then)

    def forward(self, rule: ForwardRule, unit: Unit) -> None:
        site, uses = Site(unit, rule.start, rule.end), unit.environment.uses
        configuration = self.configuration
        if self.presets and not self._runtime.stack:
            presets = {name: ConfiguredValue(value, None) for name, value in self.presets.items()}
            configuration = Configuration(presets, is_explicit=False)
        configuration = configuration.through(rule)
        own: dict[str, ConfiguredValue] = {}
        for variable in rule.configuration:
            given = configuration.take(variable.name) if variable.is_default else NULL
            if given is NULL:
                own[variable.name] = _setting(variable, unit)
            else:
                own[variable.name] = ConfiguredValue(
                    given, Site(unit, variable.start, variable.end)
                )
        if own:
            is_explicit = configuration.is_explicit or not configuration.pending()
            configuration = Configuration(configuration.settings | own, is_explicit)
        if rule.url.startswith("sass:") and not own:
            configuration = self._none

        def then(module: Module) -> None:
            try:
                forward(uses, rule, module)
            except ScriptError as fault:
                raise site.fail(fault)
            if configuration.is_explicit:
                check_all_taken(own, module)

        self._load(rule.url, configuration, site, "@forward", uses, then)

    def load_dynamically(self, url: str, values: dict[str, Value], site: Site, name: str) -> Module:
        settings = {variable: ConfiguredValue(value, site) for variable, value in values.items()}
        configuration = Configuration(settings, is_explicit=True) if settings else self._none
        return self._load(
            url, configuration, site, name, None, lambda module: check_all_taken(settings, module)
        )

    def _load(
        self,
        url: str,
        configuration: Configuration,
        site: Site,
        name: str,
        uses: Uses | None,
        then: Callable[[Module], None],
    ) -> Module:
        """`uses` is None for a load by `sass:meta`, which happens in the middle of a statement."""
        if url.startswith("sass:"):
            if configuration.is_explicit:
                raise site.error(f"{url} has no variables to set. Load it without `with`.")
            try:
                module = self._built_in.module(url[5:], site.unit.file.level)
            except ScriptError as fault:
                raise site.fail(fault)
            then(module)
            return module
        found = self._find(url, site, for_import=False, name=name)
        loaded = found[0] if len(found) == 1 else None
        if not isinstance(loaded, Loaded):
            raise site.error(f"An importer gives {len(found)} stylesheets, and a module is one.")
        earlier = self._modules.get(loaded.key)

        def add_upstream() -> None:
            if uses is not None:
                comments = uses.upstream.setdefault(module, [])
                if earlier is None and module.has_css:
                    comments += self._runtime.builder.take_nodes()
            then(module)

        if earlier is None:
            module = Module(default_namespace(loaded.key.replace("\\", "/")), self.loader.level)
            unit = Unit(self._runtime, loaded, Environment(module, module.scope, module.uses), name)
            self._run_module(unit, configuration, site, uses is not None, add_upstream)
            return module
        module = earlier[0]
        if configuration.is_explicit and configuration.origin is not earlier[1].origin:
            if could_configure(module, configuration.pending()):
                raise site.error(
                    f"{_name_of(loaded)} has already been loaded, so it is too late to "
                    "configure it. Move the `with` to where it is first loaded."
                )
        add_upstream()
        return module

    def _find(self, url: str, site: Site, for_import: bool, name: str) -> list[Loaded | str]:
        history = self._runtime.history
        try:
            if history is None:
                found = self.loader.load_all(url, site.unit.loaded, for_import)
            else:
                found = history.load(url, site.unit.loaded, for_import)
        except ScriptError as fault:
            raise site.fail(fault)
        except SassError as error:  # it does not parse
            if error.location is None:
                raise site.error(error.message)
            trace = (TraceFrame(name, error.location),) + site.trace()
            raise SassError(error.message, error.location, trace) from None
        for each in found:
            if isinstance(each, Loaded) and each.key in self._running:
                raise site.error(f"{_name_of(each)} is still being loaded: the files form a loop.")
        return found

    def _run_module(
        self,
        unit: Unit,
        configuration: Configuration,
        site: Site | None,
        may_resume: bool,
        then: Callable[[], None],
    ) -> None:
        runtime, module = self._runtime, unit.environment.module
        outer_builder, outer_configuration = runtime.builder, self.configuration
        builder = runtime.builder = TreeBuilder(Span(unit.file, 0, 0), module.store)
        self.configuration = configuration

        def finish() -> None:
            runtime.builder, self.configuration = outer_builder, outer_configuration
            module.css = builder.finish()
            summarize_css(module)
            publish(module)
            self._modules[unit.loaded.key] = (module, configuration)
            then()

        self._run_file(unit, site, None, may_resume, finish)

    def _run_file(
        self,
        unit: Unit,
        site: Site | None,
        step: Step | None,
        may_resume: bool,
        then: Callable[[], None],
    ) -> None:
        """`step` runs the file in the place of its statements. The entry has no `site`."""
        runtime, key, files = self._runtime, unit.loaded.key, self.running_files
        file = RunningFile(unit, then)
        is_top_level = site is None or (bool(files) and files[-1].unit is site.unit)
        may_resume = may_resume and is_top_level and step is None and runtime.history is not None
        if may_resume:
            files.append(file)
            self._configurations.append(self.configuration)
            step = _ResumableStep(file)
        step = step or NamedBlock(unit, file.statements(), None)
        self._running.add(key)
        if key not in self._started:
            self._started.add(key)
            calls = len(runtime.stack)
            runtime.stack += [] if site is None else [site]
            unit.report_parse_warnings()
            del runtime.stack[calls:]
        if site is None:
            step.run([])
        else:
            run_body(Body([], [], [step], _FILE_HEIGHT), [], site, runtime)
        if may_resume:
            self.end_file()
        else:
            self._running.remove(key)
            then()

    def end_file(self) -> None:
        """For the innermost of the `running_files`."""
        file = self.running_files.pop()
        self._configurations.pop()
        self._running.remove(file.unit.loaded.key)
        file.finish()

    def may_intercept(self, rule: PlainImportRule) -> bool:
        return bool(rule.bare_url and self.loader.interceptors)

    def run_import(self, rule: SassImport | PlainImportRule, unit: Unit) -> None:
        site = Site(unit, rule.start, rule.end)
        url = rule.url if isinstance(rule, SassImport) else rule.bare_url
        answers = self._find(url, site, for_import=True, name="@import")
        for found in answers:
            if isinstance(found, Loaded):
                self._run_imported(found, site, may_resume=len(answers) == 1)
            else:
                written = quoted_css(found)
                if isinstance(rule, PlainImportRule) and found == url:
                    written = rule.url.texts[0]
                self._runtime.builder.add_import(css.CssImport(written, "", site.span()))

    def _run_imported(self, loaded: Loaded, site: Site, may_resume: bool) -> None:
        outer = site.unit.environment
        loads = loaded.stylesheet.load_rules
        # The file shares the importer's members, but not the modules that either one uses.
        environment = Environment(outer.module, outer.scope, Uses()) if loads else outer
        inner = Unit(self._runtime, loaded, environment, "@import")
        configuration = self.configuration
        if any(isinstance(load, ForwardRule) for load in loads):
            self.configuration = variables_in_scope(outer.scope)

        def finish() -> None:
            self.configuration = configuration
            if loads:
                import_forwarded(outer, environment.uses.forwarded)

        if all(load.url.startswith("sass:") for load in loads):
            self._run_file(inner, site, self._repeated(inner, loads), may_resume, finish)
        else:
            self._run_import_with_modules(inner, site, may_resume, finish)

    def _repeated(self, unit: Unit, loads: list[UseRule | ForwardRule]) -> Step | None:
        """A quicker way to run an imported file that has run before, if there is a safe one."""
        runtime = self._runtime
        if unit.loaded.key not in self._started or unit.environment.scope.parent is not None:
            return None
        if self.configuration.settings or any(isinstance(load, ForwardRule) for load in loads):
            return None
        if not runtime.caches_calls or runtime.findings is not None:
            return None
        if self._repeated_imports is None:
            from pysass_core.evaluate.repeated_imports import RepeatedImports

            self._repeated_imports = RepeatedImports()
        return self._repeated_imports.step_for(unit, has_own_uses=bool(loads))

    def _run_import_with_modules(
        self, unit: Unit, site: Site, may_resume: bool, then: Callable[[], None]
    ) -> None:
        """The CSS of the modules comes first, so the file's own is built apart and moved in."""
        from pysass_core.css.replay import replay, transplant

        runtime = self._runtime
        outer = runtime.builder
        apart = runtime.builder = TreeBuilder(Span(unit.file, 0, 0), outer.store)
        apart.at = Position(apart.root, outer.at.rule, outer.at.ampersand, outer.at.around)
        apart.property_prefix = outer.property_prefix

        def finish() -> None:
            runtime.builder = outer
            whole = Module("", self.loader.level)
            # As in Dart Sass, comments above the `@use` rules of an imported file are left out.
            whole.uses.upstream = {module: [] for module in unit.environment.uses.upstream}
            summarize_css(whole)
            combined = CombinedCss(whole, in_place=False)
            replay(outer, combined.nodes, combined.boxes)
            transplant(outer, apart.finish())
            then()

        self._run_file(unit, site, None, may_resume, finish)


class _ResumableStep(Step):
    """The statements of a file, run so that a checkpoint may lie between any two."""

    def __init__(self, file: RunningFile) -> None:
        super().__init__(file.unit, 0, 0)
        self._file = file

    def run(self, frame: list[Value]) -> Value | None:
        self.unit.runtime.run_file(self._file)
        return None


def _setting(variable: Assignment, unit: Unit) -> ConfiguredValue:
    return ConfiguredValue(value_of(variable.value, unit), Site(unit, variable.start, variable.end))


def _name_of(loaded: Loaded) -> str:
    file = loaded.stylesheet.file
    return display_name(file.path, file.url)


# The values that `with (...)` gives to a module's `!default` variables.


class ConfiguredValue:
    """One configured value. It is shared along `@forward`s, so all see when it has been taken.

    `site` is None if it is no error for it to go unused.
    """

    __slots__ = ("value", "site", "is_taken")

    def __init__(self, value: Value, site: Site | None) -> None:
        self.value = value
        self.site = site
        self.is_taken = False


class Configuration:
    """The configured values that a module is loaded with.

    It is not `explicit` when it is just the variables that were in scope at an `@import`.
    """

    __slots__ = ("settings", "is_explicit", "origin")

    def __init__(self, settings: dict[str, ConfiguredValue], is_explicit: bool) -> None:
        self.settings = settings
        self.is_explicit = is_explicit
        self.origin: object = settings

    def save(self) -> Callable[[], None]:
        """Gives a function that puts the `settings` back. `is_explicit` and `origin` are fixed."""
        flags = [(setting, setting.is_taken) for setting in self.settings.values()]

        def restore() -> None:
            for setting, is_taken in flags:
                setting.is_taken = is_taken

        return restore

    def take(self, name: str) -> Value:
        """The value for a variable, once; otherwise null."""
        setting = self.settings.get(name)
        if setting is None or setting.is_taken:
            return NULL
        setting.is_taken = True
        return setting.value

    def pending(self) -> list[str]:
        return [name for name, setting in self.settings.items() if not setting.is_taken]

    def through(self, rule: ForwardRule) -> Configuration:
        """The configuration as a forwarded module sees it."""
        if not self.settings or not (rule.prefix or rule.names):
            return self
        visible = {
            name[len(rule.prefix) :]: self.settings[name]
            for name in self.pending()
            if _passes(rule, name)
        }
        configuration = Configuration(visible, self.is_explicit)
        configuration.origin = self.origin
        return configuration


def _passes(rule: ForwardRule, name: str) -> bool:
    if not name.startswith(rule.prefix):
        return False
    return not rule.names or (VARIABLE + name in rule.names) == rule.shows


def check_all_taken(settings: dict[str, ConfiguredValue], module: Module) -> None:
    for name, setting in settings.items():
        if not setting.is_taken and setting.site is not None:
            from pysass_core.source.messages import did_you_mean

            known = [key[1:] for key in module.members if key[0] == VARIABLE]
            raise setting.site.error(
                f"${name} cannot be configured: the module does not declare it with !default at "
                f"its top level.{did_you_mean(name, known, '${}')}"
            )


def could_configure(module: Module, names: list[str]) -> bool:
    """Whether giving values to these variables could have changed the module."""
    if not module.configurable.isdisjoint(names):
        return True
    for rule, forwarded in module.uses.forwards:
        inner = [name[len(rule.prefix) :] for name in names if _passes(rule, name)]
        if inner and could_configure(forwarded, inner):
            return True
    return False


def variables_in_scope(scope: Scope) -> Configuration:
    """What an `@import`ed file's `@forward`s are configured with."""
    settings = {} if scope.parent is None else variables_in_scope(scope.parent).settings
    for members in (scope.imported, scope.members):
        for key, member in members.items():
            if isinstance(member, Cell):
                settings[key[1:]] = ConfiguredValue(member.value, None)
    return Configuration(settings, is_explicit=False)


# Which members a module shows to others.
#
# Each module has one flat table of them, so a long chain of `@forward`s costs nothing to look
# through.


def forward(uses: Uses, rule: ForwardRule, module: Module) -> None:
    members, forwarded = _visible_members(rule, module), uses.forwarded
    if not forwarded.keys().isdisjoint(members.keys()):
        for key, member in members.items():
            earlier = forwarded.get(key, member)
            if earlier is not member and clash(earlier, member):
                raise ScriptError(
                    f"The {describe_key(key)} is forwarded from two modules. "
                    "Hide it from one, or give one a prefix."
                )
    forwarded.update(members)
    uses.forwards.append((rule, module))


def _visible_members(rule: ForwardRule, module: Module) -> dict[str, Member]:
    members, prefix = module.members, rule.prefix
    if prefix:
        members = {key[0] + prefix + key[1:]: member for key, member in members.items()}
    if not rule.names:
        return members
    listed: list[str] = []
    for name in rule.names:
        listed += [name] if name[0] == VARIABLE else [FUNCTION + name, MIXIN + name]
    if rule.shows:  # in the order of the rule, as `meta.module-variables()` lets one see
        return {key: members[key] for key in listed if key in members}
    hidden = set(listed)
    return {key: member for key, member in members.items() if key not in hidden}


def publish(module: Module) -> None:
    """Fills in the members of a module that has run."""
    forwarded = module.uses.forwarded
    own = {key: member for key, member in module.scope.members.items() if key[1] != "-"}
    if not own or not forwarded:
        module.members = own or forwarded
        return
    for key, member in own.items():
        hidden = forwarded.get(key)
        if isinstance(member, Cell) and isinstance(hidden, Cell):
            member.hides = hidden
    module.members = forwarded | own


def use_starred(environment: Environment, module: Module) -> None:
    for key in environment.module.scope.members:
        if key[0] == VARIABLE and key in module.members:
            raise ScriptError(
                f"{key} is defined both here and in the module that is used `as *`. Give the "
                "module a namespace, and pass it the value with `with (...)`."
            )
    environment.uses.add_starred(module)


def import_forwarded(environment: Environment, forwarded: dict[str, Member]) -> None:
    """Brings what an `@import`ed file forwards into the importing scope, over what it had."""
    scope, uses = environment.scope, environment.uses
    for key in scope.members.keys() & forwarded.keys():
        del scope.members[key]
    for key in scope.dependents.keys() & forwarded.keys():
        scope.changed(key)
    scope.imported.update(forwarded)
    uses.claimed.difference_update(forwarded)
    if scope.parent is None:
        for key in uses.forwarded.keys() & forwarded.keys():
            del uses.forwarded[key]  # so that it moves to the end
        uses.forwarded.update(forwarded)
