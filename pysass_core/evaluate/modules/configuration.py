"""The values that `with (...)` gives to a module's `!default` variables."""

from __future__ import annotations

from pysass_core.evaluate.runtime import Site
from pysass_core.evaluate.scope import VARIABLE, Cell, Module, Scope
from pysass_core.syntax.tree.statements import ForwardRule
from pysass_core.values.value import NULL, Value


class Setting:
    """One configured value. It is shared along `@forward`s, so all see when it has been taken.

    `site` is None if it is no error for it to go unused.
    """

    __slots__ = ("value", "site", "is_taken")

    def __init__(self, value: Value, site: Site | None) -> None:
        self.value = value
        self.site = site
        self.is_taken = False


class Configuration:
    """It is not `explicit` when it is just the variables that were in scope at an `@import`."""

    __slots__ = ("settings", "is_explicit", "origin")

    def __init__(self, settings: dict[str, Setting], is_explicit: bool) -> None:
        self.settings = settings
        self.is_explicit = is_explicit
        self.origin: object = settings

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


def check_all_taken(settings: dict[str, Setting], module: Module) -> None:
    for name, setting in settings.items():
        if not setting.is_taken and setting.site is not None:
            from pysass_core.source.spelling import did_you_mean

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
                settings[key[1:]] = Setting(member.value, None)
    return Configuration(settings, is_explicit=False)
