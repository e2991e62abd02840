"""Finding stylesheets: load paths, importers and `pkg:` URLs."""
