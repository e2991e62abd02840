"""Declares the table `[tool.pysass.web]`."""

from pysass_core.plugin import Host

# No site: a folder that is served lies in the project, so the command builds the same files.
HOST = Host("web")
