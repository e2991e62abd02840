"""What the command does to the files, devices and pipes that it writes to."""

import os
import stat
import subprocess
import sys

import pytest

RULE, CSS = "a {b: c}", "a {\n  b: c;\n}\n"
COMMAND = [sys.executable, "-m", "pysass_core"]
posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX files")
as_root = pytest.mark.skipif(
    os.name == "nt" or os.getuid() != 0, reason="only root gives files away"
)


@pytest.fixture(autouse=True)
def sources(write):
    write({"a.scss": RULE, "b.scss": "$kept: 1;", "bad.scss": "a {b: $c}", "out/a.css": "old"})


@pytest.mark.parametrize(
    "line", ["a.scss b.scss", "a.scss:b.scss", "bad.scss b.scss", "--stdin b.scss", "a.scss B.SASS"]
)
def test_a_sass_file_is_no_output(pysass, write, read, line):
    write({"B.SASS": "$kept: 1;"})
    assert "is a Sass file" in pysass(*line.split(), status=64).stderr
    assert read("b.scss") == read("B.SASS") == "$kept: 1;"


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("name", ["out/x.css", "out/x.css.map"])
def test_no_link_leads_an_output_into_a_source(pysass, write, read, folder, link, name):
    write({"src/x.scss": '@use "../b";'})
    link(folder / "b.scss", name)
    assert "also a source" in pysass("src:out", status=66).stderr
    write({"pyproject.toml": "[tool.pysass]\ntargets = { src = 'out' }\nsource-map = true"})
    assert "also a source" in pysass(status=65).stderr
    assert read("b.scss") == "$kept: 1;"


@posix
def test_nor_into_sass_that_nothing_loads(pysass, write, read, folder):
    write({"src/x.scss": RULE})
    os.symlink(folder / "b.scss", "out/x.css")
    assert "is a Sass file" in pysass("src:out", status=66).stderr
    assert read("b.scss") == "$kept: 1;"


@pytest.mark.parametrize("flag", ["--quiet", "--stop-on-error", "--update"])
def test_css_that_another_entry_loads_is_no_output(pysass, write, read, flag):
    write({"uses.scss": '@use "out/a.css";', "uses.css": "", "out/a.css": "kept {b: c}"})
    for name in ("out/a.css", "uses.scss"):
        os.utime(name, (1, 1))
    done = pysass(flag, "a.scss:out/a.css", "uses.scss:uses.css", status=66)
    assert "is loaded by uses.scss" in done.stderr
    assert read("out/a.css") == "kept {b: c}"


@pytest.mark.parametrize("old", ["", "much longer " * 20])
def test_hard_links_stay_one_file(pysass, write, read, old):
    write({"out/a.css": old})
    os.link("out/a.css", "twin.css")
    pysass("--no-source-map", "a.scss", "out/a.css")
    assert read("twin.css") == CSS and os.path.samefile("twin.css", "out/a.css")


@as_root
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_and_mode_stay(pysass, read, unprivileged, may_give_away):
    os.chown("out/a.css", 1234, 4321)
    os.chmod("out/a.css", 0o666)
    pysass("--no-source-map", "a.scss", "out/a.css", before=None if may_give_away else unprivileged)
    status = os.stat("out/a.css")
    assert (status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)) == (1234, 4321, 0o666)
    assert read("out/a.css") == CSS and os.listdir("out") == ["a.css"]


def test_extended_attributes_stay(pysass):
    try:
        os.setxattr("out/a.css", "user.label", b"kept")
    except (AttributeError, OSError):
        pytest.skip("this file system has none")
    pysass("a.scss", "out/a.css")
    assert os.getxattr("out/a.css", "user.label") == b"kept"


def test_a_read_only_file_is_left_alone_and_gets_no_map(pysass, read, unprivileged):
    os.chmod("out/a.css", 0o444)
    assert "read-only" in pysass("a.scss", "out/a.css", status=66, before=unprivileged).stderr
    pysass("bad.scss", "out/a.css", status=66, before=unprivileged)
    assert read("out/a.css") == "old" and os.listdir("out") == ["a.css"]


def test_a_file_in_a_read_only_folder_is_written(pysass, read, unprivileged):
    os.chmod("out", 0o555)
    pysass("--no-source-map", "a.scss", "out/a.css", before=unprivileged)
    assert read("out/a.css") == CSS
    assert "Can't write" in pysass("a.scss", "out/new.css", status=66, before=unprivileged).stderr
    os.chmod("out", 0o755)


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link.css"])
def test_standard_output_by_name_is_appended_to_and_gets_no_map(read, write, name):
    os.symlink("/dev/stdout", "link.css")
    write({"log": "before\n"})
    with open("log", "ab") as log:
        subprocess.run([*COMMAND, "a.scss", name], stdout=log, check=True)
    assert read("log") == "before\n" + CSS
    assert not os.path.exists(name + ".map")


@posix
def test_update_writes_to_a_pipe_and_does_not_read_it(pysass):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        pysass("--update", "a.scss", "pipe")
        assert reader.read() == CSS.encode()


def run_unread(*words):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        return subprocess.run([*COMMAND, *words], stdout=pipe, stderr=pipe).returncode


def test_a_build_goes_on_when_no_one_reads_its_messages(write, read):
    write({"src/a.scss": '@warn "w";' + RULE, "src/z.scss": RULE})
    assert run_unread("--update", "src:new") == 0
    assert read("new/z.css").startswith(CSS)
    assert run_unread("bad.scss:1.css", "a.scss:2.css") == 65
    assert read("2.css").startswith(CSS)


@pytest.mark.parametrize(
    ("line", "status"), [("a.scss", 66), ("--check a.scss:o.css", 1), ("--nonsense", 64)]
)
def test_a_closed_pipe_hides_no_failure(line, status):
    assert run_unread(*line.split()) == status


@posix
def test_css_with_nowhere_to_go_is_a_failure(pysass):
    assert "closed" in pysass("a.scss", status=66, before=lambda: os.close(1)).stderr
