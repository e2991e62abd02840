"""Middleware that compiles Sass on request, for development. See docs/web.md."""

from pysass_web.asgi import ASGIMiddleware
from pysass_web.wsgi import WSGIMiddleware

__all__ = ["ASGIMiddleware", "WSGIMiddleware"]
