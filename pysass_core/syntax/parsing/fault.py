"""A syntax error on its way out of the parser."""

from __future__ import annotations


class Fault(Exception):
    """Holds offsets only: the parser drops many of these when it tries a second reading."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.message = message
        self.start = start
        self.end = end
        # A limit was passed. No other reading is tried, since each level would try one.
        self.is_final = False
