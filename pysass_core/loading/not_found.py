"""The error for a URL that leads nowhere: where we looked, and what was probably meant."""

from __future__ import annotations

import os

from pysass_core.loading.files import EXTENSIONS, Files
from pysass_core.loading.node_modules import NodePackage, lowest_version
from pysass_core.loading.packages import PackageUrl
from pysass_core.source.errors import ScriptError, display_name
from pysass_core.source.messages import did_you_mean
from pysass_core.source.urls import scheme_of


def not_found(url: str, in_package: PackageUrl, files: Files, asked_importers: bool) -> ScriptError:
    tried = files.tried
    hint = _package_remedy(in_package, files) or _suggestion(url, tried)
    message = f'Can\'t find the stylesheet "{url}".' + hint
    places = [display_name(path) for path in dict.fromkeys(tried)]
    if places:
        message += "\nLooked for it as a file, a partial and a folder with an index file at:"
        message += "".join(["\n  " + place for place in places])
    elif not scheme_of(url) and not in_package.prefix:
        message += "\nA string has no folder of its own: give load paths to look in."
    if asked_importers:
        message += "\nNo importer knows it."
    return ScriptError(message)


def _package_remedy(url: PackageUrl, files: Files) -> str:
    """What to do if a whole package is missing, or "" if none is."""
    if url.prefix and url.has_package():
        return ""
    # A relative URL names a package if it leads into a node_modules that lacks one.
    absent = [name for name in map(_absent_package, files.tried) if name]
    for name in [url.name] + absent:
        for owner, package in files.fetched.items() if name not in files.fetched else []:
            version = _version_needed(NodePackage(package.folder, files).manifest, name)
            if version:
                return (
                    f" {owner} depends on {name}, and dependencies are not fetched unless they "
                    f'are named. Add this line to [tool.pysass.npm]:\n  "{name}" = "{version}"'
                )
    if url.prefix and url.name:
        name = url.name
        problem = f'"{name}" is neither an installed Python package nor in a node_modules folder'
        problem += f" at or above {display_name(files.as_installed(url.folder))}"
    elif absent:
        name = absent[0]
        problem = f'"{name}" is not in node_modules'
    else:
        return ""
    return f' {problem}. To have it fetched, add "{name}" = "VERSION" to [tool.pysass.npm].'


def _absent_package(path: str) -> str:
    """The package in node_modules that a path leads into, if there is no such package."""
    above, found, below = path.rpartition(os.sep + "node_modules" + os.sep)
    name = "/".join(below.split(os.sep)[: 2 if below.startswith("@") else 1])
    is_inside = found and len(below) > len(name)
    return name if is_inside and not os.path.isdir(above + found + name) else ""


def _version_needed(manifest: dict[str, object], name: str) -> str:
    for field in ("dependencies", "peerDependencies", "optionalDependencies", "devDependencies"):
        ranges = manifest.get(field)
        if isinstance(ranges, dict) and name in ranges:
            return lowest_version(str(ranges[name])) or "VERSION"
    return ""


def _suggestion(url: str, tried: list[str]) -> str:
    start = url[: url.rfind("/") + 1]
    known: list[str] = []
    for path in tried:
        known += _loadable_names(os.path.dirname(path))
    name = _bare(url[len(start) :])
    hint = did_you_mean(name, known, '"\0{}"')
    if not hint and name in known and url.endswith(EXTENSIONS):
        hint = f' Did you mean "\0{name}"?'
    return hint.replace("\0", start, 1)


def _loadable_names(folder: str) -> list[str]:
    try:
        names = os.listdir(folder)
    except (OSError, ValueError):
        return []
    return [
        _bare(name)
        for name in names
        if name.endswith(EXTENSIONS) or os.path.isdir(os.path.join(folder, name))
    ]


def _bare(name: str) -> str:
    return (name.rpartition(".")[0] if name.endswith(EXTENSIONS) else name).removeprefix("_")
