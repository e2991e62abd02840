"""The grammar of SassScript."""
