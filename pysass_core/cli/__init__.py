"""The `pysass` command.

`flags.py` reads the arguments and `rules.py` checks that they go together. `inputs.py` turns them
into entries, `build.py` builds those, and `console.py` prints. Each other mode has a module of its
own, which is imported only when it is chosen, since start-up time counts.
"""

from __future__ import annotations

import gc
import os
import sys


def main() -> None:
    """Runs the command, and ends the process."""
    gc.disable()  # a build ends before garbage could matter
    from pysass_core.cli.console import BAD_FILE, INTERRUPTED, USAGE, tell
    from pysass_core.cli.flags import UsageError
    from pysass_core.project.building.signals import die_of, interrupt_on_kill

    kills = interrupt_on_kill()
    try:
        status = _run(sys.argv[1:])
    except UsageError as error:
        from pysass_core.source.messages import printable

        tell(f"Error: {printable(str(error))}\nRun pysass --help for the options.", sys.stderr)
        status = USAGE
    except KeyboardInterrupt:
        status = INTERRUPTED
    except OSError as error:  # standard input or output, or the working folder, is gone or full
        if not isinstance(error, BrokenPipeError):  # a reader that has left needs no message
            tell(f"Error: {error}", sys.stderr)
        _discard_output()
        status = BAD_FILE
    die_of(kills)
    if _needs_orderly_exit():
        gc.enable()
        sys.exit(status)
    # Every line is flushed as it is printed, so all that an orderly exit would do is take the
    # compiler's objects apart one by one.
    os._exit(status)


def _needs_orderly_exit() -> bool:
    """Whether any code has run that is not ours: the project's Python, or a tool that reports."""
    others = {"pysass_core.project.python.modules", "atexit", "cProfile", "coverage"}
    return bool(sys.gettrace() or sys.getprofile() or others & sys.modules.keys())


def _discard_output() -> None:
    """Keeps Python from trying again, as it exits, to flush what could not be written."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        try:
            if stream is not None:
                stream.flush()
        except OSError:
            os.dup2(nowhere, stream.fileno())


def _run(words: list[str]) -> int:
    from pysass_core.cli.console import Console, say
    from pysass_core.cli.flags import CommandLine, help_text

    arguments = CommandLine(words)
    if arguments.on("help") or arguments.on("version"):
        say(help_text() if arguments.on("help") else _version(), sys.stdout)
        return 0
    from pysass_core.cli.rules import check_combinations, is_fixing
    from pysass_core.process.stack import own_process

    check_combinations(arguments)
    own_process()
    console = Console(arguments)
    if arguments.on("interactive") or arguments.on("watch"):
        gc.enable()
    if arguments.on("interactive"):
        from pysass_core.cli.interactive import converse

        converse(arguments, console)
        return 0
    if is_fixing(arguments):
        from pysass_core.cli.fix import fix

        return fix(arguments, console)
    if arguments.on("watch"):
        from pysass_core.cli.watch import WatchingBuild

        return WatchingBuild(arguments, console).run()
    from pysass_core.cli.build import CommandBuild

    build = CommandBuild(arguments, console)
    _kept.append(build)
    return build.run()


# Keeps the parsed stylesheets of a build alive, so that no time goes into freeing them.
_kept: list[object] = []


def _version() -> str:
    from importlib.util import find_spec

    from pysass_core.version import SASS_VERSION, VERSION

    spec = find_spec("pysass_core.evaluate.evaluator")
    is_native = spec is not None and str(spec.origin).endswith((".so", ".pyd"))
    build = "native" if is_native else "pure Python"
    return f"pysass {VERSION} ({build} build, compatible with Dart Sass {SASS_VERSION})"
