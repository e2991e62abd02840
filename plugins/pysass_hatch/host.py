"""Declares the table `[tool.pysass.hatch]`."""

from pysass_core.plugin import Host

HOST = Host("hatch")
