"""What Sass 2 does otherwise inside `:is()`, `:where()` and `:has()`."""
