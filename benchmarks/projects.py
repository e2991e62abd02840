"""The real projects that are timed, and fetching them from npm."""

import shutil
import subprocess
import tarfile
import tempfile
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
    packages: str  # for npm, with spaces between them
    source: str  # the entry stylesheet
    load_path: str = "node_modules"

    def fetch(self, workspace: Path) -> Path:
        """The folder that holds `entry.scss` and the packages."""
        folder = workspace / "projects" / self.name
        for package in self.packages.split():
            unpack(package, folder / "node_modules" / package.rpartition("@")[0], *_STYLES)
        (folder / "entry.scss").write_text(self.source, encoding="utf-8")
        return folder


BOOTSTRAP = Project("Bootstrap", "bootstrap@5.3.9", '@import "bootstrap/scss/bootstrap";')
USWDS = Project(
    "USWDS", "@uswds/uswds@3.14.0", '@use "uswds";', "node_modules/@uswds/uswds/packages"
)
PROJECTS = [
    BOOTSTRAP,
    Project("Bulma", "bulma@1.0.4", '@use "bulma/bulma";'),
    Project(
        "Foundation", "foundation-sites@6.9.0", '@import "foundation-sites/assets/foundation";'
    ),
    Project("Primer", "@primer/css@22.3.2 @primer/primitives@11.10.0", '@import "@primer/css";'),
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


def npm(*arguments: str, folder: Path) -> str:
    command = [shutil.which("npm") or "npm", "--silent", *arguments]
    return subprocess.check_output(command, cwd=folder, text=True)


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
