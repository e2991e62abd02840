"""Python inside Sass: the public value classes, custom functions and `variables`."""
