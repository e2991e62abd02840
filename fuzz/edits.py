"""Makes random edits, and compares each resumed compilation with a fresh one.

    python fuzz/edits.py --seconds 600
    python fuzz/edits.py --seconds 60 --project FOLDER --entry scss/bootstrap.scss -I node_modules

Without `--project`, the stylesheets are generated. With it, a site loads that entry from a copy of
the folder. Unlike the other fuzzers, this one needs no atheris, and runs on either build.
"""

import argparse
import shutil
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "support"))

from edits import run_edits


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=60, help="of processor time")
    parser.add_argument("--seed", type=int, default=1000, help="of the first sequence")
    parser.add_argument("--edits", type=int, default=25, help="in each sequence")
    parser.add_argument("--project", type=Path)
    parser.add_argument("--entry", help="a path in the project")
    parser.add_argument("-I", dest="load_paths", action="append", default=[], help="likewise")
    arguments = parser.parse_args()
    tally: Counter[str] = Counter()
    seed = arguments.seed
    with tempfile.TemporaryDirectory() as work:
        copy, site = Path(work, "project"), Path(work, "site")
        load_paths = []
        if arguments.project:
            shutil.copytree(arguments.project, copy)
            load_paths = [copy / path for path in (".", *arguments.load_paths)]
        while seed == arguments.seed or time.process_time() < arguments.seconds:
            site.mkdir()
            tally += run_edits(seed, site, arguments.edits, arguments.entry, load_paths)
            shutil.rmtree(site)
            seed += 1
    print(
        f"Seeds {arguments.seed} to {seed - 1}, in {time.process_time():.0f} s: "
        f"{tally['results']} results and {tally['errors']} errors were the same."
    )


if __name__ == "__main__":
    main()
