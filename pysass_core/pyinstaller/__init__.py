"""Hooks for PyInstaller, which by itself follows only the imports of the pure, installed build."""

import os


def hook_folders() -> list[str]:
    return [os.path.dirname(__file__)]
