"""How a compilation lives in a process that may be someone else's. `guest.py` is the way in.

Nothing here is compiled by mypyc, because only interpreted code handles signals.
"""
