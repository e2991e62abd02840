"""libsass's command, over pysass. It exits with 1 for bad Sass, 2 for bad usage, 3 for I/O."""

from __future__ import annotations

import optparse
import os
import sys
from collections.abc import Sequence
from typing import TextIO

import sass

# flags -> the keyword of `compile()`, whether it takes a value, and its help
_FLAGS = {
    "-t -s --style --output-style": ("output_style", "store", ", ".join(sass.OUTPUT_STYLES)),
    "-I --include-path": ("include_paths", "append", "a folder to import from; may be repeated"),
    "-p --precision": ("precision", "store", "decimal places in numbers [default: 5]"),
    "--source-comments": ("source_comments", "store_true", "name each rule's file and line"),
    "-m -g --sourcemap": ("source_map", "store_true", "write a source map beside OUT_CSS_FILE"),
    "--sourcemap-file": ("source_map_filename", "store", "where to write the map instead"),
    "--sourcemap-contents": ("source_map_contents", "store_true", "put the sources in the map"),
    "--sourcemap-embed": ("source_map_embed", "store_true", "put the map in the CSS"),
    "--omit-sourcemap-url": ("omit_source_map_url", "store_true", "do not link to the map"),
    "--sourcemap-root": ("source_map_root", "store", "the sourceRoot of the map"),
    "--import-extensions": ("custom_import_extensions", "append", optparse.SUPPRESS_HELP),
}  # fmt: skip


def _parser() -> optparse.OptionParser:
    parser = optparse.OptionParser(
        usage="%prog [options] SCSS_FILE [OUT_CSS_FILE]",
        version=f"%prog {sass.__version__} (a stand-in that compiles with pysass)",
        prog="pysassc",
    )
    for flags, (keyword, action, summary) in _FLAGS.items():
        kind = "int" if keyword == "precision" else None
        parser.add_option(*flags.split(), dest=keyword, action=action, type=kind, help=summary)
    return parser


def main(
    argv: Sequence[str] | None = None, stdout: TextIO | None = None, stderr: TextIO | None = None
) -> int:
    """`argv` starts with the name of the program."""
    parser, errors = _parser(), stderr or sys.stderr
    values, paths = parser.parse_args(list(sys.argv if argv is None else argv)[1:])
    keywords = {name: value for name, value in vars(values).items() if value is not None}
    wants_map = keywords.pop("source_map", False)
    map_path = keywords.pop("source_map_filename", "")
    problem = ""
    if not 1 <= len(paths) <= 2:
        problem = "too many arguments" if paths else "too few arguments"
    elif wants_map and len(paths) < 2:
        problem = "-m/-g/--sourcemap requires the second argument, the output css filename."
    elif sources := [path for path in (*paths[1:], map_path) if _is_source(path, paths[0])]:
        problem = f"{sources[0]} is a source, and would be overwritten."
    if problem:
        parser.print_usage(errors)
        print("pysassc: error:", problem, file=errors)
        return 2
    if wants_map:
        keywords["source_map_filename"] = map_path or paths[1] + ".map"
        keywords["output_filename_hint"] = paths[1]
    try:
        _run(paths, keywords, stdout)
    except (OSError, sass.CompileError) as error:
        print("pysassc: error:", error, file=errors)
        return 3 if isinstance(error, OSError) else 1
    return 0


def _is_source(output: str, entry: str) -> bool:
    if not os.path.isfile(output):
        return False
    is_sass = os.path.realpath(output).lower().endswith((".scss", ".sass"))
    return is_sass or (os.path.exists(entry) and os.path.samefile(output, entry))


def _run(paths: list[str], keywords: dict[str, str], stdout: TextIO | None) -> None:
    css = sass.compile(filename=paths[0], **keywords)
    if len(paths) == 2:
        from sass._files import write_text

        if "source_map_filename" in keywords:
            css, source_map = css
            write_text(keywords["source_map_filename"], source_map)
        write_text(paths[1], css)
    elif stdout is None and hasattr(sys.stdout, "buffer"):  # UTF-8, whatever the locale
        sys.stdout.flush()
        sys.stdout.buffer.write(css.encode("utf-8") + b"\n")
    else:
        print(css, file=stdout)


if __name__ == "__main__":
    sys.exit(main())
