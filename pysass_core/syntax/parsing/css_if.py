"""The CSS `if()` expression and its conditions."""

from __future__ import annotations

from pysass_core.syntax.parsing.interpolation import (
    TextBuilder,
    at_interpolated_identifier,
    interpolated_identifier,
    is_lone_expression,
    plain_text,
)
from pysass_core.syntax.parsing.raw_text import value_text
from pysass_core.syntax.parsing.scanner import MULTILINE, PAST_SEMICOLON
from pysass_core.syntax.tree.expressions import (
    CompoundCondition,
    CssCondition,
    Expression,
    IfCondition,
    IfExpression,
    SassCondition,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.syntax.parsing.parser import Parser


def css_if(p: Parser, start: int) -> Expression:
    """Reads the `(...)` after `if`."""
    p.descend()
    p.expect("(")
    p.skip_whitespace()
    conditions: list[IfCondition | None] = []
    values: list[Expression] = []
    while not conditions or not p.at(")"):
        conditions.append(None if p.scan_word("else") else _condition(p))
        p.skip_whitespace()
        if not p.scan(":"):
            raise p.expected('":" after the condition')
        values.append(p.expression(MULTILINE))
        if not p.scan(";"):
            break
        p.skip_whitespace()
    if not p.scan(")"):
        raise p.expected('";" or ")"')
    p.depth -= 1
    return IfExpression(conditions, values, start, p.pos)


def _condition(p: Parser) -> IfCondition:
    start = p.pos
    if _scan_operator(p, "not"):
        return CompoundCondition("not", [_group(p)])
    after_substitution = _at_substitution(p)
    groups = [_group(p)]
    joints: list[str] = []
    operator = ""
    while True:
        p.skip_whitespace()
        if operator != "or" and _scan_operator(p, "and"):
            joint = operator = "and"
        elif operator != "and" and _scan_operator(p, "or"):
            joint = operator = "or"
        elif _at_substitution(p) or (after_substitution and p.peek() not in ("", ")", ":")):
            joint = ""  # what the browser substitutes may hold the missing operator
        else:
            break
        joints.append(joint)
        after_substitution = _at_substitution(p)
        groups.append(_group(p))
    if "" not in joints:
        return CompoundCondition(operator, groups) if joints else groups[0]
    builder = TextBuilder()
    _write_groups(p, builder, groups, joints, start)
    return CssCondition(builder.finish(start, p.pos))


def _scan_operator(p: Parser, word: str) -> bool:
    if not p.scan_word(word):
        return False
    if p.at("("):
        raise p.error(f'Put a space between "{word}" and "(".', p.pos, p.pos + 1)
    p.skip_whitespace()
    return True


def _at_substitution(p: Parser) -> bool:
    """Whether the group that comes next may stand for any text at all."""
    if not at_interpolated_identifier(p):
        return False
    start = p.pos
    name = interpolated_identifier(p)
    is_call = p.at("(")
    p.pos = start
    if not is_call:
        return is_lone_expression(name)
    return name.texts[0].startswith("--") or plain_text(name).lower() in ("if", "var", "attr")


def _group(p: Parser) -> IfCondition:
    start = p.pos
    if p.at("("):
        p.descend()
        p.pos += 1
        p.skip_whitespace()
        inner = _condition(p)
        p.skip_whitespace()
        p.expect(")")
        p.depth -= 1
        return CompoundCondition("(", [inner])
    name = interpolated_identifier(p, "a condition")
    word = plain_text(name)
    if is_lone_expression(name) and not p.at("("):
        return CssCondition(name)
    if not p.scan("("):
        raise p.expected('"(", as in sass(...) or media(...)')
    if word.lower() in ("and", "or", "not"):
        raise p.error(f'Put a space between "{word}" and "(".', p.pos - 1, p.pos)
    if word == "sass":
        expression = p.expression(MULTILINE)
        p.expect(")")
        if p.plain:
            raise p.error("Plain CSS has no sass() conditions.", start, p.pos)
        return SassCondition(expression)
    builder = TextBuilder()
    builder.extend(name)
    builder.write("(")
    p.skip_whitespace()
    builder.extend(value_text(p, MULTILINE | PAST_SEMICOLON))
    p.expect(")")
    builder.write(")")
    return CssCondition(builder.finish(start, p.pos))


def _write_groups(
    p: Parser, builder: TextBuilder, groups: list[IfCondition], joints: list[str], start: int
) -> None:
    for index, group in enumerate(groups):
        if index:
            builder.write(f" {joints[index - 1]} " if joints[index - 1] else " ")
        if isinstance(group, CssCondition):
            builder.extend(group.text)
        elif isinstance(group, CompoundCondition):
            operator = group.operator
            builder.write("(" if operator == "(" else "not " if operator == "not" else "")
            _write_groups(p, builder, group.operands, [operator] * len(group.operands), start)
            builder.write(")" if operator == "(" else "")
        else:
            message = (
                "sass() cannot share a condition with var(), attr(), if() or #{} that stands in "
                "for an operator. Put the part without sass() in parentheses."
            )
            raise p.error(message, start, p.pos)
