"""The reader of plain CSS, through `bundle`.

To fuzz for longer: PYSASS_FUZZ_ROUNDS=500 pytest --slow tests/usage/test_css_reader.py
"""

import os
import random
from pathlib import Path

import pytest

import pysass_core as sass


def inlined(css, style="compressed", conditions=""):
    Path("a.css").write_bytes(css.encode())
    Path("main.scss").write_text(f'@import "a.css" {conditions};')
    return sass.compile_file("main.scss", bundle=True, style=style, quiet=True).css.strip()


@pytest.mark.parametrize(
    "css",
    [
        "a{top:calc(var(--a,var(--b) - var(--c)))}",
        "a{top:random(1px,9px);b:darken(red,1%);c:$d;e:1.234567890123px}",
        "a{color:;--b:;--c: {d: e; f} ;*zoom:1}",
        "a{b:url(data:image/png;base64,AA==);c:'};';d:e\\;f}",
        "a{b:c;&:hover{d:e}f:hover{g:h}@media print{i:j}k:l}",
        "a /deep/ b::before:hover,#1,%c{d:e}",
        "@media screen and(a),print{a{b:c}}@unknown #{b:c}@tailwind base",
        "/*! licence */a{float:left /* rtl:ignore */}",
    ],
)
def test_any_css_is_kept_as_it_is_written(css):
    assert inlined(css) == css


@pytest.mark.parametrize(
    ("css", "kept"),
    [
        ("a{b:'c\n;d:e}f{g:h}", "a{d:e}f{g:h}"),
        ("a{b:url(c d);e:f}", "a{e:f}"),
        ("a{b:url(c\\\nd);e:f}", "a{e:f}"),
        ("a{b;c:d}", "a{c:d}"),
        ("a{b:c}}d{e:f}g{h:i}", "a{b:c}g{h:i}"),
        ("a{b:c};d{e:f}g{h:i}", "a{b:c}g{h:i}"),
        ("<!-- a{b:c} --> d", "a{b:c}"),
        ("a{b:c(['d", "a{b:c(['d'])}"),
        ("a{b:c}/* d", "a{b:c}"),
        ("a{b:'c\\\n  d'}", "a{b:'c  d'}"),
    ],
)
def test_broken_css_loses_what_a_browser_would_and_never_leaves_its_block(css, kept):
    assert inlined(css, conditions="layer(x)") == f"@layer x{{{kept}}}"


def test_white_space_follows_the_style():
    css = "a  >  b ,\r\n c:nth-child( 2n + 1 )/**/d { e : f( 1 ,\n 2 )  ! important }"
    assert inlined(css) == "a>b,c:nth-child( 2n + 1 )/**/d{e:f( 1,2 )!important}"
    assert inlined(css, "expanded") == (
        "a > b , c:nth-child( 2n + 1 )/**/d {\n  e: f( 1 , 2 ) ! important;\n}"
    )


def test_endless_nesting_is_an_error_with_its_place():
    with pytest.raises(sass.SassError, match="nested more than") as caught:
        inlined("\n" + "a{" * 5000)
    assert (caught.value.location.path.name, caught.value.location.line) == ("a.css", 2)


WHOLE = [
    "a, .b > c { color: red; top: calc(1px + 2%) !important }",
    "@media print and (min-width: 1px) { .d { content: 'e;}\\41 '; left: 0 } }",
    ".f { --g: { h: i }; &:hover { top: 0 } background: url(data:,j); @media print { top: 1px } }",
    "@supports (top: 0) { @layer k { l[m='n'] { font-family: o, 'p' } } }",
    "@keyframes q { from { top: 0 } 50%, to { top: 1px } }",
    "@font-face { font-family: r; src: local(s) } /* t */",
]
PARTS = [*"{}()[];:,'\"\\@&>! \n\t", "/*", "*/", "/**/", "url(", "--u:", "<!--", "-->", "\\\n", "é"]
# Rules that set nothing are left out, since we do not write them. Nor does white space count.
# Nor do rules that never apply: Chromium finds some after `@media (a {`, where CSS Syntax has none.
READ = """texts => texts.map(css => {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  const walk = (rules, path) => [...rules].flatMap(rule => {
    const head = rule.selectorText ?? rule.keyText ?? rule.media?.mediaText ?? rule.name;
    if (head == "not all") return [];
    const here = head ? path + "{" + head : path;
    const set = [...rule.style ?? []].map(name =>
      [here, name, rule.style.getPropertyValue(name), rule.style.getPropertyPriority(name)].join());
    return [...set, ...walk(rule.cssRules ?? [], here)];
  });
  return walk(sheet.cssRules, "")
    .map(row => row.replace(/\\/\\*[^]*?(\\*\\/|$)|[\\s'"\\\\)\\]}]/g, ""));
})"""


@pytest.mark.parametrize("seed", range(int(os.environ.get("PYSASS_FUZZ_ROUNDS", "2"))))
def test_chromium_reads_our_output_as_it_reads_damaged_css(page, seed):
    chance = random.Random(seed)
    for _ in range(200):
        css = " ".join(chance.sample(WHOLE, 3))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(css))
            css = css[:at] + chance.choice([*PARTS, ""]) + css[at + chance.choice([0, 0, 1, 4]) :]
        texts = [css, inlined(css, "expanded"), inlined(css).removeprefix("\ufeff")]
        original, expanded, compressed = page.evaluate(READ, texts)
        assert original == expanded == compressed, css
