"""The output: the CSS tree, media queries, the two styles and source maps."""
