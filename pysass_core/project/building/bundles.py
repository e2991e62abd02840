"""What a build adds to `bundle`: it knows where the CSS goes, and clears away unused copies."""

from __future__ import annotations

import contextlib
import os

from pysass_core.passes.bundle.names import is_copy
from pysass_core.project.building.entries import STDOUT, BuildEntry, shown
from pysass_core.project.building.writing import is_stream
from pysass_core.source.errors import SassError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection

    from pysass_core.project.config.table import Config


def set_published_roots(entry: BuildEntry, config: Config | None) -> None:
    """Tells an entry which folders will be published with its CSS, so need no copying."""
    if not os.path.isabs(entry.output_name):  # standard output, or a site, whose host tells that
        return
    folder = os.path.dirname(entry.output_name)
    package = _outermost_package(folder, entry.project_folder)
    if package:
        entry.published_roots = [(folder, package)]
    elif config and config.host:  # unless it says more: a wheel takes nothing else along
        entry.published_roots = entry.published_roots or [(folder, folder)]
    else:
        entry.published_roots = [(folder, folder), (folder, "")]


def _outermost_package(folder: str, root: str) -> str:
    package = ""
    while root and folder.startswith(os.path.join(root, "")):
        if os.path.isfile(os.path.join(folder, "__init__.py")):
            package = folder
        folder = os.path.dirname(folder)
    return package


def check_place_for_copies(entry: BuildEntry, copies: dict[str, str]) -> None:
    output = entry.output_name
    if output == STDOUT or (os.path.isabs(output) and is_stream(output)):
        raise SassError(
            f"The bundle needs a copy of {shown(min(copies.values()))} beside the CSS, which is "
            "not going to a folder. Name an output file."
        )


def remove_unused_copies(outputs: Collection[str]) -> None:
    """Removes each copy beside these CSS files that no stylesheet in its folder names.

    So there is no record to lose, and a copy stays while the CSS of any other build has it.
    """
    for folder in {os.path.dirname(output) for output in outputs if output}:
        with contextlib.suppress(OSError):  # a copy too many does no harm
            paths = [os.path.join(folder, name) for name in os.listdir(folder)]
            unused = set(filter(is_copy, paths))
            users = [path for path in paths if path.lower().endswith(".css") or path in outputs]
            for user in filter(os.path.isfile, users if unused else ()):
                with open(user, "rb") as file:
                    css = file.read()
                unused = {path for path in unused if os.path.basename(path).encode() not in css}
            for path in unused:
                os.unlink(path)
