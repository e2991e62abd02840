"""Builds of a whole project, as opposed to the compilation of one stylesheet.

`config` reads the table and `building` turns it into files. The other folders serve one feature
each. Nothing is imported here, so that each caller pays only for the modules it uses.
"""
