"""Reads and checks `[tool.pysass]`, and the options that a host lays over it.

`table` walks the tables and makes a `Config`. `settings` checks the value of each option, `hosts`
knows which tools have a table of their own, and `problems` finds the line of each mistake.
"""
