import subprocess
import sys
from pathlib import Path

import pytest

# The stand-in is a distribution of its own, which the development environment does not have.
STAND_IN = Path(__file__).resolve().parents[2] / "plugins" / "libsass"
sys.path.insert(0, str(STAND_IN))


@pytest.fixture(scope="session")
def stand_in():
    return STAND_IN


@pytest.fixture(scope="session")
def run():
    def run_command(*command, **keywords):
        words = [str(word) for word in command]
        done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=600, **keywords)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run_command


@pytest.fixture(scope="session")
def download(run, tmp_path_factory):
    """Installs packages, without what they depend on, into a folder of their own."""

    def install(*requirements):
        folder = tmp_path_factory.mktemp("packages")
        run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder, *requirements)
        return folder

    return install
