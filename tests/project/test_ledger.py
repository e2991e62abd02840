"""The record of written files, and the check for installed packages."""

import hashlib
import json

import pytest

from pysass_core.plugin import Ledger, is_installed, write_file


@pytest.fixture
def ledger(tmp_path):
    files = {"a.css": b"a", "deep/er/b.css": b"b", "c.css": b"c"}
    for name, data in files.items():
        write_file(tmp_path / "out" / name, data)
    ledger = Ledger(tmp_path / "ledger.json", tmp_path / "out")
    ledger.add(files)
    return ledger


def test_unused_files_go_with_their_empty_folders(ledger, tmp_path):
    assert ledger.remove_unused({"a.css"}) == ["c.css", "deep/er/b.css"]
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["a.css"]
    assert ledger.unchanged() == {"a.css": b"a"}
    assert ledger.remove_unused() == ["a.css"] and (tmp_path / "out").is_dir()


def test_a_file_that_someone_changed_stays_and_is_forgotten(ledger, tmp_path):
    (tmp_path / "out/c.css").write_bytes(b"mine")
    assert ledger.remove_unused() == ["a.css", "deep/er/b.css"]
    (tmp_path / "out/c.css").write_bytes(b"c")
    assert ledger.remove_unused() == []


@pytest.mark.parametrize(
    "text", ["[2", "[]", json.dumps({"../x": hashlib.sha256(b"x").hexdigest()})]
)
def test_a_damaged_record_removes_nothing(ledger, tmp_path, text):
    (tmp_path / "x").write_bytes(b"x")
    (tmp_path / "ledger.json").write_text(text, encoding="utf-8")
    assert ledger.is_damaged()
    assert ledger.remove_unused() == [] and (tmp_path / "x").exists()
    assert not ledger.is_damaged()


def test_only_a_folder_of_pips_makes_a_file_installed():
    assert is_installed("/venv/lib/site-packages/app/a.scss")
    assert is_installed("/usr/lib/python3/dist-packages/app")
    assert not is_installed("/home/my-site-packages/app/a.scss")
