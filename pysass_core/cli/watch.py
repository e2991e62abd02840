"""`--watch`: builds again whatever a change affects, and clears away what has lost its source."""

from __future__ import annotations

import os

from pysass_core.cli.build import Build
from pysass_core.cli.console import BAD_FILE, YELLOW, Console
from pysass_core.cli.flags import Arguments
from pysass_core.project.building.entries import BuildEntry, Plan, shown
from pysass_core.project.building.freshness import FileSnapshot
from pysass_core.project.building.outcome import BuildOutcome
from pysass_core.project.building.writing import is_current, is_read_only
from pysass_core.project.watcher import Watched, nearest_folder, wait_until


class WatchingBuild(Build):
    def __init__(self, arguments: Arguments, console: Console) -> None:
        super().__init__(arguments, console)
        self._plan = Plan()
        # By output: its latest delivery, and every file that this process has made for it.
        self._deliveries: dict[str, _Delivery] = {}
        self._made: dict[str, dict[str, bytes]] = {}

    def run(self) -> int:
        try:
            self._catch_up()
            if not self.must_stop():
                self.console.announce("pysass is watching for changes. Press Ctrl-C to stop.\n")
            while not self.must_stop():
                wait_until(self._is_behind, self._survey, self.arguments.on("poll"))
                self._catch_up()
        except KeyboardInterrupt:
            return 0
        return self.status

    def _catch_up(self) -> None:
        plan = self.inputs.plan()
        self.report(plan, self._plan.problems)
        self._plan = plan
        for output in sorted(self._deliveries.keys() - _outputs(plan)):
            source = self._deliveries.pop(output).outcome.entry.source_name
            if not os.path.exists(source):
                self._delete_unused(output)
            self._made.pop(output, None)
        stale = list(filter(self._is_stale, plan.entries))
        others = {
            each.outcome.entry.source_name: each.outcome.dependencies.read
            for each in self._deliveries.values()
            if each.outcome.is_current()
        }
        for outcome in self.compile(stale, others):
            if not self.must_stop():
                self._deliver_and_note(outcome)
        self.clear_copies(stale)
        self.record_written()

    def _deliver_and_note(self, outcome: BuildOutcome) -> None:
        output, files = outcome.entry.output_name, self.contents(outcome)
        delivery = self._deliveries[output] = _Delivery(outcome, files)
        if self.deliver(outcome, files) and outcome.may_write:
            delivery.has_arrived = True
            self._made.setdefault(output, {}).update(files)
            if outcome.error is None:
                self._delete_unused(output)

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
        plan = self.inputs.plan()
        if plan.problems != self._plan.problems or _outputs(plan) != self._deliveries.keys():
            return True
        self._plan = plan  # it may have searched other folders
        return any(map(self._is_stale, plan.entries))

    def _survey(self) -> Watched:
        watched = Watched()
        watched.files.update(map(str, self._plan.files))
        for folder in self._plan.folders:
            watched.add_tree(folder)
            watched.folders.add(str(folder.parent))  # where a new package would appear
        for delivery in self._deliveries.values():
            watched.add_dependencies(delivery.outcome.dependencies)
            watched.files.update(delivery.files)
        return watched


class _Delivery:
    """The latest outcome for an output, the files that it called for, and whether they arrived."""

    def __init__(self, outcome: BuildOutcome, files: dict[str, bytes]) -> None:
        self.outcome = outcome
        self.files = files
        self.has_arrived = False
        self._sources = FileSnapshot(outcome.dependencies.read).by_path
        self._obstacles = self._look_for_obstacles()

    def is_stale(self, entry: BuildEntry) -> bool:
        if entry.describe() != self.outcome.entry.describe() or not self.outcome.is_current():
            return True
        sources = FileSnapshot(self._sources).by_path
        was_saved = sources != self._sources
        if not self.has_arrived:
            return was_saved or self._look_for_obstacles() != self._obstacles
        if not all(map(os.path.exists, self.files)):
            return True
        # Other text stays until a save, or we would take turns with a tool that rewrites our CSS.
        if was_saved and not all(map(is_current, self.files, self.files.values())):
            return True
        self._sources = sources
        return False

    def _look_for_obstacles(self) -> list[tuple[object, ...]]:
        """What decides whether the files can be written, as far as it shows without trying."""
        return [
            (os.path.isfile(path), is_read_only(path), folder, is_read_only(folder))
            for path in [*self.outcome.paths(), *self.files]
            for folder in [nearest_folder(path)]
        ]


def _outputs(plan: Plan) -> set[str]:
    return {entry.output_name for entry in plan.entries}
