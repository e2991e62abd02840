"""What earlier attempts at a conversion have shown: the imports that must stay, and why."""

from __future__ import annotations

from dataclasses import dataclass, field

from pysass_core.project.converting.graph import Visit


@dataclass(frozen=True)
class Tangle:
    """Files that cannot be separate modules. `reason` says why, and what to change by hand."""

    visits: list[Visit]
    reason: str


class Tangled(Exception):
    """Ends an attempt."""

    def __init__(self, *tangles: Tangle) -> None:
        self.tangles = tangles


@dataclass
class Choices:
    """What failed attempts have ruled out. Files are given by their real paths."""

    # The files whose imports stay, each with the reason.
    staying: dict[str, str] = field(default_factory=dict)
    # Files that must write their CSS into one module, because they extend one another.
    groups: set[frozenset[str]] = field(default_factory=set)
    # Files for which `meta.load-css()` gives other CSS than `@import` did.
    not_loadable: set[str] = field(default_factory=set)
    # Files that must themselves repeat the `@extend` rules of earlier files.
    repeating: set[str] = field(default_factory=set)
    # The targets whose repeated `@extend` must not reach the earlier files a second time.
    stand_ins: set[str] = field(default_factory=set)
    # Files that have been given a second chance, by moving their import out of a framework's.
    moved: set[str] = field(default_factory=set)
    # Whether a CSS `@import` has come out in another place.
    moves_css_imports: bool = False

    def size(self) -> int:
        return sum(
            map(len, [self.staying, self.groups, self.not_loadable, self.repeating, self.stand_ins])
        )

    def keep_together(self, tangles: tuple[Tangle, ...]) -> bool:
        """Lets the files of each tangle stay imported, and those between them too.

        If they all stay already, the tangle is larger than it seemed, and takes in the files around
        it. False if there are none left.
        """
        count = len(self.staying)
        for tangle in tangles:  # a file's own reason is the best one
            if not all(tangle.visits[0].contains(each) for each in tangle.visits[1:]):
                self._stay(tangle.visits[0], tangle.reason)
        for tangle in tangles:
            ancestor = common_ancestor(tangle.visits)
            span = span_of(tangle.visits) or [ancestor]
            for visit in tangle.visits:
                if any(child.contains(visit) for child in span):
                    self._stay(visit, tangle.reason)
            for child in span:
                self._stay_with_imports(child, tangle.reason)
        ancestor = common_ancestor(tangles[0].visits)
        for visit in ancestor.lineage() + ancestor.entry.visits:
            if len(self.staying) == count:
                self._stay_with_imports(visit, tangles[0].reason)
        return len(self.staying) > count

    def _stay_with_imports(self, top: Visit, reason: str) -> None:
        for visit in top.subtree():
            if not visit.is_idle or visit is top:
                self._stay(visit, f"It is among files that must stay in one module. {reason}")

    def _stay(self, visit: Visit, reason: str) -> None:
        if visit.site is not None and not visit.file.is_new:
            self.staying.setdefault(visit.file.real, reason)


def common_ancestor(visits: list[Visit]) -> Visit:
    lineage = visits[0].lineage()
    return next((v for v in lineage if all(v.contains(each) for each in visits)), lineage[-1])


def span_of(visits: list[Visit]) -> list[Visit]:
    """The children of the visits' common ancestor, from the first that holds one to the last.

    If the ancestor is itself among the visits, they start with its first child.
    """
    ancestor = common_ancestor(visits)
    inner = [visit for visit in visits if visit is not ancestor]
    if not inner:
        return []
    start = ancestor.start if ancestor in visits else min(visit.start for visit in inner)
    end = max(visit.end for visit in inner)
    return [child for child in ancestor.children if child.end >= start and child.start <= end]
