"""The real command on named files, flag by flag."""

import json
import os
import re
import signal
import subprocess
import sys
from urllib.parse import unquote

import pytest

RULE, CSS = "a {b: c}", "a {\n  b: c;\n}\n"
DIVIDES = "$n: 1; a {b: $n / 2}"
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals or terminals")


@pytest.fixture(autouse=True)
def sources(write):
    write({"a.scss": RULE, "bad.scss": "a {b: $c}", "dir/x.scss": RULE})


def files_in(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def test_a_file_goes_to_standard_output_or_to_a_file_with_a_map(pysass, read):
    assert pysass("a.scss").raw == CSS.encode()
    assert pysass("a.scss", "new/o p.css").stdout == ""
    assert read("new/o p.css") == CSS + "\n/*# sourceMappingURL=o%20p.css.map */\n"
    source_map = json.loads(read("new/o p.css.map"))
    assert (source_map["sources"], source_map["file"]) == (["../a.scss"], "o%20p.css")


def test_an_empty_result_prints_nothing_and_writes_a_newline(pysass, read):
    assert pysass("--stdin").stdout == ""
    pysass("--stdin", "--no-source-map", "o.css")
    assert read("o.css") == "\n"


def test_an_unchanged_output_is_left_untouched(pysass):
    pysass("a.scss", "o.css")
    os.utime("o.css", (1, 1))
    pysass("a.scss", "o.css")
    assert os.stat("o.css").st_mtime == 1


def test_pairs_and_folders(pysass, write, folder):
    write({"dir/_p.scss": "", "dir/in/y.sass": "", "dir/z.css": "", "dir/._x.scss": b"\xff"})
    pysass("--no-source-map", "dir:out", "a.scss:out/1.css", "-:out/2.css")
    assert files_in(folder / "out") == ["1.css", "2.css", "in/y.css", "x.css", "z.css"]
    before = files_in(folder / "dir")
    for _ in range(2):
        pysass("--no-source-map", "dir")
    assert set(files_in(folder / "dir")) - set(before) == {"in/y.css", "x.css"}


def test_an_output_folder_among_the_sources_is_not_compiled_again(pysass, folder):
    for _ in range(2):
        pysass("--no-source-map", "dir:dir/css")
    assert files_in(folder / "dir") == ["css/x.css", "x.scss"]


def test_no_source_is_overwritten_and_no_output_is_shared(pysass, write, read):
    write({"uses.scss": '@use "plain.css"; x {y: z}', "plain.css": RULE, "dir/x.sass": ""})
    pysass("a.scss", "./a.scss", status=64)
    assert "is loaded by" in pysass("uses.scss", "plain.css", status=66).stderr
    write({"uses.scss": '@use "plain.css"; @error "no";'})
    pysass("uses.scss", "plain.css", status=65)
    assert read("a.scss") == read("plain.css") == RULE
    assert "would both be compiled" in pysass("dir:out", status=65).stderr


def test_standard_input_loads_from_the_working_folder(pysass):
    assert pysass("--stdin", stdin='@use "a"').stdout == CSS
    assert pysass("-", "--indented", stdin="a\n  b: c").stdout == CSS


def test_indented_applies_to_a_named_file(pysass, write):
    write({"dir/indented.txt": '@use "x"'})
    assert pysass("--indented", "dir/indented.txt").stdout == CSS
    pysass("--indented", "absent.txt", status=66)


def test_load_paths_come_before_sass_path(pysass, write):
    write({"one/_l.scss": "a {b: 1}", "two/_l.scss": "a {b: 2}", "uses.scss": '@use "l"'})
    env = {"SASS_PATH": os.pathsep.join(["absent", "two"])}
    assert "b: 2" in pysass("uses.scss", env=env).stdout
    for words in (["-Ione"], ["-I", "one"], ["--load-path=absent", "--load-path", "one"]):
        assert "b: 1" in pysass(*words, "uses.scss", env=env).stdout


def test_pkg_urls_work_with_and_without_the_flag(pysass, write):
    write({"node_modules/npm-lib/package.json": "{}", "node_modules/npm-lib/index.scss": RULE})
    for words in ([], ["--pkg-importer=node"], ["-p", "node"]):
        assert pysass("--stdin", *words, stdin='@use "pkg:npm-lib"').stdout == CSS


def test_style_and_charset(pysass):
    source = "a {b: é}"
    assert pysass("-", stdin=source).stdout.startswith('@charset "UTF-8";\n')
    assert pysass("-", "-qs", "compressed", stdin=source).stdout == "\ufeffa{b:é}\n"
    assert pysass("-", "--style=compressed", "--no-charset", stdin=source).stdout == "a{b:é}\n"
    assert pysass("--precision", "5", "--", "a.scss").stdout == CSS


def test_error_css_goes_to_files_by_default(pysass, write, read):
    assert pysass("bad.scss", status=65).stdout == ""
    assert "Undefined variable" in pysass("bad.scss", "--error-css", status=65).stdout
    write({"o.css": "old"})
    pysass("bad.scss", "o.css", "--no-error-css", status=65)
    pysass("absent.scss", "o.css", status=66)
    assert read("o.css") == "old"
    pysass("bad.scss", "o.css", status=65)
    assert 'content: "Error: Undefined variable' in read("o.css")


def test_source_map_flags(pysass, read, folder):
    pysass("a.scss", "o.css", "--source-map-urls=absolute", "--embed-sources")
    source_map = json.loads(read("o.css.map"))
    assert source_map["sources"] == [(folder / "a.scss").as_uri()]
    assert source_map["sourcesContent"] == [RULE]
    pysass("a.scss", "none.css", "--no-source-map")
    pysass("a.scss", "inline.css", "--embed-source-map")
    assert read("none.css") == CSS
    assert [name for name in files_in(folder) if name.endswith(".map")] == ["o.css.map"]
    printed = pysass("a.scss", "--embed-source-map").stdout
    for css, source in ((read("inline.css"), "a.scss"), (printed, (folder / "a.scss").as_uri())):
        embedded = re.search(r"data:application/json;charset=utf-8,(\S+) \*/\n$", css).group(1)
        assert json.loads(unquote(embedded))["sources"] == [source]


@pytest.mark.parametrize(
    "rule",
    [
        '@use "part";',
        '@forward "part";',
        '@mixin m {@content} a { @include m { @import "part"; } }',
        '@use "sass:meta"; @include meta.load-css("part");',
    ],
)
def test_update_compiles_only_when_something_loaded_is_newer(pysass, write, rule):
    write({"u.scss": f'{rule} @debug "ran";', "_part.scss": '@use "deep";', "_deep.scss": RULE})
    assert "Compiled u.scss to u.css." in pysass("--update", "u.scss", "u.css").stdout
    again = pysass("--update", "u.scss", "u.css")
    assert again.stdout + again.stderr == ""
    for name, time in (("u.scss", 10), ("_part.scss", 10), ("u.css", 20), ("_deep.scss", 30)):
        os.utime(name, (time, time))
    assert "ran" in pysass("--update", "u.scss", "u.css").stderr
    assert pysass("--update", "u.scss", "u.css").stdout == ""


def test_update_does_not_take_error_css_for_a_result(pysass):
    for _ in range(2):
        pysass("--update", "bad.scss", "o.css", status=65)


def test_check_writes_nothing(pysass, write, folder):
    before = files_in(folder)
    pysass("--check", "a.scss:o.css", status=1)
    pysass("--check", "bad.scss:o.css", status=65)
    assert pysass("--check", "a.scss").stdout == ""
    assert files_in(folder) == before
    pysass("a.scss:o.css")
    pysass("--check", "a.scss:o.css")
    write({"a.scss": "a {b: d}"})
    assert "o.css is out of date" in pysass("--check", "a.scss:o.css", status=1).stderr


def test_every_failure_is_reported_unless_told_to_stop(pysass):
    pysass("--stop-on-error", "bad.scss:1.css", "a.scss:2.css", status=65)
    assert not os.path.exists("2.css")
    done = pysass("absent.scss:0.css", "bad.scss:1.css", "a.scss:2.css", status=66)
    assert done.stderr.count("Error: ") == 2
    assert os.path.exists("2.css")


def test_an_output_that_cannot_be_written(pysass):
    assert "Can't write" in pysass("a.scss", "a.scss/o.css", status=66).stderr


def test_warning_flags(pysass, write):
    write({"lib/_dep.scss": DIVIDES * 7, "w.scss": '@use "dep"; @warn "own"; @debug "note";'})

    def counts(*words):
        errors = pysass("w.scss", "-Ilib", *words).stderr
        return errors.count("[slash-div]"), "WARNING: own" in errors, "DEBUG: note" in errors

    assert counts() == (5, True, True)
    assert counts("--verbose") == (7, True, True)
    assert counts("--quiet-deps") == (0, True, True)
    assert counts("--silence-deprecation=import,slash-div") == (0, True, True)
    assert counts("--fatal-deprecation=1.80.0,-slash-div") == (5, True, True)
    assert counts("--quiet") == (0, False, False)
    assert counts("-q", "--no-quiet") == (5, True, True)
    pysass("w.scss", "-Ilib", "--fatal-deprecation", "slash-div", status=65)


def test_future_deprecation(pysass):
    source = "a {b: #{c} + d}"
    assert pysass("-", stdin=source).stderr == ""
    done = pysass("-", "--future-deprecation=free-interpolation", stdin=source)
    assert "[free-interpolation]" in done.stderr


def test_a_remark_on_the_flags_is_made_once(pysass):
    done = pysass("a.scss:1.css", "dir/x.scss:2.css", "--silence-deprecation=mixed-decls")
    assert done.stderr.count("mixed-decls") == 1


def test_color_unicode_and_trace(pysass):
    plain = pysass("bad.scss", status=65).stderr
    assert "1 │ a {b: $c}" in plain
    assert "\x1b" not in plain
    assert "\x1b[31m" in pysass("bad.scss", "-c", status=65, env={"NO_COLOR": "1"}).stderr
    assert "1 | a {b: $c}" in pysass("bad.scss", "--no-unicode", status=65).stderr
    assert "Traceback" in pysass("bad.scss", "--trace", status=65).stderr


@posix_only
@pytest.mark.parametrize(
    ("words", "env", "colored"),
    [([], {}, True), ([], {"NO_COLOR": "1"}, False), (["--no-color"], {}, False)],
)
def test_a_terminal_gets_color(words, env, colored):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "pysass_core", "bad.scss", *words]
    subprocess.run(command, stderr=theirs, env={**os.environ, "TERM": "xterm", **env})
    shown = os.read(ours, 10_000)
    for descriptor in (ours, theirs):
        os.close(descriptor)
    assert b"Undefined variable" in shown
    assert (b"\x1b[" in shown) == colored


def test_the_prompt_keeps_its_variables_and_modules_through_errors(pysass, write):
    write({"lib/_l.scss": "$x: 7;"})
    lines = ["$a: 3px", "", '@use "sass:math"', "$b", "1 +", "math.div($a, 2)", '@use "l"', "l.$x"]
    output = pysass("-i", "-Ilib", stdin="\n".join(lines)).stdout
    assert output.startswith('>> $a: 3px\n3px\n>> \n>> @use "sass:math"\n>> $b\nError: Undefined')
    assert output.endswith('>> math.div($a, 2)\n1.5px\n>> @use "l"\n>> l.$x\n7\n')
    assert output.count("Error: ") == 2


def test_help_and_version(pysass):
    from pysass_core.evaluate import evaluator

    assert "--load-path=PATH" in pysass("-h").stdout
    build = "pure Python" if evaluator.__file__.endswith(".py") else "native"
    assert re.match(rf"pysass \d\S+ \({build} build", pysass("--version").stdout)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "No input"),
        ("--stlye=compressed", "Did you mean --style"),
        ("-x", "no option -x"),
        ("--style", "needs a value"),
        ("--style=tiny a.scss", "nested or compact"),
        ("--quiet=1 a.scss", "takes no value"),
        ("--no-watch a.scss", "no option"),
        ("a.scss b.css c.css", "one input and one output"),
        ("--stdin a.css b.css", "--stdin"),
        ("--stdin a.scss:a.css", "--stdin"),
        ("a.scss:a.css bad.scss", "needs an output"),
        ("a.scss:1.css a.scss:2.css", "twice"),
        ("a.scss:a.css:b.css", "one colon"),
        ("dir out", "dir:out"),
        ("a.scss dir", "is a folder"),
        ("a.scss --source-map", "--embed-source-map"),
        ("a.scss --embed-sources", "--embed-source-map"),
        ("a.scss --embed-source-map --source-map-urls=relative", "output file"),
        ("a.scss o.css --no-source-map --embed-sources", "--no-source-map"),
        ("a.scss --watch", "output file"),
        ("--stdin o.css --update", "standard input"),
        ("a.scss --poll", "without --watch"),
        ("a.scss o.css --check --watch", "--check"),
        ("-i --style=compressed", "--interactive"),
        ("a.scss --fatal-deprecation=imprt", '"import"'),
    ],
)
def test_arguments_that_make_no_sense(pysass, line, words):
    assert words in pysass(*line.split(), status=64).stderr


@posix_only
def test_ctrl_c_stops_an_endless_loop_with_no_traceback(write):
    write({"loop.scss": '@debug "started"; @while true {}'})
    command = [sys.executable, "-m", "pysass_core", "loop.scss", "o.css"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "started" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(20) == 130
        finally:
            process.kill()
        assert process.stderr.read() == ""
    assert not os.path.exists("o.css")


@posix_only
def test_a_reader_that_leaves_early_causes_no_traceback():
    command, pipe = [sys.executable, "-m", "pysass_core", "-"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        process.stdin.write(RULE.encode())
        process.stdin.close()
        assert process.stderr.read() == b""
