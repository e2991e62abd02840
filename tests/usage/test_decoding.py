"""Files as editors save them give the same CSS as clean ones, or an error that says what to do."""

import codecs
import os

import pytest

import pysass_core as sass

SOURCES = {
    "a.scss": '/* é\n * € */\na {\n\t--x: {\n\t\ty: z\n\t};\n\tb: "é€"; // c\n\td: e\n}\n',
    "a.sass": '/* é\n\t€ */\na\n\tb: "é€" // c\n\td: e\n',
    "a.css": 'a {\n\tb: "é€";\n}\n',
}
SAVES = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "code page": lambda text: ('@charset "windows-1252";\r\n' + text).encode("cp1252"),
    "latin-1 label": lambda text: ("@charset 'ISO-8859-1';\n" + text).encode("cp1252"),
    "stale label": lambda text: ('@charset "ISO-8859-1";\n' + text).encode(),
}


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("save", SAVES)
def test_however_a_file_is_saved_the_css_is_the_same(write, name, save):
    write({name: SOURCES[name], "main.scss": '@use "a";'})
    expected = sass.compile_file(name).css
    assert 'b: "é€"' in expected
    write({name: SAVES[save](SOURCES[name])})
    assert sass.compile_file(name).css == expected
    assert sass.compile_file("main.scss").css == expected


@pytest.mark.parametrize(
    ("label", "codec", "text"),
    [
        ("Shift_JIS", "cp932", "表示①"),
        ("windows-1251", "cp1251", "Привет"),
        ("KOI8-R", "koi8-r", "Привет"),
        ("gb2312", "gbk", "宋体"),
        ("EUC-KR", "cp949", "돋움"),
        ("ISO-2022-JP", "iso2022_jp", "明朝"),
        ("macintosh", "mac-roman", "é"),
    ],
)
def test_a_declared_code_page_is_read(write, label, codec, text):
    write({"a.scss": f'// {text}\n@charset "{label}";\na {{b: "{text}"}}'.encode(codec)})
    assert sass.compile_file("a.scss").css == f'@charset "UTF-8";\na {{\n  b: "{text}";\n}}\n'


@pytest.mark.parametrize(
    ("label", "data", "text"),
    [
        ("x-sjis", b"\x82\xa0\x95\x5c", "あ表"),  # the last byte is a backslash in ASCII
        ("x-euc-jp", b"\xad\xa1\xa1\xc1\x8e\xb1\x8f\xb0\xa1", "①\uff5eｱ丂"),
        ("csISO2022JP", b"\x1b$B-!\x1b(I1\x1b(J\\\x1b(B", "①ｱ¥"),
        ("iso-2022-jp", b"\x1b(I1\x1b(B", "ｱ"),
        ("x-gbk", b"\x80\xd6\xd0\xfe\x59\x95\x32\x82\x36", "€中\u9fb4\U00020000"),
        ("x-x-big5", b"\xa3\xe1\x87\x7a\x88\x62", "€\u3875Ê\u0304"),
        ("windows-949", b"\xc7\xd1\x81\x41", "한갂"),
        ("iso-8859-8-i", b"\xe0", "\u05d0"),
        ("\t ISO88591 ", b"\x80\xe9\x81", "€é\x81"),
        ("koi8-ru", b"\xae", "ў"),
        ("x-cp1255", b"\xca", "\u05ba"),
        ("x-user-defined", b"\x80\xff", "\uf780\uf7ff"),
        ("latin-1", b"\x80", "€"),  # these are Python's names, not the standard's
        ("euc_kr", b"\x81\x41", "갂"),
        ("cp437", b"\x82", "é"),
    ],
)
def test_a_code_page_is_read_as_browsers_read_it(write, label, data, text):
    write({"a.scss": b'@charset "%s";\n/* %s */' % (label.encode(), data)})
    assert sass.compile_file("a.scss", charset=False).css == f"/* {text} */\n"


@pytest.mark.parametrize("label", ["utf-16", "iso-2022-kr", "latin1", "klingon"])
@pytest.mark.parametrize("text", ["a", "é", "é\x1b$B~{"])
def test_valid_utf8_is_read_whatever_the_rule_says(write, label, text):
    write({"a.scss": f'@charset "{label}";\n/* {text} */'.encode()})
    assert sass.compile_file("a.scss", charset=False).css == f"/* {text} */\n"


@pytest.mark.parametrize("data", [b"", b"\n", codecs.BOM_UTF8, codecs.BOM_UTF16_LE])
@pytest.mark.parametrize("name", SOURCES)
def test_an_empty_file_gives_no_css(write, name, data):
    write({name: data})
    assert sass.compile_file(name).css == ""


def test_a_string_may_have_a_mark_and_any_line_ends():
    css = sass.compile_string(
        "\ufeffa\r  b: c\r\n  d: e", syntax="indented", style="compressed"
    ).css
    assert css == "a{b:c;d:e}\n"


@pytest.mark.parametrize(
    ("data", "line", "column", "words"),
    [
        (b'a {\r\n  b: "\xc3\xa9\xe9";\r\n}', 2, 8, "0xE9.*@charset"),
        (codecs.BOM_UTF8 + b'@charset "latin1";\n\xe9', 2, 1, "0xE9"),
        (b'@charset "UTF-8";\n\n/* \xe9 */', 3, 4, "correct its @charset"),
        (b'\n@charset "klingon"; /* \xe9 */', 2, 1, "klingon"),
        (b'@charset "unicode_escape"; /* \xe9 */', 1, 1, "not a code page"),
        (b'@charset "zlib"; /* \xe9 */', 1, 1, "not a code page"),
        (b'@charset "utf-16"; /* \xe9 */', 1, 23, "0xE9 is not valid utf-8"),
        (b'@charset "iso-2022-kr";\n/* \x1b$)C\x0eGQ\x0f */', 1, 1, "browsers refuse"),
        (b'@charset "hz-gb-2312";\n/* ~{VP~} */', 1, 1, "browsers refuse"),
        (b'@charset "replacement"; /* \xe9 */', 1, 1, "browsers refuse"),
        (b'@charset "sjis";\n/* \x82\xa0\xa0 */', 2, 5, "0xA0 is not valid shift_jis"),
        (b'@charset "euc-kr";\n/* \xb0', 2, 4, "0xB0"),
        (b'@charset "iso-2022-jp";\n/* \x1b$B$"\n\x1b(B */', 2, 5, "0x0A"),
        (b'@charset "iso-2022-jp";\n/* \x1b$B\x1b(B */', 2, 4, "0x1B"),
        ("a {b: c}".encode("utf-16-le"), 1, 1, "without a byte-order mark"),
        ("a {b: c}".encode("utf-16-be"), 1, 1, "without a byte-order mark"),
        ("a {\nb".encode("utf-16") + b"x", 2, 2, "UTF-16"),
    ],
)
def test_undecodable_bytes_get_the_file_the_line_and_the_remedy(
    write, folder, data, line, column, words
):
    write({"main.scss": '@use "a";', "_a.scss": data})
    with pytest.raises(sass.SassError, match=words) as caught:
        sass.compile_file("main.scss")
    place = caught.value.location
    assert (place.path, place.line, place.column) == (folder / "_a.scss", line, column)
    assert "Save the file as UTF-8" in caught.value.message


def test_indented_syntax_in_an_scss_file_gets_a_hint(write):
    write({"a.scss": "a\n  b: c\n"})
    with pytest.raises(sass.SassError, match=r"indented syntax.*\.sass"):
        sass.compile_file("a.scss")


def test_paths_may_have_spaces_accents_and_signs(write):
    write({"mé 100%41 #1/a b.scss": '@use "ü x/ç" as c;', "mé 100%41 #1/ü x/_ç.scss": "a {b: c}"})
    assert sass.compile_file("mé 100%41 #1/a b.scss", style="compressed").css == "a{b:c}\n"


@pytest.mark.skipif(os.name == "nt", reason="making links needs a privilege")
def test_a_symlinked_folder_is_where_it_seems_to_be(write, folder):
    write(
        {"far/lib/_a.scss": '@use "../b";', "far/_b.scss": "a {b: far}", "_b.scss": "a {b: near}"}
    )
    write({"main.scss": '@use "link/a";'})
    (folder / "link").symlink_to(folder / "far/lib")
    assert sass.compile_file("main.scss", style="compressed").css == "a{b:near}\n"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_and_locale_that_are_not_utf8(write, read, pysass, encoding):
    write({"é.scss": '@use "ü" as u; @warn "→";', "_ü.scss": 'a {b: "→"}', "bad.scss": "a {b: $→}"})
    env = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    env["PYTHONIOENCODING"] = encoding
    done = pysass("é.scss", env=env)
    assert done.raw == '@charset "UTF-8";\na {\n  b: "→";\n}\n'.encode()
    assert "WARNING: \\u2192" in done.stderr
    assert "1 | a {b: $" in pysass("bad.scss", status=65, env=env).stderr
    assert "Compiled" in pysass("--update", "é.scss", "é.css", env=env).stdout
    assert read("é.css").endswith("=%C3%A9.css.map */\n")
    assert '"sources":["_%C3%BC.scss"]' in read("é.css.map")


def test_standard_input_is_decoded_like_a_file(pysass):
    assert pysass("-", "-scompressed", stdin="a {\r\nb: c}".encode("utf-16")).stdout == "a{b:c}\n"
    assert "0xE9" in pysass("-", stdin=b"/* \xe9 */", status=65).stderr


def test_an_entrys_extension_may_be_in_capitals(write):
    write({"A.SASS": "a\n  b: c"})
    assert sass.compile_file("A.SASS", style="compressed").css == "a{b:c}\n"
