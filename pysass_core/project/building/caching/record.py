"""A successful outcome as text, for the build cache and for workers to hand back.

A record is a checksum on a line of its own, then JSON.
"""

from __future__ import annotations

import json
from hashlib import sha256

from pysass_core.loading.trail import read_bytes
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
    trail = outcome.trail
    body = json.dumps(
        {
            "css": outcome.css,
            "source_map": outcome.source_map,
            "seconds": outcome.seconds,
            "warnings": [_pack_warning(warning) for warning in outcome.warnings],
            "remarks": outcome.remarks,
            "read": {path: digest(data) for path, data in trail.read.items()},
            "missing": sorted(trail.missing),
            "stylesheets": trail.stylesheets,
            "copies": trail.copies,
            "neighbours": sorted(trail.neighbours),
            "packages": trail.packages,
            "fetched": trail.fetched,
            "calls": trail.calls,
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
    trail = outcome.trail
    try:
        checksum, _, body = read_bytes(path).partition(b"\n")
        if checksum.decode("ascii") != digest(stamp.encode("ascii") + body):
            return None
        data = json.loads(body)
        trail.missing, trail.packages = set(data["missing"]), data["packages"]
        if contents is None and not (has_same_packages(trail) and trail.is_current()):
            return None
        for source, expected in data["read"].items():
            if contents is not None and expected in contents:
                trail.read[source] = contents[expected]
                continue
            trail.read[source] = read_bytes(source)
            if digest(trail.read[source]) != expected:
                return None
        trail.stylesheets = data["stylesheets"]
        trail.copies, trail.neighbours = data["copies"], set(data["neighbours"])
        trail.fetched, trail.calls = data["fetched"], data["calls"]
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
