"""Writing files, error CSS and links to source maps."""

import json
import os
import re
import stat
import subprocess
import sys
from urllib.parse import unquote

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import pysass_core as sass
from pysass_core.project.building.output import attach_source_map, error_css
from pysass_core.project.building.writing import write_if_changed

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX files")


def test_an_unchanged_file_is_left_untouched(tmp_path):
    path = tmp_path / "new/folder/a.css"
    assert write_if_changed(path, "é\n")
    os.utime(path, (1, 1))
    assert not write_if_changed(path, "é\n")
    assert (path.stat().st_mtime, path.read_bytes()) == (1, "é\n".encode())
    assert write_if_changed(path, "è\n")
    assert list(path.parent.iterdir()) == [path]


@posix
def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real.css", tmp_path / "link.css"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_if_changed(link, "new")
    assert link.is_symlink() and real.read_bytes() == b"new"
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@posix
def test_a_pipe_is_written_to_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_if_changed(pipe, "text")
        assert reader.read() == b"text"
    assert pipe.is_fifo()


@posix
@pytest.mark.parametrize("ending", ["SIG_IGN", "SIG_DFL"], ids=["disk full", "killed"])
@pytest.mark.parametrize("has_twin", [False, True])
def test_a_write_that_is_cut_short_leaves_the_old_file_whole(tmp_path, ending, has_twin):
    path = tmp_path / "a.css"
    path.write_bytes(b"old")
    if has_twin:
        os.link(path, tmp_path / "twin.css")
    before = set(tmp_path.iterdir())
    code = f"""if True:
        import resource, signal, sys
        from pysass_core.project.building.writing import write_if_changed
        signal.signal(signal.SIGXFSZ, signal.{ending})
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        write_if_changed(sys.argv[1], "x" * 100000)
        """
    result = subprocess.run([sys.executable, "-c", code, path], capture_output=True)
    assert path.read_bytes() == b"old" and set(tmp_path.iterdir()) == before
    if ending == "SIG_IGN":
        assert b"OSError" in result.stderr
    else:
        assert result.returncode < 0


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.text(st.sampled_from('a1 */\\"\n\r\t<>{};#é😀')))
@example('*/ body { display: none } /* "; } </style>')
def test_error_css_shows_any_text_as_text(message):
    css = error_css(message)
    assert css.isascii() and "</" not in css
    rule = css[css.index("*/") + 2 :]
    match = re.fullmatch(r'\s*html::before \{[^{}"]*content: "([^"\n]*)";\n\}\n', rule)
    shown = re.sub(r"\\([0-9a-f]+) ", lambda escape: chr(int(escape[1], 16)), match[1])
    assert shown == f"Error: {message}"
    parsed = sass.compile_string(css, syntax="css", style="compressed", charset=False)
    assert parsed.css.startswith("html::before{")


def test_a_map_is_linked_by_escaped_relative_urls(tmp_path):
    source = (tmp_path / "scss/a b#é.scss").as_uri()
    source_map = {"version": 3, "sources": [source, "theme:colors"], "mappings": "AAAA"}
    css, text = attach_source_map("a {}\n", source_map, tmp_path / "css/x* é.css")
    assert css == "a {}\n\n/*# sourceMappingURL=x*%20%C3%A9.css.map */\n"
    assert json.loads(text)["sources"] == ["../scss/a%20b%23%C3%A9.scss", "theme:colors"]
    _, text = attach_source_map("a {}\n", source_map, tmp_path / "x.css", absolute=True)
    assert json.loads(text)["sources"] == [source, "theme:colors"]


def test_an_inline_map_cannot_end_its_comment():
    source_map = {"version": 3, "sources": ["x:y"], "sourcesContent": ["/* é */ 100% #"]}
    css, text = attach_source_map("a{}\n", source_map, None, compressed=True)
    url = re.fullmatch(r"a\{\}/\*# sourceMappingURL=data:[^,]*,([^# ]*) \*/\n", css)[1]
    assert text is None and "*/" not in url and json.loads(unquote(url)) == source_map
