"""Which stylesheets are compiled, and to where."""

import os

import pytest

from pysass_core.project.building.targets import plan_build


def planned(tree, toml, files, host=None):
    tree.write(dict.fromkeys(files, ""))
    plan = plan_build(tree.config(toml, host))

    def name(path):
        return (path.relative_to(tree.root) if path.is_absolute() else path).as_posix()

    pairs = {name(entry.source): name(entry.output) for entry in plan.entries}
    return pairs, [problem.replace("\\", "/") for problem in plan.problems]


@pytest.mark.parametrize(
    ("tables", "files"),
    [
        ("", ["src/app/a.scss", "docs/b.scss"]),
        ("", ["app/a.scss", "app/__init__.py", "tests/b.scss", "tests/__init__.py", "x/b.scss"]),
        ("", ["my_app/a.scss", "other/b.scss"]),
        ("[tool.setuptools]\npackages = ['x.y']", ["x/y/a.scss", "x/b.scss"]),
        ("[tool.setuptools]\npackage-dir = { '' = 'lib' }", ["lib/x/a.scss", "src/x/b.scss"]),
        ("[tool.setuptools]\npackage-dir = { x = 'lib' }", ["lib/a.scss", "src/x/b.scss"]),
        ("[tool.setuptools.packages.find]\ninclude = ['x*']", ["xy/a.scss", "z/b.scss"]),
        (
            "[tool.setuptools.packages.find]\nwhere = ['w']\nexclude = ['z']",
            ["w/x/a.scss", "w/z/b.scss"],
        ),
        ("[tool.hatch.build.targets.wheel]\npackages = ['p/x']", ["p/x/a.scss", "src/y/b.scss"]),
    ],
)
def test_without_targets_the_packages_are_found(tree, tables, files):
    toml = f"[project]\nname = 'My-App'\n[tool.pysass]\n{tables}"
    assert planned(tree, toml, files) == ({files[0]: files[0].replace(".scss", ".css")}, [])


def test_partials_hidden_files_and_foreign_folders_are_not_entries(tree):
    others = ["_p.scss", "._a.scss", ".git/a.scss", "node_modules/a.scss", "env/a.scss", "c.css"]
    files = [f"src/app/{name}" for name in ["_in/a.b.sass", "env/pyvenv.cfg", *others]]
    assert planned(tree, "[tool.pysass]", files) == ({files[0]: "src/app/_in/a.b.css"}, [])


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ("**/vendor/**", "a b"),
        ("vendor", "a b"),
        ("s/vendor/", "a b d"),
        ("./s/*.scss", "b c d"),
        ("*.sass", "a c d"),
        ("s/**/[cd].scss", "a b"),
        ("x/vendor", "a b c d"),
        ("s\\x", "a c"),
    ],
)
def test_exclude(tree, pattern, left):
    files = ["s/a.scss", "s/x/b.sass", "s/vendor/c.scss", "s/x/vendor/y/d.scss"]
    toml = f"[tool.pysass]\nexclude = ['{pattern}']\ntargets = {{ s = 'out' }}"
    pairs, _ = planned(tree, toml, files)
    assert sorted(source[-6] for source in pairs) == left.split()


@pytest.mark.parametrize(
    ("output", "path"), [("o/x.css", "o/x.css"), ("o", "o/a.css"), ("v1.2/", "v1.2/a.css")]
)
def test_a_file_goes_to_a_file_or_into_a_folder(tree, output, path):
    toml = f"[tool.pysass.targets]\n'a.scss' = '{output}'"
    assert planned(tree, toml, ["a.scss"]) == ({"a.scss": path}, [])


def test_a_files_own_row_decides_its_options(tree):
    tree.write({"s/a.scss": "", "s/b.scss": ""})
    toml = "[tool.pysass.targets]\ns = 'o'\n's/a.scss' = { output = 'o/a.css', quiet = true }"
    plan = plan_build(tree.config(toml))
    assert [entry.options.get("quiet") for entry in plan.entries] == [True, None]
    assert plan.problems == []


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("'stlyes/a.scss' = 'a.css'", 'stlyes/a.scss does not exist. Did you mean "styles"?'),
        ("'node_modules/kit/a.scss' = 'a.css'", "name that in [tool.pysass.npm]."),
        *(
            (
                f"'{start}kit/a.scss' = {{ output = 'a.css', npm = {{ kit = '1.0.0' }} }}",
                'Did you mean "node_modules/kit/a.scss"?',
            )
            for start in ("", "~", "pkg:")
        ),
        ("'styles' = 'a.css'", "its output must be a folder"),
        ("'parts' = 'out'", "There is nothing to compile in parts"),
        ("'styles/a.scss' = 'x.py'", "must end in .css"),
        ("'styles/a.scss' = 'styles/a.scss'", "is also a source"),
        ("'styles/a.scss' = 'parts/_p.scss'", "is also a source"),
        ("'plain.css' = 'plain.css'", "is also a source"),
        ("'x.py' = 'x.css'", "is not a .scss, .sass or .css file"),
        ("'styles' = '../out'", "is outside the project"),
    ],
)
def test_a_wrong_target_is_named_with_its_line(tree, row, message):
    files = ["styles/a.scss", "parts/_p.scss", "plain.css", "x.py"]
    pairs, (problem,) = planned(tree, f"[tool.pysass.targets]\n{row}", files)
    assert pairs == {}
    assert problem.startswith("pyproject.toml:2: tool.pysass.targets.") and message in problem


def test_the_outputs_of_mkdocs_are_paths_in_the_site(tree):
    toml = """
        [tool.pysass.targets]
        "a.scss" = "package/a.css"
        [tool.pysass.mkdocs.targets]
        "b.scss" = "css/b.css"
        "c.scss" = "css/../../c.css"
        """
    pairs, (problem,) = planned(tree, toml, ["a.scss", "b.scss", "c.scss"], "mkdocs")
    assert pairs == {"b.scss": "css/b.css"}
    assert "is outside the site" in problem


@pytest.mark.skipif(os.name == "nt", reason="symbolic links need a privilege")
def test_linked_folders_are_followed_but_not_in_circles(tree):
    tree.write({"real/a.scss": "", "src/app/__init__.py": ""})
    (tree.root / "src/app/linked").symlink_to(tree.root / "real")
    (tree.root / "real/back").symlink_to(tree.root / "src/app")
    pairs, _ = planned(tree, "[tool.pysass]", [])
    assert pairs == {"src/app/linked/a.scss": "src/app/linked/a.css"}


@pytest.mark.parametrize(
    ("source", "outputs"),
    [
        ("scss/*.scss", ["[id].css", "a.css", "i.css"]),
        ("scss/*/*.s?ss", ["deep/b.css"]),
        ("scss/**/[ab].*", ["a.css", "deep/b.css"]),
        ("b.s*", ["scss/deep/b.css"]),
        ("scss/[id].scss", ["[id].css"]),
        ("scss/*.css", ["plain.css"]),
    ],
)
def test_a_pattern_takes_the_entries_that_it_matches(tree, source, outputs):
    names = ["a.scss", "_p.scss", "i.scss", "[id].scss", "deep/b.sass", "old.scss", "plain.css"]
    tree.write({f"scss/{name}": "" for name in names})
    table = f'[tool.pysass]\nexclude = ["old.*"]\n[tool.pysass.targets]\n"{source}" = "css"'
    plan = plan_build(tree.config(table))
    assert plan.problems == []
    assert [at.output.relative_to(tree.root / "css").as_posix() for at in plan.entries] == outputs


def test_a_files_row_beats_a_patterns_which_beats_its_folders(tree):
    tree.write({f"s/{name}.scss": "" for name in ("a", "ab", "c")})
    rows = {"s": "nested", "s/a*.scss": "compact", "s/a.scss": "compressed"}
    table = "".join(f'"{at}" = {{ output = "css", style = "{rows[at]}" }}\n' for at in rows)
    entries = plan_build(tree.config(f"[tool.pysass.targets]\n{table}")).entries
    assert [entry.options["style"] for entry in entries] == ["compressed", "compact", "nested"]


def test_the_command_finds_what_hatchling_only_includes(tree):
    tree.write({"lib/app/a.scss": ""})
    config = tree.config("[tool.pysass]\n[tool.hatch.build]\nonly-include = ['lib/app']")
    assert [entry.source.name for entry in plan_build(config).entries] == ["a.scss"]
