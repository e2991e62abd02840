"""Reads and checks `[tool.pysass]`, and the options that a host lays over it."""
