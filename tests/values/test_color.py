"""Properties of colours that hold for any input, and the advice in their warnings."""

import itertools
import random
import re

import pytest

import pysass_core as sass

PREDEFINED = [
    "srgb",
    "srgb-linear",
    "display-p3",
    "display-p3-linear",
    "a98-rgb",
    "prophoto-rgb",
    "rec2020",
    "xyz",
    "xyz-d50",
]
SPACES = ["rgb", "hsl", "hwb", "lab", "lch", "oklab", "oklch", *PREDEFINED]
EXTREMES = ["calc(NaN)", "calc(infinity)", "calc(-infinity)", "1e308", "-1e308", "1e-320", "-0"]


def evaluate(expression, **options):
    source = f'@use "sass:color"; a {{b: {expression}}}'
    return sass.compile_string(source, **options).css.split("b: ")[1].split(";")[0]


def color_in(space, channels):
    if space in ("hsl", "hwb"):
        channels = [channels[0], *(f"{channel} * 1%" for channel in channels[1:])]
    text = " ".join(f"({channel})" for channel in channels)
    return f"color({space} {text})" if space in PREDEFINED else f"{space}({text})"


@pytest.mark.parametrize("space", SPACES)
def test_a_color_survives_a_trip_through_any_two_spaces(space):
    rng = random.Random(space)
    for other in SPACES:
        color = "#" + "".join(f"{rng.randrange(16, 240):02x}" for _ in range(3))
        there = f"color.to-space(color.to-space({color}, {space}), {other})"
        assert evaluate(f"color.ie-hex-str({there})") == "#FF" + color[1:].upper()


@pytest.mark.parametrize("method", ["clip", "local-minde"])
def test_gamut_mapping_ends_inside_the_gamut(method):
    rng = random.Random(method)
    for space in ["rgb", "hsl", "hwb", *PREDEFINED[:-2]] * 3:
        wide = f"oklch({rng.random():.3f} {rng.uniform(0.2, 0.6):.3f} {rng.randrange(360)})"
        mapped = f"color.to-gamut(color.to-space({wide}, {space}), $method: {method})"
        assert evaluate(f"color.is-in-gamut({mapped})") == "true"


@pytest.mark.parametrize("space", SPACES)
def test_extreme_channels_still_give_a_color(space):
    rng = random.Random(space)
    for other, style in itertools.product(SPACES, ["expanded", "compressed"]):
        color = color_in(space, rng.choices([*EXTREMES, "0.5", "40"], k=3))
        results = [
            f"color.to-space({color}, {other})",
            f"color.to-gamut({color}, {other}, local-minde)",
            f"color.mix({color}, transparent, 30%, {other})",
            f"color.grayscale({color})",
            f"color.ie-hex-str({color})",
        ]
        source = '@use "sass:color"; a {' + "".join(f"b: {result};" for result in results) + "}"
        css = sass.compile_string(source, style=style).css
        assert len(re.findall(r"b: ?[#a-z]", css)) == len(results)


@pytest.mark.parametrize(
    "call",
    [
        "lighten($color, 10%)",
        "darken($color, 10)",
        "saturate($color, 10%)",
        "desaturate($color, 10%)",
        "adjust-hue($color, 0.25turn)",
        "fade-in($color, 0.25)",
        "transparentize($color, 0.25)",
        "color.red($color)",
        "color.lightness($color)",
        "color.blackness($color)",
        "color.alpha($color)",
    ],
)
def test_the_suggested_replacement_gives_the_same_result(call):
    variables = {"color": "rgba(51, 102, 153, 0.5)"}
    warnings = []
    expected = evaluate(call, variables=variables, on_warning=warnings.append)
    (message,) = [warning.message for warning in warnings if warning.id.startswith("color-")]
    suggestions = re.findall(r"color\.\w+\(\$color[^)]*\)", message)
    assert suggestions
    for suggestion in suggestions:
        assert evaluate(suggestion, variables=variables) == expected
