"""From text to the selector model: `parser` tries a quick way, and then the whole `grammar`."""
