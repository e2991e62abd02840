"""The built-in modules and the global functions."""
