"""The folders of a site that hold Sass: docs_dir, custom_dir, and a theme that asks for it."""

from __future__ import annotations

import os
from pathlib import Path, PurePosixPath

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File

from pysass_core.plugin import Place, shown_path
from pysass_mkdocs.yaml_lines import line_in, place_in

SASS_SUFFIXES = (".scss", ".sass")
_THEME_FILE = "mkdocs_theme.yml"


class Folders:
    """The folders of a site. `all` has them by precedence: its `own`, then `themes`, child first.

    `docs_dir` is the one that mkdocs.yml names. A plugin may have swapped it for a copy since, in
    which loads that leave the folder would fail, and `exclude` would match nothing.

    Paths are made absolute, since MkDocs leaves some of them relative under `-f`.
    """

    def __init__(self, site: MkDocsConfig, docs_dir: str) -> None:
        # With `-f -` there is no file, and paths start from the working folder.
        self.config_file = _absolute(site.config_file_path or "mkdocs.yml")
        self._site = site
        self.docs = _absolute(docs_dir)
        custom = [_absolute(site.theme.custom_dir)] if site.theme.custom_dir else []
        self.own = [self.docs, *custom]
        self._declared: object = site.theme.get("pysass")
        # Other plugins add folders of templates too; a theme's is the one with a configuration.
        self.themes = [
            folder
            for folder in map(_absolute, site.theme.dirs if self._declared else [])
            if folder not in self.own and (folder / _THEME_FILE).is_file()
        ]
        self.all = self.own + self.themes

    def origin(self, file: File | None) -> Path | None:
        """Which of these folders a file of the site comes from, if any."""
        folder = _absolute(file.src_dir) if file is not None and file.src_dir else None
        if folder == _absolute(self._site.docs_dir):
            return self.docs
        return folder if folder in self.all else None

    def precedence(self, file: File | None) -> int:
        """The index in `all` at which a file counts. One that a plugin made is as in docs_dir."""
        if file is not None and file.generated_by:
            return 0
        folder = self.origin(file)
        return len(self.all) if folder is None else self.all.index(folder)

    def has_original(self, file: File) -> bool:
        """True if a file of the site is as it lies in one of these folders, or in any theme's."""
        if not (file.src_dir and file.abs_src_path):
            return False
        folder, path = _absolute(file.src_dir), _absolute(file.abs_src_path)
        if folder == self.docs or folder in map(_absolute, self._site.theme.dirs):
            return path == folder / file.src_uri
        try:
            is_copy = self.origin(file) == self.docs
            return is_copy and path.read_bytes() == (self.docs / file.src_uri).read_bytes()
        except OSError:
            return False

    def theme_entries(self, problems: list[str]) -> list[tuple[Path, Path]]:
        """The folder and the path in it of each entry that the theme names under `pysass:`."""
        names = self._declared or []
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            fault = "This must be a list of the theme's Sass entries, such as [css/theme.scss]."
            problems.append(self._declaration().problem(fault))
            return []
        entries: list[tuple[Path, Path]] = []
        for name in names:
            path = Path(os.path.normpath(PurePosixPath(name)))
            folder = next((each for each in self.all[1:] if (each / path).is_file()), None)
            if path.anchor or ".." in path.parts or path.suffix not in SASS_SUFFIXES:
                fault = "An entry must be a .scss or .sass file inside the theme."
            elif folder is None:
                fault = f"There is no such file in {' or '.join(map(shown_path, self.all[1:]))}."
            else:
                entries.append((folder, path))
                continue
            problems.append(self._declaration().child(name).problem(fault))
        return entries

    def _declaration(self) -> Place:
        """The `pysass:` key that counts: a site's beats a theme's, which beats its parent's."""
        in_site = place_in(self.config_file, "theme", "pysass")
        in_themes = [place_in(folder / _THEME_FILE, "pysass") for folder in self.themes]
        return next((at for at in (in_site, *in_themes) if line_in(at.file, at.keys)), in_site)


def _absolute(path: str) -> Path:
    return Path(os.path.abspath(path))
