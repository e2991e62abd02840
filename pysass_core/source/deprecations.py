"""The table of deprecations."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

ACTIVE: Final = "active"
FUTURE: Final = "future"  # silent unless asked for
OBSOLETE: Final = "obsolete"  # the change has been made

# id -> (status, the Dart Sass version that deprecated it, unless it is ours). Some concern only
# Dart Sass's own APIs and never arise here; they are listed so that its options stay valid.
DEPRECATIONS: Final[dict[str, tuple[str, str]]] = {
    "call-string": (ACTIVE, "0.0.0"),
    "elseif": (ACTIVE, "1.3.2"),
    "moz-document": (ACTIVE, "1.7.2"),
    "relative-canonical": (ACTIVE, "1.14.2"),
    "new-global": (ACTIVE, "1.17.2"),
    "color-module-compat": (ACTIVE, "1.23.0"),
    "slash-div": (ACTIVE, "1.33.0"),
    "bogus-combinators": (ACTIVE, "1.54.0"),
    "strict-unary": (ACTIVE, "1.55.0"),
    "function-units": (ACTIVE, "1.56.0"),
    "duplicate-var-flags": (ACTIVE, "1.62.0"),
    "null-alpha": (ACTIVE, "1.62.3"),
    "abs-percent": (ACTIVE, "1.65.0"),
    "fs-importer-cwd": (ACTIVE, "1.73.0"),
    "css-function-mixin": (OBSOLETE, "1.76.0"),
    "mixed-decls": (OBSOLETE, "1.77.7"),
    "feature-exists": (ACTIVE, "1.78.0"),
    "color-4-api": (ACTIVE, "1.79.0"),
    "color-functions": (ACTIVE, "1.79.0"),
    "legacy-js-api": (ACTIVE, "1.79.0"),
    "import": (ACTIVE, "1.80.0"),
    "global-builtin": (ACTIVE, "1.80.0"),
    "type-function": (OBSOLETE, "1.86.0"),
    "compile-string-relative-url": (ACTIVE, "1.88.0"),
    "misplaced-rest": (ACTIVE, "1.91.0"),
    "with-private": (ACTIVE, "1.92.0"),
    "if-function": (ACTIVE, "1.95.0"),
    "function-name": (ACTIVE, "1.98.0"),
    "adjacent-compounds": (ACTIVE, "1.100.0"),
    "deprecation-version": (ACTIVE, "1.107.0"),
    "color-opacity": (ACTIVE, "1.109.0"),
    "meta-escape": (ACTIVE, "1.109.0"),
    "list-slash": (ACTIVE, "2.0.0"),
    "removed-function": (ACTIVE, ""),
    "libsass-syntax": (ACTIVE, ""),
    "libsass-interpolation": (ACTIVE, ""),
    "libsass-color-math": (ACTIVE, ""),
    "libsass-extend": (ACTIVE, ""),
    "libsass-value": (ACTIVE, ""),
    "free-interpolation": (FUTURE, ""),
}

# These say that the CSS is broken already, so `quiet_deps` does not hide them.
URGENT: Final = frozenset(["removed-function"])
