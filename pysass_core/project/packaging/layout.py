"""Which Sass of a project a build backend compiles: that in its packages, unless it is excluded."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from pysass_core.project.building.entries import Plan, sass_files, shown
from pysass_core.project.building.targets import plan_build
from pysass_core.project.config.problems import ProjectError
from pysass_core.project.config.table import Config

Rule = Callable[[str], bool]

# A name that no pattern spells out, for asking a rule about a whole folder or suffix.
_ANY = "q7-any-name"


class Layout:
    """The folders that a backend ships, and the rules by which the project leaves files out.

    Two kinds of exclusion keep no file from being compiled. One of all the Sass, as by `*.scss`,
    only means that sources are not installed. And naming a folder as a target overrules one of
    that whole folder.
    """

    def __init__(
        self,
        config: Config,
        packages: Iterable[Path],
        rules: Iterable[Rule],
        data: Iterable[Path],
        wheel_excludes: Rule,
    ) -> None:
        self.config = config
        self.packages = set(packages)
        self.data = set(data)
        self._shipped = self.packages | self.data
        self._rules = list(rules)
        self._wheel_excludes = wheel_excludes
        self._targets = {_fixed_part(target.source) for target in config.targets}
        self._is_by_suffix: dict[tuple[Rule, Path, str], bool] = {}

    def package_of(self, path: Path) -> Path | None:
        """The innermost package or data folder that holds a file, or a file shipped by name."""
        return _innermost(self._shipped, path)

    def own_packages(self) -> list[Path]:
        """Namespace discovery takes the folders under a node_modules for packages too."""
        depth = len(self.config.root.parts)
        return sorted(
            path
            for path in self.packages
            if "node_modules" not in path.parts[depth:] and not os.path.isfile(path)
        )

    def plan(self) -> Plan:
        plan = plan_build(self.config, self.own_packages(), self.skips)
        if not self.config.targets:
            kept = [at for at in plan.entries if not self._wheel_excludes(self.name(at.output))]
            # Patterns that take all the CSS, such as `*.css`, are meant for leftovers.
            plan.entries = kept or plan.entries
        return plan

    def skips(self, path: Path) -> bool:
        """Whether a search for Sass passes over this file or folder."""
        if not path.is_relative_to(self.config.root):
            return False
        if os.path.isdir(path):
            if path in self.packages and not self._targets:
                return True  # a package inside another is searched on its own
            # A later pattern may take back a file, so an excluded folder is searched if it can be.
            return not os.access(path, os.R_OK | os.X_OK) and self.skips(path / f"{_ANY}.scss")
        return any(self._keeps_from_compiling(rule, path) for rule in self._rules)

    def check_cache_dir(self) -> None:
        cache, root = self.config.cache_dir, self.config.root
        if cache is not None and _innermost(self.packages, cache) not in (None, root):
            problem = (
                f"{shown(root / 'pyproject.toml')}: The cache-dir {shown(cache)} is inside a "
                "package, and could be shipped with it. Move it out."
            )
            raise ProjectError([problem])

    def misplaced(self, plan: Plan) -> list[str]:
        """A message for each output that is in no package."""
        outermost = [path for path in self._shipped if self.package_of(path.parent) is None]
        hint = "The project has no packages."
        if outermost:
            hint = f"The packages are in {', '.join(map(shown, sorted(outermost)))}."
        fault = f"is in no package or data folder, so it would not be installed. {hint}"
        problems = [
            f"{shown(self.config.root / 'pyproject.toml')}: The output {shown(entry.output)} of "
            f"{shown(entry.source)} {fault}"
            for entry in plan.entries
            if self.package_of(entry.output) is None
        ]
        others = [(copy.output, copy.place) for copy in plan.copies.values()]
        others += [self.config.manifest] if self.config.manifest else []
        by_row = {place: path for path, place in others if self.package_of(path) is None}
        return problems + [at.problem(f"{shown(by_row[at])} {fault}") for at in by_row]

    def name(self, path: Path) -> str:
        """A path from the project's root, as archives and rules spell it."""
        return Path(os.path.relpath(path, self.config.root)).as_posix()

    def _keeps_from_compiling(self, rule: Rule, path: Path) -> bool:
        if not rule(self.name(path)):
            return False
        target = _innermost(self._targets, path.parent)
        if target is not None and rule(self.name(target / _ANY)):
            return False
        around = [folder for folder in path.parents if folder in self.packages]
        home = target or (around[-1] if around else path.parent)
        if self._excludes_suffix(rule, home, path.suffix):
            return rule(self.name(path.with_suffix(f".{_ANY}")))
        return True

    def _excludes_suffix(self, rule: Rule, home: Path, suffix: str) -> bool:
        """Whether the rule takes any name with this suffix, wherever in `home` there is one."""
        key = (rule, home, suffix)
        if key not in self._is_by_suffix:
            files = sass_files(home, lambda path: False, [])
            folders = {path.parent for path in files if path.suffix == suffix}
            self._is_by_suffix[key] = all(rule(self.name(at / (_ANY + suffix))) for at in folders)
        return self._is_by_suffix[key]


def _fixed_part(source: Path) -> Path:
    """A target's file or folder, or the folder in which its pattern starts."""
    paths = [path for path in (source, *source.parents) if os.path.exists(path)]
    return paths[0] if paths and not set("*?[").isdisjoint(str(source)) else source


def _innermost(places: set[Path], path: Path) -> Path | None:
    return next((place for place in (path, *path.parents) if place in places), None)
