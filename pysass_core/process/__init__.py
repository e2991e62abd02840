"""How a compilation gets enough stack, in a process that may be someone else's.

`stack.py` is the way in. `threads.py` has the threads on which deep recursion continues, and is
imported only when a stylesheet needs one. Nothing here is compiled by mypyc, because only
interpreted code handles signals.
"""
