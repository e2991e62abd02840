"""Everything that a compilation shows, with remembered calls on or off."""

from pysass_core import SassError
from pysass_core.compiler import run_compilation
from pysass_core.loading.loader import SheetCache
from pysass_core.loading.trail import Trail
from pysass_core.options import Options


def outcome(entry, remember_calls, **keywords):
    """The CSS or the error, and the warnings, as text."""
    warnings = []
    options = Options(verbose=True, on_warning=warnings.append, **keywords)
    options.remember_calls = remember_calls
    try:
        result = run_compilation(entry, options, SheetCache(), Trail())[0]
    except SassError as error:
        result = f"Error: {error}"
    return result, [str(warning) for warning in warnings]
