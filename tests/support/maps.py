"""Decodes a source map."""

import string

DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"


def numbers(segment):
    value = shift = 0
    for digit in map(DIGITS.index, segment):
        value += (digit & 31) << shift
        shift += 5
        if digit < 32:
            yield -(value >> 1) if value & 1 else value >> 1
            value = shift = 0


def marks(result):
    """For each mapping, the three characters there, and the file, line and column it names."""
    place = [0, 0, 0]
    lines = result.css.split("\n")
    for line, segments in zip(lines, result.source_map["mappings"].split(";"), strict=False):
        column = 0
        for segment in filter(None, segments.split(",")):
            step, *steps = numbers(segment)
            column += step
            place = [old + more for old, more in zip(place, steps, strict=True)]
            text = line.encode("utf-16-le")[2 * column :].decode("utf-16-le")
            yield text[:3], result.source_map["sources"][place[0]].rpartition("/")[2], *place[1:]
