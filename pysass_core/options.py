"""Checks the options of a compilation, and puts them in the form that the compiler reads."""

from __future__ import annotations

import os

from pysass_core.option_table import CHOICE, MOST_DIGITS, OPTIONS, SWITCH
from pysass_core.source.deprecations import ACTIVE, DEPRECATIONS, FUTURE, OBSOLETE
from pysass_core.source.levels import LEVELS, LIBSASS, Level
from pysass_core.source.reporter import WarningPolicy
from pysass_core.values.style import STYLES, Style
from pysass_core.version import SASS_2_VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping
    from typing import Any, Literal, TypedDict

    from pysass_core.evaluate.runtime import EvaluatorSettings
    from pysass_core.importer import Importer
    from pysass_core.library.builtin import Builtin
    from pysass_core.loading.dependencies import Dependencies
    from pysass_core.loading.files import FetchedPackage
    from pysass_core.loading.loader import Loader, SheetCache
    from pysass_core.source.errors import Diagnostic
    from pysass_core.values.value import Value

    class Keywords(TypedDict, total=False):
        """The types of the API's keyword arguments, for type checkers."""

        style: Literal["expanded", "compressed", "nested", "compact"]
        language: Literal["1", "2", "libsass"]
        dependency_language: Literal["1", "2", "libsass"] | None
        precision: int | None
        source_comments: bool
        load_paths: Iterable[str | os.PathLike[str]]
        variables: Mapping[str, object]
        source_map: bool
        embed_sources: bool
        list_all_sources: bool
        charset: bool
        bundle: bool
        browsers: Iterable[str]
        quiet: bool
        quiet_deps: bool
        verbose: bool
        silence_deprecations: Iterable[str]
        fatal_deprecations: Iterable[str]
        future_deprecations: Iterable[str]
        functions: Mapping[str, Callable[..., object]]
        importers: Iterable[Importer]
        postprocess: Iterable[Callable[[Any], object]]
        on_warning: Callable[[Diagnostic], object] | None


_KEYWORDS = {option.keyword: option for option in OPTIONS if option.in_api}
_LIBSASS_NAMES = {"output_style": "style", "include_paths": "load_paths"}


class Options:
    """The public keywords, checked. Raises `TypeError` or `ValueError`, naming the keyword.

    Our own code sets `overlays`, `fetched` (see `loading.files.Files`), `cache_calls` and
    `step_budget` (see `evaluate.runtime.Settings`) later.
    """

    def __init__(self, **keywords: Any) -> None:
        given = _with_defaults(keywords)
        self.level = LEVELS[given["language"]]
        self.dependency_level = LEVELS[given["dependency_language"] or given["language"]]
        self.style = _style(given, self.level)
        self.source_map: bool = given["source_map"]
        self.embed_sources: bool = given["embed_sources"]
        self.list_all_sources: bool = given["list_all_sources"]
        self.charset: bool = given["charset"]
        self.bundle: bool = given["bundle"]
        self.browsers = [_query(query) for query in _items("browsers", given["browsers"])]
        self.load_paths = [_folder(path) for path in _items("load_paths", given["load_paths"])]
        self.importers = [_importer(each) for each in _items("importers", given["importers"])]
        self.postprocess = [_step(each) for each in _items("postprocess", given["postprocess"])]
        self.warnings = WarningPolicy(
            given["quiet"],
            given["quiet_deps"],
            given["verbose"],
            deprecation_ids("silence_deprecations", given["silence_deprecations"]),
            deprecation_ids("fatal_deprecations", given["fatal_deprecations"]),
            deprecation_ids("future_deprecations", given["future_deprecations"]),
        )
        on_warning = _log if given["on_warning"] is None else given["on_warning"]
        if not callable(on_warning):
            raise _wrong_type("on_warning", "a function", on_warning)
        self.on_warning: Callable[[Diagnostic], object] = on_warning
        self.variables: dict[str, Value | str] = {}
        if _entries("variables", given["variables"]):
            from pysass_core.bridge.convert import convert_variables

            self.variables = convert_variables(given["variables"])
        self.functions: list[Builtin] = []
        if _entries("functions", given["functions"]):
            from pysass_core.bridge.functions import wrap_function

            self.functions = [wrap_function(*pair) for pair in given["functions"].items()]
        self.overlays: list[tuple[str, str]] = []
        self.fetched: dict[str, FetchedPackage] = {}
        # The next three are for `bundle`.
        self.project_folder = ""
        # Each is a folder on disk that stands for the CSS's own, and the folder around it whose
        # files are published along with the CSS, or "" if that is the project's.
        self.published_roots: list[tuple[str, str]] = []
        # The files that the build copies, by the path from the CSS's folder to each copy.
        self.published_files: dict[str, str] = {}
        self.cache_calls = True
        self.step_budget = 0

    def evaluation(self) -> EvaluatorSettings:
        """The evaluator's settings, for one compilation."""
        from pysass_core.evaluate.runtime import EvaluatorSettings

        return EvaluatorSettings(
            self.style,
            self.functions,
            caches_calls=self.cache_calls,
            step_budget=self.step_budget,
            url_sites={} if self.bundle else None,
        )

    def loader(self, sheets: SheetCache, dependencies: Dependencies) -> Loader:
        from pysass_core.loading.loader import Loader  # a cached build never loads the parser

        return Loader(
            self.load_paths,
            self.importers,
            self.overlays,
            self.fetched,
            self.warnings.wants("free-interpolation"),
            self.level,
            self.dependency_level,
            sheets,
            dependencies,
        )


def _with_defaults(keywords: dict[str, Any]) -> dict[str, Any]:
    """Every keyword's value. The switches and choices are checked here, the rest where used."""
    for name, value in keywords.items():
        option = _KEYWORDS.get(name)
        if option is None:
            from pysass_core.source.messages import did_you_mean

            hint = did_you_mean(name, _KEYWORDS)
            if name in _LIBSASS_NAMES:
                hint = f" Here it is called {_LIBSASS_NAMES[name]}."
            raise TypeError(f"There is no option {name}.{hint}")
        if option.kind == SWITCH and not isinstance(value, bool):
            raise _wrong_type(name, "True or False", value)
        if option.kind == CHOICE and value not in (*option.choices, option.default):
            raise ValueError(f"{name} must be {option.describe_choices()}, not {value!r}.")
    return {name: option.default for name, option in _KEYWORDS.items()} | keywords


def _style(given: dict[str, Any], level: Level) -> Style:
    usual, as_libsass, places = STYLES[given["style"]], level is LIBSASS, given["precision"]
    if places is None:
        if not as_libsass and not given["source_comments"]:
            return usual
        places = 5 if as_libsass else usual.places
    if type(places) is not int:
        raise _wrong_type("precision", "a whole number", places)
    if not 0 <= places <= MOST_DIGITS:
        raise ValueError(f"precision must be from 0 to {MOST_DIGITS}, not {places}.")
    return Style(
        usual.name, places, as_libsass=as_libsass, source_comments=given["source_comments"]
    )


def deprecation_ids(option: str, given: object) -> frozenset[str]:
    """The ids in one of the three lists of deprecations.

    The fatal ones may include a Dart Sass version, for all that it had deprecated, and `-id` to
    take one of those out again.
    """
    ids: set[str] = set()
    excluded: set[str] = set()
    fatal = option.startswith("fatal")
    for name in _items(option, given):
        if not isinstance(name, str):
            raise _wrong_type(f"Each of {option}", "a string", name)
        if name in DEPRECATIONS:
            ids.add(name)
        elif fatal and name.startswith("-") and name[1:] in DEPRECATIONS:
            excluded.add(name[1:])
        elif fatal and _version(name):
            if _version(name) > _version(SASS_2_VERSION):
                raise ValueError(f"{option}: the version {name} is newer than {SASS_2_VERSION}.")
            for each, (status, since) in DEPRECATIONS.items():
                if status == ACTIVE and since and _version(since) <= _version(name):
                    ids.add(each)
        else:
            from pysass_core.source.messages import did_you_mean

            hint = did_you_mean(name, DEPRECATIONS, '"{}"')
            raise ValueError(f'{option}: there is no deprecation "{name}".{hint}')
    for name in sorted(excluded - ids):
        raise ValueError(f'{option}: "-{name}" excludes a deprecation that nothing includes.')
    return frozenset(ids - excluded)


def idle_settings(options: Options) -> list[str]:
    """Remarks on the deprecations that are named to no effect."""
    policy = options.warnings
    remarks = [
        f"The deprecation {name} is both silenced and fatal, so it is fatal."
        for name in sorted(policy.silenced & policy.fatal)
    ]
    for name in sorted(policy.silenced | policy.fatal | policy.future):
        status = DEPRECATIONS[name][0]
        has_ended = options.level.has_ended(name) and options.dependency_level.has_ended(name)
        # A fatal one may have come in with a version, which stands for the same ids at each level.
        if status == OBSOLETE or (has_ended and name not in policy.fatal):
            remarks.append(f"The deprecation {name} is over: Sass now has the new behaviour.")
        elif status != FUTURE and name in policy.future:
            remarks.append(f"The deprecation {name} is already on, so there is no need to opt in.")
    return remarks


def _version(text: str) -> tuple[int, ...]:
    parts = text.split(".")
    valid = len(parts) == 3 and all(part.isdecimal() and len(part) < 9 for part in parts)
    return tuple(map(int, parts)) if valid else ()


def _items(option: str, given: Any) -> list[Any]:
    if given is None:
        return []
    # A lone string would be taken letter by letter.
    if isinstance(given, str | bytes) or not hasattr(given, "__iter__"):
        raise _wrong_type(option, "a list", given)
    return list(given)


def _entries(option: str, given: object) -> bool:
    if given is not None and not hasattr(given, "items"):
        raise _wrong_type(option, "a dict", given)
    return bool(given)


def _folder(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise _wrong_type("Each of load_paths", "a path", path)
    return os.path.abspath(os.fsdecode(path))


def _query(query: object) -> str:
    if not isinstance(query, str):
        raise _wrong_type("Each of browsers", "a string", query)
    return query


def _importer(importer: Any) -> Importer:
    if isinstance(importer, type) or not callable(getattr(importer, "resolve", None)):
        raise _wrong_type("Each of importers", "an instance of Importer", importer)
    checked: Importer = importer
    return checked


def _step(step: Any) -> Callable[[Any], object]:
    if not callable(step):
        raise _wrong_type("Each of postprocess", "a function", step)
    checked: Callable[[Any], object] = step
    return checked


def _wrong_type(subject: str, expected: str, given: object) -> TypeError:
    return TypeError(f"{subject} must be {expected}, not {repr(given)[:80]}.")


def _log(diagnostic: Diagnostic) -> None:
    import logging

    level = logging.DEBUG if diagnostic.id == "@debug" else logging.WARNING
    logging.getLogger("pysass").log(level, "%s", diagnostic)
