"""Fuzzes the parsers, the evaluator and the writers at each level. Only `SassError` is allowed.

The first byte of an input chooses its syntax and options.
"""

from harness import fuzz, instrument, language_cases

instrument("pysass_core", without=("cli", "passes.browsers", "plugin", "project"))

from pysass_core import SassError, compile_string

_SYNTAXES = ("scss", "indented", "css", "scss")
_STYLES = ("expanded", "compressed", "nested", "compact")
_LEVELS = ("1", "2", "libsass", "libsass")


def check(data: bytes) -> None:
    try:
        compile_string(
            data[1:].decode("utf-8", "replace"),
            syntax=_SYNTAXES[data[0] & 3],
            style=_STYLES[data[0] >> 2 & 3],
            language=_LEVELS[data[0] >> 4 & 3],
            source_map=bool(data[0] & 64),
            future_deprecations=["free-interpolation"] if data[0] & 128 else [],
            on_warning=str,
        ).css.encode("utf-8")
    except SassError as error:
        str(error)


# The cases take turns at the levels and styles.
fuzz(check, [bytes([c[0] | n % 16 << 2]) + c[1:] for n, c in enumerate(language_cases())])
