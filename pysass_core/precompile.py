"""Compiles the argument of each `regex()` call in the package, for `source/patterns.py` to read.

setup.py runs `python -m pysass_core.precompile FOLDER`, with the package's folder in the build.
"""

import ast
import marshal
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from pysass_core.source.patterns import ENGINE_VERSION, FILE_NAME, engine


def pattern_texts() -> Iterator[str]:
    package = Path(__file__).parent
    for path in sorted(package.rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if not re.search(r"^from pysass_core.source.patterns import regex$", source, re.MULTILINE):
            continue
        module = import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "regex":
                yield eval(compile(ast.Expression(node.args[0]), path, "eval"), vars(module))


def _program(text: str) -> tuple[object, ...]:
    """The arguments that `re` gives to its engine, whatever they are in this version of Python."""
    re.purge()
    with patch.object(engine, "compile", wraps=engine.compile) as heard:
        re.compile(text)
    return tuple(map(_plain, heard.call_args.args))


def _plain(value: object) -> object:
    """Flags and opcodes are subclasses of `int`, which marshal refuses."""
    if isinstance(value, list):
        return list(map(_plain, value))
    return int(value) if isinstance(value, int) else value


if __name__ == "__main__":
    programs = {text: _program(text) for text in pattern_texts()}
    # Later formats depend on reference counts, and a build should give the same bytes each time.
    Path(sys.argv[1], "source", FILE_NAME).write_bytes(marshal.dumps((ENGINE_VERSION, programs), 2))
