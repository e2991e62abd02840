"""The global functions that are older names for members of the built-in modules."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# module -> its functions that are global too; `old=new` where the names differ.
# The global color functions have rules of their own, in `color/functions.py`.
_BY_MODULE: Final = {
    "list": "length nth set-nth join append zip index is-bracketed list-separator=separator",
    "map": "map-get=get map-merge=merge map-remove=remove map-keys=keys map-values=values "
    "map-has-key=has-key",
    "math": "ceil floor round max min percentage random unit comparable=compatible "
    "unitless=is-unitless",
    "meta": "feature-exists inspect type-of keywords global-variable-exists variable-exists "
    "function-exists mixin-exists content-exists get-function call",
    "selector": "is-superselector simple-selectors selector-parse=parse selector-nest=nest "
    "selector-append=append selector-extend=extend selector-replace=replace selector-unify=unify",
    "string": "unquote quote to-upper-case to-lower-case unique-id str-length=length "
    "str-insert=insert str-index=index str-slice=slice",
}

# global name -> (module, member)
ALIASES: Final = {
    entry.split("=")[0]: (module, entry.split("=")[-1])
    for module, entries in _BY_MODULE.items()
    for entry in entries.split()
}
