"""Finds an editable install of pysass, which is on no folder of `sys.path`."""

from pathlib import Path

from PyInstaller.depend.imphookapi import PreFindModulePathAPI


def pre_find_module_path(api: PreFindModulePathAPI) -> None:
    api.search_dirs = [str(Path(__file__).parents[3])]
