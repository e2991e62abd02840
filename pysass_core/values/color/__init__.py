"""Colours: their spaces, the conversions between those, and how they print.

`spaces.py` and `model.py` are all that a colour literal needs. The rest is imported on first use:
`conversion.py` with `srgb.py` and `wide.py`, `gamut.py`, `interpolation.py` and `printing.py`.
"""
