"""Offers Hatchling the build hook that `[tool.hatch.build.hooks.pysass]` turns on."""

from __future__ import annotations

from hatchling.plugin import hookimpl

from pysass_hatch.hook import PysassBuildHook


@hookimpl
def hatch_register_build_hook() -> type[PysassBuildHook]:
    return PysassBuildHook
