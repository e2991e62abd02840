"""A plugin's temporary folders."""

import os
import signal
import subprocess
import sys

import pytest

from pysass_core.plugin import ScratchFolder


def test_it_goes_with_its_object_and_leaves_the_signals_as_they_were():
    before = signal.getsignal(signal.SIGTERM)
    kept, dropped = ScratchFolder(), ScratchFolder().path
    assert kept.path.is_dir() and not dropped.exists()
    kept.remove()
    assert not kept.path.exists() and signal.getsignal(signal.SIGTERM) == before


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize(
    ("handler", "status"), [("signal.SIG_DFL", -15), ("lambda *_: exit(7)", 7)]
)
def test_a_kill_removes_it_and_ends_the_host_as_it_would_have(tmp_path, handler, status):
    code = f"""if True:
        import os, signal
        from pysass_core.plugin import ScratchFolder
        signal.signal(signal.SIGTERM, {handler})
        scratch = ScratchFolder()
        if os.fork() == 0:
            signal.raise_signal(signal.SIGTERM)
        os.wait()
        (scratch.path / "still here").touch()
        signal.raise_signal(signal.SIGTERM)
        """
    done = subprocess.run([sys.executable, "-c", code], env={**os.environ, "TMPDIR": str(tmp_path)})
    assert (done.returncode, os.listdir(tmp_path)) == (status, [])


@pytest.mark.skipif(os.name == "nt", reason="needs fork")
def test_a_private_folder_with_no_cache_to_live_in_ends_with_its_process(tree, tmp_path):
    tree.write({"in-the-way": "", "../temporary/other": ""})
    code = """if True:
        import os, pathlib, sys
        from pysass_core.project.building.cache import private_folder
        folder = private_folder(None, pathlib.Path.cwd(), "host")
        if os.fork() == 0:
            sys.exit()
        os.wait()
        (folder / "still here").touch()
        print(folder.parent.name, folder == private_folder(None, pathlib.Path.cwd(), "host"))
        """
    places = {"XDG_CACHE_HOME": tree.root / "in-the-way", "TMPDIR": tmp_path / "temporary"}
    said = subprocess.check_output([sys.executable, "-c", code], env={**os.environ, **places})
    assert said == b"temporary True\n"
    assert os.listdir(tmp_path / "temporary") == ["other"]
