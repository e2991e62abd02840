"""Lets the language tests run on any folder of cases."""

from pathlib import Path


def pytest_addoption(parser):
    parser.addoption(
        "--cases",
        type=Path,
        default=Path(__file__).parent / "language",
        metavar="FOLDER",
        help="the folder of cases for test_language.py, such as spec/ in a checkout of sass-spec",
    )
