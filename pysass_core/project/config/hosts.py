"""The tools that pysass runs inside. Each declares itself, and has a table of its own."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

ENTRY_POINT_GROUP = "pysass.hosts"


class Key:
    """A key that only one host's table has. Its value must be of the same type as `default`."""

    def __init__(self, name: str, default: bool | int | str | list[str], summary: str) -> None:
        self.name = name
        self.default = default
        self.summary = summary


class Host:
    """A tool that reads `[tool.pysass]`, and `[tool.pysass.NAME]` over it.

    A host that builds a `site` has outputs that are paths in that site. So it takes no targets
    but those of its own table, and finds its other entries itself. A host that hashes
    names itself says in `own_hashing` what to use in place of `[hash]` and `manifest`.
    """

    def __init__(
        self, name: str, *, site: bool = False, keys: Iterable[Key] = (), own_hashing: str = ""
    ) -> None:
        self.own_hashing = own_hashing
        self.name = name
        self.site = site
        self.keys = {key.name: key for key in keys}


@cache
def installed_hosts() -> dict[str, Host]:
    """The hosts that have an entry point, by name. Looking takes tens of milliseconds."""
    from importlib.metadata import entry_points

    hosts: dict[str, Host] = {}
    for point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            host = point.load()
        except Exception:  # someone else's broken package must not stop this build
            continue
        if isinstance(host, Host):
            hosts[host.name] = host
    return dict(sorted(hosts.items()))
