"""Settings for the whole test run."""

import signal
from pathlib import Path

import pysass_core


def pytest_addoption(parser):
    parser.addoption(
        "--cases",
        type=Path,
        default=Path(__file__).parent / "language",
        metavar="FOLDER",
        help="the folder of cases for test_language.py, such as spec/ in a checkout of sass-spec",
    )


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_report_header():
    return f"pysass_core: {Path(pysass_core.__file__).parent}"
