"""The real projects that are timed, and fetching them from npm or PyPI."""

import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

_STYLES = (".scss", ".sass", ".css")
_MATERIAL = """\
@use "@angular/material" as mat;
$light: mat.define-theme((color: (theme-type: light, primary: mat.$green-palette)));
$dark: mat.define-theme((color: (theme-type: dark, primary: mat.$orange-palette)));
html { @include mat.all-component-themes($light); }
.dark { @include mat.all-component-colors($dark); }
"""


@dataclass(frozen=True)
class Project:
    name: str
    packages: str  # with spaces between them: `name@version` for npm, `name==version` for PyPI
    source: str  # the entry stylesheet
    load_path: str = "node_modules"

    def fetch(self, workspace: Path) -> Path:
        """The folder that holds `entry.scss` and the packages."""
        folder = workspace / "projects" / self.name
        for package in self.packages.split():
            if "==" in package:
                _unpack_wheel(package, folder / "node_modules")
            else:
                unpack(package, folder / "node_modules" / package.rpartition("@")[0], *_STYLES)
        (folder / "entry.scss").write_text(self.source, encoding="utf-8")
        return folder


BOOTSTRAP = Project("Bootstrap", "bootstrap@5.3.9", '@import "bootstrap/scss/bootstrap";')
USWDS = Project(
    "USWDS", "@uswds/uswds@3.14.0", '@use "uswds";', "node_modules/@uswds/uswds/packages"
)
_SMALL = [
    Project("Milligram", "milligram@1.4.1", '@import "milligram/src/milligram";'),
    Project("Spectre", "spectre.css@0.5.9", '@import "spectre.css/src/spectre";'),
    Project("reveal.js", "reveal.js@6.0.2", '@use "reveal.js/css/reveal";'),
    Project("Pico", "@picocss/pico@2.1.1", '@use "@picocss/pico/scss/pico";'),
    Project(
        "Font Awesome",
        "@fortawesome/fontawesome-free@7.3.1",
        '@use "@fortawesome/fontawesome-free/scss/fontawesome";',
    ),
]
_ORDINARY = [
    BOOTSTRAP,
    Project("Bootstrap 4", "bootstrap@4.6.2", '@import "bootstrap/scss/bootstrap";'),
    Project("Bulma 0.9", "bulma@0.9.4", '@import "bulma/bulma";'),
    Project("GOV.UK", "govuk-frontend@6.6.0", '@use "govuk-frontend/dist/govuk";'),
    Project("RAFCON", "rafcon==2.5.2", '@import "rafcon/share/themes/RAFCON/sass/gtk";'),
    Project("Primer", "@primer/css@22.3.2 @primer/primitives@11.10.0", '@import "@primer/css";'),
    Project("Element Plus", "element-plus@2.14.9", '@use "element-plus/theme-chalk/src";'),
]
_HEAVY = [
    Project("Bulma", "bulma@1.0.4", '@use "bulma/bulma";'),
    Project(
        "Foundation", "foundation-sites@6.9.0", '@import "foundation-sites/assets/foundation";'
    ),
    Project("Material", "@angular/material@22.3.0 @angular/cdk@22.3.0", _MATERIAL),
    Project(
        "Carbon",
        "@carbon/styles@1.116.0 @carbon/colors@11.59.0 @carbon/feature-flags@1.10.0 "
        "@carbon/grid@11.63.0 @carbon/layout@11.60.0 @carbon/motion@11.53.0 "
        "@carbon/themes@11.82.0 @carbon/type@11.68.0",
        '@use "@carbon/styles";',
    ),
    USWDS,
]
# These `@import` their settings from every partial. They have a table of their own.
REPEATING = [
    Project(
        "Vanilla",
        "vanilla-framework@4.20.0",
        '@import "vanilla-framework/scss/vanilla"; @include vanilla;',
    ),
    Project("Element UI", "element-ui@2.15.14", '@import "element-ui/packages/theme-chalk/src";'),
    Project("GOV.UK 4", "govuk-frontend@4.8.0", '@import "govuk-frontend/govuk/all";'),
    Project(
        "Carbon 10",
        "carbon-components@10.58.15",
        '@import "carbon-components/scss/globals/scss/styles";',
    ),
]
PROJECTS = [*_SMALL, *_ORDINARY, *_HEAVY]
ONE_OF_EACH_SIZE = [_SMALL[0], _ORDINARY[0], _HEAVY[0]]


def npm(*arguments: str, folder: Path) -> str:
    command = [shutil.which("npm") or "npm", "--silent", *arguments]
    return subprocess.check_output(command, cwd=folder, text=True)


def _unpack_wheel(requirement: str, folder: Path) -> None:
    if not (folder / requirement.partition("==")[0]).exists():
        with tempfile.TemporaryDirectory() as work:
            pip = [sys.executable, "-m", "pip", "download", "-qq", "--only-binary=:all:"]
            subprocess.check_call(
                [*pip, "--no-deps", "--python-version=3.12", "-d", work, requirement]
            )
            with zipfile.ZipFile(next(Path(work).glob("*.whl"))) as wheel:
                wheel.extractall(folder, [n for n in wheel.namelist() if n.endswith(_STYLES)])


def unpack(package: str, folder: Path, *endings: str) -> None:
    """Puts a package's files in the folder, unless they are there: all, or those with an ending."""
    stamp = folder / ".fetched"
    if stamp.exists() and stamp.read_text(encoding="utf-8") == package:
        return
    with tempfile.TemporaryDirectory() as work:
        archive = Path(work, npm("pack", package, folder=Path(work)).split()[-1])
        with tarfile.open(archive) as tar:
            for member in tar:
                parts = PurePosixPath(member.name).parts[1:]
                content = tar.extractfile(member) if member.isfile() else None
                if content and ".." not in parts and member.name.endswith(endings or ""):
                    path = folder.joinpath(*parts)
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(content.read())
                    path.chmod(member.mode | 0o600)
    stamp.write_text(package, encoding="utf-8")
