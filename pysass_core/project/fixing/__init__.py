"""`--fix`: rewrites deprecated Sass, and proves that the CSS stays the same."""
