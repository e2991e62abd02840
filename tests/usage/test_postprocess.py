"""`postprocess`: the view of the CSS, returned text, and steps in a project."""

import os
import re
import textwrap

import pytest
from manual import files_in
from maps import marks

import pysass_core as sass

TABLE = '[tool.pysass]\nstyle = "compressed"\ntargets = { "a.scss" = "a.css" }\n'


def after(source, *steps, style="compressed", **options):
    return sass.compile_string(source, postprocess=steps, style=style, **options).css.strip()


def test_a_step_sees_what_will_be_written():
    seen = []

    def look(css):
        seen.append([(d.name, d.value, d.important) for d in css.declarations()])
        seen.append([rule.selector for rule in css.rules()])
        seen.append([(rule.name, rule.value, len(rule.rules())) for rule in css.at_rules()])

    after(
        """@import url(a.css); %unused { a: b } empty {}
        a > b,\nc { --d:  e ; @media print { f: g !important } } h { @extend c }
        @keyframes i { from { j: k } }""",
        look,
    )
    assert seen == [
        [("--d", "e", False), ("f", "g", True), ("j", "k", False)],
        ["a > b, c, h", "a > b, c, h", "from"],
        [("import", "url(a.css)", 0), ("media", "print", 1), ("keyframes", "i", 1)],
    ]


@pytest.mark.parametrize("style", ["expanded", "compressed", "nested", "compact"])
def test_a_step_that_changes_nothing_changes_no_byte(style):
    def touch(css):
        for declaration in css.declarations():
            declaration.value = declaration.value
        for rule in css.rules():
            rule.selector = rule.selector

    source = "/* a */ b,\nc { --d:{e}; f: 0.5px; /* g */ h { i: 'é' } } @media print { j { k: l } }"
    options = {"style": style, "source_map": True}
    plain = sass.compile_string(source, **options)
    for step in (touch, lambda css: css.text()):
        result = sass.compile_string(source, postprocess=[step], **options)
        assert (result.css, result.source_map) == (plain.css, plain.source_map)


def test_changes_keep_their_place_in_the_source_map():
    def edit(css):
        first, second, third = css.declarations()
        first.value = "one , two"
        second.remove()
        third.name, third.important = "new", True
        third.insert_before("add: 1")
        [rule] = css.rules()
        rule.selector = ".sel > b"
        rule.append("end: 2")
        rule.insert_after(".aft { in: 3 }")
        css.at_rules()[0].value = "screen"

    source = "@media print {\na {\nfirst: 0 !important;\nsecond: 0;\nthird: 0 } }"
    result = sass.compile_string(source, postprocess=[edit], style="compressed", source_map=True)
    assert result.css.strip() == (
        "@media screen{.sel>b{first:one,two!important;add:1;new:0!important;end:2}.aft{in:3}}"
    )
    lines = [f"{text}{line}" for text, _, line, _ in marks(result)]
    assert lines == ["@me0", ".se1", "fir2", "add4", "new4", "end1", ".af1", "in:1"]


def test_a_declaration_that_many_rules_share_changes_in_one_and_for_one_compilation(write):
    def first_only(css):
        css.declarations()[0].value += " more"
        css.append("z { y: x }")

    write({"a.scss": "@mixin m { b: c } a { @include m; @include m } d { @include m }"})
    compiler = sass.Compiler(style="compressed", postprocess=[first_only])
    for _ in range(3):
        assert compiler.compile_file("a.scss").css.strip() == "a{b:c more;b:c}d{b:c}z{y:x}"


@pytest.mark.parametrize(
    "code",
    [
        "declaration.value = 'a } b { c: d'",
        "declaration.value = 'a; b: c'",
        "declaration.value = 'f(a'",
        "declaration.value = '\"a'",
        "declaration.value = 'a /* b'",
        "declaration.value = 1",
        "declaration.name = 'a:b'",
        "rule.selector = 'a {} b'",
        "rule.selector = ''",
        "rule.selector = '@media print'",
        "rule.append('a {')",
        "rule.insert_after('a: b')",
        "rule.remove(); rule.insert_after('a {}')",
        "css.at_rules()[0].append('a {}')",
    ],
)
def test_text_that_would_not_stay_in_its_place_is_refused(code):
    def edit(css):
        exec(code, {"css": css, "declaration": css.declarations()[0], "rule": css.rules()[0]})

    with pytest.raises(sass.SassError, match=r"step edit of postprocess raised (Value|Type)Error"):
        after("@layer a; b { c: d }", edit)


def test_returned_text_goes_through_later_steps_browsers_and_the_style():
    def replace(css):
        assert css.text() == "/*rtl:ignore*/\na {\n  b: c;\n}\n"
        return '\ufeff@charset "UTF-8"; /* gone */ d > e { user-select: all; f: "é" }'

    def change(css):
        css.declarations()[0].value = "none"

    css = after("/*rtl:ignore*/\na { b: c }", replace, change, browsers=["safari 12"])
    assert css == '\ufeffd>e{-webkit-user-select:none;user-select:none;f:"é"}'


def test_returned_text_has_no_source_map(write, read, pysass):
    write({"a.scss": "a { b: c }", "steps.py": "def other(css):\n    return 'd { e: f }'"})
    write({"pyproject.toml": TABLE + 'source-map = true\npostprocess = "steps.py:other"'})
    assert "no source map, since the step other" in pysass().stderr
    assert (read("a.css"), os.path.exists("a.css.map")) == ("d{e:f}\n", False)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 1 / 0", "step broken of postprocess raised ZeroDivisionError at steps.py:3"),
        ("sys.exit(0)", "raised SystemExit"),
        ("return b'a {}'", 'pass encoding="utf-8"'),
        ("return ''", "returned no CSS at all"),
        ("return 'rtlcss: not found'", "returned no CSS at all, but 'rtlcss: not found'"),
        (
            "subprocess.run([sys.executable, '-c', 'exit(str(6 * 7))'], stderr=-1, check=True)",
            "\n42",
        ),
    ],
)
def test_a_step_that_fails_is_named_and_the_old_output_stays(write, read, pysass, body, message):
    write({"a.scss": "a { b: c }", "a.css": "old"})
    write({"pyproject.toml": TABLE + 'postprocess = "steps.py:broken"'})
    write({"steps.py": f"import subprocess, sys\ndef broken(css):\n    {body}"})
    assert message in pysass(status=65).stderr
    assert read("a.css") == "old"


def test_tables_add_up_and_a_result_is_never_stale(write, read, pysass):
    steps = """
        import os
        def outer(css): css.rules()[0].append("outer: " + os.environ["WORD"])
        def inner(css): css.rules()[0].append("inner: 1")
    """
    table = """
        [tool.pysass]
        style = "compressed"
        postprocess = "steps.py:outer"
        targets = { "a.scss" = { output = "a.css", postprocess = "steps.py:inner" } }
    """
    write({"pyproject.toml": table, "steps.py": textwrap.dedent(steps), "a.scss": "a { b: c }"})
    for word in ("one", "two"):
        pysass(env={"WORD": word})
        assert read("a.css") == f"a{{b:c;outer:{word};inner:1}}\n"


def test_what_is_no_list_of_functions_is_refused(write, pysass):
    with pytest.raises(TypeError, match="Each of postprocess must be a function"):
        sass.compile_string("", postprocess=["steps.py:STEPS"])
    write({"pyproject.toml": TABLE + 'postprocess = "s.py:S"', "s.py": "S = [1]", "a.scss": ""})
    assert "S must be a list of functions" in pysass(status=65).stderr


@pytest.mark.parametrize(
    ("step", "source", "css"),
    [
        ("rem", "a { margin: 0 8px; top: 1px }", "a{margin:0 0.5rem;top:1px}"),
        ("icons", "a { --b: svg-load('c.svg') }", 'a{--b: url("data:image/svg+xml,%3Csvg/%3E")}'),
        ("optimise", "a { top: 0px } b { top: 0 }", "a,b{top:0}"),
    ],
)
def test_the_manuals_steps(write, read, pysass, step, source, css):
    files = files_in("postprocess.md")
    table = re.sub("rem.py", f"{step}.py", files["pyproject.toml"]) + 'style = "compressed"'
    write({**files, "pyproject.toml": table, "site.scss": source, "icons/c.svg": "<svg/>"})
    assert "WARNING" not in pysass().stderr
    assert read("site.css").strip() == css
