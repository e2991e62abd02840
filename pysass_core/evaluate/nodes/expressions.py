"""Nodes for interpolation, lists, maps, `&`, `if()` and calls of plain CSS functions."""

from __future__ import annotations

from pysass_core.evaluate.dialect import dialect_of
from pysass_core.evaluate.runtime import Node, Site, Unit
from pysass_core.evaluate.scope import FUNCTION
from pysass_core.source.errors import ScriptError
from pysass_core.source.limits import MAX_STRING_LENGTH
from pysass_core.syntax.tree.expressions import Expression, Interpolation
from pysass_core.values.containers import List, Map
from pysass_core.values.string import String, too_long
from pysass_core.values.value import FALSE, NULL, Value


def css_of(value: Value, quote: bool, site: Site) -> str:
    try:
        return value.to_css(site.unit.runtime.text_style, quote)
    except ScriptError as fault:
        dialect = None if quote else dialect_of(site.level())
        text = None if dialect is None else dialect.interpolate(value, site)
        if text is None:
            raise site.fail(fault)
        return text


class Text(Site):
    """Text with interpolation. With none, `parts` is empty and `head` is all of it."""

    __slots__ = ("head", "parts", "is_string")

    def __init__(
        self, unit: Unit, source: Interpolation, nodes: list[Node], is_string: bool
    ) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        texts = source.texts
        self.head = texts[0]
        parts: list[tuple[Node, str]] = []
        for node in nodes:
            parts.append((node, texts[len(parts) + 1]))
        self.parts = parts
        # A string takes in another as it is. A selector or the like takes it as CSS, which is the
        # same for one line of ASCII.
        self.is_string = is_string

    def run(self, frame: list[Value]) -> str:
        text = self.head
        for node, following in self.parts:
            value = node.run(frame)
            if isinstance(value, String) and (
                self.is_string or (value.text.isascii() and "\n" not in value.text)
            ):
                text += value.text + following
            else:
                text += css_of(value, quote=False, site=node) + following
            if len(text) > MAX_STRING_LENGTH:
                raise self.fail(too_long())
        return text

    def site_at(self, text: str, offset: int) -> Site:
        """Where in the source an offset in `text`, which this node gave, came from."""
        if offset < len(self.head) or not self.parts:
            return self._site_in(self.start, self.head, offset)
        position = len(self.head)
        for index, (node, following) in enumerate(self.parts):
            is_last = index == len(self.parts) - 1
            found = len(text) - len(following) if is_last else text.find(following, position)
            if offset < found or (not following and is_last):
                return node
            position = found + len(following)
            if offset < position or is_last:
                start = self.unit.file.text.find("}", node.end) + 1
                return self._site_in(start, following, offset - found)
        return self

    def _site_in(self, start: int, literal: str, offset: int) -> Site:
        # The parser may have dropped comments or spaces, but counting lines still finds the line.
        source, offset = self.unit.file.text, min(offset, len(literal))
        if not source.startswith(literal[:offset], start):
            for _ in range(literal.count("\n", 0, offset)):
                start = source.find("\n", start) + 1
            offset -= literal.rfind("\n", 0, offset) + 1
        at = min(start + offset, self.end)
        return Site(self.unit, at, at + 1)


class StringNode(Node):
    """A string with interpolation."""

    __slots__ = ("text", "quoted")

    def __init__(self, source: Expression, text: Text, quoted: bool) -> None:
        self.unit = text.unit
        self.start = source.start
        self.end = source.end
        self.text = text
        self.quoted = quoted

    def run(self, frame: list[Value]) -> Value:
        return String(self.text.run(frame), self.quoted)


class ListNode(Node):
    """A list whose items are not all constant."""

    __slots__ = ("items", "separator", "bracketed")

    def __init__(
        self, unit: Unit, source: Expression, items: list[Node], separator: int, bracketed: bool
    ) -> None:
        self.unit = unit
        self.start = source.start
        self.end = source.end
        self.items = items
        self.separator = separator
        self.bracketed = bracketed

    def run(self, frame: list[Value]) -> Value:
        values: list[Value] = []
        for item in self.items:
            values.append(item.run(frame))
        return List(values, self.separator, self.bracketed)


class MapNode(Node):
    """A map whose keys and values are not all constant."""

    __slots__ = ("pairs",)

    def __init__(self, unit: Unit, source: Expression, pairs: list[tuple[Node, Node]]) -> None:
        super().__init__(unit, source.start, source.end)
        self.pairs = pairs

    def run(self, frame: list[Value]) -> Value:
        entries: dict[object, tuple[Value, Value]] = {}
        for key_node, value_node in self.pairs:
            key = key_node.run(frame)
            value = value_node.run(frame)
            try:
                hashed = key.hash_key()
            except ScriptError as fault:
                raise key_node.fail(fault)
            if hashed in entries:
                raise key_node.error(f"The key {key.describe()} is already in this map.")
            entries[hashed] = (key, value)
        return Map(entries)


class Ampersand(Node):
    """The parent selector `&` as a value."""

    __slots__ = ()

    def run(self, frame: list[Value]) -> Value:
        self.has_effect()
        rule = self.unit.runtime.builder.at.ampersand
        return NULL if rule is None else rule.selector.to_value()


class Choice(Node):
    """The legacy `if()`, which evaluates only the argument that it returns."""

    __slots__ = ("condition", "if_true", "if_false")

    def __init__(self, source: Expression, condition: Node, if_true: Node, if_false: Node) -> None:
        super().__init__(condition.unit, source.start, source.end)
        self.condition = condition
        self.if_true = if_true
        self.if_false = if_false

    def run(self, frame: list[Value]) -> Value:
        condition = self.condition.run(frame)
        if condition is FALSE or condition is NULL:
            return self.if_false.run(frame)
        return self.if_true.run(frame)


class CssCall(Node):
    """A call of a function that Sass does not know, and so leaves in the CSS."""

    __slots__ = ("name", "arguments")

    def __init__(self, source: Expression, name: Text, arguments: list[Node]) -> None:
        super().__init__(name.unit, source.start, source.end)
        self.name = name
        self.arguments = arguments

    def run(self, frame: list[Value]) -> Value:
        name = self.name.run(frame)
        texts: list[str] = []
        for argument in self.arguments:
            texts.append(css_of(argument.run(frame), quote=True, site=argument))
        return String(name + "(" + ", ".join(texts) + ")", False)


class SupportsDeclarationNode(Node):
    """A `(name: value)` in a `@supports` condition."""

    __slots__ = ("name", "value", "is_custom")

    def __init__(self, source: Expression, name: Node, value: Node, is_custom: bool) -> None:
        super().__init__(name.unit, source.start, source.end)
        self.name = name
        self.value = value
        self.is_custom = is_custom

    def run(self, frame: list[Value]) -> Value:
        runtime = self.unit.runtime
        was_inside, cached = runtime.in_supports, runtime.caches_calls
        runtime.in_supports, runtime.caches_calls = True, False
        name = css_of(self.name.run(frame), quote=True, site=self.name)
        value = css_of(self.value.run(frame), quote=True, site=self.value)
        runtime.in_supports, runtime.caches_calls = was_inside, cached
        return String("(" + name + (":" if self.is_custom else ": ") + value + ")", False)


class OutsideSupports(Node):
    """An interpolation inside a `@supports` declaration, where calculations simplify again."""

    __slots__ = ("inner",)

    def __init__(self, inner: Node) -> None:
        super().__init__(inner.unit, inner.start, inner.end)
        self.inner = inner

    def run(self, frame: list[Value]) -> Value:
        runtime = self.unit.runtime
        was_inside, runtime.in_supports = runtime.in_supports, False
        value = self.inner.run(frame)
        runtime.in_supports = was_inside
        return value


class DeferredError(Node):
    """A fault found while lowering. It is an error only if this code runs."""

    __slots__ = ("message",)

    def __init__(self, unit: Unit, start: int, end: int, message: str) -> None:
        super().__init__(unit, start, end)
        self.message = message

    def run(self, frame: list[Value]) -> Value:
        raise self.error(self.message)


class Undefined(Node):
    """A use of a function or mixin that does not exist."""

    __slots__ = ("namespace", "key")

    def __init__(self, unit: Unit, start: int, end: int, namespace: str, key: str) -> None:
        super().__init__(unit, start, end)
        self.namespace = namespace
        self.key = key

    def run(self, frame: list[Value]) -> Value:
        message = self.unit.undefined(self.namespace, self.key, []).message
        is_removed = self.key[1:] in self.unit.file.level.removed_functions
        if self.key[0] == FUNCTION and not self.namespace and not is_removed:
            message += " As a plain CSS function, it cannot take named arguments."
        raise self.error(message)
