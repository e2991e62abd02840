"""From a save to the new colour in Chromium, under `mkdocs serve` with 40 pages and Bootstrap.

Needs Playwright, and Chromium on the PATH.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.compilers import Compiler
from benchmarks.measure import print_table
from benchmarks.projects import BOOTSTRAP
from benchmarks.serving import running

_PAGES, _SECTIONS_PER_PAGE, _SAVES_PER_RUN = 40, 8, 3
# Long enough for a rebuild that a save has started to end, so that it delays no later save.
_PAUSE_MILLISECONDS = 4000
_SERVE = ["-m", "mkdocs", "serve", "--livereload", "-a", "127.0.0.1:{port}"]
_CONFIG = """\
site_name: Benchmark
theme: {name: material, font: false}
markdown_extensions: [admonition, tables, pymdownx.superfences]
plugins: [search, pysass: {quiet: true, load_paths: [../node_modules]}]
extra_css: [site.scss]
"""
_SECTION = """
## Section {number}

A paragraph with *emphasis*, `code` and [a link](index.md), of about the usual length for one.

```python
def section_{number}(items):
    return [item * {number} for item in items if item]
```

| Name | Value |
|---|---|
| number | {number} |
"""
# Notes the first frame in which the heading has each colour, also across a reload.
_RECORDER = """(function frame() {
    const heading = document.querySelector("h1");
    if (heading) sessionStorage[getComputedStyle(heading).color] ??= Date.now();
    requestAnimationFrame(frame);
})()"""


def _write_site(folder: Path) -> None:
    text = "".join(_SECTION.format(number=number) for number in range(_SECTIONS_PER_PAGE))
    files = {f"docs/page-{number}.md": f"# Page {number}\n{text}" for number in range(1, _PAGES)}
    files["docs/index.md"] = f"# Home\n{text}"
    files["docs/site.scss"] = f'{BOOTSTRAP.source}\n@import "heading";'
    files["docs/_heading.scss"] = ""
    files["mkdocs.yml"] = _CONFIG
    files["pyproject.toml"] = "[tool.pysass]"
    (folder / "docs").mkdir()
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")


def _seconds_to_show(page: Page, folder: Path, number: int) -> float:
    color = f"rgb({number}, 100, 200)"
    page.wait_for_timeout(_PAUSE_MILLISECONDS + 137 * (number % 4))  # out of step with any polling
    start = time.time()
    rule = f"h1 {{ color: {color} !important; }}"
    (folder / "docs" / "_heading.scss").write_text(rule, encoding="utf-8")
    shown = page.wait_for_function(f"sessionStorage['{color}']", polling=200, timeout=120_000)
    return int(shown.json_value()) / 1000 - start


def _measure(python: str, page: Page, folder: Path, saves: int) -> list[float]:
    """The time of each save, the first of which follows the server's start."""
    if subprocess.run([python, "-c", "import material"], capture_output=True).returncode:
        subprocess.check_call([python, "-m", "pip", "install", "--quiet", "mkdocs-material"])
    _write_site(folder)
    page.add_init_script(_RECORDER)
    with running([python, *_SERVE], folder) as (port, _):
        page.goto(f"http://127.0.0.1:{port}/", timeout=120_000)
        return [_seconds_to_show(page, folder, number) for number in range(saves + 1)]


def print_live(builds: list[Compiler], workspace: Path, runs: int) -> None:
    """The ratios are to the last build, which is the baseline if there is one."""
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if chromium is None:
        sys.exit("There is no Chromium on the PATH.")
    project = BOOTSTRAP.fetch(workspace)
    times: dict[str, list[float]] = {}
    saves = runs * _SAVES_PER_RUN
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--no-proxy-server"])
        for build in builds:
            with tempfile.TemporaryDirectory(dir=project) as folder, browser.new_page() as page:
                times[build.name] = _measure(build.python, page, Path(folder), saves)
    unit = statistics.median([*times.values()][-1][1:])
    rows = [["Build", "First save", "Later saves, median", "Slowest of those", "Ratio"]]
    for name, (first, *later) in times.items():
        median = statistics.median(later)
        seconds = [f"{each:.2f}" for each in (first, median, max(later))]
        rows.append([name, *seconds, f"{median / unit:.2f}x"])
    print_table("From a save to the new colour under mkdocs serve, in seconds", rows)
