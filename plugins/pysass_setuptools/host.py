"""Declares the table `[tool.pysass.setuptools]`."""

from pysass_core.plugin import Host

HOST = Host("setuptools")
