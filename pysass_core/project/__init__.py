"""Builds of a whole project: the configuration, its entries, compiling, caching and writing.

Nothing is imported here, so that each caller pays only for the modules it uses.
"""
