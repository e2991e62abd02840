"""Warns of a call of a Python function that stayed in the CSS, where it can do nothing."""

from __future__ import annotations

import re

from pysass_core.css.tree import CssDeclaration, CssNode, CssParent
from pysass_core.library.builtin import Builtin
from pysass_core.passes.tokens import closing_parenthesis, masked
from pysass_core.source.reporter import Reporter
from pysass_core.values.style import EXPANDED


def warn_of_uncalled_functions(
    nodes: list[CssNode], functions: list[Builtin], reporter: Reporter
) -> None:
    """Sass calls no function in a custom property, except inside `#{}`."""
    names = "|".join(re.sub(r"\\-|_", "[-_]", re.escape(each.name)) for each in functions)
    _warn_in(nodes, re.compile(rf"(?<![\w-])({names})\("), reporter)


def _warn_in(nodes: list[CssNode], call: re.Pattern[str], reporter: Reporter) -> None:
    for node in nodes:
        if isinstance(node, CssParent) and node.is_visible(EXPANDED):
            _warn_in(node.children, call, reporter)
        elif isinstance(node, CssDeclaration) and node.is_raw and call.search(node.value):
            source = node.span.text()
            # A call inside `#{}` has run, though its result may look like a call again.
            outside = re.sub(r"#\{[^}]*\}", lambda inside: "_" * len(inside[0]), source)
            found = call.search(masked(outside))
            if found and node.span.file.syntax != "css":
                written = source[found.start() : closing_parenthesis(source, found.start())]
                reporter.warn(
                    f"{found[1]}() is not called here, and goes into the CSS as text. In a custom "
                    f"property, Sass runs only what is inside #{{}}.\n\nWrite: #{{{written}}}",
                    node.span,
                )
