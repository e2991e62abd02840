"""Suggests the name that a user probably meant."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def did_you_mean(
    name: str, known: Iterable[str], template: str = "{}", *, cutoff: float = 0.7
) -> str:
    """A sentence to append to a message, with its leading space; empty if nothing is near.

    `cutoff` is how alike two names must be, from 0 to 1.
    """
    from difflib import get_close_matches

    spellings = {other.lower(): other for other in sorted(set(known) - {name})}
    # Two letters out of three are enough, so that the shortest names get a suggestion too.
    cutoff -= 0.04 if len(name) <= 3 else 0.0
    near = get_close_matches(name[:200].lower(), spellings, n=1, cutoff=cutoff)
    return f" Did you mean {template.format(spellings[near[0]])}?" if near else ""
