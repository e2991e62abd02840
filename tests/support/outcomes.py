"""Everything that a compilation shows, with remembered calls on or off."""

from pysass_core import SassError
from pysass_core.compiler import run_compilation
from pysass_core.loading.dependencies import Dependencies
from pysass_core.loading.loader import SheetCache
from pysass_core.options import Options


def outcome(entry, cache_calls, **keywords):
    """The CSS or the error, and the warnings, as text."""
    warnings = []
    options = Options(verbose=True, on_warning=warnings.append, **keywords)
    options.cache_calls = cache_calls
    try:
        result = run_compilation(entry, options, SheetCache(), Dependencies())[0]
    except SassError as error:
        result = f"Error: {error}"
    return result, [str(warning) for warning in warnings]
