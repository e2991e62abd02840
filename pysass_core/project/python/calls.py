"""Notes what a compilation asks of Python, and asks it all again before the result is reused.

A function may read any file, the environment or a database, so nothing but its answer can tell
whether a result still holds. Asking costs far less than compiling.
"""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Callable, Mapping
from functools import update_wrapper
from hashlib import sha256
from pathlib import Path
from typing import Any

from pysass_core.bridge.values import Color, List, Number, String, wrap_color
from pysass_core.importer import Importer, intercepts, resolve_with
from pysass_core.loading.dependencies import Dependencies
from pysass_core.project.python.modules import OpenedFiles, load_object
from pysass_core.project.python.references import Reference, as_objects
from pysass_core.source.errors import SassError
from pysass_core.values.color import model
from pysass_core.values.color.spaces import space_named

_EXPECTED = {
    "functions": 'a dict of signatures and functions, such as {"double($n)": double}',
    "importers": "a list of instances of Importer",
    "postprocess": "a list of functions",
}


class PythonCode:
    """The `functions`, `importers` and `postprocess` of an entry, loaded. Raises `SassError`.

    `dependencies.calls` gets a list of all that can be called, and then for each call the name, the
    arguments and a hash of the answer. A call that cannot be written down is noted as None.
    """

    def __init__(self, options: Mapping[str, Any], dependencies: Dependencies) -> None:
        self._dependencies = dependencies
        self._callables: dict[str, Callable[..., Any]] = {}
        self.functions: dict[str, Callable[..., object]] = {}
        self.importers: list[Importer] = []
        for provider in options.get("functions", ()):
            functions, opened = self._load("functions", provider)
            for signature, function in functions.items():
                self.functions[signature] = self._noting(signature, function, opened)
        for provider in reversed(options.get("importers", ())):  # the nearest table's come first
            importers, opened = self._load("importers", provider)
            for importer in importers:
                self._add_importer(importer, opened)
        self.steps: list[Callable[[Any], object]] = []
        for provider in options.get("postprocess", ()):
            steps, opened = self._load("postprocess", provider)
            self.steps += [_listening(step, opened) for step in steps]
        dependencies.calls.append(list(self._callables))
        if self.steps:  # only running them again can tell what they would make of the CSS now
            dependencies.calls.append(None)

    def answers_as_in(self, calls: list[Any]) -> bool:
        if calls[:1] != self._dependencies.calls:
            return False
        for call in calls[1:]:
            arguments, keywords = unpack(call[1])
            try:
                self._callables[call[0]](*arguments, **keywords)
            except Exception:  # compiling will report it, at its place in the stylesheet
                return False
            if self._dependencies.calls[-1] != call:
                return False
        return True

    def _load(self, keyword: str, provider: object) -> tuple[Any, OpenedFiles | None]:
        if not isinstance(provider, Reference):
            return provider, None
        where, name, project = provider
        opened = OpenedFiles(project, self._dependencies)
        try:
            with opened.listening():
                found = load_object(where, name, project, self._dependencies)
        except SassError as error:
            raise SassError(provider.place.problem("") + error.message) from error.__cause__
        objects = as_objects(keyword, found)
        if objects is None:
            problem = f"{name} must be {_EXPECTED[keyword]}, not {repr(found)[:80]}."
            raise SassError(provider.place.problem(problem))
        return objects, opened

    def _add_importer(self, importer: Importer, opened: OpenedFiles | None) -> None:
        name = f"importer {len(self.importers)}"
        resolve = self._noting(
            name, lambda url, origin: resolve_with(importer, url, origin), opened
        )
        load = self._noting(name + " load", lambda url: importer.load(url), opened)
        noting = _NotingImporter(importer, resolve, load)
        if intercepts(importer):
            noting.first_refusal = self._noting(name + " intercept", importer.intercept, opened)
        self.importers.append(noting)

    def _noting(
        self, name: str, function: Callable[..., object], opened: OpenedFiles | None
    ) -> Callable[..., Any]:
        def call(*arguments: object, **keywords: object) -> object:
            question = _packed([arguments, keywords])  # now, since the function may alter them
            with opened.listening() if opened else contextlib.nullcontext():
                result = function(*arguments, **keywords)
            answer = _packed([result])
            digest = sha256(json.dumps(answer).encode("ascii")).hexdigest()
            self._dependencies.calls.append(
                [name, question, digest] if question and answer else None
            )
            return result

        self._callables[name] = call
        return call


def answers_again(options: Mapping[str, object], calls: list[Any]) -> bool:
    """Whether the Python in these options answers the calls of an earlier compilation alike."""
    try:
        return None not in calls and PythonCode(options, Dependencies()).answers_as_in(calls)
    except SassError:
        return False


def _listening(
    step: Callable[[Any], object], opened: OpenedFiles | None
) -> Callable[[Any], object]:
    """The step, such that the files that it opens are watched and go into the sdist."""

    def run(css: object) -> object:
        with opened.listening() if opened else contextlib.nullcontext():
            return step(css)

    return update_wrapper(run, step, assigned=(), updated=())


class _NotingImporter(Importer):
    """A wrapper that records each call of an importer."""

    def __init__(
        self,
        importer: Importer,
        resolve: Callable[[str, str | Path | None], str | Path | None],
        load: Callable[[str], str],
    ) -> None:
        self.__wrapped__ = importer  # for its name in messages
        self._resolve = resolve
        self._load = load
        self.first_refusal: Callable[..., Any] = super().intercept

    def intercept(self, url: str, origin: str | Path | None) -> Any:
        return self.first_refusal(url, origin)

    def resolve_from(self, url: str, origin: str | Path | None) -> str | Path | None:
        return self._resolve(url, origin)

    def load(self, url: str) -> str:
        return self._load(url)


def _packed(values: list[object]) -> object:
    try:
        return pack(values)
    except (TypeError, RecursionError):
        return None


# The arguments and results of functions and importers as JSON, with every detail that counts.


def pack(value: object) -> object:
    """Raises `TypeError` for a value that has no such form, as an `Opaque` has not."""
    if isinstance(value, String):
        return ["String", str(value), value.quoted]
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Number):
        return ["Number", value.value, value.unit]
    if isinstance(value, Color):
        color = value._color
        channels = [color.channel(index) for index in range(4)]
        return ["Color", value.space, *channels, color.missing, color.spelling]
    if isinstance(value, List):
        return ["List", [pack(item) for item in value], value.separator, value.bracketed]
    if isinstance(value, list | tuple):
        return ["list", *map(pack, value)]
    if isinstance(value, Mapping):
        return ["dict", *[[pack(key), pack(item)] for key, item in value.items()]]
    if isinstance(value, os.PathLike):
        return ["Path", os.path.abspath(value)]
    raise TypeError(type(value).__name__)


def unpack(packed: Any) -> Any:
    if not isinstance(packed, list):
        return packed
    kind, *fields = packed
    if kind == "String":
        return String(*fields)
    if kind == "Number":
        return Number(*fields)
    if kind == "Color":
        return wrap_color(model.Color(space_named(fields[0]), *fields[1:]))
    if kind == "List":
        return List(map(unpack, fields[0]), *fields[1:])
    if kind == "list":
        return list(map(unpack, fields))
    if kind == "dict":
        return {unpack(key): unpack(item) for key, item in fields}
    return Path(*fields)
