"""Waits for the files behind a build to change."""
