"""The syntax tree of statements. The notes in `expressions` hold here too.

A statement's span covers its head, not its block. Names of functions and mixins that are being
declared or included have `-` for every `_`.
"""

from __future__ import annotations

from pysass_core.source.file import SourceFile
from pysass_core.source.fixes import Fix
from pysass_core.syntax.tree.expressions import Arguments, Expression, Interpolation, Parameters
from pysass_core.values.value import Value


class Statement:
    """The base class of statements."""

    __slots__ = ("start", "end")

    start: int
    end: int


class Block:
    """Child statements, without silent comments.

    `defines` says that an `@import` of Sass, a `@function` or a `@mixin` is somewhere inside, at
    any depth, so that the names in scope cannot be known before it runs. `assigns` says the same
    of an assignment. `start` is the offset of the `{`, or of the end of the head where there is
    none; `end` is just past the block.
    """

    __slots__ = ("children", "defines", "assigns", "start", "end")

    def __init__(
        self, children: list[Statement], start: int, end: int, defines: bool, assigns: bool
    ) -> None:
        self.children = children
        self.defines = defines
        self.assigns = assigns
        self.start = start
        self.end = end


class ParseWarning:
    """A warning found while parsing. `id` is a deprecation's, or "warning"."""

    __slots__ = ("id", "message", "start", "end", "fix")

    def __init__(self, id: str, message: str, start: int, end: int, fix: Fix | None) -> None:
        self.id = id
        self.message = message
        self.fix = fix
        self.start = start
        self.end = end


class Stylesheet:
    """A parsed file.

    `implied_globals` has a `$name: null !default` for each variable assigned with `!global`.

    They run after the `children`, so that a module has the same variables whichever of those
    assignments have run. Like any other `!default`, they take a configured value.
    """

    __slots__ = ("file", "children", "warnings", "implied_globals", "load_rules")

    def __init__(
        self,
        file: SourceFile,
        children: list[Statement],
        warnings: list[ParseWarning],
        implied_globals: list[Statement],
    ) -> None:
        self.file = file
        self.children = children
        self.warnings = warnings
        self.implied_globals = implied_globals
        self.load_rules = [each for each in children if isinstance(each, (UseRule, ForwardRule))]


class StyleRule(Statement):
    """A selector and its block."""

    __slots__ = ("selector", "block")

    def __init__(self, selector: Interpolation, block: Block, start: int, end: int) -> None:
        self.selector = selector
        self.block = block
        self.start = start
        self.end = end


class Declaration(Statement):
    """A CSS declaration.

    `name: value`, with a `block` for nested properties.

    `is_raw` marks a value that is not SassScript (a custom property's, or `result` in a CSS
    `@function`): it is an unquoted string of everything after the colon, spaces included.
    """

    __slots__ = ("name", "value", "block", "is_raw")

    def __init__(
        self,
        name: Interpolation,
        value: Expression | None,
        block: Block | None,
        is_raw: bool,
        start: int,
        end: int,
    ) -> None:
        self.name = name
        self.value = value
        self.block = block
        self.is_raw = is_raw
        self.start = start
        self.end = end


class LiteralDeclarations(Statement):
    """Declarations in a row that have nothing to evaluate: `top: 0; margin: 0 auto; --a: b`.

    Each item has the name, the value, `start` and `end`. A raw value is a `str`. The statement's
    own span is that of the first.
    """

    __slots__ = ("items",)

    def __init__(self, start: int, end: int) -> None:
        self.items: list[tuple[str, Value | str, int, int]] = []
        self.start = start
        self.end = end


class Assignment(Statement):
    """An assignment to a variable, with its flags."""

    __slots__ = ("namespace", "name", "value", "is_default", "is_global")

    def __init__(
        self,
        namespace: str,
        name: str,
        value: Expression,
        is_default: bool,
        is_global: bool,
        start: int,
        end: int,
    ) -> None:
        self.namespace = namespace
        self.name = name
        self.value = value
        self.is_default = is_default
        self.is_global = is_global
        self.start = start
        self.end = end


class Comment(Statement):
    """A loud comment; `text` runs from `/*` to `*/`."""

    __slots__ = ("text",)

    def __init__(self, text: Interpolation, start: int, end: int) -> None:
        self.text = text
        self.start = start
        self.end = end


class CallableRule(Statement):
    """The definition of something that can be called.

    `@function`, `@mixin` or a content block: `kind` is "function", "mixin" or "content".

    `has_content` says that a mixin has a `@content` somewhere inside.
    """

    __slots__ = ("kind", "name", "parameters", "block", "has_content")

    def __init__(
        self,
        kind: str,
        name: str,
        parameters: Parameters,
        block: Block,
        has_content: bool,
        start: int,
        end: int,
    ) -> None:
        self.kind = kind
        self.name = name
        self.parameters = parameters
        self.block = block
        self.has_content = has_content
        self.start = start
        self.end = end


class IncludeRule(Statement):
    """An `@include` rule."""

    __slots__ = ("namespace", "name", "arguments", "content")

    def __init__(
        self,
        namespace: str,
        name: str,
        arguments: Arguments,
        content: CallableRule | None,
        start: int,
        end: int,
    ) -> None:
        self.namespace = namespace
        self.name = name
        self.arguments = arguments
        self.content = content
        self.start = start
        self.end = end


class ContentRule(Statement):
    """A `@content` rule."""

    __slots__ = ("arguments",)

    def __init__(self, arguments: Arguments, start: int, end: int) -> None:
        self.arguments = arguments
        self.start = start
        self.end = end


class ValueRule(Statement):
    """A rule that takes one expression: `kind` is "return", "debug", "warn" or "error"."""

    __slots__ = ("kind", "value")

    def __init__(self, kind: str, value: Expression, start: int, end: int) -> None:
        self.kind = kind
        self.value = value
        self.start = start
        self.end = end


class IfRule(Statement):
    """An `@if` rule. It has a block for each condition, and one more for a final `@else`."""

    __slots__ = ("conditions", "blocks")

    def __init__(
        self, conditions: list[Expression], blocks: list[Block], start: int, end: int
    ) -> None:
        self.conditions = conditions
        self.blocks = blocks
        self.start = start
        self.end = end


class EachRule(Statement):
    """An `@each` loop."""

    __slots__ = ("names", "items", "block")

    def __init__(
        self, names: list[str], items: Expression, block: Block, start: int, end: int
    ) -> None:
        self.names = names
        self.items = items
        self.block = block
        self.start = start
        self.end = end


class ForRule(Statement):
    """A `@for` loop."""

    __slots__ = ("name", "first", "last", "inclusive", "block")

    def __init__(
        self,
        name: str,
        first: Expression,
        last: Expression,
        inclusive: bool,
        block: Block,
        start: int,
        end: int,
    ) -> None:
        self.name = name
        self.first = first
        self.last = last
        self.inclusive = inclusive
        self.block = block
        self.start = start
        self.end = end


class WhileRule(Statement):
    """A `@while` loop."""

    __slots__ = ("condition", "block")

    def __init__(self, condition: Expression, block: Block, start: int, end: int) -> None:
        self.condition = condition
        self.block = block
        self.start = start
        self.end = end


class ExtendRule(Statement):
    """An `@extend` rule."""

    __slots__ = ("selector", "is_optional")

    def __init__(self, selector: Interpolation, is_optional: bool, start: int, end: int) -> None:
        self.selector = selector
        self.is_optional = is_optional
        self.start = start
        self.end = end


class QueryRule(Statement):
    """A `@media`, `@supports` or `@at-root` rule.

    `kind` is "media", "supports" or "at-root"; only the last may have no query.

    `@at-root selector {...}` is a rule with no query whose block holds the style rule.
    """

    __slots__ = ("kind", "query", "block")

    def __init__(
        self, kind: str, query: Interpolation | None, block: Block, start: int, end: int
    ) -> None:
        self.kind = kind
        self.query = query
        self.block = block
        self.start = start
        self.end = end


class AtRule(Statement):
    """Any at-rule that Sass passes through, `@keyframes` and `@font-face` among them."""

    __slots__ = ("name", "value", "block")

    def __init__(
        self,
        name: Interpolation,
        value: Interpolation | None,
        block: Block | None,
        start: int,
        end: int,
    ) -> None:
        self.name = name
        self.value = value
        self.block = block
        self.start = start
        self.end = end


class SassImport(Statement):
    """One URL of an `@import` that loads a stylesheet; the span is the URL's."""

    __slots__ = ("url",)

    def __init__(self, url: str, start: int, end: int) -> None:
        self.url = url
        self.start = start
        self.end = end


class PlainImportRule(Statement):
    """One URL of an `@import` that stays in the CSS. `url` includes its quotes or `url()`.

    `bare_url` is the URL alone if it was written as a string with no modifiers, or else "".
    """

    __slots__ = ("url", "modifiers", "bare_url")

    def __init__(
        self,
        url: Interpolation,
        modifiers: Interpolation | None,
        start: int,
        end: int,
        bare_url: str = "",
    ) -> None:
        self.url = url
        self.modifiers = modifiers
        self.bare_url = bare_url
        self.start = start
        self.end = end


class UseRule(Statement):
    """A `@use` rule.

    `namespace` is "" for `as *`. `configuration` holds the variables of `with (...)`.
    """

    __slots__ = ("url", "namespace", "configuration")

    def __init__(
        self, url: str, namespace: str, configuration: list[Assignment], start: int, end: int
    ) -> None:
        self.url = url
        self.namespace = namespace
        self.configuration = configuration
        self.start = start
        self.end = end


class ForwardRule(Statement):
    """A `@forward` rule.

    `names` are those after `show` (if `shows`) or `hide`; a variable's keeps its `$`.
    """

    __slots__ = ("url", "prefix", "shows", "names", "configuration")

    def __init__(
        self,
        url: str,
        prefix: str,
        shows: bool,
        names: list[str],
        configuration: list[Assignment],
        start: int,
        end: int,
    ) -> None:
        self.url = url
        self.prefix = prefix
        self.shows = shows
        self.names = names
        self.configuration = configuration
        self.start = start
        self.end = end
