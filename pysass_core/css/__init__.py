"""The output: the tree of plain CSS, and how it is built and printed.

`builder.py` adds the nodes of `tree.py` as the Sass runs, and moves nested rules out. `media.py`,
`at_root.py` and `keyframes.py` parse the heads of those rules, and `replay.py` adds a module's
finished CSS again. `rewrite.py` is how a pass changes the tree.

`writer.py` prints it, with what all styles share from `layout.py`. `libsass_layouts.py` has
LibSass's two further styles, and `source_map.py` turns the writer's marks into a map.
"""
