"""The MkDocs plugin. `plugins: [pysass]` finds `plugin.PysassPlugin` through its entry point.

Each build has one `Stylesheets`. It finds Sass in the site's `folders` and among the files that
other plugins have `added`, chooses the `entries`, and compiles them. `publishing` then swaps the
Sass for CSS among MkDocs's files, and `links` makes the pages name that CSS. Between the builds of
`mkdocs serve`, `serving` compiles each save into the built site.
"""

from pysass_core.plugin import Host, Key

HOST = Host(
    "mkdocs",
    site=True,
    keys=[Key("cache-busting", True, "Add ?v= and a hash of the content to links to the CSS.")],
)
