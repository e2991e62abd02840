"""The regular expressions that a wheel has ready are those that `re` would compile."""

import marshal
import os
import shutil
import subprocess
import sys

import pytest

import pysass_core
from pysass_core.source.patterns import ENGINE_VERSION, FILE_NAME

COMPARE = """
import re
from pysass_core.precompile import pattern_texts
from pysass_core.source.patterns import regex
texts = list(pattern_texts())
assert len(texts) > 20
for text in texts:  # patterns are equal if their flags and their compiled code are
    assert regex(text) == re.compile(text) and regex(text) is not re.compile(text), text
"""
COMPILE = r"""
import sys, pysass_core, pysass_core.cli.build, pysass_core.cli.rules
source = 'a:nth-child(2), é:is-x(url(b)) { --c: d; e: url(f) "\\e000" U+1? rgba(#abc, 0.5) }'
assert '"\\e000" U+1? rgba(170, 187, 204, 0.5)' in pysass_core.compile_string(source).css
print(any(name in sys.modules for name in ("re", "enum", "functools", "collections")))
"""


def python(home, *words):
    command = [sys.executable, "-S", *words]
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    return subprocess.check_output(command, cwd=home, env=env, text=True).strip()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A copy of the package, as a wheel would have it."""
    home = tmp_path_factory.mktemp("home")
    shutil.copytree(pysass_core.__path__[0], home / "pysass_core")
    python(home, "-m", "pysass_core.precompile", "pysass_core")
    return home


def test_each_pattern_is_ready_and_the_same_as_from_re(home):
    python(home, "-c", COMPARE)


def test_an_ordinary_stylesheet_imports_neither_re_nor_what_re_needs(home):
    assert python(home, "-c", COMPILE) == "False"


@pytest.mark.parametrize("fault", ["other engine", "cut short"])
def test_patterns_that_cannot_be_used_are_left_to_re(home, fault):
    file = home / "pysass_core" / "source" / FILE_NAME
    good = file.read_bytes()
    other = marshal.dumps((("cpython-27", *ENGINE_VERSION[1:]), marshal.loads(good)[1]))
    file.write_bytes(other if fault == "other engine" else good[:100])
    try:
        assert python(home, "-c", COMPILE) == "True"
    finally:
        file.write_bytes(good)
