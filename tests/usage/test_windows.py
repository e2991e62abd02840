"""Paths and files as only Windows has them."""

import os
import stat
import subprocess
import sys

import pytest

import pysass_core as sass

pytestmark = pytest.mark.skipif(os.name != "nt", reason="needs Windows; see .ci/windows")
CSS = "a {\n  b: c;\n}\n"


@pytest.fixture(autouse=True)
def sources(write):
    write({"src/a.scss": '@use "../lib/part";', "lib/_part.scss": "a {b: c}"})


@pytest.mark.parametrize("colon", [":", "%3A", "%3a", "|"])
def test_a_file_url_may_spell_its_drive_in_several_ways(folder, colon):
    drive, _, rest = (folder / "lib/part").as_uri().removeprefix("file:///").partition(":")
    assert sass.compile_string(f'@use "file:///{drive.lower()}{colon}{rest}";').css == CSS


@pytest.mark.parametrize("prefix", ["", "\\\\?\\", "\\\\.\\"])
def test_the_colon_of_a_drive_makes_no_pair(pysass, folder, read, prefix):
    root = f"{prefix}{folder}\\"
    assert pysass(root + "src\\a.scss").stdout == CSS
    pysass(f"{root}src\\a.scss:{root}one.css", f"{root}lib\\_part.scss:two.css")
    pysass(f"{root}src:{root}out")
    for name in ("one.css", "two.css", "out/a.css"):
        assert read(name).startswith(CSS)


def test_one_output_in_two_cases_is_still_one(pysass):
    assert "would both" in pysass("src/a.scss:o.css", "lib/_part.scss:O.CSS", status=65).stderr


def test_a_read_only_output_gets_no_draft_beside_it(pysass, write, read):
    write({"out/a.css": "old"})
    os.chmod("out/a.css", stat.S_IREAD)
    done = pysass("src/a.scss", "out/a.css", status=None)
    # Wine lets root write anything.
    assert done.returncode == (0 if os.access("out/a.css", os.W_OK) else 66)
    assert (read("out/a.css") == "old") == (done.returncode == 66)
    assert [name for name in os.listdir("out") if name.endswith(".tmp")] == []


def test_an_output_that_a_server_holds_open_is_written(pysass, write, read):
    write({"a.css": "old"})
    with open("a.css", "rb"):
        pysass("--no-source-map", "src/a.scss", "a.css")
    assert read("a.css") == CSS
    assert sorted(os.listdir()) == ["a.css", "lib", "src"]


def test_nul_is_a_device(pysass):
    pysass("src/a.scss", "NUL")
    assert sorted(os.listdir()) == ["lib", "src"]


def test_a_closed_pipe_is_no_success():
    command, pipe = [sys.executable, "-m", "pysass_core", "-"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        process.stdin.write(b"a {b: c}")
        process.stdin.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 66
