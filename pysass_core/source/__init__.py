"""What every stage needs to know about source text.

`decoding.py` and `code_pages.py` turn bytes into text, and `file.py` turns offsets into lines.
`errors.py` has the errors and warnings, `messages.py` lays them out, and `reporter.py` decides
which are shown. `levels.py`, `deprecations.py` and `limits.py` are tables. `fixes.py` has the
replacement that a deprecation offers to `--fix`, `urls.py` converts between URLs and paths, and
`cache.py` and `patterns.py` have the bounded cache and the precompiled regular expressions.
"""
