"""What the build compiles: regular expressions, and with `PYSASS_NATIVE=1` the code, by mypyc."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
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


class BuildInParallel(build_ext):
    """Compiles the C files on every core. Setuptools would share out only whole extensions."""

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_in_parallel(sources: list[str], **options: Any) -> list[str]:
            objects = pool.map(lambda source: compile_in_turn([source], **options), sources)
            return [path for paths in objects for path in paths]

        if sys.platform == "win32":  # MSVC sets itself up in its first call, which is not safe here
            compile_in_turn([])
        self.parallel = os.cpu_count()
        with ThreadPoolExecutor(self.parallel) as pool:
            setattr(self.compiler, "compile", compile_in_parallel)  # noqa: B010
            super().build_extensions()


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
        multi_file=True,
        group_name="pysass_core._native",
    )
    for extension in extensions:
        # mypyc puts the headers of a dotted group here, and its other C files do not look here.
        extension.include_dirs = [*extension.include_dirs, "build/pysass_core"]
        if sys.platform != "win32":
            # A fused multiply-add would change the last bit of colours. The other two have calls
            # go straight to our functions and to Python's, and not through a table.
            flags = ["-ffp-contract=off", "-fvisibility=hidden", "-fno-plt"]
            extension.extra_compile_args = (
                extension.extra_compile_args + flags
            )  # all share one list
    return extensions


COMMANDS = {"build_py": BuildWithPatterns, "build_ext": BuildInParallel}
if os.environ.get("PYSASS_NATIVE") != "1":
    setup(cmdclass=COMMANDS)
elif "egg_info" in sys.argv:  # the front end is asking what this build requires
    setup(setup_requires=["mypy>=2.5"])
else:
    setup(cmdclass=COMMANDS, ext_modules=[] if "dist_info" in sys.argv else native_modules())
