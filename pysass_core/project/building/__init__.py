"""The one way from a list of entries to files on disk."""
