"""The record of an evaluation, from which the next one can resume.

An evaluation depends on nothing but its options and on the answers that it gets from outside: the
stylesheets that it loads, and the results of Python functions. A `History` lists those in order,
and between them has *checkpoints*: snapshots taken between two top-level statements.

The next compilation asks the same questions of its own loader and functions, in the same order,
for as long as the answers are the same. So it reads the files that a fresh compilation would. It
then restores the last checkpoint that it has passed, repeats the warnings from before that, and
runs on from there. An edited file does not end this at once: the checkpoints inside it still hold
if they lie before the edit.
"""

from __future__ import annotations

from pysass_core.evaluate.callables import Defined
from pysass_core.evaluate.runtime import Runtime, Site, Unit
from pysass_core.library.builtin import Builtin, Call
from pysass_core.loading.edits import StableFiles, TextChange
from pysass_core.loading.loader import Loaded, Loader
from pysass_core.source.errors import SassError, ScriptError
from pysass_core.values.containers import ArgumentList, List, Map
from pysass_core.values.value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from pysass_core.library.builtin import Body

# A checkpoint is due after this many times as long as one takes, so they cost about 2% in all.
_SPACING: Final = 50
# In a place where the next compilation is likely to resume, this many times are enough.
_CLOSE_SPACING: Final = 2
_LEAST_COST_SECONDS: Final = 0.0002
_MOST_CHECKPOINTS: Final = 40


class _Question:
    """Something that the evaluator asked of the world outside."""


class _Load(_Question):
    """A load rule and what it found, with the `texts` of those. The entry's has no `base`."""

    def __init__(self, url: str, base: Loaded | None, for_import: bool, found: list[Loaded | str]):
        self.url = url
        self.base = base
        self.for_import = for_import
        self.found = found
        self.texts = [
            each if isinstance(each, str) else each.stylesheet.file.text for each in found
        ]


class _PythonCall(_Question):
    """A call of a Python function, and the fingerprint of its result."""

    def __init__(self, name: str, arguments: list[Value], call: Call, result: object) -> None:
        self.name = name
        self.arguments = arguments
        self.call = call
        self.result = result


class _Warning:
    """A warning, given under the calls `stack`. With no `kind`, it stands for a file's parser's."""

    def __init__(self, site: Site, kind: str, message: str) -> None:
        self.site = site
        self.stack = site.unit.runtime.stack.copy()
        self.kind = kind
        self.message = message


class Checkpoint:
    """A snapshot, taken after so many `questions` and `warnings`, and `seconds` after the last.

    `positions` has how many statements each running file had begun. A file may be imported twice,
    so the key is the number of the question that loaded it this time.
    """

    def __init__(
        self,
        questions: int,
        warnings: int,
        positions: dict[int, int],
        restore: Callable[[], None],
        seconds: float,
    ) -> None:
        self.questions = questions
        self.warnings = warnings
        self.positions = positions
        self.restore = restore
        self.seconds = seconds


class Replay:
    """The asking again of a history's questions, which finds the `checkpoint` to resume from.

    `answers` are those that it got past that checkpoint, the last first. The evaluator takes them,
    so that no importer or function is asked twice. If one is an error, the compilation
    `is_doomed`. `ahead` then has the later checkpoints, which may hold once the error is mended.
    """

    def __init__(
        self, entry: Loaded, loader: Loader, functions: list[Builtin], fatal: frozenset[str]
    ):
        self.entry = entry
        self.loader = loader
        self.functions = {function.name: function for function in functions}
        self.checkpoint: Checkpoint | None = None
        self.ahead: list[Checkpoint] = []  # the next last
        self.is_doomed = False
        self.answers: list[object] = []
        # The edited files, by the number of the question that loads each.
        self.edits: dict[int, tuple[_Load, Loaded, TextChange]] = {}
        self._fatal = fatal

    def follow(self, history: History) -> None:
        ahead = self.ahead = history.checkpoints[::-1]
        for number, question in enumerate(history.questions):
            if not ahead or not self._has_same_answer(number, question):
                break
            while ahead and ahead[-1].questions == number + 1:
                self.checkpoint = ahead.pop()
                self.answers.clear()
        self.answers.reverse()

    def _has_same_answer(self, number: int, question: _Question) -> bool:
        try:
            if isinstance(question, _PythonCall):
                result = self.functions[question.name].body(question.arguments[:], question.call)
                self.answers.append(result)
                return fingerprint(result) == question.result
            assert isinstance(question, _Load)
            found: list[Loaded | str] = [self.entry]
            if question.base is not None:
                found = self.loader.load_all(question.url, question.base, question.for_import)
                self.answers.append(found)
        except (ScriptError, SassError) as error:
            self.answers.append(error)
            self.is_doomed = True
            return False
        if len(found) != len(question.found):
            return False
        for old, text, new in zip(question.found, question.texts, found, strict=True):
            if isinstance(old, str) or isinstance(new, str):
                if old != new:
                    return False
            elif not old.is_same_file(new):
                return False
            else:
                old.importer = new.importer  # the loads in this file go to the present one
                if new.stylesheet.file.text != text:
                    edit = TextChange(old.stylesheet, text, new.stylesheet)
                    self.edits[number] = (question, old, edit)
                    self._allow_for(number, edit)
        return True

    def _allow_for(self, load: int, edit: TextChange) -> None:
        """Leaves `ahead` the checkpoints that lie inside an edited file, before the edit."""
        ahead, errors = self.ahead, self._fatal | edit.new.file.level.errors
        if any(warning.id in errors for warning in edit.new.warnings):
            ahead.clear()
            return
        for place in reversed(range(len(ahead))):
            count = ahead[place].positions.get(load)
            if count is None or not edit.spares(count):
                del ahead[: place + 1]
                return


class History:
    """The questions, warnings and checkpoints of one evaluator, over all its compilations.

    `clock` gives seconds. Where checkpoints are taken depends on it, but no result does.
    """

    def __init__(self, replay: Replay, files: StableFiles, clock: Callable[[], float]) -> None:
        self.questions: list[_Question] = [_Load("", None, False, [replay.entry])]
        self.checkpoints: list[Checkpoint] = []
        # The number of the latest question that was a load.
        self.latest_load = 0
        # Every function and mixin that has been defined.
        self.callables: list[Defined] = []
        # False once the evaluation has used something that cannot be asked again.
        self.is_repeatable = True
        self._warnings: list[_Warning] = []
        self._replay = replay
        self._files = files
        self._clock = clock
        self._cost = _LEAST_COST_SECONDS
        self._last_checkpoint = clock()

    def save(self, replay: Replay) -> Callable[[], None]:
        """Gives a function that takes back all that a doomed compilation does to the history."""
        assert replay.checkpoint is not None
        passed = self.checkpoints[: self.checkpoints.index(replay.checkpoint) + 1]
        lists = (passed + replay.ahead[::-1], self.questions.copy(), self._warnings.copy())

        def restore() -> None:
            self.checkpoints, self.questions, self._warnings = lists

        return restore

    def rewind(self, replay: Replay, runtime: Runtime) -> None:
        """Goes back to the checkpoint of `replay`, and gives the warnings so far again."""
        checkpoint = replay.checkpoint
        assert checkpoint is not None
        del self.checkpoints[self.checkpoints.index(checkpoint) + 1 :]
        del self.questions[checkpoint.questions :]
        del self._warnings[checkpoint.warnings :]
        self._replay = replay
        self.is_repeatable = True
        for number, (load, loaded, edit) in replay.edits.items():
            if number in checkpoint.positions:
                loaded.stylesheet = edit.new
                load.texts = [edit.new.file.text]
        checkpoint.restore()
        stack, runtime.history = runtime.stack, None
        for warning in self._warnings:
            runtime.stack = warning.stack
            if not warning.kind:
                warning.site.unit.report_parse_warnings()
            elif warning.kind.startswith("@"):
                warning.site.say(warning.kind, warning.message)
            else:
                warning.site.deprecate(warning.kind, warning.message)
        runtime.stack, runtime.history = stack, self
        self._last_checkpoint = self._clock()

    def load(self, url: str, base: Loaded, for_import: bool) -> list[Loaded | str]:
        answer = self._ready_answer()
        if isinstance(answer, list):
            found: list[Loaded | str] = answer
        else:
            found = self._replay.loader.load_all(url, base, for_import)
        self.latest_load = len(self.questions)
        self.questions.append(_Load(url, base, for_import, found))
        return found

    def recorded(self, function: Builtin) -> Builtin:
        """A Python function as the evaluator gets it: whichever has its name at the time."""
        name, has_rest = function.name, function.signature.rstrip(", \n").endswith("...")

        def call(_: Body, arguments: list[Value], site: Call) -> Value:
            asked, result = arguments[:], self._ready_answer()
            if not isinstance(result, Value):
                result = self._replay.functions[name].body(arguments, site)
            site.has_effect()
            rest = asked[-1] if has_rest else None
            if isinstance(rest, ArgumentList):
                rest.keywords()  # the function has had them
            self.questions.append(_PythonCall(name, asked, site, fingerprint(result)))
            return result

        return function.wrapped(call)

    def _ready_answer(self) -> object:
        answers = self._replay.answers
        answer = answers.pop() if answers else None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def note_warning(self, site: Site, kind: str, message: str) -> None:
        self._warnings.append(_Warning(site, kind, message))

    def note_parse_warnings(self, unit: Unit) -> None:
        """They are looked up again each time, since an edit to the file may change them."""
        self._warnings.append(_Warning(Site(unit, 0, 0), "", ""))

    def pass_boundary(self, unit: Unit, index: int, previous: float) -> float:
        """Takes a checkpoint before a file's statement `index`, if one is due. Gives the time.

        `previous` is the time at the boundary before. The likely places to resume from are the
        place of the last edit, and the end of a long statement, such as a load.
        """
        now = self._clock()
        seconds = now - self._last_checkpoint
        if seconds < _CLOSE_SPACING * self._cost or not self.is_repeatable:
            return now
        is_due = max(seconds, now - previous) >= _SPACING * self._cost
        if not is_due and not self._files.is_at_edit(unit.loaded.stylesheet, index):
            return now
        self._take_checkpoint(unit.runtime, seconds)
        self._last_checkpoint = self._clock()
        # A pause that had another cause must not put off all further checkpoints.
        cost = min(self._last_checkpoint - now, 2 * self._cost + _LEAST_COST_SECONDS)
        self._cost = max(cost, _LEAST_COST_SECONDS)
        return self._last_checkpoint

    def _take_checkpoint(self, runtime: Runtime, seconds: float) -> None:
        checkpoints = self.checkpoints
        if len(checkpoints) >= _MOST_CHECKPOINTS:
            spared = [each.seconds for each in checkpoints[:-1]]
            least = spared.index(min(spared))
            checkpoints[least + 1].seconds += checkpoints[least].seconds
            del checkpoints[least]
        questions, warnings = len(self.questions), len(self._warnings)
        checkpoints.append(
            Checkpoint(questions, warnings, runtime.positions(), runtime.save(), seconds)
        )


def fingerprint(value: Value) -> object:
    """A hashable that is equal for two values only if no stylesheet can tell them apart."""
    if isinstance(value, Map):
        pairs = value.entries().values()
        return (Map, tuple([(fingerprint(key), fingerprint(item)) for key, item in pairs]))
    if isinstance(value, List) and not isinstance(value, ArgumentList):
        items = tuple([fingerprint(item) for item in value.as_list()])
        return (List, value.separator, value.bracketed, items)
    return value.exact_key()
