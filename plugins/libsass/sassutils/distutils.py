"""The keyword `sass_manifests` of `setup()`, and the command `build_sass`."""

from __future__ import annotations

import os
from typing import Any

from setuptools import Command, Distribution
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

from sassutils.builder import Manifest

__all__ = ["build_sass", "validate_manifests"]


def validate_manifests(dist: Distribution, attr: str, value: Any) -> None:
    try:
        Manifest.normalize_manifests(value)
    except TypeError as error:
        raise SetupError(f"{attr}: {error}") from None


class build_sass(Command):
    """Compiles into the source tree, and makes the CSS package data for the commands after it."""

    description = "compile the Sass of sass_manifests"
    user_options = [("output-style=", "s", "nested, expanded, compact or compressed")]  # noqa: RUF012

    def initialize_options(self) -> None:
        self.output_style = "nested"

    def finalize_options(self) -> None:
        pass

    def run(self) -> None:
        distribution = self.distribution
        manifests = Manifest.normalize_manifests(getattr(distribution, "sass_manifests", None))
        for package, manifest in manifests.items():
            built = manifest.build(self.get_package_dir(package), self.output_style)
            patterns = [path.replace(os.sep, "/") for path in sorted(built)]
            distribution.package_data[package] = [
                *distribution.package_data.get(package, []),
                *patterns,
            ]

    def get_package_dir(self, package: str) -> str:
        command = build_py(self.distribution)
        command.ensure_finalized()
        return str(command.get_package_dir(package))
