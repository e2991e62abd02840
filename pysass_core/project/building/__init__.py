"""The one way from a list of entries to files on disk.

`targets` makes the `entries` that a table asks for, and `copies` lists the files to copy; `rows`
finds the sources of both.

`builder` gets an `outcome` for each entry: from memory or the `cache` while `freshness` finds its
files unchanged, or else by compiling it, here or in `workers`. `guard` refuses an output that is a
source.

`output` gives each file its text, and `hashed` its final name. `writing` puts it on disk whole.
`tree` adds the copies and the manifest, and knows from a `ledger` what earlier builds left behind.
"""
