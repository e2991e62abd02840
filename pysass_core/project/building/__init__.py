"""The one way from a list of entries to files on disk.

`targets` makes the `entries` that a table asks for. `builder` gets an `outcome` for each: from
memory or the `cache` while `freshness` finds its files unchanged, or else by compiling it, here or
in `workers`. `guard` refuses an output that is a source. `output` gives each file its text,
`writing` puts it on disk whole, and a `ledger` remembers it, so that it can be removed later.
"""
