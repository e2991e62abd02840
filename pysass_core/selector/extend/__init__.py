"""`@extend`, `selector.extend()` and `selector.replace()`. Imported when first needed.

`index` finds the rules that an `@extend` reaches, and `rewrite` changes the selector of each, with
`variants` for a compound selector, `arguments` for a pseudo selector, `ways` for a complex one, and
`trim` and `outlines` for the result. `sieve` and `put_off` spare the work on what is never printed.
`modules` takes extensions from one module to another.
"""
