"""What an `@extend` may name as its target."""

from __future__ import annotations

from pysass_core.selector.model import INSPECTED, SelectorList
from pysass_core.source.errors import ScriptError


def extend_targets(selector: SelectorList) -> list[str]:
    """The keys of the simple selectors that `@extend selector` names."""
    targets: list[str] = []
    for complex in selector.complexes:
        compound = complex.only_compound()
        if compound is None:
            raise ScriptError(
                f'"{complex.describe()}" has a combinator, and only a simple selector can be '
                "extended. Give its rule a placeholder selector, and extend that."
            )
        if len(compound.simples) > 1:
            each = ", ".join([simple.write(INSPECTED, "") for simple in compound.simples])
            raise ScriptError(
                f'"{complex.describe()}" is a compound selector, and only a simple one can be '
                f"extended. Write `@extend {each}`."
            )
        targets.append(compound.key)
    return targets


def is_private_target(key: str) -> bool:
    """Whether only its own module can extend the simple selector with this key."""
    return key.startswith(("%-", "%_"))
