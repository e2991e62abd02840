"""The nested and compact styles. The expected texts are LibSass 3.6's output."""

import pytest

from pysass_core import compile_string

SOURCE = """\
@import url(a.css);
/* two
 * lines */
a, b,
c { top: 0; /* note */ left: 0;
  d { top: 1px; e { top: 2px } }
  @media print { top: 4px; g { top: 5px } }
  empty { f { top: 3px } }
}
empty { h { top: 6px } i { top: 7px } }
@font-face { font-family: x; src: y }
@keyframes k { from { top: 0 } 50%, to { top: 1px } }
@supports (a: b) { j { top: 0 } k { top: 0 } }
"""
NESTED = """\
@import url(a.css);
/* two
 * lines */
a, b,
c {
  top: 0;
  /* note */
  left: 0; }
  a d, b d,
  c d {
    top: 1px; }
    a d e, b d e,
    c d e {
      top: 2px; }
  @media print {
    a, b,
    c {
      top: 4px; }
      a g, b g,
      c g {
        top: 5px; } }
  a empty f, b empty f,
  c empty f {
    top: 3px; }

empty h {
  top: 6px; }

empty i {
  top: 7px; }

@font-face {
  font-family: x;
  src: y; }

@keyframes k {
  from {
    top: 0; }
  50%, to {
    top: 1px; } }

@supports (a: b) {
  j {
    top: 0; }
  k {
    top: 0; } }
"""
COMPACT = """\
@import url(a.css);
/* two lines */
a, b, c { top: 0; /* note */ left: 0; }

a d, b d, c d { top: 1px; }

a d e, b d e, c d e { top: 2px; }

@media print { a, b, c { top: 4px; } a g, b g, c g { top: 5px; } }

a empty f, b empty f, c empty f { top: 3px; }

empty h { top: 6px; }

empty i { top: 7px; }

@font-face { font-family: x; src: y; }

@keyframes k { from { top: 0; }
  50%, to { top: 1px; } }

@supports (a: b) { j { top: 0; }
  k { top: 0; } }
"""


@pytest.mark.parametrize(("style", "css"), [("nested", NESTED), ("compact", COMPACT)])
def test_the_layout_is_that_of_libsass(style, css):
    assert compile_string(SOURCE, style=style).css == css


@pytest.mark.parametrize("style", ["nested", "compact"])
def test_an_empty_at_rule_stays_and_an_empty_style_rule_goes(style):
    assert compile_string("a {} @layer b { c {} }", style=style).css == "@layer b {}\n"


def test_a_rule_that_goes_on_after_a_nested_one_returns_to_its_depth():
    css = compile_string("a { top: 0; b { top: 1px; c { top: 2px } left: 0 } }", style="nested").css
    assert css.endswith("    a b c {\n      top: 2px; }\n  a b {\n    left: 0; }\n")
