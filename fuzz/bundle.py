"""Fuzzes `bundle`: only `SassError` is allowed, and no file outside the project is copied.

An input is the entry, and after a `|` the CSS file `lib/b.css`.
"""

import os

import pysass_core.compiler  # noqa: F401  (imported first, it is not instrumented, and runs faster)

from harness import fresh_folder, fuzz, instrument

instrument("pysass_core.passes")

from pysass_core import SassError, compile_file

_NAMES = ("pyproject.toml", "a.png", "lib/c.css", "lib/my font.woff2", "node_modules/p/d.css")
_FOLDER = fresh_folder({"outside.png": "", **{f"project/{name}": "" for name in _NAMES}})
_PROJECT = _FOLDER / "project"
(_PROJECT / "link.png").symlink_to(_FOLDER / "outside.png")
(_PROJECT / "up").symlink_to(_FOLDER)
_SEEDS = [
    b'@import "lib/b.css" layer(x) supports(display: grid) screen;|a{b:url("my font.woff2?#i")}',
    b'@layer a, b; @import url(lib/b.css);|@import "c.css" print; @import "//x/y" layer;',
    b'@import "~p/d.css", "pkg:p/d.css", "lib/b.css";|@import "b.css"; @namespace a url(a.png);',
    b'$p: "lib"; a{b:url("#{$p}/my%20font.woff2"); c:image-set("a.png" 1x, url(\\61.png) 2x)}',
    b"a{b:url(../outside.png) url(link.png) url(up/outside.png) url(%2e%2e%2foutside.png)}",
    b"@font-face{src:url(data:a/b,c), URL( a.png )} a{--b:url(~p/d.css) /* url(a.png) */}",
]


def check(data: bytes) -> None:
    entry, _, css = data.partition(b"|")
    (_PROJECT / "a.scss").write_bytes(entry)
    (_PROJECT / "lib/b.css").write_bytes(css)
    try:
        result = compile_file(_PROJECT / "a.scss", bundle=True, source_map=True, on_warning=str)
    except SassError as error:
        str(error)
        return
    for name, path in result.copies.items():
        assert path.resolve().is_relative_to(_PROJECT), f"{path} was copied"
        assert name in result.css, f"nothing uses {name}"


os.chdir(_PROJECT)  # a bundle may take files from the working folder too
fuzz(check, _SEEDS)
