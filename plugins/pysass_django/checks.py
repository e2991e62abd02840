"""System checks: a mistake in the options, the finder's place, and CSS that hides ours."""

from __future__ import annotations

from itertools import takewhile

from django.contrib.staticfiles import finders
from django.core import checks

from pysass_core.plugin import ProjectError, shown_path
from pysass_django.site import STOCK_FINDERS, Site, is_installed, static_roots


def check_finder(finder: finders.BaseFinder) -> list[checks.CheckMessage]:
    messages: list[checks.CheckMessage] = []
    earlier = list(takewhile(lambda other: other is not finder, finders.get_finders()))
    if any(isinstance(other, STOCK_FINDERS) for other in earlier):
        messages.append(
            checks.Warning(
                "pysass_django.SassFinder comes after Django's own finders, so collectstatic "
                "publishes Sass sources, and leftover CSS hides the compiled.",
                hint="Put it first in STATICFILES_FINDERS.",
                id="pysass.W001",
            )
        )
    problems: list[str] = []
    try:
        site = Site(static_roots())
        site.project.targets(problems=problems)
        found = site.found(problems)
    except ProjectError as error:
        problems, found = error.problems, []
    messages += [checks.Error(problem, id="pysass.E001") for problem in problems]
    for entry, root in found:
        if is_installed(root.folder):
            continue
        hiders = [other.find(entry.output) for other in earlier]
        hider = next(filter(None, [*hiders, site.css_in_place_of(entry, root)]), None)
        if hider is not None:
            messages.append(
                checks.Warning(
                    f"{shown_path(hider)} hides the CSS compiled from {shown_path(entry.source)}.",
                    hint="Delete it if it is left over. If it is meant, exclude the Sass file.",
                    id="pysass.W002",
                )
            )
    return messages
