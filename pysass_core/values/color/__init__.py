"""Colours: their spaces, the conversions between those, and how they print."""
