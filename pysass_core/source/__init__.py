"""Source text: decoding, positions, errors, warnings and limits."""
