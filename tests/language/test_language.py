"""Runs the language cases: an `input.scss` or `input.sass` beside what it must give.

output.css       the expanded CSS
output.min.css   the compressed CSS, if that is to be checked
warning          a line for each warning: `id path:line`, or `@warn "text as JSON"`
error            `path:line` of the error, or nothing if any line will do
options.json     keywords such as `language`; in a folder above, for all the cases under it

The root is a load path, so a file that is loaded by its path from there is a dependency.

In sass-spec, `warning` and `error` hold Dart Sass's own words, which are not ours. Such cases
are checked for their CSS, or for failing.
"""

import json
import re

import pytest
from hrx import inputs_under, unpack
from outcomes import outcome

from pysass_core import SassError, compile_file


def pytest_generate_tests(metafunc):
    names = inputs_under(metafunc.config.getoption("--cases"))
    assert names, "the folder holds no cases"
    metafunc.parametrize("name", names, ids=[str(name.parent) for name in names])


@pytest.fixture(scope="module")
def root(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases").resolve()
    unpack(request.config.getoption("--cases"), folder)
    return folder


def expected(case, name):
    path = case / name
    return path.read_bytes().decode().rstrip("\n") if path.exists() else None


def place(location, root):
    return f"{location.path.relative_to(root).as_posix()}:{location.line}"


def comparable(lines):
    """Deprecations in any order; `@warn` and `@debug` as they came."""
    messages = [line.split(" ", 1) for line in lines if line.startswith("@")]
    deprecations = {line for line in lines if not line.startswith("@")}
    return deprecations, [(kind, json.loads(text)) for kind, text in messages]


def options_for(root, name):
    options = {"load_paths": [root]}
    for folder in reversed(name.parents):
        options |= json.loads(expected(root / folder, "options.json") or "{}")
    return options


def test_case(root, name):
    case, warnings = (root / name).parent, []
    options = {**options_for(root, name), "verbose": True, "on_warning": warnings.append}
    error = expected(case, "error")
    if error is not None:
        with pytest.raises(SassError) as raised:
            compile_file(root / name, **options)
        if re.fullmatch(r"\S+:\d+", error):
            assert place(raised.value.location, root) == error
        return

    assert compile_file(root / name, **options).css.rstrip("\n") == expected(case, "output.css")
    lines = (expected(case, "warning") or "").splitlines()
    if all(re.fullmatch(r'[a-z-]+ \S+:\d+|@\w+ ".*"', line) for line in lines):
        given = [
            f"{w.id} {json.dumps(w.message) if w.id[0] == '@' else place(w.location, root)}"
            for w in warnings
            if w.id != "warning"
        ]
        assert comparable(given) == comparable(lines)
    compressed = expected(case, "output.min.css")
    if compressed is not None:
        result = compile_file(root / name, style="compressed", **options)
        assert result.css.rstrip("\n") == compressed


def test_remembering_calls_changes_nothing(root, name):
    entry, options = str(root / name), options_for(root, name)
    assert outcome(entry, True, **options) == outcome(entry, False, **options)
