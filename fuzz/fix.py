"""Fuzzes `--fix`: the CSS stays the same, and a second run finds nothing to do.

The first byte of an input chooses its syntax and options.
"""

import re
from pathlib import Path

import pysass_core.compiler  # noqa: F401  (imported first, it is not instrumented, and runs faster)

from harness import fresh_folder, fuzz, instrument, language_cases

instrument("pysass_core.project.fixing")

from pysass_core import SassError, compile_file
from pysass_core.project.building.entries import BuildEntry
from pysass_core.project.fixing.fixer import Fixer
from pysass_core.project.fixing.workspace import Workspace

_FOLDER = fresh_folder({})
_MAY_BE_DEPRECATED = rb"\$\w+ ?/|#\{|(?<![.\w-])(if|darken|lighten|red|nth|map-get|unquote|round)\("
# In these, the first replacement that is tried is wrong.
_HARD = [
    b"\0$c: #123; a { b: darken($c, 90%) lighten($c, 5) red(mix($c, red)) saturate($c, 99%) }",
    b"\0@function f($c, $n) { @return fade-in($c, $n) $n/2 } a { b: f(#1234, .1) f(#123c, .9) }",
    b"\1$c: #abc\n=m($a)\n  b: if($a, lighten($c, 50%), 1/2) -$a/3 green($c)\na\n  +m(1)\n",
]


def check(data: bytes) -> None:
    if re.search(rb"random|unique", data):  # the CSS differs from run to run
        return
    path = _FOLDER / ("a.sass" if data[0] & 1 else "a.scss")
    options = {
        "language": "libsass" if data[0] & 2 else "1",
        "future_deprecations": ["free-interpolation"] if data[0] & 4 else [],
    }
    path.write_bytes(data[1:])
    try:
        before = compile_file(path, quiet=True, **options).css
    except SassError:
        return
    if _fix(path, options):
        assert compile_file(path, quiet=True, **options).css == before, "the CSS has changed"
        assert not _fix(path, options), "a second run found something"


def _fix(path: Path, options: dict[str, object]) -> int:
    workspace = Workspace([BuildEntry(path, "", options)], [])
    fixer = Fixer(workspace)
    fixer.run()
    for source in workspace.sources.values():
        if source.path == str(path):
            path.write_bytes(source.encoded())
    return fixer.count


cases = _HARD + [case for case in language_cases() if re.search(_MAY_BE_DEPRECATED, case)]
fuzz(check, [bytes([c[0] | n % 4 << 1]) + c[1:] for n, c in enumerate(cases)])
