"""The examples in the pages on the command and the API do what they show."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import pysass_core

DOCS = Path(__file__).resolve().parents[2] / "docs"


def examples(page, language, write):
    """Yields the page's blocks in a language, having written the titled ones above as files."""
    text = (DOCS / page).read_text(encoding="utf-8")
    for kind, title, body in re.findall(
        r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', text, re.S | re.M
    ):
        if title:
            write({title: body})
        else:
            assert kind == language
            yield body


def test_python_examples(write):
    text = "\n".join(examples("api.md", "pycon", write))
    test = doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0)
    report = []
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test, out=report.append)
    assert attempted > 10
    assert not failed, "".join(report)


@pytest.mark.parametrize(
    ("page", "least"), [("command.md", 8), ("fixing.md", 2), ("bundling.md", 3)]
)
def test_shell_examples(write, read, pysass, page, least):
    count = 0
    for block in examples(page, "console", write):
        if page == "bundling.md":  # its commands give as flags what its table gives as keys
            Path("pyproject.toml").unlink(missing_ok=True)
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            program, *words = shlex.split(command)
            if program == "cat":
                actual = read(*words)
            else:
                done = pysass(*words, status=None)
                assert (done.returncode != 0) == expected.startswith("Error")
                actual = (done.stdout + done.stderr).replace("\\", "/")
            assert re.fullmatch(re.escape(expected).replace(r"\.\.\.", ".*"), actual), actual
            count += 1
    assert count >= least


def test_every_flag_and_public_name_is_documented(pysass):
    flags = re.findall(r"^ +(?:-\w, )?(--[][a-z-]+)", pysass("--help").stdout, re.M)
    command, api = ((DOCS / name).read_text(encoding="utf-8") for name in ("command.md", "api.md"))
    assert len(flags) > 20
    assert [flag for flag in flags if f"`{flag}" not in command] == []
    assert [name for name in pysass_core.__all__ if f"`{name}" not in api] == []
