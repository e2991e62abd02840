"""Suggests the name that a user probably meant."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def did_you_mean(name: str, known: Iterable[str], template: str = "{}") -> str:
    """A sentence to append to a message, with its leading space; empty if nothing is near."""
    from difflib import get_close_matches

    near = get_close_matches(name[:200], sorted(set(known) - {name}), n=1, cutoff=0.7)
    return f" Did you mean {template.format(near[0])}?" if near else ""
