"""The values of the options that name Python: where it is, or the objects themselves.

Each option is a list of *providers*, one from every table that sets it. A provider from a table is
a `Reference`. One from a host's own Python settings is a dict of functions, or a tuple of importers
or steps.
"""

from __future__ import annotations

from collections.abc import Mapping

from pysass_core.project.config.problems import Place


class Reference(list[str]):
    """`[file or module, name, project folder]`, which goes into a cache key like any other list.

    `place` is the key that gave it, for messages.
    """

    def __init__(self, where: str, name: str, place: Place) -> None:
        super().__init__([where, name, str(place.resolve("."))])
        self.place = place


def check_provider(keyword: str, value: object, place: Place) -> object:
    """Raises `ValueError`. No code is run, and the file need not exist yet."""
    if not isinstance(value, str):
        objects = as_objects(keyword, value)
        if objects is not None:
            return objects
    where, _, name = value.rpartition(":") if isinstance(value, str) else ("", "", "")
    is_file = where.endswith(".py") and where.isprintable()
    if not (name.isidentifier() and (is_file or all(map(str.isidentifier, where.split("."))))):
        name = "STEPS" if keyword == "postprocess" else keyword.upper()
        raise ValueError(
            f'This must name a Python object, as in "tools/sass.py:{name}" or '
            f'"package.module:{name}".'
        )
    return Reference(str(place.resolve(where)) if is_file else where, name, place)


def as_objects(keyword: str, value: object) -> dict[str, object] | tuple[object, ...] | None:
    """Functions as a dict, or importers or steps as a tuple. None if it is no such thing."""
    if keyword == "functions":
        is_sound = isinstance(value, Mapping) and all(map(callable, value.values()))
        return dict(value) if is_sound and isinstance(value, Mapping) else None
    items = tuple(value) if isinstance(value, list | tuple) else (value,)
    return (
        items if all(map(callable if keyword == "postprocess" else _is_importer, items)) else None
    )


def _is_importer(item: object) -> bool:
    return not isinstance(item, type) and callable(getattr(item, "resolve", None))
