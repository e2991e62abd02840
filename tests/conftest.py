"""Settings for the whole test run."""

import compileall
import os
import signal
from pathlib import Path

import pytest

import pysass_core

pytest_plugins = ["browser", "registries", "trees"]


def pytest_addoption(parser):
    parser.addoption(
        "--cases",
        type=Path,
        default=Path(__file__).parent / "language",
        metavar="FOLDER",
        help="the folder of cases for test_language.py, such as spec/ in a checkout of sass-spec",
    )
    parser.addoption(
        "--slow",
        action="store_true",
        help="also run the tests that take long, or need npm, Wine, a browser or a download",
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes long or needs more than Python; see --slow")
    # A shell's background job ignores Ctrl-C, and `nohup` ignores SIGHUP. The commands that the
    # tests signal would inherit that. They do not inherit a handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: None)


@pytest.fixture(scope="session", autouse=True)
def bytecode():
    """The tests start Python hundreds of times, and each start would otherwise compile us anew."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    compileall.compile_dir(pysass_core.__path__[0], quiet=2)


@pytest.hookimpl(tryfirst=True)  # before `-m slow` chooses
def pytest_collection_modifyitems(config, items):
    reason = "takes long, or needs npm, Wine, a browser or a download: run it with --slow"
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
        if item.get_closest_marker("slow") and not config.getoption("--slow"):
            item.add_marker(pytest.mark.skip(reason=reason))


def pytest_report_header():
    return f"pysass_core: {Path(pysass_core.__file__).parent}"
