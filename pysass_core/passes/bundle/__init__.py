"""The option `bundle`: makes the CSS stand on its own, wherever it is published.

1. `imports.py` puts each local CSS file in the place of its `@import`. `layers.py` keeps the order
   of cascade layers meanwhile.
2. `urls.py` points each `url()` at a copy of its file, under a name from `names.py`. It only lists
   the copies, in the compilation's dependencies. The build writes them.

Both ask `finder.py` which file a URL means.
"""
