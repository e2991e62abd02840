"""`functions` and `importers` in wheels and sdists."""

TOOLS = """
    from pathlib import Path

    import pysass_core

    from words import GREETING


    class Tokens(pysass_core.Importer):
        def resolve(self, url):
            return url if url == "tokens:all" else None

        def load(self, url):
            return f"$greeting: {GREETING};"


    FUNCTIONS = {"icon()": lambda: (Path(__file__).parent / "../art/icon.txt").read_text()}
    IMPORTERS = [Tokens()]
    """
TABLE = """
    [tool.pysass]
    style = "compressed"
    functions = "tools/sass.py:FUNCTIONS"
    importers = "tools/sass.py:IMPORTERS"
    """


def test_the_code_and_what_it_reads_reach_the_sdist_and_not_the_wheel(project):
    project.configure(TABLE).write(
        {
            "src/app/main.scss": '@use "tokens:all" as *; a { b: $greeting icon() }',
            "tools/sass.py": TOOLS,
            "tools/words.py": "GREETING = 'hello'",
            "art/icon.txt": "star",
            ".gitignore": "art\n",
        }
    )
    sdist = project.build("sdist")
    assert {"tools/sass.py", "tools/words.py", "art/icon.txt"} <= set(sdist)
    assert "<pysass>" not in sdist.log and not any(name.endswith(".pyc") for name in sdist)
    wheel = project.wheel_from(sdist)
    assert wheel.css == {"app/main.css": 'a{b:hello "star"}\n'}
    assert not any(name.startswith(("tools", "art")) for name in wheel)
    project.write({"art/icon.txt": "moon"})
    assert project.build().css == {"app/main.css": 'a{b:hello "moon"}\n'}
