"""A real watcher, by events and by polling, through edits, errors and recovery."""

import contextlib
import os
import queue
import shutil
import signal
import subprocess
import sys
import threading
import time
from importlib.util import find_spec
from pathlib import Path

import pytest

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX links, signals or permissions")


class Watcher:
    def __init__(self, words, env, **how):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "pysass_core", "--watch", "-scompressed", *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **env},
            encoding="utf-8",
            **how,
        )
        self.lines, self.seen = queue.Queue(), []
        self.reader = threading.Thread(
            target=lambda: list(map(self.lines.put, self.process.stdout))
        )
        self.reader.start()

    def expect(self, words):
        while True:
            try:
                line = self.lines.get(timeout=60).replace("\\", "/")
            except queue.Empty:
                pytest.fail(f"no line with {words!r} after:\n{''.join(self.seen)}")
            assert "Traceback" not in line
            self.seen.append(line)
            if words in line:
                return

    def count(self, words):
        return sum(words in line for line in self.seen)


# A quick run polls in only a few tests, unless it has no other way to watch.
POLL = pytest.param("poll", marks=[pytest.mark.slow] if find_spec("watchfiles") else [])
NO_WATCHFILES = pytest.param("no watchfiles", marks=pytest.mark.slow)
also_polling = pytest.mark.parametrize("watch", ["events", "poll", NO_WATCHFILES], indirect=True)


@pytest.fixture(params=["events", POLL, NO_WATCHFILES])
def watch(request, tmp_path_factory):
    watchers, env = [], {}
    if request.param == "events":
        pytest.importorskip("watchfiles")
    elif request.param == "no watchfiles":
        shadow = tmp_path_factory.mktemp("shadow")
        (shadow / "watchfiles.py").write_text("raise ImportError", encoding="utf-8")
        env["PYTHONPATH"] = str(shadow)

    def start(*words, **how):
        watchers.append(Watcher([*words, *["--poll"] * (request.param == "poll")], env, **how))
        watchers[-1].expect("watching for changes")
        return watchers[-1]

    yield start
    for watcher in watchers:
        watcher.process.kill()
        watcher.reader.join()
        watcher.process.stdout.close()
        watcher.process.wait()


def save(name, text):
    """By rename, as many editors do, and so that no half-written file is compiled."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name + "~").write_text(text, encoding="utf-8")
    patiently(os.replace, name + "~", name)


def patiently(change, *paths):
    """Windows refuses to change a file while the watcher reads it."""
    for _ in range(100 if os.name == "nt" else 0):
        with contextlib.suppress(PermissionError):
            return change(*paths)
        time.sleep(0.01)
    return change(*paths)


@also_polling
def test_edit_error_and_recovery_rebuild_only_what_is_affected(watch, write, read):
    write({"src/a.scss": '@use "p";', "src/b.scss": "b {c: d}", "lib/_p.scss": "a {b: 1}"})
    watcher = watch("src:out", "-Ilib", "--no-source-map")
    with open("lib/_p.scss", "r+b") as file:  # in place, with the same size
        file.write(b"a {b: 2}")
    watcher.expect("Compiled src/a.scss to out/a.css")
    assert read("out/a.css") == "a{b:2}\n"
    save("lib/_p.scss", '@use "new/missing";')
    watcher.expect("Error: Can't find")
    save("lib/new/_missing.scss", "a {b: 3}")
    watcher.expect("Compiled src/a.scss")
    assert read("out/a.css") == "a{b:3}\n"
    save("src/_p.scss", "a {b: shadow}")
    watcher.expect("Compiled src/a.scss")
    assert read("out/a.css") == "a{b:shadow}\n"
    assert (watcher.count("src/a.scss to"), watcher.count("src/b.scss to")) == (4, 1)


@also_polling
def test_new_entries_are_built_and_only_our_own_files_are_deleted(watch, write, read):
    write({"src/a.scss": "a {b: c}"})
    watcher = watch("src:out")
    os.makedirs("src/deep/er")
    save("src/a.scss", "a {b: d}")
    watcher.expect("Compiled src/a.scss")
    save("src/deep/er/n.sass", "n\n  b: c")
    watcher.expect("Compiled src/deep/er/n.sass")
    write({"out/a.css": "edited by hand"})
    patiently(os.unlink, "src/a.scss")
    watcher.expect("Deleted out/a.css.map")
    patiently(os.unlink, "src/deep/er/n.sass")
    watcher.expect("Deleted out/deep/er/n.css.\n")
    assert read("out/a.css") == "edited by hand"
    assert os.listdir("out/deep/er") == []


def test_a_bundle_follows_the_files_of_its_urls(watch, write, read):
    write({"src/a.scss": "a {b: url(i.png)}"})
    watcher = watch("src:out", "--bundle", "--no-source-map")
    save("src/i.png", "one")
    watcher.expect("Compiled src/a.scss")
    save("src/i.png", "two")
    watcher.expect("Deleted out/i-")
    (copy,) = set(os.listdir("out")) - {"a.css"}
    assert (read("out/a.css"), read(f"out/{copy}")) == (f"a{{b:url({copy})}}\n", "two")


def test_a_named_source_may_be_missing_or_broken_at_first(watch, read):
    watcher = watch("later/a.scss", "a.css", "--no-source-map")
    save("later/a.scss", "a {b: $c}")
    watcher.expect("Undefined variable")
    save("later/a.scss", "a {b: c}")
    watcher.expect("Compiled later/a.scss")
    assert read("a.css") == "a{b:c}\n"
    if os.name != "nt":
        watcher.process.send_signal(signal.SIGINT)
        assert watcher.process.wait(30) == 0


def test_stop_on_error_ends_the_watcher(watch, write, read):
    write({"a.scss": "a {b: c}"})
    watcher = watch("a.scss:a.css", "--stop-on-error")
    save("a.scss", "a {b: $c}")
    assert watcher.process.wait(60) == 65
    assert "Undefined variable" in read("a.css")


def test_a_project_follows_its_table_and_its_entries(watch, write, read):
    table = '[tool.pysass]\ntargets = { "scss" = "css" }\nvariables = { x = %s }\n'
    write({"pyproject.toml": table % 1, "scss/a.scss": "a {b: $x}"})
    watcher = watch()
    save("pyproject.toml", table % 2)
    watcher.expect("Compiled scss/a.scss")
    assert read("css/a.css") == "a{b:2}\n"
    save("pyproject.toml", table % "")
    watcher.expect("not valid TOML")
    save("pyproject.toml", table % 3)
    watcher.expect("Compiled scss/a.scss")
    assert read("css/a.css") == "a{b:3}\n"
    save("scss/new/b.scss", "b {c: $y}")
    watcher.expect("Undefined variable")
    save("scss/new/b.scss", "b {c: $x}")
    watcher.expect("Compiled scss/new/b.scss")
    assert read("css/new/b.css") == "b{c:3}\n"
    assert watcher.count("scss/a.scss to") == 3
    patiently(os.unlink, "scss/a.scss")
    watcher.expect("Deleted css/a.css")


@posix
def test_a_linked_file_is_followed(watch, write, read, folder):
    write({"src/a.scss": '@use "p";', "far/p.scss": "a {b: 1}"})
    (folder / "src/_p.scss").symlink_to(folder / "far/p.scss")
    watcher = watch("src:out", "--no-source-map")
    for number in (2, 3):
        save("far/p.scss", f"a {{b: {number}}}")
        watcher.expect("Compiled src/a.scss")
        assert read("out/a.css") == f"a{{b:{number}}}\n"


def test_a_deleted_output_comes_back_and_an_edited_one_at_the_next_save(watch, write, read):
    write({"src/a.scss": "a {b: c}"})
    watcher = watch("src:out")
    css = read("out/a.css")
    patiently(os.unlink, "out/a.css.map")
    watcher.expect("Compiled src/a.scss")
    patiently(os.rename, "out", "gone")
    watcher.expect("Compiled src/a.scss")
    assert sorted(os.listdir("out")) == ["a.css", "a.css.map"]
    save("out/a.css", "from another branch")
    save("src/a.scss", "a {b: c}")
    watcher.expect("Compiled src/a.scss")
    assert read("out/a.css") == css


@posix
def test_a_folder_may_be_replaced_and_a_link_repointed(watch, write, read):
    write({"src/a.scss": '@use "theme/p";', "one/_p.scss": "a {b: 1}", "two/_p.scss": "a {b: 1}"})
    os.symlink("../one", "src/theme")
    watcher = watch("src:out", "--no-source-map")
    os.symlink("../two", "src/.new")
    patiently(os.replace, "src/.new", "src/theme")
    for number in (2, 3):
        shutil.copytree("two", "copy")
        patiently(os.rename, "two", f"old{number}")
        patiently(os.rename, "copy", "two")
        save("two/_p.scss", f"a {{b: {number}}}")
        while read("out/a.css") != f"a{{b:{number}}}\n":
            watcher.expect("Compiled src/a.scss")


@posix
def test_a_project_may_vanish_with_the_working_folder_and_come_back(watch, write, read):
    table = '[tool.pysass]\ntargets = { "scss" = "css" }'
    write({"site/pyproject.toml": table, "site/scss/a.scss": "a {b: 1}"})
    watcher = watch(cwd="site/scss")
    shutil.rmtree("site/scss")
    watcher.expect("does not exist")
    patiently(os.unlink, "site/pyproject.toml")
    watcher.expect("no pyproject.toml")
    save("site/scss/a.scss", "a {b: 2}")
    save("site/pyproject.toml", table)
    watcher.expect("Compiled")
    assert read("site/css/a.css") == "a{b:2}\n"


def test_an_output_is_written_once_it_can_be(watch, write, read, unprivileged):
    write({"a.scss": "a {b: c}", "a.css": "old"})
    os.chmod("a.css", 0o444)
    watcher = watch("a.scss:a.css", "--no-source-map", preexec_fn=unprivileged)
    os.chmod("a.css", 0o644)
    watcher.expect("Compiled a.scss")
    assert read("a.css") == "a{b:c}\n" and watcher.count("Can't write") == 1


def test_a_new_entry_does_not_overwrite_css_that_an_old_one_loads(watch, write, read):
    write({"src/a.scss": '@use "plain.css";', "src/plain.css": "kept {b: c}"})
    watcher = watch("src")
    save("src/plain.scss", "a {b: c}")
    watcher.expect("also a source")
    assert read("src/plain.css") == "kept {b: c}"


def test_a_map_that_is_no_longer_asked_for_is_deleted(watch, write):
    table = '[tool.pysass]\ntargets = { "scss" = "css" }\n'
    write({"pyproject.toml": table + "source-map = true", "scss/a.scss": "a {b: c}"})
    watcher = watch()
    save("pyproject.toml", table)
    watcher.expect("Deleted css/a.css.map")
    assert os.listdir("css") == ["a.css"]


@posix
def test_a_kill_is_not_taken_for_ctrl_c(watch, write):
    write({"a.scss": "a {b: c}"})
    watcher = watch("a.scss:a.css")
    save("a.scss", "a {b: d}")
    watcher.expect("Compiled a.scss")
    watcher.process.terminate()
    assert watcher.process.wait(30) == -signal.SIGTERM


def test_a_package_and_what_a_function_reads_are_followed(watch, write, read, registry):
    registry.publish("kit", "1.0.0", {"index.scss": "a {kit: 1}"})
    table = (
        '[tool.pysass]\nfunctions = "f.py:F"\ntargets = {"a.scss" = "a.css"}\nnpm = {kit = "%s"}'
    )
    write({"pyproject.toml": table % "0.9.0", "a.scss": '@use "kit"; b {c: f()}', "data/n": "1"})
    write({"f.py": "F = {'f()': lambda: int(open('data/n').read())}"})
    watcher = watch()
    assert watcher.count("has no such version") == 1
    for name, text, css in (
        ("pyproject.toml", table % "1.0.0", "a{kit:1}b{c:1}\n"),
        ("data/n", "2", "a{kit:1}b{c:2}\n"),
        ("f.py", "F = {'f()': lambda: 3}", "a{kit:1}b{c:3}\n"),
    ):
        save(name, text)
        watcher.expect("Compiled a.scss")
        assert read("a.css") == css


def test_hashed_names_and_copies_follow_each_edit(watch, write, read, folder, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / ".user"))
    table = '[tool.pysass]\nmanifest = "out/m.json"\ntargets = { "a.scss" = "out/a.[hash].css" }\n'
    write({"pyproject.toml": table + 'copy = { js = "out" }', "a.scss": "a {b: c}", "js/a.js": "1"})

    def css():
        (name,) = [path.name for path in folder.glob("out/*.css")]
        assert f'"a.css": "{name}"' in read("out/m.json")
        return read(f"out/{name}")

    def save(files, words):
        write(files)
        watcher.expect(words)

    watcher = watch()
    for number, (source, part) in enumerate([("a {b: $x}", "Undefined"), ("a {b: d}", "a{b:d}")]):
        save({"a.scss": source}, "Deleted out/a.")
        save({"js/a.js": f"edit {number}"}, "Copied js/a.js")
        assert part in css() and read("out/a.js") == f"edit {number}"
    save({"js/new/b.js": "2"}, "Copied js/new/b.js")
    save({"pyproject.toml": table}, "Deleted out/new/b.js")
    assert not list(folder.glob("out/**/*.js"))


def test_an_edit_to_a_module_in_the_working_folder_is_followed(watch, write, read):
    table = '[tool.pysass]\nfunctions = "tools.py:F"\ntargets = { "a.scss" = "a.css" }'
    code = "from sizes import GAP\nF = {'gap()': lambda: GAP}"
    write({"pyproject.toml": table, "tools.py": code, "sizes.py": "GAP = 1"})
    write({"a.scss": "a {b: gap()}"})
    watcher = watch()  # `python -m` puts the working folder on `sys.path`
    write({"sizes.py": "GAP = 22"})
    watcher.expect("Compiled a.scss")
    assert read("a.css").startswith("a{b:22}")
