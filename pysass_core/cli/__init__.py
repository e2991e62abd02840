"""The `pysass` command."""

import sys


def main() -> None:
    from pysass_core.api import compile_file, compile_string
    from pysass_core.source.errors import SassError

    args = sys.argv[1:]
    paths = [a[12:] for a in args if a.startswith("--load-path=")]
    files = [a for a in args if not a.startswith("-")]
    options = dict(
        style="compressed" if "--style=compressed" in args else "expanded",
        load_paths=paths,
        quiet="--quiet" in args,
    )
    try:
        result = (
            compile_file(files[0], **options)
            if files
            else compile_string(
                sys.stdin.read(), syntax="indented" if "--indented" in args else "scss", **options
            )
        )
    except SassError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(65)
    sys.stdout.buffer.write(result.css.encode())
