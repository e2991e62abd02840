"""A Sass compiler in Python. The names here are the whole public API: see docs/api.md."""

from pysass_core.version import VERSION as __version__

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.api import Compiler, Result, compile_file, compile_string
    from pysass_core.bridge.values import Color, List, Number, Opaque, String
    from pysass_core.importer import Importer
    from pysass_core.passes.view import AtRule, Declaration, Rule, Stylesheet
    from pysass_core.source.errors import Diagnostic, Location, SassError

__all__ = [
    "AtRule",
    "Color",
    "Compiler",
    "Declaration",
    "Diagnostic",
    "Importer",
    "List",
    "Location",
    "Number",
    "Opaque",
    "Result",
    "Rule",
    "SassError",
    "String",
    "Stylesheet",
    "__version__",
    "compile_file",
    "compile_string",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports a name on first use, since the command and the plugins often compile nothing."""
        if name in ("Compiler", "Result", "compile_file", "compile_string"):
            import pysass_core.api as home
        elif name in ("Color", "List", "Number", "Opaque", "String"):
            import pysass_core.bridge.values as home
        elif name in ("Diagnostic", "Location", "SassError"):
            import pysass_core.source.errors as home
        elif name in ("AtRule", "Declaration", "Rule", "Stylesheet"):
            import pysass_core.passes.view as home
        elif name == "Importer":
            import pysass_core.importer as home
        else:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(home, name)
        return value

    def __dir__() -> list[str]:
        return sorted({*__all__, *globals()})
