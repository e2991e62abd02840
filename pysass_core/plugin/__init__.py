"""The API for plugins, which build a project's Sass inside another tool: see docs/plugins.md."""

from pysass_core.passes.bundle.names import is_bundled_name
from pysass_core.plugin.building import Builder, Outcome, error_css, write_file
from pysass_core.plugin.config_files import ConfigFiles
from pysass_core.plugin.preview import Preview
from pysass_core.plugin.project import Entry, Project, shown_path
from pysass_core.plugin.scratch import ScratchFolder
from pysass_core.project.building.ledger import Ledger
from pysass_core.project.config.hosts import Host, Key
from pysass_core.project.config.problems import Place, ProjectError
from pysass_core.project.locations import is_installed
from pysass_core.project.packaging.distribution import Distribution
from pysass_core.project.watcher import Watcher

__all__ = [
    "Builder",
    "ConfigFiles",
    "Distribution",
    "Entry",
    "Host",
    "Key",
    "Ledger",
    "Outcome",
    "Place",
    "Preview",
    "Project",
    "ProjectError",
    "ScratchFolder",
    "Watcher",
    "error_css",
    "is_bundled_name",
    "is_installed",
    "shown_path",
    "write_file",
]
