"""Finds, reads and parses the stylesheet that a URL means.

`loader.py` tries the loading file's folder, the importers, the load paths and then packages.
`files.py` knows partials, extensions and index files, and records each look in `dependencies.py`.
`packages.py` and `node_modules.py` resolve `pkg:` URLs, and `not_found.py` explains a failure.
`edits.py` compares two texts of a file, for a compilation that resumes.
"""
