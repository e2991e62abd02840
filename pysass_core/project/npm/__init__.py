"""`[tool.pysass.npm]`: packages from an npm registry, fetched with neither Node nor npm."""
