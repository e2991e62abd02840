"""What the fuzzers share. Each of the other files here is one, and is run like this:

    pip install -e ".[dev]" atheris
    python fuzz/compile.py build/fuzz/compile -max_total_time=240

They need the pure build. The folder is filled with first inputs, and then keeps those that reach
new code. Any exception that leaves a fuzzer's `check` is a fault. Each kind of fault is saved
once, in a folder named like the first plus `-faults`, and fuzzing goes on.
"""

import re
import shutil
import signal
import sys
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from pkgutil import walk_packages

import atheris

_TESTS = Path(__file__).resolve().parent.parent / "tests"
_SECONDS = 1.0
_INPUTS = Path(sys.argv[1]).resolve()
_FAULTS = Path(f"{_INPUTS}-faults")


class _Endless(BaseException):
    """A stylesheet may loop for ever, so running out of time is no fault."""


def instrument(package: str, *, without: tuple[str, ...] = ()) -> None:
    """Has the code of a package guide the fuzzer. This must come before its first import."""
    left_out = tuple(f"{package}.{name}" for name in ("__main__", *without))
    with atheris.instrument_imports(include=[package.partition(".")[0]]):
        spec = find_spec(package)
        for found in walk_packages(spec.submodule_search_locations, package + "."):
            if not found.name.startswith(left_out):
                import_module(found.name)


def language_cases() -> list[bytes]:
    """The inputs of the language tests, each after a byte: 0 for SCSS, 1 for indented syntax."""
    sys.path.insert(0, str(_TESTS / "support"))
    from hrx import files_under

    files = files_under(_TESTS / "language").items()
    return [bytes([name.suffix == ".sass"]) + text for name, text in files if name.stem == "input"]


def fresh_folder(files: Mapping[str, str]) -> Path:
    """The fuzzer's own folder, with only these files in it."""
    folder = Path(f"{_INPUTS}-files")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def fuzz(check: Callable[[bytes], None], seeds: list[bytes]) -> None:
    """`check` is never given an empty input."""
    _INPUTS.mkdir(parents=True, exist_ok=True)
    _FAULTS.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds):
        (_INPUTS / f"seed-{number}").write_bytes(seed)
    words = set(re.findall(rb"[@!$:%]?[a-z][a-z.-]{1,24}\(?|\.\./|%\w\w", b" ".join(seeds)))
    dictionary = Path(f"{_INPUTS}.dict")
    dictionary.write_bytes(b"".join(b'"%s"\n' % word for word in sorted(words)))
    signal.signal(signal.SIGVTALRM, _give_up)
    flags = [f"-dict={dictionary}", "-max_len=1500", f"-artifact_prefix={_FAULTS}/"]
    atheris.Setup([sys.argv[0], *flags, str(_INPUTS), *sys.argv[2:]], partial(_try, check))
    atheris.Fuzz()


def _give_up(*_: object) -> None:
    raise _Endless


def _try(check: Callable[[bytes], None], data: bytes) -> None:
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
        try:
            if data:
                check(data)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _Endless:
        pass
    except Exception as fault:
        place = traceback.extract_tb(fault.__traceback__)[-1]
        saved = _FAULTS / f"{type(fault).__name__}-{Path(place.filename).stem}-{place.lineno}"
        if not saved.exists():
            saved.write_bytes(data)
            traceback.print_exception(fault, limit=-4)
