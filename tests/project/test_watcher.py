"""The watcher that `--watch` and the servers share."""

import time
from pathlib import Path

import pytest

from pysass_core.project import watcher as watching
from pysass_core.project.watcher import Watcher


@pytest.fixture
def watcher(write):
    write({"a": "old"})
    watcher = Watcher(lambda: Path("a").read_bytes() != b"old", lambda: ["a"])
    assert not watcher.wait(0)
    return watcher


@pytest.fixture
def steps(monkeypatch):
    """Gets "pause" for each sleep, which takes no time."""
    steps = []
    monkeypatch.setattr(time, "sleep", lambda seconds: steps.append("pause"))
    monkeypatch.setattr(watching, "_MOST_SETTLE_SECONDS", 60)
    return steps


def test_the_work_starts_before_the_wait_for_the_editor(watcher, write, steps):
    write({"a": "new"})
    assert watcher.wait()
    watcher.settled(lambda: steps.append("work"))
    assert steps == ["work", "pause"]


def test_a_file_that_was_just_emptied_is_given_time_first(watcher, write, steps):
    write({"a": ""})
    assert watcher.wait()
    watcher.settled(lambda: steps.append("work"))
    assert steps == ["pause", "work", "pause"]


def test_work_on_half_a_file_is_done_again(watcher, write, steps):
    def work():
        text = Path("a").read_bytes()
        if text == b"half":
            write({"a": "half, and the rest"})
        return text

    write({"a": "half"})
    assert watcher.wait()
    assert watcher.settled(work) == b"half, and the rest"


def test_a_file_that_never_rests_still_gives_a_result(watcher, write, monkeypatch):
    def work():
        write({"a": Path("a").read_bytes() + b"."})
        return "done"

    monkeypatch.setattr(watching, "_MOST_SETTLE_SECONDS", 0.1)
    assert watcher.settled(work) == "done"
