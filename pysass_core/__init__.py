"""A Sass compiler in Python."""
