"""Stylesheets written for LibSass, each with LibSass 3.6's CSS, white space aside.

A source with no brace is the value of a declaration. One that starts with a line break is indented.
"""

PRELUDE = '$c: #ABC; $n: 3; $p: 4px; $s: "q"; $u: u;\n'

# What has a meaning of its own there, and no deprecation.
MEANINGS = {
    "mix(red, blue)": "purple",
    "mix(mix(red, blue), white)": "#c080c0",
    "rgb(1.5, 2.5, 3.49) rgb(0, 255, 255) rgba(1, 2, 3, 1)": "#020303 cyan #010203",
    "hsl(10, 20%, 30%) hsl(10, 120%, 30%)": "#5c423d #991a00",
    "hsla(10, 20%, 30%, 0.123456789)": "rgba(92, 66, 61, 0.123457)",
    "lighten(#123, 10%) red(lighten(#123, 10%))": "#1e3c59 29.75",
    "lighten(darken(#123, 100%), 20%) hue(darken(#123, 100%))": "#1a334d 210deg",
    "adjust-color(#123, $saturation: 99%) scale-color(#123, $red: 21%)": "#002244 #432233",
    "invert(#123, 30%) grayscale(#124) complement(#123)": "#535a61 #2b2b2b #332211",
    'str-slice("#{darken(#0a7, 7%)}", 2)': '"00865e"',
    "$p #f008": "4px #f008",
    "(1/3) $p 1.123456789 0.015625 -0.000001": "0.33333 4px 1.12346 0.01562 0",
    '"#{(2/3)}" "a" + (2/3) f((2/3)) inspect((2/3))': '"0.66667" "a0.66667" f(0.66667) 0.66667',
    "1.428571429 .50em, '\\201C' #FFF !important": "1.428571429 .50em, '\\201C' #FFF !important",
    "$p red\\9": "4px red\\9",
    "$p 0\\0": "4px 0\\0",
    "calc(1px + 2px) calc(100%/3) calc(1px+2px)": "calc(1px + 2px) calc(100%/3) calc(1px+2px)",
    "calc((#{$p} + 2%) * .50) type-of(calc(1px + 1%))": "calc((4px + 2%) * .50) string",
    "Min(1px, 2vw) clamp(1px, 2px, $p)": "Min(1px, 2vw) clamp(1px, 2px, 4px)",
    'a#{b}c + $u "a#{b}" + c #{$p}/#{$n} 4px/#{$n}': 'abcu "abc" 4px/3 4px/3',
    "a {b: c; d {e: f} g: h; @media x {i: j; k {l: m} n: o}}": (
        "a { b: c; g: h; } a d { e: f; } @media x { a { i: j; n: o; } a k { l: m; } }"
    ),
    '@import "a.css"; @import "b.css" print; @import "//c/d.css";': (
        '@import url(a.css); @import "b.css" print; @import "//c/d.css";'
    ),
    "a {b:not([c=d]) {e: f}}": "a b:not([c=d]) { e: f; }",
    "a {@extend %x} b {@extend :hover} %x {c: d} %x:hover {e: f}": "a { c: d; }",
}

# deprecation -> what it is given for
DEPRECATED = {
    "libsass-syntax": {
        ".a-0.5 /deep/ #1b {c: d}": ".a-0.5 /deep/ #1b { c: d; }",
        "@if $n = 3 {a {b: c}}": "a { b: c; }",
        "@if $n = 2 and $u {a {b: c}} @else {d {e: f}}": "a { b: c; }",
        "@mixin m {b: c} a {@include m // why\n @media x {d: e}}": (
            "a { b: c; } @media x { a { d: e; } }"
        ),
        "@mixin m {@content\n d: e} a {@include m {b: c}}": "a { b: c; d: e; }",
        "$x: 1 !default\n$y: 2; a {b: $x $y}": "a { b: 1 2; }",
        "@media screen and(min-width: 1px) {a {b: c}}": (
            "@media screen and (min-width: 1px) { a { b: c; } }"
        ),
        "\na,\nb,\n  c: d": "a, b { c: d; }",
        "\na\n  b: 1px\\9\n  c: d": "a { b: 1px\\9; c: d; }",
        "\na\n  :b c\n  &:hover\n    e: f": "a { b: c; } a:hover { e: f; }",
    },
    "libsass-color-math": {
        "#111 + #222": "#333333",
        "$c - #123": "#999999",
        "$c + 1px": "#abbccd",
        "2 * #123": "#224466",
        "$c / $n": "#393e44",
        "#123 % 5": "#020401",
        "$c * rgb(1, 0, 1)": "#aa00cc",
        "rgba(1, 2, 3, 0.5) + ($n - 1)": "rgba(3, 4, 5, 0.5)",
        "1 - #111": "1-#111",
        "$p red/blue": "4px red/blue",
    },
    "libsass-interpolation": {
        "#{a} + b": "a + b",
        "#{1} + 2 + 3": "1 + 5",
        "#{a} == a": "a == a",
        "1 * #{a}": "1 * a",
        "#{$p}*-1": "4px*-1",
        "$s + #{a} + $u": '"q" + a + u',
        "#{b}$u$u c": "buu c",
        "$n * 2#{px}": "6px",
        "1-#{a}": "1-a",
        "#{b}(1 + 2)": "b3",
        "$p / #{$n}": "1.33333px",
    },
    "libsass-extend": {
        ".a.b {c: d} .a {e: f} .x {@extend .a.b}": ".a.b, .x { c: d; } .a, .x { e: f; }",
    },
    "libsass-value": {
        "$p == 4": "true",
        "0 != 0px": "false",
        "index(1px 2px, 2)": "2",
        "unquote($p) * 2": "8px",
        "nth(a b, 1.5)": "a",
        '"#{(a: b)}#{()}"': '"(a: b)"',
        "rem($p)": "rem(4px)",
        "@mixin m($a) {b: $a} a {@include m((1, 2)...)}": "a { b: 1; }",
    },
}


def stylesheet(source, css):
    """The whole text, whether it is indented, and the whole CSS."""
    if source.startswith("\n"):
        return source + "\n", True, css
    if "{" in source.replace("#{", "") or source.startswith("@"):
        return PRELUDE + source, False, css
    return f"{PRELUDE}a {{ b: {source}; }}", False, f"a {{ b: {css}; }}"
