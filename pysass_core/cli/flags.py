"""The table of the command's flags, its help text, and the reading of arguments against it.

Importing argparse would take longer than compiling a small stylesheet does.
"""

from __future__ import annotations

from pysass_core.source.spelling import did_you_mean

SWITCH = "switch"  # --name or --no-name
PLAIN = "plain"  # --name only

# name -> (short form, SWITCH or PLAIN or what its value is called, help). A value is one of the
# choices where those are given with `|`. Flags without help are accepted for Dart Sass's sake.
FLAGS: dict[str, tuple[str, str, str]] = {
    "stdin": ("", SWITCH, "Read the stylesheet from standard input."),
    "indented": ("", SWITCH, "Read the input as the indented syntax."),
    "load-path": ("I", "PATH", "Also load from this folder. May be repeated."),
    "pkg-importer": ("p", "node", "Has no effect: pkg: URLs are always on."),
    "style": ("s", "expanded|compressed", "The output style. Default: expanded."),
    "charset": ("", SWITCH, "Mark non-ASCII CSS with @charset or a BOM. Default: on."),
    "error-css": ("", SWITCH, "On an error, write CSS that shows it. Default: on for files."),
    "update": ("", PLAIN, "Compile only what is newer than its output."),
    "check": ("", PLAIN, "Write nothing; fail on an error or out-of-date CSS."),
    "source-map": ("", SWITCH, "Write source maps. Default: on for files."),
    "source-map-urls": ("", "relative|absolute", "How maps name sources. Default: relative."),
    "embed-sources": ("", SWITCH, "Put the text of the sources in the map."),
    "embed-source-map": ("", SWITCH, "Put the map in the CSS."),
    "quiet": ("q", SWITCH, "Print no warnings and no progress."),
    "quiet-deps": ("", SWITCH, "Print no deprecations from load paths and packages."),
    "verbose": ("", SWITCH, "Print every deprecation, not five of a kind."),
    "fatal-deprecation": ("", "IDS", "Make these errors: ids, a Sass version, or -id to exempt."),
    "silence-deprecation": ("", "IDS", "Do not print these."),
    "future-deprecation": ("", "IDS", "Turn these on early."),
    "watch": ("w", PLAIN, "Compile again whenever a source changes."),
    "poll": ("", SWITCH, "With --watch, look for changes at intervals."),
    "stop-on-error": ("", SWITCH, "Compile nothing more after an error."),
    "interactive": ("i", PLAIN, "Evaluate expressions at a prompt."),
    "color": ("c", SWITCH, "Colour messages. Default: on a terminal, without NO_COLOR."),
    "unicode": ("", SWITCH, "Draw messages with Unicode lines. Default: on."),
    "trace": ("", SWITCH, "Print Python's traceback with an error."),
    "help": ("h", PLAIN, "Print this text."),
    "version": ("", PLAIN, "Print the version, and which build is running."),
    "precision": ("", "DIGITS", ""),
    "async": ("", SWITCH, ""),
}
_HEADINGS = {
    "stdin": "Input and output",
    "source-map": "Source maps",
    "quiet": "Warnings",
    "watch": "Other",
}
_USAGE = """Compile Sass to CSS.

Usage: pysass <input.scss> [output.css]
       pysass <input.scss>:<output.css> <input/>:<output/> <folder/>
       pysass    (builds the targets of [tool.pysass] in the nearest pyproject.toml)"""


class UsageError(Exception):
    """The arguments make no sense."""


class Arguments:
    """What was typed. A flag that was not given is in neither `switches` nor `values`."""

    def __init__(self, words: list[str]) -> None:
        self.switches: dict[str, bool] = {}
        self.values: dict[str, list[str]] = {}
        self.paths: list[str] = []
        rest = words[::-1]
        while rest:
            word = rest.pop()
            if word == "--":
                self.paths += reversed(rest)
                break
            if word.startswith("--"):
                self._read_long(word, rest)
            elif word.startswith("-") and word[1:2] not in ("", ":"):
                self._read_short(word, rest)
            else:
                self.paths.append(word)

    def given(self, name: str) -> bool:
        return name in self.switches or name in self.values

    def on(self, name: str, default: bool = False) -> bool:
        return self.switches.get(name, default)

    def last(self, name: str, default: str) -> str:
        return self.values.get(name, [default])[-1]

    def _read_long(self, word: str, rest: list[str]) -> None:
        name, equals, value = word[2:].partition("=")
        negated = name.startswith("no-") and name[3:] in FLAGS and FLAGS[name[3:]][1] == SWITCH
        if negated:
            name = name[3:]
        elif name not in FLAGS:
            known = [*FLAGS, *("no-" + each for each in FLAGS if FLAGS[each][1] == SWITCH)]
            raise UsageError(f"There is no option --{name}.{did_you_mean(name, known, '--{}')}")
        if FLAGS[name][1] not in (SWITCH, PLAIN):
            self._add_value(name, value if equals else None, rest)
        elif equals:
            raise UsageError(f"--{name} takes no value.")
        else:
            self.switches[name] = not negated

    def _read_short(self, word: str, rest: list[str]) -> None:
        names = {flag[0]: name for name, flag in FLAGS.items()}
        for end, letter in enumerate(word[1:], 2):
            if letter not in names:
                raise UsageError(f"There is no option -{letter}.")
            name = names[letter]
            if FLAGS[name][1] not in (SWITCH, PLAIN):
                self._add_value(name, word[end:] or None, rest)
                return
            self.switches[name] = True

    def _add_value(self, name: str, value: str | None, rest: list[str]) -> None:
        if value is None:
            if not rest:
                raise UsageError(f"--{name} needs a value.")
            value = rest.pop()
        kind = FLAGS[name][1]
        if kind.islower() and value not in kind.split("|"):
            raise UsageError(f'--{name} must be {kind.replace("|", " or ")}, not "{value}".')
        self.values.setdefault(name, []).extend(value.split(",") if kind == "IDS" else [value])


def help_text() -> str:
    lines = [_USAGE]
    for name, (short, kind, text) in FLAGS.items():
        if name in _HEADINGS:
            lines.append(f"\n{_HEADINGS[name]}:")
        form = {SWITCH: f"--[no-]{name}", PLAIN: f"--{name}"}.get(kind, f"--{name}={kind}")
        form = f"  -{short}, {form}" if short else f"      {form}"
        if text:
            lines.append(f"{form:33}{text}" if len(form) < 32 else f"{form}\n{'':33}{text}")
    return "\n".join(lines)
