"""What a long-lived compiler keeps of its last compilations, so that the next ones can resume.

`evaluate/history.py` explains how an evaluation resumes, and `css/writer.py` how the text of the
unchanged CSS is kept.
"""

from __future__ import annotations

import os
import time

from pysass_core.css.writer import PrintCache
from pysass_core.evaluate.evaluator import Evaluator
from pysass_core.evaluate.history import History, Replay, fingerprint
from pysass_core.loading.edits import StableFiles

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from pysass_core.css.tree import CssNode
    from pysass_core.evaluate.runtime import EvaluatorSettings
    from pysass_core.loading.loader import Loaded, Loader
    from pysass_core.options import Options
    from pysass_core.source.file import SourceFile
    from pysass_core.source.reporter import Reporter

# Each holds the variables and the CSS of a whole framework.
_MOST_KEPT = 8


class KeptCompilations:
    """The latest compilations, by entry and options.

    Threads need no lock. A compilation takes its state out while it runs, so a second one of the
    same entry at the same time finds none, and starts afresh.
    """

    def __init__(self, clock: Callable[[], float] = time.perf_counter) -> None:
        self._clock = clock
        self._by_key: dict[object, KeptCompilation] = {}

    def take(self, entry: str | SourceFile, options: Options) -> KeptCompilation:
        key = _key(entry, options)
        kept = self._by_key.pop(key, None) or KeptCompilation(key, self._clock)
        kept.files.start_compilation()
        return kept

    def put_back(self, kept: KeptCompilation) -> None:
        """Keeps a compilation, unless it was too quick to have a checkpoint."""
        if kept.can_resume():
            self._by_key[kept.key] = kept
            for oldest in list(self._by_key)[:-_MOST_KEPT]:
                self._by_key.pop(oldest, None)


class KeptCompilation:
    """The state of the compilations of one entry with the same options."""

    def __init__(self, key: object, clock: Callable[[], float]) -> None:
        self.key = key
        self.files = StableFiles()
        self.printed = PrintCache()
        self._clock = clock
        self._last: tuple[Evaluator, History] | None = None

    def can_resume(self) -> bool:
        return self._last is not None and bool(self._last[1].checkpoints)

    def evaluate(
        self,
        entry: Loaded,
        loader: Loader,
        reporter: Reporter,
        settings: EvaluatorSettings,
        options: Options,
    ) -> list[CssNode]:
        """A file that does not load, as in the middle of a save, costs no checkpoint."""
        replay = Replay(entry, loader, settings.functions, options.warnings.fatal)
        if self._last is not None:
            evaluator, history = self._last
            replay.follow(history)
        if replay.checkpoint is None:
            history = History(replay, self.files, self._clock)
            evaluator = Evaluator(loader, reporter, settings, history)
            if not replay.is_doomed:
                self._last = evaluator, history
            tree = evaluator.evaluate(entry, options.variables)
        else:
            restore_history = history.save(replay) if replay.is_doomed else None
            try:
                tree = evaluator.resume(history, replay, reporter, settings)
            finally:
                if restore_history is not None:
                    restore_history()
        self.files.forget_unused()
        return tree


def _key(entry: str | SourceFile, options: Options) -> object:
    """All that decides the evaluation and its text, but for the answers that a history checks.

    So the load paths, the importers and the bodies of functions are no part of it.
    """
    style, policy = options.style, options.warnings
    variables = [
        (name, value if isinstance(value, str) else (fingerprint(value),))  # source, or a value
        for name, value in options.variables.items()
    ]
    return (
        os.path.abspath(entry) if isinstance(entry, str) else (entry.path, entry.syntax),
        (options.level, options.dependency_level, options.bundle),
        (style.name, style.places, style.as_libsass),
        (style.root or os.getcwd()) if style.source_comments else None,
        (policy.quiet, policy.quiet_deps, policy.silenced, policy.fatal, policy.future),
        tuple(variables),
        tuple([(function.name, function.signature) for function in options.functions]),
        any(hasattr(importer, "intercept") for importer in options.importers),
    )
