"""Pigment, an MkDocs theme whose palette is computed from one colour."""
