"""A Sass compiler in Python. The names here are the whole public API: see docs/api.md."""

from pysass_core.version import VERSION as __version__

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pysass_core.api import Compiler, Result, compile_file, compile_string
    from pysass_core.bridge.values import Color, List, Number, Opaque, String
    from pysass_core.importer import Importer
    from pysass_core.source.errors import Diagnostic, Location, SassError

__all__ = [
    "Color",
    "Compiler",
    "Diagnostic",
    "Importer",
    "List",
    "Location",
    "Number",
    "Opaque",
    "Result",
    "SassError",
    "String",
    "__version__",
    "compile_file",
    "compile_string",
]

# Names are imported on first use, since the command and the plugins often compile nothing.
_HOMES = {
    "api": ("Compiler", "Result", "compile_file", "compile_string"),
    "bridge.values": ("Color", "List", "Number", "Opaque", "String"),
    "importer": ("Importer",),
    "source.errors": ("Diagnostic", "Location", "SassError"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                value = getattr(__import__(f"{__name__}.{home}", fromlist=[name]), name)
                globals()[name] = value
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*__all__, *globals()})
