"""The version, apart so that packaging and the build cache can read it cheaply."""

VERSION = "0.1.0"

# The Dart Sass release whose output and deprecations we match.
SASS_VERSION = "1.109.0"
SASS_2_VERSION = "2.3.0"  # likewise, with `language = "2"`
