"""Random sequences of edits, after each of which a resumed compilation must equal a fresh one.

`tests/usage/test_resuming.py` runs a few, and `fuzz/edits.py` as many as there is time for.
"""

import random
import re
from collections import Counter
from pathlib import Path

import pysass_core as sass
from pysass_core.resuming import KeptCompilations

FILES = 6
# In these, V is a variable, F a function, M a mixin, C a class, P a placeholder and N a digit.
# Most guard what they read, so that most programs compile.
_STATEMENTS = r"""
$V: N;
$V: N !default;
$V: Npx !default;
$V: null;
@if variable-exists(V) { $V: N !global; }
@if variable-exists(V) { .C { V: $V; } }
@if variable-exists(V) and $V { $V: $V + N; }
$list: append(if(variable-exists(list), $list, ()), N); .C { list: $list; }
$big: (); @for $i from 1 through 60 { $big: map-merge($big, (k#{$i}: $i)); }
@if variable-exists(big) { $big: map-merge($big, (kN: x)); .C { big: map-values($big); } }
@function F($x) { @return $x + N; }
@function F($x) { @return if(global-variable-exists(V), inspect($V), $x); }
@function F($x) { @return if(function-exists(inner), inner($x), $x); }
@function F($x) { $V: $x !global; @return (N/2) + $x; }
@function inner($x) { @return $x * N; }
.C { F: F(N); }
@mixin M { M: N; &:hover { top: F(N); } }
@mixin M { $V: N !global; @extend .C !optional; }
@mixin M { @warn "from M"; color: darken(red, N); }
@if mixin-exists(M) { .C { @include M; } }
.C { $n: N; @function next() { $n: $n + 1; @return $n; } $next: get-function(next) !global; }
@if variable-exists(next) and $next { .C { next: call($next); } }
.C { top: N; .C & { left: N; } > .C { right: N; .C { bottom: N; } } }
.C.C, a .C { top: N; }
.C:not(.C) :is(.C, p) { top: N; }
%P { top: N; }
%P { top: (a: N); }
.C { @extend .C !optional; }
.C p { @extend %P !optional; }
@for $i from 1 through 105 { .many-N#{$i} { @extend %P !optional; } }
@for $i from 1 through 20 { .row-#{$i} { top: N; .C { left: $i; } } }
@media (min-width: Npx) { .C { top: N; } }
@keyframes kN { from { top: N; } }
@layer lN;
/* comment N */
.C { top: N; } /* é😀 */
// silent N
@import url(remoteN.css);
.C { background: url(imageN.png); content: "é😀"; }
.C { --raw: { N\n      N }; }
@warn "warning N";
@debug N;
.C { width: (N/3); color: lighten(blue, N); }
@if false { .C { top: N; } }\n@else { .C { left: N; } }
.C {\n  top: N;\n  /* inner */\n  .C { left: N; }\n}
.C,\n.C { @extend .C !optional; }
.C { @at-root .C { top: N; } @media print { left: N; } }
.C { inset: Npx; user-select: none; }
.C { host: host(N); rest: rest(N, $named: N); }
$V: host(N);
""".strip().splitlines()
_RARE = r"""
@error "error N";
.C { top: $undefined; }
.C { top: ;
@else { .C { top: N; } }
.C { @extend .missing; }
.C { top: (a: N); }
@media print { .C { @extend .C; } }
$V: random(1);
@import "missing";
""".strip().splitlines()
_LOADS = """
@use "L" as *;
@use "L" as ns-L;
@use "L" as ns-L;
@use "L" as ns-L with ($setting: N);
@use "L" as ns-L with (\\n  $setting: N\\n);
@forward "L" as L-*;
@forward "L" show $setting;
@forward "L" as L-* with ($setting: N !default);
""".strip().splitlines()
_LATE_LOADS = """
@import "L";
@import "L";
@import "L";
@import "L", "L";
@import "L", "L", "L";
.C { @import "L"; }
@include meta.load-css("L");
""".strip().splitlines()


def _change_in_place(css):
    for declaration in css.declarations():
        if declaration.name == "top":
            declaration.value += "0"
        elif declaration.name == "left":
            declaration.remove()
    for rule in css.rules()[::3]:
        rule.append("z-index: 1")


_OPTIONS = {
    "style": ["expanded", "expanded", "compressed", "nested", "compact"],
    "language": ["1", "1", "1", "1", "2", "libsass"],
    "source_map": [True, True, False],
    "embed_sources": [True, False],
    "list_all_sources": [True, False],
    "verbose": [True, False],
    "quiet": [False, False, False, True],
    "quiet_deps": [True, False],
    "source_comments": [False, False, False, True],
    "bundle": [False, False, False, True],
    "browsers": [[], [], [], ["safari 12"]],
    "postprocess": [[]] * 6 + [[_change_in_place]] * 2 + [[lambda css: css.text() + "a{b:c}"]],
    "variables": [{}, {}, {"setting": "7", "v0": [1, 2]}],
    "fatal_deprecations": [[]] * 9 + [["slash-div"]],
}
# The options that may change between two compilations of a sequence.
_MAY_CHANGE = sorted(_OPTIONS.keys() - {"language", "variables", "bundle", "fatal_deprecations"})
_FOR_SASS_2 = re.compile(
    r"\b(?:(?:global-)?variable-exists|function-exists|mixin-exists|inspect|get-function|call)\("
)


class _Texts(sass.Importer):
    """Serves `db:NAME` from the file that has that name."""

    def __init__(self, folder, log):
        self._folder, self._log = folder, log

    def resolve(self, url):
        self._log.append(url)
        return url if url.startswith("db:") and self._path(url).exists() else None

    def load(self, url):
        return self._path(url).read_text(encoding="utf-8")

    def _path(self, url):
        return self._folder / f"_{url[3:]}.scss"


class Session:
    """A folder of stylesheets, a long-lived compiler, and an editor that makes small changes.

    With a `framework`, which is a file in `load_paths`, the entry loads that and one partial. The
    editor then changes the framework's files too, so they must be copies.
    """

    def __init__(self, seed, folder, framework=None, load_paths=()):
        self.random = generator = random.Random(seed)
        self.folder = folder
        self.tally = Counter()
        self.options = {name: generator.choice(values) for name, values in _OPTIONS.items()}
        self.options["load_paths"] = [folder / "lib", *load_paths]
        self.entry = folder / "main.scss"
        self._is_string = generator.random() < 0.1
        self._offset = 0  # what the function `host` adds
        self._undo = []
        self._asked = []
        self._loaded = []
        self._framework = framework
        (folder / "lib").mkdir()
        if framework is None:
            self._write_program()
        else:
            self._write_site(framework)
        if self._is_string:
            self.options["load_paths"].insert(0, folder)
        self.options["functions"] = {"host($x)": self._host, "rest($all...)": self._rest}
        if generator.random() < 0.3 or any(
            "db:" in path.read_text("utf-8") for path in self._own()
        ):
            self.options["importers"] = [_Texts(folder, self._asked)]
        self.compiler = sass.Compiler()
        self._time = 0.0
        self._chance = generator.choice([0.05, 0.3, 0.9]) if framework is None else 0.02
        self._clock_random = random.Random(seed)
        if framework is None or generator.random() < 0.5:
            self.compiler._kept = KeptCompilations(self._clock)

    def _clock(self):
        """Leaps now and then, which puts checkpoints in random places."""
        self._time += 1000.0 * (self._clock_random.random() < self._chance)
        return self._time

    def _host(self, value):
        self._asked.append("host")
        return value + self._offset

    def _rest(self, *values, **named):
        self._asked.append("rest")
        return [len(values) + self._offset, {"named": len(named)}]

    def _own(self):
        return sorted(path for path in self.folder.glob("**/*.scss"))

    def _fill(self, template, rank):
        choose = self.random.choice
        names = {
            "V": f"v{choose('012')}",
            "F": f"f{choose('01')}",
            "M": f"m{choose('01')}",
            "P": f"p{choose('01')}",
        }
        if "L" in template:
            names["L"] = f"file{self.random.randint(min(rank + 1, FILES), FILES)}"

        def fill(match):
            letter = match.group()
            if letter == "C":
                return choose(["a", "b", "c", "d", "btn", "button"])
            return choose("123456789") if letter == "N" else names[letter]

        text = re.sub("[VFMPLCN]", fill, template).replace("\\n", "\n")
        if self.options["language"] == "2":
            text = _FOR_SASS_2.sub(lambda match: "meta." + match.group(), text)
        return text

    def _statement(self, rank):
        roll = self.random.random()
        if roll < 0.15 and rank < FILES and self._framework is None:
            return self._fill(self.random.choice(_LATE_LOADS), rank)
        return self._fill(self.random.choice(_STATEMENTS), rank)

    def _text(self, rank):
        generator = self.random
        lines = ['@use "sass:meta";'] if generator.random() < 0.8 else []
        lines += ["/* head */"] * (generator.random() < 0.2)
        for _ in range(generator.choice([0, 0, 1, 1, 2]) if rank < FILES else 0):
            lines.append(self._fill(generator.choice(_LOADS), rank))
        lines.append("$setting: 0 !default; .setting { value: $setting; }")
        for line in lines[:]:
            if match := re.search(r"as (ns-\w+)", line):
                lines.append(f"{match[1]}.$setting: {match[1]}.$setting + 1;")
        lines += [self._statement(rank) for _ in range(generator.randint(1, 7))]
        text = "\n".join(lines) + generator.choice(["", "\n"])
        return text.replace('"file6"', '"db:file6"') if generator.random() < 0.1 else text

    def _write_program(self):
        """Takes lines out until it compiles, so that errors come from the edits."""
        self.entry.write_text(self._text(0), encoding="utf-8")
        for rank in range(1, FILES + 1):
            home = self.folder / self.random.choice(["", "", "", "lib"])
            (home / f"_file{rank}.scss").write_text(self._text(rank), encoding="utf-8")
        options = self.options | {"importers": [_Texts(self.folder, [])], "quiet": True}
        options["postprocess"] = []
        for _ in range(30):
            try:
                sass.compile_file(self.entry, **options)
                return
            except sass.SassError as error:
                at = error.location
                path = at.path or self.folder / "_file6.scss"
                if not path.exists():
                    return
                lines = path.read_text(encoding="utf-8").split("\n")
                del lines[min(at.line, len(lines)) - 1]
                path.write_text("\n".join(lines), encoding="utf-8")

    def _write_site(self, framework):
        rule = self.random.choice(["@import", "@use"])
        load = f'{rule} "{framework}"' + " as framework" * (rule == "@use") + ";\n"
        own = "\n".join(self._statement(FILES) for _ in range(5)).replace("(a: ", "(") + "\n"
        self.options.update(language="1", fatal_deprecations=[], bundle=False, variables={})
        files = self.random.choice(
            [
                {"main": f'{load}{rule} "own";\n', "_own": load * (rule == "@use") + own},
                {"main": f'{rule} "own";\n', "_own": load + own},
                {"main": load + own},
            ]
        )
        for name, text in files.items():
            (self.folder / f"{name}.scss").write_text(text, encoding="utf-8")

    def edit(self):
        generator = self.random
        roll = generator.random()
        if self._undo and roll < (0.8 if self.tally["failing"] else 0.1):
            self.undo()
        elif roll > 0.96:
            self._offset += 1
        elif roll > 0.91:
            name = generator.choice(_MAY_CHANGE)
            self.options[name] = generator.choice(_OPTIONS[name])
        else:
            own = [path for path in self._loaded if self.folder in path.parents]
            paths = generator.choice([own, own, own[-1:], self._loaded, self._own()])
            self._edit_file(generator.choice(paths or [self.entry]))

    def undo(self):
        path, data = self._undo.pop()
        path.unlink(missing_ok=True) if data is None else path.write_bytes(data)

    def undo_all(self):
        while self._undo:
            self.undo()

    def _edit_file(self, path):
        generator = self.random
        if not path.exists():
            return
        text, roll = path.read_text(encoding="utf-8"), generator.random()
        rank = int(path.stem[-1]) if re.fullmatch(r"_file\d", path.stem) else 0
        if roll < 0.04:  # a new file, which hides another or makes its name ambiguous
            name = generator.choice([path.name, path.name.lstrip("_"), f"{path.stem}.import.scss"])
            path, text = self.folder / name, self._statement(FILES)
        self._undo.append((path, path.read_bytes() if path.exists() else None))
        if 0.04 <= roll < 0.07 and path != self.entry:
            path.unlink()
            return
        lines = text.split("\n")
        starts = [at for at, line in enumerate(lines) if line[:1] not in ("", " ", "\t", "}", ")")]
        at = generator.choice([*starts, len(lines), len(lines)])
        digits = [match.start() for match in re.finditer(r"(?<=[ (])[1-9]", text)]
        if roll < 0.07:
            pass
        elif roll < 0.14:
            lines.insert(at, self._fill(generator.choice(_RARE), rank))
        elif roll < 0.18 and rank < FILES and self._framework is None:
            lines.insert(min(at, 1), self._fill(generator.choice(_LOADS), rank))
        elif roll < 0.28:
            del lines[at : at + 1]
        elif roll < 0.34:
            lines[at - 1] += generator.choice([" ", " /* after */", " // after", "\n"])
        elif roll < 0.55 and digits:
            at = generator.choice(digits)
            lines = [text[:at] + generator.choice(["1", "2", "37"]) + text[at + 1 :]]
        elif roll < 0.62 and (loads := list(re.finditer(r'(?<="file)\d', text))):
            at = generator.choice(loads).start()
            lines = [f"{text[:at]}{generator.randint(min(rank + 1, FILES), FILES)}{text[at + 1 :]}"]
        else:
            lines.insert(at, self._statement(rank))
        path.write_text("\n".join(lines), encoding="utf-8")

    def _result(self, compiler):
        """All that a caller can observe."""
        warnings = []
        self._asked.clear()
        options = self.options | {"on_warning": lambda each: warnings.append((each.id, str(each)))}
        try:
            if self._is_string:
                result = compiler.compile_string(self.entry.read_text(encoding="utf-8"), **options)
            else:
                result = compiler.compile_file(self.entry, **options)
        except sass.SassError as error:
            return {"error": str(error), "warnings": warnings, "asked": self._asked[:]}
        self._loaded = result.loaded_files
        return {
            "css": result.css,
            "map": result.source_map,
            "files": result.loaded_files,
            "copies": result.copies,
            "warnings": warnings,
            "asked": self._asked[:],
        }

    def check(self):
        """Gives the names of the parts in which the two compilations differ."""
        resumed, fresh = self._result(self.compiler), self._result(sass)
        self.last = resumed, fresh
        self.tally["failing"] = int("error" in fresh)
        self.tally["errors" if "error" in fresh else "results"] += 1
        return [name for name in resumed | fresh if resumed.get(name) != fresh.get(name)]


def run_edits(seed, folder: Path, count, framework=None, load_paths=()):
    """Gives the numbers of `results` and `errors` that were compared."""
    session = Session(seed, folder, framework, load_paths)
    try:
        for step in range(count):
            differences = session.check()
            if differences:
                resumed, fresh = (str(each.get(differences[0]))[-1500:] for each in session.last)
                raise AssertionError(
                    f"Seed {seed}, edit {step}: {differences} differ.\n{resumed}\n---\n{fresh}"
                )
            session.edit()
    finally:
        if framework is not None:
            session.undo_all()
    return session.tally
