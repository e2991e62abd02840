"""The table of the command's flags, its help text, and the reading of arguments against it.

Importing argparse would take longer than compiling a small stylesheet does.
"""

from __future__ import annotations

from pysass_core import option_table
from pysass_core.option_table import MAPS, OPTIONS, OUTPUT, SWITCH, WARNINGS, Option

PLAIN = "plain"  # --name only, where a SWITCH also has --no-name
_VALUE_NAMES = {
    option_table.FOLDERS: "PATH",
    option_table.DEPRECATION_IDS: "IDS",
    option_table.STRINGS: "TEXT",
}

# The flags that only the command has, under the headings of its help; `option_table.py` has the
# others. name -> (short form, SWITCH or PLAIN or what its value is called, help). A value is one of
# the choices where those are given with `|`. Flags without help are accepted for Dart Sass's sake.
_OWN_FLAGS: dict[str, dict[str, tuple[str, str, str]]] = {
    OUTPUT: {
        "stdin": ("", SWITCH, "Read the stylesheet from standard input."),
        "indented": ("", SWITCH, "Read the input as the indented syntax."),
        "pkg-importer": ("p", "node", "Has no effect: pkg: URLs are always on."),
        "error-css": ("", SWITCH, "On an error, write CSS that shows it. Default: on for files."),
        "update": ("", PLAIN, "Compile only what is newer than its output."),
        "check": ("", PLAIN, "Write nothing; fail on an error or out-of-date CSS."),
        "fix": ("", PLAIN, "Rewrite deprecated Sass, where the CSS stays the same."),
        "diff": ("", PLAIN, "Show what --fix would change, and write nothing."),
        "modules": ("", PLAIN, "With --fix or --diff, also convert @import to @use."),
    },
    MAPS: {
        "source-map-urls": ("", "relative|absolute", "How maps name sources. Default: relative."),
        "embed-source-map": ("", SWITCH, "Put the map in the CSS."),
    },
    WARNINGS: {},
    "Other": {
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
    },
}


def _flag_for(option: Option) -> tuple[str, str, str]:
    kind = "|".join(option.choices) or _VALUE_NAMES.get(option.kind, SWITCH)
    repeats = " May be repeated." if option.kind == option_table.FOLDERS else ""
    return option.short_flag, kind, option.summary + repeats


_SECTIONS = {
    heading: {each.flag: _flag_for(each) for each in OPTIONS if each.heading == heading} | own
    for heading, own in _OWN_FLAGS.items()
}
FLAGS = {name: flag for section in _SECTIONS.values() for name, flag in section.items()}
_USAGE = """Compile Sass to CSS.

Usage: pysass <input.scss> [output.css]
       pysass <input.scss>:<output.css> <input/>:<output/> <folder/>
       pysass    (builds the targets of [tool.pysass] in the nearest pyproject.toml)"""


class UsageError(Exception):
    """The arguments make no sense."""


class CommandLine:
    """The parsed arguments. A flag that was not given is in neither `switches` nor `values`."""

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
            from pysass_core.source.messages import did_you_mean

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
        if not kind.isupper() and value not in kind.split("|"):
            raise UsageError(f'--{name} must be {kind.replace("|", " or ")}, not "{value}".')
        self.values.setdefault(name, []).extend(value.split(",") if kind == "IDS" else [value])


def help_text() -> str:
    lines = [_USAGE]
    for heading, section in _SECTIONS.items():
        lines.append(f"\n{heading}:")
        for name, (short, kind, text) in section.items():
            form = {SWITCH: f"--[no-]{name}", PLAIN: f"--{name}"}.get(kind, f"--{name}={kind}")
            form = f"  -{short}, {form}" if short else f"      {form}"
            if text:
                lines.append(f"{form:33}{text}" if len(form) < 32 else f"{form}\n{'':33}{text}")
    return "\n".join(lines)
