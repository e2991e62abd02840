"""Fuzzes the parsers and the evaluator with atheris. Any exception but `SassError` is a fault.

    pip install atheris
    python fuzz/compile.py build/fuzz -max_total_time=1200

It needs the pure build. The folder is filled from the language tests, and then keeps the inputs
that reach new code. The first byte of an input chooses its syntax and options. Each kind of fault
is saved once, in a folder named like the first plus `-faults`, and fuzzing goes on.
"""

import pkgutil
import re
import signal
import sys
import traceback
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["pysass_core"]):
    import pysass_core

    for found in pkgutil.walk_packages(pysass_core.__path__, "pysass_core."):
        if found.name.split(".")[1] not in ("cli", "project", "__main__"):
            import_module(found.name)

_TESTS = Path(__file__).resolve().parent.parent / "tests"
_SYNTAXES = ("scss", "indented", "css", "scss")
_SECONDS = 1.0
FOLDER = Path(sys.argv[1])
FAULTS = FOLDER.with_name(FOLDER.name + "-faults")


class Endless(BaseException):
    """A stylesheet may loop for ever, so running out of time is no fault."""


def give_up(*_: object) -> None:
    raise Endless


def compile_one(data: bytes) -> None:
    if not data:
        return
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
    try:
        try:
            pysass_core.compile_string(
                data[1:].decode("utf-8", "replace"),
                syntax=_SYNTAXES[data[0] & 3],
                style="compressed" if data[0] & 4 else "expanded",
                source_map=bool(data[0] & 8),
                future_deprecations=["free-interpolation"] if data[0] & 16 else [],
                on_warning=str,
            ).css.encode("utf-8")
        except pysass_core.SassError as error:
            str(error)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except Endless:
        pass
    except Exception as fault:
        place = traceback.extract_tb(fault.__traceback__)[-1]
        saved = FAULTS / f"{type(fault).__name__}-{Path(place.filename).stem}-{place.lineno}"
        if not saved.exists():
            saved.write_bytes(data)
            traceback.print_exception(fault, limit=-3)


def seed() -> Path:
    """Writes the first inputs, and gives a dictionary of the words in them."""
    sys.path.insert(0, str(_TESTS / "support"))
    from hrx import files_under

    words = set()
    for number, (name, content) in enumerate(files_under(_TESTS / "language").items()):
        if name.stem == "input":
            (FOLDER / f"seed-{number}").write_bytes(bytes([name.suffix == ".sass"]) + content)
            words.update(re.findall(rb"[@!$:%]?[a-z][a-z.-]{1,24}\(?", content))
    dictionary = FOLDER.with_name(FOLDER.name + ".dict")
    dictionary.write_bytes(b"".join(b'"%s"\n' % word for word in sorted(words)))
    return dictionary


FOLDER.mkdir(parents=True, exist_ok=True)
FAULTS.mkdir(exist_ok=True)
signal.signal(signal.SIGVTALRM, give_up)
atheris.Setup(
    [*sys.argv, f"-dict={seed()}", "-max_len=1500", f"-artifact_prefix={FAULTS}/"], compile_one
)
atheris.Fuzz()
