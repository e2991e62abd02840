"""No built-in goes untried: the language cases call each one, under each of its names."""

import re
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hrx import inputs_under, unpack

from pysass_core import SassError, compile_file
from pysass_core.evaluate import reflection
from pysass_core.library import list as lists
from pysass_core.library import map as maps
from pysass_core.library import math, meta, selector, string
from pysass_core.library.color import functions
from pysass_core.library.global_names import ALIASES

CASES = Path(__file__).parents[1] / "language"
FOLDERS = ("color", "library", "selector")
BUILT_INS = {
    "": [*functions.GLOBALS, math.GLOBAL_ABS, meta.GLOBAL_IF],
    "color.": functions.MEMBERS,
    "list.": lists.MEMBERS,
    "map.": maps.MEMBERS,
    "math.": math.MEMBERS,
    "meta.": [*meta.MEMBERS, *reflection.MEMBERS, *reflection.MIXINS],
    "selector.": selector.MEMBERS,
    "string.": string.MEMBERS,
}


@pytest.fixture(scope="module")
def trace(tmp_path_factory):
    """The warnings of those cases, and the Python functions that gave the evaluator a value."""
    root = tmp_path_factory.mktemp("cases").resolve()
    unpack(CASES, root)
    warnings, answered = [], set()

    def note(frame, event, result):
        # CSS's sin() also runs the body of math.sin(), but from inside the library.
        if (
            event == "return"
            and frame.f_back
            and ".evaluate." in frame.f_back.f_globals["__name__"]
        ):
            code = frame.f_code
            if result is not None or code.co_name == "refuse":  # color.lighten() only ever fails
                answered.add((code, id(frame.f_locals.get("self"))))

    previous = sys.getprofile()
    sys.setprofile(note)
    try:
        for name in inputs_under(CASES):
            if name.parts[0] not in FOLDERS:
                continue
            with suppress(SassError):
                compile_file(
                    root / name, load_paths=[root], verbose=True, on_warning=warnings.append
                )
    finally:
        sys.setprofile(previous)
    return warnings, answered


def with_overloads(builtin):
    return [] if builtin is None else [builtin, *with_overloads(builtin.overload)]


@pytest.mark.skipif(
    not math.__file__.endswith(".py"), reason="the profiler does not see calls in the native build"
)
def test_every_built_in_is_called_in_each_of_its_forms(trace):
    _, answered = trace
    never_called = [
        f"{prefix}{form.name}({form.signature})"
        for prefix, builtins in BUILT_INS.items()
        for builtin in builtins
        for form in with_overloads(builtin)
        if (form.body.__code__, id(getattr(form.body, "__self__", None))) not in answered
    ]
    assert never_called == []


def test_every_deprecated_global_name_is_called(trace):
    warnings, _ = trace
    called = re.findall(r"global function ([\w-]+)\(", " ".join(w.message for w in warnings))
    names = {*ALIASES, *(builtin.name for builtin in functions.GLOBALS if builtin.replacement)}
    assert names - set(called) == set()
