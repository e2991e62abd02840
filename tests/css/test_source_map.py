"""A source map leads from each selector, declaration and at-rule to the text that wrote it."""

import pytest
from maps import marks

from pysass_core import compile_file, compile_string
from pysass_core.source.urls import quote_path

FILES = {
    "main.scss": '@use "parts";\n.a,\n.b {\n  content: "😀"; top: 0;\n  @include parts.wide;\n}\n',
    "_parts.sass": "/*! é */\n@mixin wide\n  @media print\n    width: 100%\n",
}


@pytest.fixture
def entry(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "main.scss"


@pytest.mark.parametrize("style", ["expanded", "compressed", "nested", "compact"])
def test_each_node_maps_to_its_source(entry, style):
    found = set(marks(compile_file(entry, style=style, source_map=True)))
    assert found >= {
        ("/*!", "_parts.sass", 0, 0),
        (".a,", "main.scss", 1, 0),
        ("con", "main.scss", 3, 2),
        ("top", "main.scss", 3, 17),  # the emoji before it counts as two
        ("@me", "_parts.sass", 2, 2),
        ("wid", "_parts.sass", 3, 4),
    }


@pytest.mark.parametrize("style", ["expanded", "compressed", "nested", "compact"])
def test_asking_for_a_map_leaves_the_css_alone(entry, style):
    plain = compile_file(entry, style=style)
    assert compile_file(entry, style=style, source_map=True).css == plain.css


def test_embedded_sources_follow_the_order_of_their_urls(entry):
    source_map = compile_file(entry, source_map=True, embed_sources=True).source_map
    assert source_map["sources"] == [(entry.parent / name).as_uri() for name in reversed(FILES)]
    assert source_map["sourcesContent"] == list(reversed(FILES.values()))


def test_a_byte_order_mark_takes_a_column():
    result = compile_string('a {b: "é"}', style="compressed", source_map=True)
    assert result.css.startswith("\ufeffa")
    assert result.source_map["mappings"].startswith("CAAA")


def test_a_column_counts_only_the_wide_characters_of_its_own_line(tmp_path):
    path = tmp_path / "a.scss"
    path.write_text('// 😀😀\na {b: "😀é"; c: "😀"; top: 0}', encoding="utf-8")
    assert ("top", "a.scss", 1, 22) in set(marks(compile_file(path, source_map=True)))


@pytest.mark.parametrize(
    ("path", "url"),
    [
        ("@scope/a!$&'()*+,;=:~_-.scss", "@scope/a!$&'()*+,;=:~_-.scss"),
        ('a "#%<>?[]^`{|}\t.scss', "a%20%22%23%25%3C%3E%3F%5B%5D%5E%60%7B%7C%7D%09.scss"),
        ("a:b/c:d.scss", "a%3Ab/c:d.scss"),
    ],
)
def test_a_path_is_escaped_only_where_a_url_needs_it(path, url):
    assert quote_path(path) == url


def test_a_string_is_named_by_a_data_url():
    sources = compile_string("a{b:c}//@?#%é", source_map=True).source_map["sources"]
    assert sources == ["data:;charset=utf-8,a%7Bb:c%7D//@?%23%25%C3%A9"]
