"""`mkdocs serve`: a save of Sass changes the CSS in the built site and the open pages, and no more.

MkDocs rebuilds everything for any file that it watches, so we keep the events of Sass files from
it, and follow them on a thread of our own. When a change does need a rebuild, as a new entry does,
that thread writes to the trigger: a file of ours that MkDocs watches.
"""

from __future__ import annotations

import logging
import os
import re
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from mkdocs.livereload import LiveReloadServer
from pysass_web.live import PREFIX, LiveStyles, Served
from pysass_web.responses import uncached
from pysass_web.wsgi import Environ, LivePage, StartResponse, decoded, send

from pysass_core.plugin import Outcome, Watcher, write_file
from pysass_mkdocs.folders import SASS_SUFFIXES
from pysass_mkdocs.stylesheets import Messages, Stylesheets

# Every page links it, so that an error shows on those too that link no broken stylesheet.
_ERROR_SHEET = PREFIX + "errors.css"
# A Sass file, or the backup, swap or temporary file that an editor makes for one.
_SASS_NAME = re.compile(r"\.s[ac]ss(~|#|___jb_\w+|\.(sw[a-p]x?|bak|crswap|kate-swp|tmp.*|\d+))?$")
# Searching the site's folders costs far more than a look at the loaded files.
_SECONDS_BETWEEN_SEARCHES = 0.3
_LONGEST_COMPILATION_SECONDS = 30


class BuiltSite:
    """A build that has ended, and where its CSS lies."""

    def __init__(self, sheets: Stylesheets, has_failed: bool) -> None:
        self.sheets = sheets
        # True once new CSS alone cannot bring the site up to date.
        self.is_outdated = has_failed
        self.folder = Path(sheets.site.site_dir)
        # By output, the path that the pages link, unless another plugin has changed the CSS.
        self.paths: dict[str, str] = {}
        for output in [] if has_failed else sheets.made:
            path, css = sheets.css_of(output)
            minified = path.removesuffix(".css") + ".min.css"
            with suppress(OSError):
                if not (self.folder / path).exists() and (self.folder / minified).exists():
                    self.paths[output] = minified  # by mkdocs-minify-plugin
                elif (self.folder / path).read_bytes() == css:
                    self.paths[output] = path

    def has_edits(self) -> bool:
        return any(outcome.changed_inputs() for outcome in self.sheets.outcomes)

    def inputs(self) -> set[Path]:
        sheets = self.sheets
        loaded = [path for outcome in sheets.outcomes for path in outcome.inputs()]
        return {*loaded, *sheets.config_files.paths, *sheets.folders.all, *sheets.copies.values()}

    def update(self, outcomes: list[Outcome]) -> bool:
        """Writes the new CSS into the site. False if that takes a rebuild."""
        sheets, messages = self.sheets, Messages()
        before = {output: sheets.files_of(output) for output in sheets.made}
        sheets.accept(outcomes)
        after = {output: sheets.files_of(output) for output in sheets.made}
        changed = [output for output in after if after[output] != before.get(output)]
        if self.is_outdated or not self.paths.keys() >= set(changed):
            return False
        for output in changed:
            _, css = sheets.css_of(output)
            for path, data in {**after[output], self.paths[output]: css}.items():
                write_file(self.folder / path, data)
        sheets.log([outcome for outcome in outcomes if not outcome.cached], messages)
        sheets.log_errors(messages)
        return True


class LiveServer:
    """Our part of a running `mkdocs serve`.

    Three kinds of thread meet here. MkDocs's own reports each build. Ours, in `_follow`, compiles
    saves between builds. Those of requests, in `_answer`, wait until both are done.
    """

    def __init__(self, server: LiveReloadServer, trigger: Path, built: BuiltSite) -> None:
        self._mount_path = server.mount_path
        self._trigger = trigger
        self._built = built
        self._is_building = False
        self._is_stopped = False
        # Held while the site's CSS is written, and notified when it is up to date.
        self._changed = threading.Condition()
        self._next_search = 0.0
        self._needs_rebuild = False
        self._live = LiveStyles(self._find, [])
        self._app: Any = server.get_app()
        server.set_app(self._answer)
        trigger.touch()
        server.watch(str(trigger))
        self._withhold_sass_events(server.observer.event_queue)
        threading.Thread(target=self._follow, name="pysass-watcher", daemon=True).start()

    def build_started(self) -> None:
        with self._changed:
            self._is_building = True

    def build_ended(self, built: BuiltSite) -> None:
        with self._changed:
            self._built, self._is_building = built, False
            self._live = LiveStyles(self._find, [])  # the old one follows the old build's files
            self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self._is_stopped = self._is_building = True

    def _withhold_sass_events(self, queue: Any) -> None:
        """All of watchdog's watches share this queue, those that plugins add later too."""
        put = queue.put

        def put_unless_sass(item: Any, *args: Any, **kwargs: Any) -> None:
            event = item[0] if isinstance(item, tuple) else None
            paths = [event.src_path, getattr(event, "dest_path", "")] if event else []
            if not paths or not all(self._is_ours(os.fsdecode(path)) for path in paths if path):
                put(item, *args, **kwargs)

        queue.put = put_unless_sass

    def _is_ours(self, name: str) -> bool:
        """True for Sass that our thread follows, and for the cache that compiling it changes."""
        path, built = Path(name), self._built
        cache = built.sheets.project and built.sheets.project.option("cache-dir")
        if isinstance(cache, Path) and path.is_relative_to(cache):
            return True
        if not _SASS_NAME.search(path.name):
            return False
        inputs, added = built.inputs(), built.sheets.added
        if path.suffix in SASS_SUFFIXES and path not in inputs and added and added.files:
            return False  # a plugin may make its Sass from this file
        is_in_site = any(map(path.is_relative_to, built.sheets.folders.all))
        return is_in_site or path in inputs or path.parent in inputs

    def _follow(self) -> None:
        while not self._is_stopped:
            try:
                self._follow_build(self._built)
            except Exception:  # a rebuild will report it, and this thread must go on
                logging.getLogger("mkdocs.plugins.pysass").debug("Watching failed", exc_info=True)
                self._request_rebuild()
                time.sleep(2)

    def _follow_build(self, built: BuiltSite) -> None:
        """Compiles each save into a built site, until the next build replaces it."""

        def is_over() -> bool:
            return self._is_stopped or built is not self._built

        def is_stale() -> bool:
            if is_over() or self._is_building:
                return is_over()
            if built.has_edits():
                return True
            if time.monotonic() >= self._next_search:
                self._search(built)
            return self._needs_rebuild

        watcher = Watcher(is_stale, built.inputs)
        while not is_over():
            if not watcher.wait(_SECONDS_BETWEEN_SEARCHES) or is_over():
                continue
            outcomes = watcher.settled(built.sheets.compile)
            if any(outcome.error for outcome in outcomes):  # its entry may have been deleted
                self._search(built)
            with self._changed:
                if self._is_building or is_over():
                    continue
                if self._needs_rebuild:
                    built.is_outdated, self._needs_rebuild = True, False
                if not built.update(outcomes):
                    self._request_rebuild()
                self._changed.notify_all()

    def _search(self, built: BuiltSite) -> None:
        """Looks for entries that came or went, and for other changes that take a rebuild."""
        self._needs_rebuild |= built.sheets.needs_rebuild()
        self._next_search = time.monotonic() + _SECONDS_BETWEEN_SEARCHES

    def _request_rebuild(self) -> None:
        # The file grows, so that the change shows even where its time is kept coarsely.
        with suppress(OSError), self._trigger.open("ab") as file:
            file.write(b".")

    def _find(self, url: str) -> Served | None:
        """The CSS at a URL, once any save has been compiled."""
        path = url.removeprefix(self._mount_path)
        if url != _ERROR_SHEET and path not in self._built.paths.values():
            return None
        with self._changed:
            self._changed.wait_for(
                lambda: not (self._is_building or self._built.has_edits()),
                _LONGEST_COMPILATION_SECONDS,
            )
            sheets = self._built.sheets
            if url == _ERROR_SHEET:
                return Served(sheets.banner(), sheets.outcomes)
            for output, linked in self._built.paths.items():
                if linked == path:
                    _, css = sheets.css_of(output)
                    return Served(css, sheets.outcomes)
        return None

    def _answer(self, environ: Environ, start_response: StartResponse) -> Iterable[bytes]:
        """The WSGI application, around MkDocs's own."""
        url = decoded(environ, "PATH_INFO")
        # MkDocs's server has a daemon thread for each request, so the script may wait in it.
        answer = self._live.answer(url, environ.get("QUERY_STRING", ""), may_wait=True)
        if answer is None and (served := self._find(url)):
            answer = uncached("text/css; charset=utf-8", served.data)
        if answer is not None:
            return send(answer, start_response)
        link = f'<link rel="stylesheet" href="{_ERROR_SHEET}">'
        return LivePage(self._live, environ, start_response, "", link).run(self._app)
