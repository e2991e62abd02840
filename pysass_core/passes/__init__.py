"""What options do to the CSS once the Sass has run: `bundle` and `browsers`."""
