"""Imports the command's own modules by a shorter way than Python's.

A small stylesheet needs a hundred modules, and Python takes longer to look for one than to run it:
it takes a lock, asks each finder, lists the folder, and twice works out the name of the bytecode.
A finder of our own would save only half of that, so this stands in for `__import__`. It loads a
source file of ours whose cached bytecode is current, and leaves all else to Python.
"""

from __future__ import annotations

import _thread
import builtins
import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, SourceFileLoader
    from importlib.util import MAGIC_NUMBER
    from types import CodeType, ModuleType
else:  # the same objects, from modules that are always loaded
    from _frozen_importlib import ModuleSpec
    from _frozen_importlib_external import EXTENSION_SUFFIXES, MAGIC_NUMBER, SourceFileLoader

_BYTECODE_SUFFIX = f".{sys.implementation.cache_tag}.pyc"
_READ = os.O_RDONLY | getattr(os, "O_BINARY", 0)
_MOST_BYTES = 100_000  # longer bytecode ends too soon for marshal, and is left to Python
_usual_import = builtins.__import__


def use_short_way() -> None:
    """Only for a process that is ours."""
    is_bytecode_elsewhere = sys.flags.optimize or sys.pycache_prefix
    are_imports_listed = sys.flags.verbose or "importtime" in sys._xoptions
    if isinstance(__spec__.loader, SourceFileLoader) and not (
        is_bytecode_elsewhere or are_imports_listed
    ):
        builtins.__import__ = _import


def _import(
    name: str,
    globals: Mapping[str, object] | None = None,
    locals: Mapping[str, object] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    # With no other thread, a module needs no lock. A loaded one is also quicker to hand out here.
    if level == 0 and name.startswith(("pysass_core", "__future__")) and _thread._count() == 0:
        module = sys.modules.get(name) or _load(name)
        if module is not None and fromlist:
            if "__path__" not in module.__dict__:
                return module
            for member in fromlist:
                if not hasattr(module, member):
                    _load(f"{name}.{member}")
    return _usual_import(name, globals, locals, fromlist, level)


def _load(name: str) -> ModuleType | None:
    """None if there is nothing to load, or if it is left to Python."""
    package_name, _, stem = name.rpartition(".")
    package = sys.modules.get(package_name) or (_load(package_name) if package_name else None)
    if package is None or not hasattr(package, "__path__") or name in sys.modules:
        return None
    folder, file = package.__path__[0], stem
    if os.access(f"{folder}{os.sep}{file}{EXTENSION_SUFFIXES[0]}", os.F_OK):  # the native build
        return None
    code = _current_code(folder, file)
    if code is None:
        folder, file = folder + os.sep + stem, "__init__"
        code = _current_code(folder, file)
    if code is None:
        return None
    module = type(sys)(name)
    module.__file__ = source = f"{folder}{os.sep}{file}.py"
    is_package = file != stem
    module.__package__ = name if is_package else package_name
    module.__loader__ = loader = SourceFileLoader(name, source)
    module.__spec__ = spec = ModuleSpec(name, loader, origin=source)
    if is_package:
        module.__path__ = spec.submodule_search_locations = [folder]
    sys.modules[name] = module
    try:
        exec(code, module.__dict__)
    except BaseException:
        del sys.modules[name]
        raise
    setattr(package, stem, module)
    return module


def _current_code(folder: str, file: str) -> CodeType | None:
    try:
        status = os.stat(f"{folder}{os.sep}{file}.py")
        descriptor = os.open(f"{folder}{os.sep}__pycache__{os.sep}{file}{_BYTECODE_SUFFIX}", _READ)
        try:
            data = os.read(descriptor, _MOST_BYTES)  # `open()` makes twice the system calls
        finally:
            os.close(descriptor)
        # PEP 552: four bytes each for no flags, the source's time and the source's size.
        stamp = int(status.st_mtime) << 32 | status.st_size << 64
        if not data.startswith(MAGIC_NUMBER + stamp.to_bytes(12, "little")):
            return None
        code: CodeType = marshal.loads(data[16:])
        return code
    except (OSError, EOFError, OverflowError):
        return None
