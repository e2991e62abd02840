"""`--modules`."""
