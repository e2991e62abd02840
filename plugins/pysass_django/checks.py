"""System checks: mistakes in the options, and other finders or files that compete with ours."""

from __future__ import annotations

from itertools import takewhile

from django.contrib.staticfiles import finders
from django.core import checks

from pysass_core.plugin import Entry, ProjectError, is_installed, shown_path
from pysass_django import other_compilers
from pysass_django.site import STOCK_FINDERS, Root, StaticSite, static_roots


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
        site = StaticSite(static_roots())
        site.project.targets(problems=problems)
        site.copies(problems)
        found = site.found(problems)
    except ProjectError as error:
        problems, found = error.problems, []
    messages += [checks.Error(problem, id="pysass.E001") for problem in dict.fromkeys(problems)]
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
    return messages + _check_sass_processor(found)


def _check_sass_processor(found: list[tuple[Entry, Root]]) -> list[checks.CheckMessage]:
    """Sass that no template names could be asked for by either of us."""
    if not other_compilers.has_sass_processor():
        return []
    unclear = [entry for entry, _ in found if not other_compilers.is_linked_as_css(entry.output)]
    if not unclear:
        return []
    others = f" The same holds for {len(unclear) - 1} more files." if len(unclear) > 1 else ""
    return [
        checks.Warning(
            f"pysass compiles {shown_path(unclear[0].source)}, and no template says whether it is "
            f"meant for django-sass-processor, whose CSS would be hidden by ours.{others}",
            hint="List the Sass that django-sass-processor compiles under exclude in PYSASS. Name "
            "the Sass that pysass compiles under targets.",
            id="pysass.W003",
        )
    ]
