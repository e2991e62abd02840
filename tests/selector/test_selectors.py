"""What holds for any selector, and what happens to selectors that grow without end."""

import itertools
import random

import pytest

import pysass_core as sass

USE = '@use "sass:selector";'
SIMPLES = [".a", ".b", ".c", "#i", "[x=y]", ":hover", ":not(.a)", ":is(.b, .c)", r".d\:e"]


def css(source, **options):
    return sass.compile_string(source, quiet=True, **options).css


def evaluate(expression):
    return css(f"{USE} a {{b: {expression}}}").removeprefix("a {\n  b: ").partition(";")[0]


def random_selector(generator):
    words = []
    for _ in range(generator.randint(1, 3)):
        words.append(generator.choice(["", "", ">", "+", "~"]) if words else "")
        simples = generator.sample(SIMPLES, generator.randint(1, 2))
        words.append(generator.choice(["", "", "p"]) + "".join(simples))
    return " ".join(word for word in words if word)


def random_pairs(count):
    generator = random.Random(7)
    return [(random_selector(generator), random_selector(generator)) for _ in range(count)]


def test_spelling_does_not_change_a_selector():
    for first, second in random_pairs(100):
        plain = css(f"{first}, {second} {{x: y}}")
        assert css(f"{first}\t,\t{second.replace(' ', '  ')} {{x: y}}") == plain
        assert css(css(plain, style="compressed")) == plain


def test_a_selector_covers_itself_with_more_ancestors():
    for first, second in random_pairs(100):
        if " " not in first:
            arguments = f"{first!r}, {second + ' ' + first!r}"
            assert evaluate(f"selector.is-superselector({arguments})") == "true"


def test_extend_rule_and_function_agree_on_a_lone_target():
    for first, second in random_pairs(100):
        extended = evaluate(f"selector.extend({first + ' .t'!r}, '.t', {second + '.u'!r})")
        rules = css(f"{first} .t {{x: y}} {second}.u {{@extend .t}}").partition(" {")[0]
        assert set(extended.split(", ")) <= set(rules.split(", "))


def test_thousands_of_extenders_come_out_newest_first():
    source = "%a {x: y} @for $i from 1 through 3000 {.b#{$i} {@extend %a}}"
    expected = ",".join(f".b{number}" for number in range(3000, 0, -1))
    assert css(source, style="compressed").strip() == expected + "{x:y}"


def extenders(numbers, target=".a"):
    return "".join(f".b{number} {{@extend {target}}}" for number in numbers)


NEWEST_FIRST = [".a"] + [f".b{number}" for number in range(130, 0, -1)]
LONG_ARGUMENTS = [
    ("1", ":is(.a) > p", f":is({','.join(NEWEST_FIRST)})>p"),
    ("1", ":not(.a)", "".join(f":not({item})" for item in NEWEST_FIRST)),
    ("1", ":not(.a, .z)", f":not({','.join(NEWEST_FIRST)},.z)"),
    ("2", ":is(.a.z)", f".z:is({','.join(NEWEST_FIRST)})"),
    ("2", ":has(> .a)", f":has(>:is({','.join(NEWEST_FIRST)}))"),
]


@pytest.mark.parametrize(("language", "selector", "expected"), LONG_ARGUMENTS)
def test_an_argument_keeps_growing_past_a_hundred_items(language, selector, expected):
    source = selector + " {x: y}" + extenders(range(1, 131))
    assert css(source, style="compressed", language=language).strip() == expected + "{x:y}"


def test_a_long_argument_leaves_the_rest_of_its_selector_open_to_extension():
    source = "p:is(.a) {x: y}" + extenders(range(1, 121)) + "q {@extend p}"
    source += extenders(range(121, 131))
    argument = f":is({','.join(NEWEST_FIRST)})"
    assert css(source, style="compressed").strip() == f"p{argument},q{argument}{{x:y}}"


@pytest.mark.parametrize(("language", "is_kept"), [("1", True), ("2", False)])
def test_only_sass_2_drops_a_redundant_item_from_a_long_argument(language, is_kept):
    source = ":where(.a) {x: y}" + extenders(range(1, 121)) + ".b7.c {@extend .a}"
    assert (".b7.c" in css(source, language=language)) is is_kept


@pytest.mark.parametrize("extender", ["p{}", "#i{}", "::e{}", "p{} > .k"])
def test_many_targets_whose_extenders_conflict_are_no_runaway(extender):
    source = "".join(f"{extender.format(n)} {{@extend .a{n}}}" for n in range(30))
    source += "".join(f".a{n}" for n in range(30)) + " {x: y}"
    assert css(source).count(",") == 30


def test_a_few_targets_with_many_extenders_each_are_no_runaway():
    rules = [", ".join(f".{x}{n}" for n in range(32)) + f" {{@extend .{x}}}" for x in "abc"]
    assert css("".join(rules) + ".a.b.c {x: y}").count(",") == 33**3 - 1


def test_megabytes_of_selectors_that_are_never_printed_are_no_runaway():
    source = f"%{'p' * 1_000_000} .a, .a {{x: y}} .b, .c, .d, .e, .f {{@extend .a}}"
    assert css(source, style="compressed").strip() == ".a,.b,.c,.d,.e,.f{x:y}"


def test_deep_arguments_can_be_extended_and_compared():
    def nested(name, inner):
        return f":{name}(" * 200 + inner + ")" * 200

    extended = css(nested("has", ".a") + " {x: y} .b {@extend .a}", style="compressed")
    assert extended.strip() == nested("has", ".a,.b") + "{x:y}"
    arguments = f"'{nested('is', '.a')}', '{nested('is', '.b')}'"
    assert evaluate(f"selector.is-superselector({arguments})") == "false"


RUNAWAYS = {
    "written arguments": (":not(" * 100_000 + "a" + ")" * 100_000 + " {x: y}", "levels deep"),
    "interpolated arguments": ("#{'" + ":not(" * 100_000 + "'} {x: y}", "levels deep"),
    "arguments built by a function": (
        USE + "$s: a; @while true {$s: selector.nest($s, ':not(&)')}",
        "levels deep",
    ),
    "nested lists": ("a, b {" * 40 + "x: y" + "}" * 40, "selectors out of one"),
    "doubled parents": ("a {" + "& & {" * 60 + "x: y" + "}" * 61, "longer than"),
    "doubled arguments": ("a {" + ":not(&):not(&) {" * 60 + "x: y" + "}" * 61, "longer than"),
    "a target in every compound": (".a " * 30 + "{x: y} .b {@extend .a}", "run away"),
    "a compound full of targets": (
        "".join(f".b{n} {{@extend .a{n}}}" for n in range(30))
        + "".join(f".a{n}" for n in range(30))
        + " {x: y}",
        "run away",
    ),
    "extenders with ancestors": (
        "".join(f".b{n} .c{n} {{@extend .a{n}}}" for n in range(30))
        + " ".join(f".a{n}" for n in range(30))
        + " {x: y}",
        "run away",
    ),
    "a ladder of extenders": (
        ".a0 {x: y}" + "".join(f".a{n + 1} .a{n + 1} {{@extend .a{n}}}" for n in range(30)),
        "steps",
    ),
    "extenders of themselves": (
        ".a .a .a {x: y; @extend .a} .a .b .a {@extend .a} .b .b {@extend .a} .a .a {@extend .b}",
        "run away",
    ),
    "nested media lists": ("@media (a), (b) {" * 40 + "a {x: y}" + "}" * 40, "queries"),
}


@pytest.mark.parametrize("name", RUNAWAYS)
def test_runaway_selectors_get_a_short_error(name):
    source, cause = RUNAWAYS[name]
    with pytest.raises(sass.SassError, match=cause) as caught:
        css(source)
    assert caught.value.location.line == 1
    assert len(caught.value.message) < 200


@pytest.mark.parametrize("extender", [".t{0}", ".p .t{0}"], ids=["unified", "woven"])
def test_thousands_of_variants_of_one_compound_are_no_runaway(extender):
    extends = "".join(f"{extender.format(n)} {{@extend .a{n}}}" for n in range(14))
    assert css(extends + "".join(f".a{n}" for n in range(14)) + " {x: y}").count(",") == 2**14 - 1


FIELDS = ".group { > .field, > .plain { + .field, + .file { x: y } } }"


@pytest.mark.slow
def test_hundreds_of_rules_can_extend_a_class_that_a_module_has_twice_in_a_selector(tmp_path):
    (tmp_path / "lib.scss").write_text(FIELDS, encoding="utf-8")
    rules = "".join(f".page{n} .panel{n % 7} .input{n} {{@extend .field}}" for n in range(250))
    printed = css('@use "lib";' + rules, load_paths=[tmp_path])
    assert printed.count(".input249 + .input0,") == 2


@pytest.mark.parametrize("rule", ["@use", "@import"])
def test_a_runaway_is_blamed_on_the_extend_and_not_on_the_rule(rule, tmp_path):
    (tmp_path / "lib.scss").write_text(".a " * 30 + "{x: y} .c {@extend .a1 !optional}", "utf-8")
    with pytest.raises(sass.SassError, match="run away") as caught:
        css(f'{rule} "lib";\n.b {{\n  @extend .a;\n}}', load_paths=[tmp_path])
    assert (caught.value.location.path, caught.value.location.line) == (None, 3)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["1", "2"])
def test_the_work_inside_arguments_counts(language):
    extends = "".join(f".k:not(.a{n + 1}):has(.a{n + 1}) {{@extend .a{n}}}" for n in range(30))
    with pytest.raises(sass.SassError, match=r"run away.*steps"):
        css(":not(.a0) {x: y}" + extends, language=language)


def test_a_runaway_is_not_compiled_again_for_a_hint_about_levels():
    calls = []
    source = "$x: note();" + RUNAWAYS["a target in every compound"][0]
    with pytest.raises(sass.SassError, match="run away"):
        css(source, language="2", functions={"note()": lambda: calls.append(1)})
    assert calls == [1]


@pytest.mark.parametrize("extender", ["li:nth-child({})", ".e{}:not(.u)"])
def test_many_extenders_of_many_rules_are_no_runaway_in_sass_2(extender):
    rules = "".join(f".r{n} :is(.a, .z) {{x: y}}" for n in range(240))
    extenders = [extender.format(n) for n in range(100)]
    printed = css(rules + ", ".join(extenders) + " {@extend .a}", language="2")
    assert printed.count(extenders[-1]) == 240


@pytest.mark.parametrize("extenders", [".b, .q .c", ".q .c, .b"])
def test_the_order_of_extenders_does_not_make_a_runaway(extenders):
    tall = " ".join(f".p{n}" for n in range(12))
    rules = "".join(f"{tall} .a .a .a .a .a .r{n} {{x: y}}" for n in range(30))
    assert css(rules + extenders + " {@extend .a}").count(".p11 .b .b .b .b .b ") == 30


def test_tall_selectors_are_no_runaway_if_nothing_is_woven_into_them():
    tall = " ".join(f".p{n}" for n in range(40))
    rules = "".join(f"{tall} .a .a .a .r{n} {{x: y}}" for n in range(40))
    printed = css(rules + ".b, .c, .d, .e, .f {@extend .a}")
    assert printed.count(".p0 ") == 40 * 6**3


HIDDEN = "".join(f"%a{n}" for n in range(20))
ITS_EXTENDERS = "".join(f".t{n} {{@extend %a{n}}}" for n in range(20))
ALL_REPLACED = "".join(f".t{n}" for n in range(20))


def test_variants_that_are_never_printed_are_no_runaway():
    assert css(f"{ITS_EXTENDERS} {HIDDEN} {{x: y}}").split() == [ALL_REPLACED, "{", "x:", "y;", "}"]


def test_weaves_that_are_never_printed_are_no_runaway():
    source = "%h0, %h1, .b, %h2, .c, %h3, %h4, %h5, %h6 {@extend %a} %a %a %a %a %a %a {x: y}"
    printed = css(source).partition(" {")[0].split(", ")
    assert printed == [" ".join(way[::-1]) for way in itertools.product([".b", ".c"], repeat=6)]


@pytest.mark.parametrize(
    "rest", ["{x: y} .u {@extend %a19}", "{x: y} .u {@extend .t1}", "{@extend .z} .z {x: y}"]
)
def test_they_are_a_runaway_once_a_later_extension_needs_them(rest):
    with pytest.raises(sass.SassError, match="run away"):
        css(f"{ITS_EXTENDERS} {HIDDEN} {rest}")


# 512 variants, of which one is printed.
ONE_PRINTED = "".join(f".t{n} {{@extend %a{n}}}" for n in range(9)) + "".join(
    f"%a{n}" for n in range(9)
)
FIRST_EIGHT = "".join(f".t{n}" for n in range(8))


@pytest.mark.parametrize(
    "source",
    [
        ONE_PRINTED + " {x: y} .u {@extend %a8}",
        ONE_PRINTED + " {@extend %z} %z {x: y} .u {@extend %a8}",
        '@use "lib"; .u {@extend %a8}',
        '@import "uses-lib"; .u {@extend %a8}',
        '@use "sass:meta"; @include meta.load-css("lib"); .u {@extend %a8}',
    ],
    ids=["target", "extender", "module", "imported", "loaded"],
)
def test_a_later_extension_finds_the_variants_that_were_not_printed(source, tmp_path):
    (tmp_path / "lib.scss").write_text(ONE_PRINTED + " {x: y}", encoding="utf-8")
    (tmp_path / "uses-lib.scss").write_text('@use "lib";', encoding="utf-8")
    printed = css(source, load_paths=[tmp_path]).partition(" {")[0].split(", ")
    assert sorted(printed) == [FIRST_EIGHT + ".t8", FIRST_EIGHT + ".u"]


def test_a_list_is_not_trimmed_for_lack_of_variants_that_are_never_printed():
    hidden = [f"q%h{n}" for n in range(250)] + [f"%h{n}" for n in range(150)]
    source = ", ".join([*hidden, ".b.c", ".b.c.d"]) + " {@extend %a} p%a {x: y}"
    assert css(source).partition(" {")[0] == "p.b.c, p.b.c.d"
