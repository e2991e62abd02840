"""The syntax tree, and the SCSS, indented and plain CSS parsers that build it."""
