"""The API of the package `libsass`, over pysass. This is a stand-in, and holds no LibSass."""

from __future__ import annotations

from sass._compile import MODES, OUTPUT_STYLES, SOURCE_COMMENTS, and_join, compile
from sass._errors import CompileError
from sass._functions import SassFunction
from sass._values import (
    SASS_SEPARATOR_COMMA,
    SASS_SEPARATOR_SPACE,
    SEPARATORS,
    SassColor,
    SassError,
    SassList,
    SassMap,
    SassNumber,
    SassWarning,
)

__all__ = [
    "MODES",
    "OUTPUT_STYLES",
    "SASS_SEPARATOR_COMMA",
    "SASS_SEPARATOR_SPACE",
    "SEPARATORS",
    "SOURCE_COMMENTS",
    "CompileError",
    "SassColor",
    "SassError",
    "SassFunction",
    "SassList",
    "SassMap",
    "SassNumber",
    "SassWarning",
    "and_join",
    "compile",
    "libsass_version",
]

# The versions that it stands in for, in the form that dependents parse.
__version__ = "0.23.0"
libsass_version = "3.6.6"

# The name that tracebacks and pickles know it by.
CompileError.__module__ = __name__
