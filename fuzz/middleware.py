"""Fuzzes the paths that the middleware is asked for: it serves nothing from outside its folder.

An input is the path after `/static/`. The application is called in this process.
"""

import os

import pysass_core.compiler  # noqa: F401  (imported first, it is not instrumented, and runs faster)

from harness import fresh_folder, fuzz, instrument

instrument("pysass_web")

from pysass_web import WSGIMiddleware

_SECRET = "a { b: secret }"
_FOLDER = fresh_folder(
    {
        "pyproject.toml": "[tool.pysass]\nbundle = true\nsource-map = true\ncache-dir = false\n",
        "static/a.scss": "a { b: url(c.png) }",
        "static/c.png": "image",
        "static/in/b.sass": "a\n  b: c",
        **dict.fromkeys(["out.scss", "out.css", "static-2/a.scss"], _SECRET),
        **dict.fromkeys(["static/_partial.scss", "static/.hidden/a.scss"], _SECRET),
    }
)
(_FOLDER / "static/link.scss").symlink_to(_FOLDER / "out.scss")
(_FOLDER / "static/up").symlink_to(_FOLDER)
(_FOLDER / "static/loop").symlink_to("loop")
_APP = WSGIMiddleware(lambda environ, start_response: [], {"/static": _FOLDER / "static"})
_SEEDS = b"""a.css a.css.map in/b.css c.png link.css up/out.css up/static/a.css loop/a.css
    ../out.css in/../../out.css ..\\out.css %2e%2e/out.css ../static-2/a.css _partial.css
    .hidden/a.css in//./b.css""".split()


def check(data: bytes) -> None:
    request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/static/" + data.decode("latin-1")}
    assert b"secret" not in b"".join(_APP(request, lambda status, headers: None))


fuzz(check, [*_SEEDS, os.fsencode(_FOLDER / "out.css")])
