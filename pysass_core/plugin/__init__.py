"""The API for plugins, which build a project's Sass inside another tool: see docs/plugins.md."""

from pysass_core.plugin.building import Builder, Outcome, error_css, write_file
from pysass_core.plugin.project import Entry, Project, shown_path
from pysass_core.project.config.hosts import Host, Key
from pysass_core.project.config.problems import Place, ProjectError

__all__ = [
    "Builder",
    "Entry",
    "Host",
    "Key",
    "Outcome",
    "Place",
    "Project",
    "ProjectError",
    "error_css",
    "shown_path",
    "write_file",
]
