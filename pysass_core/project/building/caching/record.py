"""A successful outcome as text, for the build cache and for workers to hand back.

A record is a checksum on a line of its own, then JSON.
"""

from __future__ import annotations

import json
from hashlib import sha256

from pysass_core.loading.dependencies import read_bytes
from pysass_core.project.building.entries import Entry
from pysass_core.project.building.freshness import has_same_packages
from pysass_core.project.building.outcome import Outcome
from pysass_core.source.errors import Diagnostic, Location, TraceFrame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def to_record(outcome: Outcome, stamp: str) -> str:
    """`stamp` must be given again to read the record."""
    dependencies = outcome.dependencies
    body = json.dumps(
        {
            "css": outcome.css,
            "source_map": outcome.source_map,
            "seconds": outcome.seconds,
            "warnings": [_pack_warning(warning) for warning in outcome.warnings],
            "remarks": outcome.remarks,
            "read": {path: digest(data) for path, data in dependencies.read.items()},
            "missing": sorted(dependencies.missing),
            "stylesheets": dependencies.stylesheets,
            "copies": dependencies.copies,
            "neighbours": sorted(dependencies.neighbours),
            "packages": dependencies.packages,
            "fetched": dependencies.fetched,
            "calls": dependencies.calls,
        }
    )
    return digest((stamp + body).encode("ascii")) + "\n" + body


def from_record(
    path: str, entry: Entry, stamp: str, contents: dict[str, bytes] | None = None
) -> Outcome | None:
    """None if the record is absent, damaged, stamped otherwise or overtaken by any change.

    A record from this very build needs no check against the disk. For one, `contents` has files
    that are in memory already, by their digests.
    """
    outcome = Outcome(entry)
    dependencies = outcome.dependencies
    try:
        checksum, _, body = read_bytes(path).partition(b"\n")
        if checksum.decode("ascii") != digest(stamp.encode("ascii") + body):
            return None
        data = json.loads(body)
        dependencies.missing, dependencies.packages = set(data["missing"]), data["packages"]
        if contents is None and not (has_same_packages(dependencies) and dependencies.is_current()):
            return None
        for source, expected in data["read"].items():
            if contents is not None and expected in contents:
                dependencies.read[source] = contents[expected]
                continue
            dependencies.read[source] = read_bytes(source)
            if digest(dependencies.read[source]) != expected:
                return None
        dependencies.stylesheets = data["stylesheets"]
        dependencies.copies, dependencies.neighbours = data["copies"], set(data["neighbours"])
        dependencies.fetched, dependencies.calls = data["fetched"], data["calls"]
        outcome.css, outcome.source_map = data["css"], data["source_map"]
        outcome.seconds, outcome.remarks = data["seconds"], data["remarks"]
        outcome.warnings = [_unpack_warning(*warning) for warning in data["warnings"]]
    except (OSError, ValueError, LookupError, TypeError):
        return None
    return outcome


def _pack_warning(warning: Diagnostic) -> list[object]:
    at = None if warning.location is None else _pack_location(warning.location)
    trace = [[frame.name, _pack_location(frame.location)] for frame in warning._trace]
    return [warning.id, warning.message, at, trace, warning.from_dependency]


def _pack_location(at: Location) -> list[object]:
    return [at._path, at._url, at.line, at.column, at._excerpt, at._width]


def _unpack_warning(
    kind: str, message: str, at: Any, trace: Any, in_dependency: bool
) -> Diagnostic:
    frames = tuple([TraceFrame(name, Location(*place)) for name, place in trace])
    return Diagnostic(kind, message, None if at is None else Location(*at), frames, in_dependency)
