"""Times whole processes, and lays figures out as Markdown tables."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes
    succeeded: bool


def run(command: list[str], folder: Path) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, megabytes, output.read(), process.returncode == 0)


def succeed(command: list[str], folder: Path) -> Run:
    result = run(command, folder)
    if not result.succeeded:
        sys.exit(f"This failed in {folder}: {' '.join(command)}")
    return result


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
