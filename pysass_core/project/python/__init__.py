"""`functions` and `importers` in a build: loading the project's Python, and caching around it."""
