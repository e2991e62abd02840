"""What every stage needs to know about source text.

`decoding.py` and `code_pages.py` turn bytes into text, and `file.py` turns offsets into lines.
`errors.py` has the errors and warnings, `messages.py` lays them out, and `reporter.py` decides
which are shown. `levels.py`, `deprecations.py` and `limits.py` are tables.
"""
