"""Times whole processes, and lays figures out as Markdown tables."""

import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes
    succeeded: bool


# A child's peak memory starts at its parent's, so a process as small as can be does the starting.
_LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss, status, file=sys.stderr)
"""


def run(command: list[str], folder: Path) -> Run:
    with tempfile.TemporaryFile() as output:
        launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
        done = subprocess.run(launch, cwd=folder, stdout=output, stderr=subprocess.PIPE, check=True)
        seconds, peak, status = map(float, done.stderr.split())
        output.seek(0)
        megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, megabytes, output.read(), status == 0)


def succeed(command: list[str], folder: Path) -> Run:
    result = run(command, folder)
    if not result.succeeded:
        sys.exit(f"This failed in {folder}: {' '.join(command)}")
    return result


def resident_megabytes(pid: int) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 2**10


def median(runs: list[Run]) -> Run:
    return Run(
        statistics.median(each.seconds for each in runs),
        statistics.median(each.megabytes for each in runs),
        runs[0].output,
        all(each.succeeded for each in runs),
    )


def print_table(title: str, rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]:
        print("| " + " | ".join(row) + " |", flush=True)
