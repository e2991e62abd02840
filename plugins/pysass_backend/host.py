"""Declares the table `[tool.pysass.backend]`."""

from pysass_core.plugin import Host

HOST = Host("backend")
