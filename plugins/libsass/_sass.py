"""The constants of libsass's extension module, which boussole imports though it is private."""

from sass import OUTPUT_STYLES, libsass_version

__all__ = ["OUTPUT_STYLES", "libsass_version"]
