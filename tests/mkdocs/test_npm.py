"""npm packages and Python functions in a site."""


def test_serve_follows_a_new_version_and_a_file_that_a_function_reads(site, registry):
    for number in (1, 2):
        registry.publish("kit", f"{number}.0.0", {"index.scss": f"a {{ kit: {number} }}"})
    site.configure(plugins="[{pysass: {functions: 'tools/sass.py:FUNCTIONS'}}]")
    site.write(
        {
            "pyproject.toml": '[tool.pysass.npm]\nkit = "1.0.0"',
            "docs/a.scss": '@use "kit"; a { icon: icon() }',
            "tools/sass.py": "FUNCTIONS = {'icon()': lambda: int(open('icons/a').read())}",
            "icons/a": "1",
        }
    )
    server = site.serve()
    assert server.get("a.css").split() == "a { kit: 1; } a { icon: 1; }".split()
    site.write({"icons/a": "2"})
    server.wait_for("icon: 2", "a.css")
    site.write({"pyproject.toml": '[tool.pysass.npm]\nkit = "2.0.0"'})
    server.wait_for("kit: 2", "a.css")
