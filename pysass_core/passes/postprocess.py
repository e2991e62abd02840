"""The option `postprocess`: runs the project's own steps on the finished CSS."""

from __future__ import annotations

import inspect
import traceback
from collections.abc import Callable

from pysass_core.css.tree import CssNode
from pysass_core.passes import reader, view
from pysass_core.process.stack import call_host
from pysass_core.source.errors import SassError, display_name
from pysass_core.source.file import SourceFile
from pysass_core.values.style import Style

Step = Callable[[view.Stylesheet], object]


def run_steps(nodes: list[CssNode], steps: list[Step], style: Style) -> tuple[list[CssNode], str]:
    """The new nodes, and the name of a step after which no source map can be right, or ""."""
    unmapped_by = ""
    css = view.Stylesheet(nodes, style, None)
    for step in steps:
        text = _run(step, css)
        if text is not None and text.strip() != css.text().strip():
            file = SourceFile(
                text.removeprefix("\ufeff"), "css", None, f"postprocess:{_name(step)}"
            )
            nodes = reader.read_css(file, style)
            if not nodes:
                raise SassError(
                    f"The step {_name(step)} of postprocess returned no CSS at all, but "
                    f"{text[:80]!r}. If it runs a program, check that the program succeeded."
                )
            css = view.Stylesheet(nodes, style, None)
            unmapped_by = unmapped_by or _name(step)
    return view.nodes_of(css), unmapped_by


def _run(step: Step, css: view.Stylesheet) -> str | None:
    try:
        result = call_host(step, css)
    except (Exception, SystemExit) as error:
        raise SassError(_describe(step, error)) from error
    if result is None or result is css:
        return None
    if not isinstance(result, str):
        hint = ' With subprocess, pass encoding="utf-8".' if isinstance(result, bytes) else ""
        raise SassError(
            f"The step {_name(step)} of postprocess must return CSS as a string, or None. It "
            f"returned {repr(result)[:80]}.{hint}"
        )
    return result


def _describe(step: Step, error: BaseException) -> str:
    """The error, its line in the step's own file, and what a program that failed has said."""
    code = getattr(inspect.unwrap(step), "__code__", None)
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if code and frame.filename == code.co_filename]
    place = f" at {display_name(code.co_filename)}:{lines[-1]}" if code and lines else ""
    said = getattr(error, "stderr", None) or ""
    said = said.decode("utf-8", "replace") if isinstance(said, bytes) else said
    message = f"The step {_name(step)} of postprocess raised {type(error).__name__}{place}: {error}"
    return f"{message}\n{said}".strip()


def _name(step: Step) -> str:
    named = inspect.unwrap(step)
    named = getattr(named, "func", named)  # of a `partial`
    return getattr(named, "__name__", type(named).__name__)
