"""What the selector functions claim, held against soupsieve's matching in random documents."""

import random
from functools import cache

import pytest
import soupsieve
from bs4 import BeautifulSoup

import pysass_core as sass

TYPES = ["p", "q"]
CLASSES = ["a", "b", "c"]


def random_markup(generator, depth):
    markup = ""
    for _ in range(generator.randint(2, 3) if depth else 0):
        name = generator.choice(TYPES)
        classes = " ".join(generator.sample(CLASSES, generator.randint(1, 3)))
        markup += f'<{name} class="{classes}">{random_markup(generator, depth - 1)}</{name}>'
    return markup


DOCUMENT = BeautifulSoup(random_markup(random.Random(1), 5), "html.parser")


@cache
def matches(selector):
    return frozenset(map(id, soupsieve.select(selector, DOCUMENT)))


def random_compound(generator, nested):
    simples = ["." + name for name in generator.sample(CLASSES, generator.choice([1, 1, 2]))]
    if not nested and generator.random() < 0.2:
        count = generator.randint(1, 2)
        items = [random_selector(generator, 2, nested=True) for _ in range(count)]
        simples.append(f":{generator.choice(['is', 'not', 'where'])}({', '.join(items)})")
    return generator.choice(["", "", "", *TYPES]) + "".join(simples)


def random_selector(generator, longest, nested=False):
    selector = random_compound(generator, nested)
    for _ in range(generator.randrange(longest)):
        selector += generator.choice([" ", " ", " > ", " + ", " ~ "])
        selector += random_compound(generator, nested)
    return selector


def results(function, calls, **options):
    """What the function gives for each list of arguments, with "" for null."""
    source = '@use "sass:selector";' + "".join(
        f'a {{b: "#{{selector.{function}({", ".join(map(repr, call))})}}"}}' for call in calls
    )
    found = sass.compile_string(source, **options).css.split('"')[1::2]
    assert len(found) == len(calls)
    return found


def random_pairs(seed, count, longest_first, longest_second):
    generator = random.Random(seed)
    return [
        (random_selector(generator, longest_first), random_selector(generator, longest_second))
        for _ in range(count)
    ]


def test_a_unified_selector_matches_only_what_both_match():
    pairs = random_pairs(2, 60, 3, 3)
    witnessed = 0
    for (first, second), unified in zip(pairs, results("unify", pairs), strict=True):
        if unified:
            assert matches(unified) <= matches(first) & matches(second), (first, second, unified)
            witnessed += bool(matches(unified))
    assert witnessed > 25


def test_unifying_with_a_compound_loses_no_element():
    pairs = random_pairs(3, 30, 3, 1)
    for (first, second), unified in zip(pairs, results("unify", pairs), strict=True):
        found = matches(unified) if unified else frozenset()
        assert found == matches(first) & matches(second), (first, second, unified)


def test_a_superselector_matches_all_that_its_subselector_does():
    pairs = random_pairs(4, 800, 2, 4)
    witnessed = 0
    for (general, specific), answer in zip(pairs, results("is-superselector", pairs), strict=True):
        if answer == "true":
            assert matches(specific) <= matches(general), (general, specific)
            witnessed += bool(matches(specific))
    assert witnessed > 25


@pytest.mark.parametrize("language", ["1", "2"])
def test_extending_by_a_class_is_like_giving_the_target_to_its_elements(language):
    generator = random.Random(5)
    selectors = [
        f"{random_selector(generator, 2, nested=True)} :is({random_selector(generator, 2, True)}).c"
        for _ in range(15)
    ]
    calls = [(selector, ".a", ".b") for selector in selectors]
    for selector, extended in zip(
        selectors, results("extend", calls, language=language), strict=True
    ):
        assert matches(extended) == matches(selector.replace(".a", ":is(.a, .b)")), extended
