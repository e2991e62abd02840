"""Adds the precompiled regular expressions, and the native build's shared library."""

from importlib.util import find_spec

from PyInstaller.utils.hooks import collect_data_files

datas = collect_data_files("pysass_core", includes=["source/patterns.bin"])
hiddenimports = [name for name in ["pysass_core._native__mypyc"] if find_spec(name) is not None]
