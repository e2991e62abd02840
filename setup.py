"""What the build compiles: regular expressions, and with `PYSASS_NATIVE=1` the code, by mypyc."""

import os
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_py import build_py

COMPILED = ["css", "evaluate", "library", "libsass", "loading", "selector", "syntax", "values"]
SOURCE_COMPILED = ["decoding", "file", "fixes", "levels", "limits", "reporter", "urls"]
INTERPRETED = ["__init__.py"]


class BuildWithPatterns(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            package = Path(self.build_lib, "pysass_core").resolve()
            # It only saves time, so a Python on which it fails still gets its wheel.
            subprocess.call([sys.executable, "-B", "-m", "pysass_core.precompile", package])


def native_modules() -> list[Extension]:
    from mypyc.build import mypycify

    root = Path("pysass_core")
    paths = [path for folder in COMPILED for path in (root / folder).rglob("*.py")]
    paths += [root / "source" / f"{name}.py" for name in SOURCE_COMPILED]
    sources = sorted(path.as_posix() for path in paths if path.name not in INTERPRETED)
    extensions = mypycify(
        # The rest of the package imports optional extras, which a build environment lacks.
        ["--follow-imports=silent", *sources],
        opt_level="1",
        debug_level="0",
        group_name="pysass_core._native",
    )
    if sys.platform != "win32":
        for extension in extensions:
            # A fused multiply-add would change the last bit of colours. The other two have calls
            # go straight to our functions and to Python's, and not through a table.
            extension.extra_compile_args += ["-ffp-contract=off", "-fvisibility=hidden", "-fno-plt"]
    return extensions


COMMANDS = {"build_py": BuildWithPatterns}
if os.environ.get("PYSASS_NATIVE") != "1":
    setup(cmdclass=COMMANDS)
elif "egg_info" in sys.argv:  # the front end is asking what this build requires
    setup(setup_requires=["mypy>=2.5"])
else:
    setup(cmdclass=COMMANDS, ext_modules=[] if "dist_info" in sys.argv else native_modules())
