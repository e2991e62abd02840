"""`@extend`, `selector.extend()` and `selector.replace()`. Imported when first needed.

The state is apart from the work. All that a module knows about `@extend` is an `ExtensionIndex`:
a few tables of immutable values, so that a copy is cheap. A `Job` is the only thing that changes
selectors, and it keeps nothing when it ends. Each file here builds on those before it:

    extension   what one `@extend` says, and the keys by which it finds its target
    budget      the limit on what one job may make
    trim        drops the selectors that others in the same list make redundant
    variants    what can stand for a compound selector, and the ways through a complex one
    rewrite     applies extensions to one selector; `sass2` has what Sass 2 does otherwise
    long_list   a selector list that grows item by item
    index       the state of one module
    jobs        what a new rule, a new `@extend` and the joining of modules do to that state
    functions   `selector.extend()` and `selector.replace()`
"""
