"""The SCSS, indented and plain CSS parsers. `syntax/parse.py` is the way in."""
