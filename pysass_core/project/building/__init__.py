"""The one way from a list of entries to files on disk.

`targets` makes the `entries` that a table asks for, and `copies` lists the files to copy; `rows`
finds the sources of both. A server asks the `target_index` for the one entry that it needs.

`builder` gets an `outcome` for each entry: from memory or the `cache` while `freshness` finds its
files unchanged, or else by compiling it, here or in `workers`. `guard` refuses an output that is a
source, and `config_warnings` tells of likely mistakes in the options.

`output` gives each file its text, and `hashed` its final name. `writing` puts it on disk whole.
`assets` adds the copies and the manifest, and knows from a `ledger` what earlier builds left
behind. `bundles` removes the files that `bundle` no longer needs.
"""
