"""The option `browsers`: adds what older browsers need, and takes nothing away.

Lightning CSS knows which browsers need what, but it is also an optimiser, and its changes to a
whole stylesheet can change a page. So `lightning.py` asks it about one declaration, selector or
condition at a time, and we take only the additions from its answer:

    a { user-select: none }         -webkit-user-select: none, before it          declarations.py
    a::placeholder {...}            a copy with ::-moz-placeholder, before it     rules.py
    @supports (mask: none)          ((-webkit-mask: none) or (mask: none))        conditions.py
    @media (width >= 600px)         (min-width: 600px), which means the same      conditions.py

What has no exact older form stays as it is, and `rules.py` gives one warning that names it.
"""
