"""`--interactive`: a prompt for expressions, variable declarations and `@use` rules."""

from __future__ import annotations

import contextlib
import sys

from pysass_core.cli import rules
from pysass_core.cli.console import Console, say
from pysass_core.cli.flags import CommandLine
from pysass_core.evaluate.evaluator import Session
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import ConsoleInput, SheetCache
from pysass_core.options import Options
from pysass_core.process.stack import run_on_large_stack
from pysass_core.source.decoding import decode_text, normalize_text
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.source.reporter import Reporter

_PROMPT = ">> "


def converse(arguments: CommandLine, console: Console) -> None:
    keywords = {**rules.given_options(arguments), "verbose": True}
    options = Options(
        **keywords, load_paths=rules.given_load_paths(arguments, from_environment=True)
    )
    loader = options.loader(SheetCache(), Dependencies())
    session = Session(loader, Reporter(options.warnings, console.warning))
    with contextlib.suppress(ImportError):
        if sys.stdin.isatty():
            import readline  # noqa: F401  (gives `input` line editing and history)
    while True:
        try:
            line = _read_line()
            if line.strip():
                answer = _answer(session, ConsoleInput(line, level=options.level))
                if not line.lstrip().startswith("@use"):
                    say(answer, sys.stdout)
        except SassError as error:
            say(console.describe(error, sys.stdout), sys.stdout)
        except ScriptError as error:  # a value too large to print
            say(console.describe(error.message, sys.stdout), sys.stdout)
        except EOFError:
            return


def _answer(session: Session, line: ConsoleInput) -> str:
    return run_on_large_stack(lambda: session.run(line).inspect())


def _read_line() -> str:
    if sys.stdin.isatty():
        return normalize_text(input(_PROMPT))
    data = sys.stdin.buffer.readline()
    if not data:
        raise EOFError
    line = decode_text(data, None).rstrip("\n")
    say(_PROMPT + line, sys.stdout)
    return line
