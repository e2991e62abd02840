"""Matches the arguments of a call to the parameters of what it calls."""

from __future__ import annotations

from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.nodes.operations import without_slash
from pysass_core.evaluate.runtime import UNSET, Node, Site
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import SPELLING, Fix
from pysass_core.syntax.identifiers import canonical_character, is_identifier, is_name_char
from pysass_core.syntax.tree.expressions import Parameters
from pysass_core.values.containers import ArgumentList, List, Map, checked_size
from pysass_core.values.number import SlashNumber
from pysass_core.values.string import String
from pysass_core.values.value import COMMA, UNDECIDED, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection


class Passed:
    """Evaluated arguments. `separator` is that of a list that was spread into them."""

    __slots__ = ("positional", "named", "separator")

    def __init__(self, positional: list[Value], named: dict[str, Value], separator: int) -> None:
        self.positional = positional
        self.named = named
        self.separator = separator

    def spread(self, value: Value, site: Site) -> None:
        """Adds what `value...` stands for."""
        if isinstance(value, Map):
            self.spread_keywords(value, site)
            return
        for item in value.as_list():
            self.positional.append(
                without_slash(item, site) if isinstance(item, SlashNumber) else item
            )
        if isinstance(value, List):
            self.separator = value.separator
        if isinstance(value, ArgumentList):
            self.named.update(value.keywords())

    def spread_keywords(self, value: Value, site: Site) -> None:
        if not isinstance(value, Map):
            raise site.error(f"Named arguments must be passed as a map, not {value.describe()}.")
        for key, item in value.entries().values():
            if not isinstance(key, String):
                raise site.error(f"The name of an argument must be a string, not {key.describe()}.")
            self.named[name_in(key, site)] = without_slash(item, site)


def name_in(string: String, site: Site) -> str:
    """The name of a member or an argument that is given as a string."""
    text = string.text
    if string.quoted and site.wants("meta-escape") and ("\\" in text or not is_identifier(text)):
        site.deprecate(
            "meta-escape",
            f"The quoted name {string.describe()} will be taken letter for letter, with no "
            f"escapes. Write it without quotes: {_as_identifier(text)}.",
            Fix(SPELLING, string.inspect(), if_proven=[_as_identifier(text)]),
        )
    return text


def _as_identifier(text: str) -> str:
    first = 1 if text.startswith("-") else 0
    return "".join(
        [
            char
            if (index > first and is_name_char(char)) or char == "-"
            else canonical_character(ord(char), index <= first)
            for index, char in enumerate(text)
        ]
    )


class ArgumentNodes:
    """The lowered arguments of a call."""

    __slots__ = ("positional", "named", "rest", "keyword_rest")

    def __init__(
        self,
        positional: list[Node],
        named: dict[str, Node],
        rest: Node | None,
        keyword_rest: Node | None,
    ) -> None:
        self.positional = positional
        self.named = named
        self.rest = rest
        self.keyword_rest = keyword_rest

    def run(self, frame: list[Value]) -> Passed:
        passed = Passed([node.run(frame) for node in self.positional], {}, UNDECIDED)
        for name, node in self.named.items():
            passed.named[name] = node.run(frame)
        if self.rest is not None:
            passed.spread(self.rest.run(frame), self.rest)
        if self.keyword_rest is not None:
            passed.spread_keywords(self.keyword_rest.run(frame), self.keyword_rest)
        return passed

    def fit(self, parameters: Parameters) -> bool:
        """Whether the call is known, before it runs, to suit the parameters."""
        return self.rest is None and fits(parameters, len(self.positional), self.named)


def fits(parameters: Parameters, count: int, named: Collection[str]) -> bool:
    names = parameters.names
    if count > len(names) and not parameters.rest:
        return False
    if not named:
        return count >= len(names) or None not in parameters.defaults[count:]
    matched = 0
    for index in range(len(names)):
        if names[index] in named:
            if index < count:
                return False
            matched += 1
        elif index >= count and parameters.defaults[index] is None:
            return False
    return matched == len(named) or parameters.rest != ""


def bind(parameters: Parameters, passed: Passed, callee: str) -> list[Value]:
    """One value for each parameter, `UNSET` where the default applies."""
    names, positional, named = parameters.names, passed.positional, passed.named
    if not fits(parameters, len(positional), named):
        raise _mismatch(parameters, len(positional), list(named), callee)
    values = positional[: len(names)]
    for name in names[len(values) :]:
        values.append(named.pop(name, UNSET))
    if parameters.rest:
        checked_size(len(positional))
        values.append(ArgumentList(positional[len(names) :], passed.separator or COMMA, named))
    return values


def _mismatch(parameters: Parameters, count: int, named: list[str], callee: str) -> ScriptError:
    names = parameters.names
    written = ["$" + name for name in names] + [f"${parameters.rest}..."] * bool(parameters.rest)
    signature = f"{callee}({', '.join(written)})"
    for name in names[:count]:
        if name in named:
            return ScriptError(f"${name} is passed to {signature} both by position and by name.")
    unknown = [name for name in named if name not in names]
    if unknown and not parameters.rest:
        return _no_such_parameter(unknown[0], names, signature)
    for index in range(count, len(names)):
        if parameters.defaults[index] is None and names[index] not in named:
            return ScriptError(f"Missing argument ${names[index]} of {signature}.")
    return ScriptError(f"Too many arguments: {signature} takes {len(names)}, but got {count}.")


def _no_such_parameter(name: str, names: list[str], signature: str) -> ScriptError:
    from pysass_core.source.messages import did_you_mean

    hint = did_you_mean(name, names, "${}")
    return ScriptError(f"{signature} has no parameter named ${name}.{hint}")


def check_keywords_read(rest: Value, parameters: Parameters, callee: str, site: Site) -> None:
    """After a call: named arguments that went to a rest parameter must have been asked for."""
    if isinstance(rest, ArgumentList):
        for name in rest.unread_keywords():
            raise site.fail(_no_such_parameter(name, parameters.names, callee + "()"))


class Binder:
    """The plan for passing one call's arguments to the parameters.

    Evaluates a call's arguments to the values of the parameters, or of the first few.

    Where no `...` is passed, which argument goes where is worked out once, here.
    """

    __slots__ = ("arguments", "parameters", "callee", "is_planned", "named")

    def __init__(self, arguments: ArgumentNodes, parameters: Parameters, callee: str) -> None:
        self.arguments = arguments
        self.parameters = parameters
        self.callee = callee
        self.is_planned = arguments.fit(parameters)
        self.named: list[tuple[int, Node]] = []
        for name in arguments.named:
            if name in parameters.names:
                self.named.append((parameters.names.index(name), arguments.named[name]))
            else:
                self.is_planned = False

    def run(self, frame: list[Value], site: Site) -> list[Value]:
        if not self.is_planned:
            return self._bind(self.arguments.run(frame), site)
        values: list[Value] = []
        for node in self.arguments.positional:
            values.append(node.run(frame))
        parameters = self.parameters
        if self.named or parameters.rest:
            count = len(parameters.names)
            extra = values[count:]
            values = values[:count] + [UNSET] * (count - len(values))
            for index, node in self.named:
                values[index] = node.run(frame)
            if parameters.rest:
                values.append(ArgumentList(extra, COMMA, {}))
        return values

    def _bind(self, passed: Passed, site: Site) -> list[Value]:
        most = len(self.parameters.names)
        if len(passed.positional) > most >= len(self.arguments.positional):
            dialect = None if self.parameters.rest else dialect_of(site.level())
            if dialect is not None and dialect.drops_surplus(site):
                del passed.positional[most:]
        try:
            return bind(self.parameters, passed, self.callee)
        except ScriptError as fault:
            raise site.fail(fault)
