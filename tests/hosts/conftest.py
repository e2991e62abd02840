import re

import pytest


@pytest.fixture
def every_key(write, registry):
    """A table with `npm`, `bundle`, `browsers`, `functions` and `importers`.

    Gives Sass that needs them all, and a check of its CSS, given a way to read a file beside it.
    """
    files = {"_index.scss": "i { src: url(fonts/i.woff2) }", "fonts/i.woff2": "font"}
    registry.publish("kit", "1.0.0", files)
    write(
        {
            "pyproject.toml": """\
                [tool.pysass]
                npm = { kit = "1.0.0" }
                bundle = true
                browsers = ["safari 14"]
                functions = "tools.py:FUNCTIONS"
                importers = "tools.py:IMPORTERS"
                """,
            "tools.py": """\
                from pysass_core import Importer
                class Tokens(Importer):
                    def resolve(self, url):
                        return url if url == "my:tokens" else None
                    def load(self, url):
                        return "$gap: 3px;"
                FUNCTIONS, IMPORTERS = {"twice($n)": lambda n: 2 * n.value}, [Tokens()]
                """,
        }
    )

    def check(css, read):
        assert "-webkit-user-select: none" in css and "order: 14" in css and "top: 3px" in css
        assert read(re.search(r'url\("?(.*?)"?\)', css)[1]) == "font"

    rule = "a { user-select: none; order: twice(7); top: tokens.$gap }"
    return f"@use 'pkg:kit'; @use 'my:tokens'; {rule}", check
