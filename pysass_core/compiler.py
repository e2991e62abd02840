"""One compilation from start to end: load, evaluate, write."""

from __future__ import annotations

import gc

from pysass_core.evaluate.evaluator import Evaluator
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import Loader, SheetCache
from pysass_core.passes.finish import Finisher
from pysass_core.process.stack import call_host_once, run_with_stack
from pysass_core.source.errors import OUT_OF_MEMORY, RUNAWAY, SassError, exhausted
from pysass_core.source.reporter import Reporter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.options import Options
    from pysass_core.resuming import KeptCompilation, KeptCompilations
    from pysass_core.source.file import SourceFile


def run_compilation(
    entry: str | SourceFile,
    options: Options,
    sheets: SheetCache,
    dependencies: Dependencies,
    kept: KeptCompilations | None = None,
) -> tuple[str, dict[str, object] | None]:
    """Compiles a path or a text to CSS, with no final newline, and its source map if asked for.

    `dependencies` learns every file that was read or looked for, also when compiling fails. With
    `kept`, the compilation resumes from an earlier one if it can, and is kept for a later one.
    """
    loader = options.loader(sheets, dependencies)
    try:
        if kept is None:
            return compile_with_loader(entry, options, loader)
        return _compile_and_keep(entry, options, loader, kept)
    except SassError as error:
        failure = error.with_traceback(None)  # our own call stack would bury the stylesheet's
        failure.__context__ = None
    except (MemoryError, RecursionError) as fault:
        failure = SassError(exhausted(fault).message)
    if failure.message == OUT_OF_MEMORY:
        gc.collect()  # reporting the error takes memory too
    # A runaway is slow to find again, and a hint about levels would be no remedy for it.
    elif (loader.foreign or options.level.errors) and not failure.message.startswith(RUNAWAY):
        from pysass_core.level_hints import add_level_hint

        def compile_with(other: Options) -> object:
            return compile_with_loader(entry, other, other.loader(sheets, Dependencies()))

        add_level_hint(failure, options, loader.foreign, compile_with)
    raise failure


def compile_with_loader(
    entry: str | SourceFile, options: Options, loader: Loader
) -> tuple[str, dict[str, object] | None]:
    """The bare work, which leaves in `loader` what was loaded, and adds no hint to an error."""
    return run_with_stack(lambda: _compile(entry, options, loader, None))


def _compile_and_keep(
    entry: str | SourceFile, options: Options, loader: Loader, kept: KeptCompilations
) -> tuple[str, dict[str, object] | None]:
    """Any failure but a stylesheet's own may have left the state half made, and so drops it."""
    state = kept.take(entry, options)
    loader.stable_files = state.files
    try:
        result = run_with_stack(lambda: _compile(entry, options, loader, state))
    except SassError as error:
        if error.message != OUT_OF_MEMORY:
            kept.put_back(state)
        raise
    kept.put_back(state)
    return result


def _compile(
    entry: str | SourceFile, options: Options, loader: Loader, state: KeptCompilation | None
) -> tuple[str, dict[str, object] | None]:
    reporter = Reporter(options.warnings, lambda each: call_host_once(options.on_warning, each))
    settings = options.evaluation()
    loaded = loader.load_entry(entry)
    if state is None:
        tree = Evaluator(loader, reporter, settings).evaluate(loaded, options.variables)
    else:
        tree = state.evaluate(loaded, loader, reporter, settings, options)
    printed = None if state is None else state.printed
    result = Finisher(options, loader, reporter, settings).finish(tree, loaded, printed)
    reporter.summarize()
    return result
