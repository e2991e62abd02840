"""`browsers`, with the real Lightning CSS."""

import random
import re

import pytest
from maps import marks

import pysass_core as sass

SELECT = "-webkit-user-select:none;user-select:none"
STYLES = ["expanded", "compressed", "nested", "compact"]
OLD = ["last 2 versions", "safari 6", "firefox 15"]


def processed(source, style="compressed", browsers=("safari 12",), **options):
    options.setdefault("on_warning", lambda warning: pytest.fail(warning.message))
    result = sass.compile_string(source, syntax="css", browsers=browsers, style=style, **options)
    return result.css.strip()


def plain(source, style="compressed"):
    return sass.compile_string(source, syntax="css", style=style).css.strip()


@pytest.mark.parametrize(
    ("source", "css"),
    [
        ("user-select: none !important", "-webkit-user-select:none !important;ORIGINAL"),
        ("mask: url(a) 1.23456789px 0", "-webkit-mask:url(a) 1.23456789px 0;ORIGINAL"),
        ("mask-composite: exclude", "-webkit-mask-composite:xor;ORIGINAL"),
        ("position: sticky", "position:-webkit-sticky;ORIGINAL"),
        ("top: clamp(1px, 2vw, 3em)", "top:max(1px,min(2vw,3em));ORIGINAL"),
        ("overflow: hidden auto", "overflow-x:hidden;overflow-y:auto;ORIGINAL"),
        ("inset: 0; top: 1px", "top:0;bottom:0;left:0;right:0;ORIGINAL"),
        (
            "transition: top 1s, mask var(--t)",
            "ORIGINAL;transition:top 1s,mask var(--t),top 1s,-webkit-mask var(--t)",
        ),
    ],
)
def test_a_declaration_gets_what_the_browsers_need(source, css):
    source = f"a {{ {source} }}"
    expected = css.replace("ORIGINAL", plain(source)[2:-1])
    assert processed(source) == f"a{{{expected}}}"


@pytest.mark.parametrize(
    ("source", "css"),
    [
        (
            "a::file-selector-button, b { c: d }",
            "a::-webkit-file-upload-button,b{c:d}a::file-selector-button,b{c:d}",
        ),
        (
            "@supports not (mask: none) { a { b: c } }",
            "@supports not ((-webkit-mask:none) or (mask: none)){a{b:c}}",
        ),
        ("@media (width >= 1px) { a { b: c } }", "@media(min-width: 1px){a{b:c}}"),
        ("@media (width < 1px) { a { b: c } }", "@media not all and (min-width: 1px){a{b:c}}"),
        (
            "@media print and (1px <= width <= 2px) { a { b: c } }",
            "@media print and (min-width: 1px)and (max-width: 2px){a{b:c}}",
        ),
        (
            "@media (min-resolution: 2dppx) { a { b: c } }",
            "@media(-webkit-min-device-pixel-ratio: 2),(min-resolution: 2dppx){a{b:c}}",
        ),
    ],
)
def test_a_selector_or_condition_gets_what_they_need(source, css):
    assert processed(source) == css


@pytest.mark.parametrize("style", STYLES)
def test_a_new_colour_gets_a_fallback_in_every_style(style):
    css = processed("a { color: oklch(50% 0.2 20deg) }", style, ["chrome 80"])
    assert re.search(r"color: ?#ba022f;\s*color: ?oklch", css)


def test_prefixed_keyframes_get_only_their_own_vendors_prefix():
    css = processed("@keyframes k { to { transform: none } }", browsers=["safari 6", "ie 9"])
    assert css == (
        "@-webkit-keyframes k{to{-webkit-transform:none;transform:none}}"
        "@keyframes k{to{-webkit-transform:none;-ms-transform:none;transform:none}}"
    )


@pytest.mark.parametrize(
    "source",
    [
        "a { animation: 2s ease-in both }",
        "a { font: 12px Arial; font-variant-numeric: tabular-nums }",
        "a { scale: 2; transform: translateX(5px) }",
        "pre { font-family: monospace, monospace } b { font-family: system-ui }",
        "a { margin: 0 } a, a:focus-visible { color: red } a { margin: 0 }",
        "a { color-scheme: dark; top: 1.23456789px; -moz-border-radius: 0 }",
        "a { user-select: none; -webkit-user-select: text }",
        "a { position: -webkit-sticky; position: sticky }",
        "a { color: red; color: oklch(50% 0.2 20deg) }",
        "a { transition-property: mask, top; transition-delay: 1s, 2s, 3s }",
        "a::-webkit-file-upload-button { b: c } a::file-selector-button { b: d }",
        'a[b="::file-selector-button"], .c\\:file-selector-button { b: "user-select: none" }',
        "@font-face { font-family: a; user-select: none }",
        "@supports selector(a:fullscreen) { a { b: c } }",
        "@media screen\\9 { a { *zoom: 1 } }",
    ],
)
def test_what_needs_nothing_or_has_it_already_is_untouched(source):
    assert processed(source) == plain(source)


@pytest.mark.parametrize(
    ("source", "feature"),
    [
        ("a:dir(rtl) { b: c }", ":dir()"),
        ("a:is(b, c) { b: c }", ":is()"),
        ("a { color: light-dark(red, blue) }", "light-dark()"),
        ("a { inset-inline-start: 1px !important }", "logical properties"),
        ("a { --b: oklch(50% 0.2 20) }", "oklch()"),
        ("a { b { c: d } }", "nested rules"),
        ("@media print and (width < 1px) { a { b: c } }", "ranges with < or >"),
    ],
)
def test_what_has_no_exact_older_form_stays_with_one_warning(source, feature):
    found = []
    source = f"\n{source}\n{source} z:dir(ltr) {{ b: c }}"
    assert processed(source, on_warning=found.append) == plain(source)
    [warning] = found
    assert warning.location.line == 2
    assert warning.message.count(feature) == warning.message.count(":dir()") == 1
    assert processed(source, browsers=["last 1 chrome version"]) == plain(source)


def test_the_default_browsers_get_no_warning_for_what_they_all_have():
    source = "a:not(b, c) { --d: #0008 }"
    assert processed(source, browsers=["defaults"]) == plain(source)


@pytest.mark.parametrize("style", STYLES)
def test_additions_are_laid_out_and_mapped_as_their_originals(style):
    source = "@media print {\n a:fullscreen,\n b {\n  user-select: none } }"
    whole = (
        "@media print { a:-webkit-full-screen,\n b { SELECT } a:fullscreen,\n b { SELECT } }"
    ).replace("SELECT", SELECT)
    result = sass.compile_string(source, browsers=["safari 12"], style=style, source_map=True)
    assert result.css == sass.compile_string(whole, style=style).css
    places = [(text, line) for text, _, line, _ in marks(result) if text in ("a:-", "-we", "use")]
    assert places == [("a:-", 1), ("-we", 3), ("use", 3), ("-we", 3), ("use", 3)]


def test_deep_nesting_never_reaches_lightning_css():
    source = "a { mask: #{'" + "f(" * 20_000 + ")" * 20_000 + "'} }"
    assert sass.compile_string(source, browsers=OLD).css == sass.compile_string(source).css


def test_a_wrong_query_and_a_missing_extra_are_explained(write, pysass):
    with pytest.raises(sass.SassError, match=r"browserslist queries.*'newest'"):
        sass.compile_string("", browsers=["newest"])
    with pytest.raises(TypeError, match="must be a list"):
        sass.compile_string("", browsers="defaults")
    write({"lightningcss.py": "raise ImportError", "a.scss": ""})
    assert "pysass-core[browsers]" in pysass("--browsers=defaults", "a.scss", status=65).stderr


# None of these has a prefix, and no fallback is among them, so each addition can be recognised.
DECLARATIONS = """user-select: none; display: flex; position: sticky; mask: url(a) 0.1234567px 0;
    transition: transform 1s, color 2s; animation: 2s both; font: 12px monospace, monospace;
    font-variant-numeric: tabular-nums; scale: 2; transform: rotate(1turn); flex: 1 1 auto;
    background: linear-gradient(to right, red, blue); margin-inline-start: 1px; width: stretch;
    color: light-dark(red, blue); --a: oklch(50% 0.2 20deg); color: oklch(50% 0.2 20deg); inset: 0;
    backdrop-filter: blur(1px); *zoom: 1; color-scheme: dark; appearance: none""".split(";")
FALLBACKS = r"color: (#ba022f|color\(display-p3.*?\))|(top|bottom|left|right): 0"
SELECTORS = "a b::placeholder :fullscreen [type=submit] a:dir(rtl) :is(a,b) a:focus-visible".split()
GROUPS = [
    "@media (width >= 1px)",
    "@media (width < 2px)",
    "@media print and (min-resolution: 2dppx)",
    "@supports (user-select: none) and (not (position: sticky))",
    "@layer a",
]
UNDO = [
    (r"not all and \(min-width: 2px\)", "(width < 2px)"),
    (r"\(min-width: 1px\)", "(width >= 1px)"),
    (r"print and \([\w-]*pixel-ratio: 2\), ", ""),
    (r"\((?:\([^()]*-(?:webkit|moz|ms)-[^()]*\) or )+(\([^()]*\))\)", r"\1"),
    (r"(?ms)^( *)[^\n;{}]*[:@]-(?:webkit|moz|ms)-[^\n;]*\{\n.*?^\1\}\n", ""),
    (r"(?m)^.*-(?:webkit|moz|ms)-.*;\n", ""),
    (rf"(?m)^ *(?:{FALLBACKS})(?: !important)?;\n", ""),
]


def random_rule(chance):
    def block():
        chosen = chance.choices(DECLARATIONS, k=chance.randint(1, 5))
        return ";".join(each + chance.choice(["", "", " !important"]) for each in chosen)

    rule = f"{', '.join(chance.sample(SELECTORS, chance.randint(1, 3)))} {{ {block()} }}"
    grouped = f"{chance.choice(GROUPS)} {{ {rule} }}"
    return chance.choice([rule, rule, grouped, f"@keyframes k {{ to {{ {block()} }} }}"])


@pytest.mark.parametrize("seed", range(40))
def test_removing_the_additions_and_undoing_the_lowerings_gives_the_original(seed):
    chance = random.Random(seed)
    source = "a { user-select: none }" + "".join(random_rule(chance) for _ in range(12))
    browsers = chance.choice([["defaults"], ["safari 12"], OLD])
    css, original = processed(source, "expanded", browsers, quiet=True), plain(source, "expanded")
    assert css != original
    for pattern, replacement in UNDO:
        css = re.sub(pattern, replacement, css)
    assert css.split() == original.split()


@pytest.mark.parametrize(
    ("source", "copies"),
    [
        ("OWN PLAIN", 1),
        ("@media print { OWN PLAIN }", 1),
        ("@media print { OWN } PLAIN", 2),
        ("OWN @media print { PLAIN }", 2),
    ],
)
def test_the_authors_prefixed_rule_stands_for_a_copy_only_inside_the_same_blocks(source, copies):
    source = source.replace("OWN", "a::-moz-selection { top: 0 }")
    source = source.replace("PLAIN", "a::selection { top: 0 }")
    assert processed(source, browsers=["firefox 50"]).count("::-moz-selection") == copies
