"""Middleware that compiles Sass on request, for development. See docs/web.md.

`stylesheets` finds what a URL gets, and `wsgi` and `asgi` carry the answer in each protocol.
`live`, `channel` and live.js swap a save into the open page, also for MkDocs and Django.
"""

from pysass_web.asgi import ASGIMiddleware
from pysass_web.wsgi import WSGIMiddleware

__all__ = ["ASGIMiddleware", "WSGIMiddleware"]
