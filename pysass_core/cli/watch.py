"""`--watch`: builds again whatever a change affects, and clears away what has lost its source."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from pysass_core.cli.build import CommandBuild
from pysass_core.cli.console import BAD_FILE, YELLOW, Console
from pysass_core.cli.flags import CommandLine
from pysass_core.project.building.entries import BuildEntry, Plan, shown
from pysass_core.project.building.freshness import FileSnapshot, searched_folders
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.project.building.writing import is_current, is_read_only
from pysass_core.project.watcher import Watcher, folders_under, nearest_folder

# About half of what a compilation of Bootstrap leaves behind.
_OBJECTS_PER_COLLECTION = 50_000


class WatchingBuild(CommandBuild):
    """A build that repeats until Ctrl-C."""

    def __init__(self, arguments: CommandLine, console: Console) -> None:
        super().__init__(arguments, console)
        self._builder.expects_edits = True
        self._plan = Plan()
        # By output: its latest delivery, and every file that this process has made for it.
        self._deliveries: dict[str, _Delivery] = {}
        self._made: dict[str, dict[str, bytes]] = {}
        # The copies and the manifest that exist, and the state of the copies' sources.
        self._assets: list[str] = []
        self._originals = FileSnapshot([]).by_path
        self._uncollected = 0

    def run(self) -> int:
        watcher = Watcher(self._is_behind, self._paths, events=not self.arguments.on("poll"))
        try:
            self._apply(*self._compile_stale())
            if not self.must_stop():
                self.console.announce("Ready, and watching for changes until Ctrl-C.\n")
            while not self.must_stop():
                watcher.wait()
                with self._collecting_afterwards():
                    self._apply(*watcher.settled(self._compile_stale))
        except KeyboardInterrupt:
            return 0
        finally:
            watcher.close()
        return self.status

    @contextmanager
    def _collecting_afterwards(self) -> Iterator[None]:
        """Collects garbage once the CSS is written, when no one is waiting.

        The state that a save replaces is old and cyclic. Python would let a hundred of them pile
        up, since its collector is off during a compilation, and so counts that as one step.
        """
        gc.disable()
        try:
            yield
            self._uncollected += gc.get_count()[0]
            if self._uncollected > _OBJECTS_PER_COLLECTION:
                self._uncollected = 0
                gc.collect()
        finally:
            gc.enable()

    def _compile_stale(self) -> tuple[Plan, list[_Delivery]]:
        """The plan as it is now, and new results for its stale entries. This writes no output."""
        plan = self.inputs.plan()
        stale = list(filter(self._is_stale, plan.entries))
        outputs = _outputs(plan) - {entry.output_name for entry in stale}
        others = {
            each.outcome.entry.source_name: each.outcome.dependencies.read
            for output, each in self._deliveries.items()
            if output in outputs and each.outcome.is_current()
        }
        outcomes = self.compile(stale, others)
        return plan, [_Delivery(outcome, self.contents(outcome)) for outcome in outcomes]

    def _apply(self, plan: Plan, deliveries: list[_Delivery]) -> None:
        self.report(plan, self._plan.problems)
        self._plan = plan
        for output in sorted(self._deliveries.keys() - _outputs(plan)):
            source = self._deliveries.pop(output).outcome.entry.source_name
            if not os.path.exists(source):
                self._delete_unused(output)
            self._made.pop(output, None)
        for delivery in deliveries:
            if not self.must_stop():
                self._deliver_and_note(delivery)
        self.record_written()
        latest = self._deliveries
        built = {output: latest[output].files for output in latest if latest[output].has_arrived}
        originals = FileSnapshot(_originals(plan)).by_path
        self.deliver_assets(plan, built, [each.outcome for each in latest.values()])
        for delivery in deliveries:  # only now, since the manifest named the old hashes till now
            if delivery.has_arrived and delivery.outcome.error is None:
                self._delete_unused(delivery.outcome.entry.output_name)
        self._assets = _present_assets(plan)
        self._originals = originals
        self.clear_copies([delivery.outcome.entry for delivery in deliveries])

    def _deliver_and_note(self, delivery: _Delivery) -> None:
        outcome, files = delivery.outcome, delivery.files
        output = outcome.entry.output_name
        self._deliveries[output] = delivery
        if self.deliver(outcome, files) and outcome.may_write:
            delivery.has_arrived = True
            self._made.setdefault(output, {}).update(files)
        else:
            delivery.obstacles = delivery.find_obstacles()

    def _delete_unused(self, output: str) -> None:
        """Of the files made for an output, those that nothing calls for and no one has edited."""
        made = self._made.get(output, {})
        used = {path for delivery in self._deliveries.values() for path in delivery.files}
        for path in [path for path in made if path not in used]:
            if is_current(path, made.pop(path)):
                try:
                    os.unlink(path)
                except OSError as error:
                    self.complain(f"Can't delete {shown(path)}: {error.strerror}.", BAD_FILE)
                else:
                    self.console.progress(f"Deleted {shown(path)}.", YELLOW)

    def _is_stale(self, entry: BuildEntry) -> bool:
        delivery = self._deliveries.get(entry.output_name)
        return delivery is None or delivery.is_stale(entry)

    def _is_behind(self) -> bool:
        if any(map(self._is_stale, self._plan.entries)):  # most saves, known with no new plan
            return True
        plan = self.inputs.plan()
        if plan.problems != self._plan.problems or _outputs(plan) != self._deliveries.keys():
            return True
        if plan.copies.keys() != self._plan.copies.keys() or plan.manifest != self._plan.manifest:
            return True
        if FileSnapshot(_originals(plan)).by_path != self._originals:
            return True
        if _present_assets(plan) != self._assets:
            return True
        self._plan = plan  # it may have searched other folders
        return any(map(self._is_stale, plan.entries))

    def _paths(self) -> list[str]:
        files = [*map(str, self._plan.files), *self._originals, *self._assets]
        folders: set[str] = set()
        for folder in self._plan.folders:
            # Its parent is where a new package would appear.
            folders.update(map(str, [folder.parent, *folders_under(folder)]))
        for delivery in self._deliveries.values():
            files += [*delivery.outcome.dependencies.read, *delivery.files]
            folders |= searched_folders(delivery.outcome.dependencies)
        return files + [os.path.join(folder, "") for folder in folders]


class _Delivery:
    """The latest outcome for an output, the files that it called for, and whether they arrived."""

    def __init__(self, outcome: BuildOutcome, files: dict[str, bytes]) -> None:
        self.outcome = outcome
        self.files = files
        self.has_arrived = False
        self._sources = FileSnapshot(outcome.dependencies.read).by_path
        self.obstacles: list[tuple[object, ...]] = []

    def is_stale(self, entry: BuildEntry) -> bool:
        if entry.describe() != self.outcome.entry.describe() or not self.outcome.is_current():
            return True
        sources = FileSnapshot(self._sources).by_path
        was_saved = sources != self._sources
        if not self.has_arrived:
            return was_saved or self.find_obstacles() != self.obstacles
        if not all(map(os.path.exists, self.files)):
            return True
        # Other text stays until a save, or we would take turns with a tool that rewrites our CSS.
        if was_saved and not all(map(is_current, self.files, self.files.values())):
            return True
        self._sources = sources
        return False

    def find_obstacles(self) -> list[tuple[object, ...]]:
        """What decides whether the files can be written, as far as it shows without trying."""
        return [
            (os.path.isfile(path), is_read_only(path), folder, is_read_only(folder))
            for path in [*self.outcome.paths(), *self.files]
            for folder in [nearest_folder(path)]
        ]


def _present_assets(plan: Plan) -> list[str]:
    return [str(path) for path in (*plan.copies, plan.manifest) if path and os.path.exists(path)]


def _originals(plan: Plan) -> list[str]:
    return [str(copy.source) for copy in plan.copies.values()]


def _outputs(plan: Plan) -> set[str]:
    return {entry.output_name for entry in plan.entries}
