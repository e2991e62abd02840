"""Declares each option once, for the API, the command, `[tool.pysass]` and its schema.

To add one, add a row here, use its value in `options.py`, and add it to `Keywords` there for type
checkers. Then `python -m pysass_core.project.schema` brings schema.json up to date.
"""

from __future__ import annotations

from pysass_core.source.levels import LEVELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final

# The kinds of value. Each reader of options has one check for each kind.
SWITCH: Final = "switch"
CHOICE: Final = "choice"
DIGITS: Final = "digits"
STRINGS: Final = "strings"
FOLDERS: Final = "folders"
PATTERNS: Final = "patterns"
VARIABLES: Final = "variables"
DEPRECATION_IDS: Final = "deprecation ids"
PYTHON: Final = "python"
NPM_PACKAGES: Final = "npm packages"

MOST_DIGITS: Final = 20

# The headings of `pysass --help`.
OUTPUT: Final = "Input and output"
MAPS: Final = "Source maps"
WARNINGS: Final = "Warnings"


class Option:
    """One option, as the API, the command and the table all know it.

    `key` is its name in the table, and `keyword` in the API, mkdocs.yml and the like.

    It has a flag if it has a `heading` to stand under in the help. `default` is the API's; where
    a project's differs, `project/config/table.py` says so.
    """

    def __init__(
        self,
        key: str,
        kind: str,
        summary: str,
        *,
        default: object = None,
        choices: tuple[str, ...] = (),
        heading: str = "",
        flag: str = "",
        short_flag: str = "",
        in_api: bool = True,
        in_table: bool = True,
    ) -> None:
        self.key = key
        self.keyword = key.replace("-", "_")
        self.kind = kind
        self.summary = summary
        self.default = False if default is None and kind == SWITCH else default
        self.choices = choices
        self.heading = heading
        self.flag = (flag or key) if heading else ""
        self.short_flag = short_flag
        self.in_api = in_api
        self.in_table = in_table

    def describe_choices(self) -> str:
        *others, last = [f'"{choice}"' for choice in self.choices]
        return f"{', '.join(others)} or {last}"


OPTIONS: Final = (
    Option(
        "load-paths",
        FOLDERS,
        "Folders to load from, after the loading file's own.",
        heading=OUTPUT,
        flag="load-path",
        short_flag="I",
    ),
    Option(
        "language",
        CHOICE,
        "The version of Sass that your own files are written in. Default: 1.",
        default="1",
        choices=tuple(LEVELS),
        heading=OUTPUT,
    ),
    Option(
        "dependency-language",
        CHOICE,
        "The same for files from load paths, importers and packages. Default: language.",
        choices=tuple(LEVELS),
        heading=OUTPUT,
    ),
    Option(
        "style",
        CHOICE,
        "How the CSS is laid out. Default: expanded.",
        default="expanded",
        choices=("expanded", "compressed", "nested", "compact"),
        heading=OUTPUT,
        short_flag="s",
    ),
    Option("precision", DIGITS, "Decimal places in numbers. Default: 10, or 5 for libsass."),
    Option("source-comments", SWITCH, "Put a comment with its file and line before each rule."),
    Option(
        "charset",
        SWITCH,
        "Mark non-ASCII CSS with @charset or a BOM. Default: on.",
        default=True,
        heading=OUTPUT,
    ),
    Option(
        "bundle",
        SWITCH,
        "Inline CSS imports, and copy the files of url() beside the CSS.",
        heading=OUTPUT,
    ),
    Option(
        "browsers",
        STRINGS,
        "Add prefixes and fallbacks for this browserslist query.",
        heading=OUTPUT,
    ),
    Option(
        "variables",
        VARIABLES,
        "Globals set before an entry's first line. A string is one Sass expression.",
    ),
    Option("exclude", PATTERNS, "Files and folders that are not entries.", in_api=False),
    Option("npm", NPM_PACKAGES, "npm packages to fetch, each at an exact version.", in_api=False),
    Option("functions", PYTHON, 'Sass functions in Python, as "tools/sass.py:NAME".'),
    Option("importers", PYTHON, 'Importers in Python, as "package.module:NAME".'),
    Option("postprocess", PYTHON, 'Steps in Python for the finished CSS, as "tools/css.py:NAME".'),
    Option("source-map", SWITCH, "Write source maps. Default: on for named files.", heading=MAPS),
    Option("embed-sources", SWITCH, "Put the text of the sources in the map.", heading=MAPS),
    Option("list-all-sources", SWITCH, "List every loaded file in the map.", in_table=False),
    Option("quiet", SWITCH, "Show no warnings and no progress.", heading=WARNINGS, short_flag="q"),
    Option(
        "quiet-deps",
        SWITCH,
        "Show no deprecations from load paths and packages.",
        heading=WARNINGS,
    ),
    Option("verbose", SWITCH, "Show every deprecation, not five of a kind.", heading=WARNINGS),
    Option(
        "fatal-deprecations",
        DEPRECATION_IDS,
        "Make these errors: ids, a Sass version, or -id to exempt.",
        heading=WARNINGS,
        flag="fatal-deprecation",
    ),
    Option(
        "silence-deprecations",
        DEPRECATION_IDS,
        "Do not show these deprecations.",
        heading=WARNINGS,
        flag="silence-deprecation",
    ),
    Option(
        "future-deprecations",
        DEPRECATION_IDS,
        "Turn these deprecations on early.",
        heading=WARNINGS,
        flag="future-deprecation",
    ),
    Option("on-warning", PYTHON, "The function that is given each warning.", in_table=False),
)
