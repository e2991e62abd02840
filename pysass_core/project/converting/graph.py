"""What the entries load, and what each name in them means. `walk.py` fills this in."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from pysass_core.project.converting.files import File, Import, Part, looks_like_css
from pysass_core.project.converting.mentions import Mention
from pysass_core.project.converting.tracing import Trace


class Visit:
    """One loading of a file by an entry: by the import `site`, or else as a module already.

    `module` is the visit whose file it will be part of: itself, unless its import stays. It
    `is_idle` if it loads a file again and writes no CSS, which a module can skip. `start` and
    `end` order it in time among the entry's visits.
    """

    def __init__(
        self, entry: EntryVisits, file: File, parent: Visit | None, site: Import | None
    ) -> None:
        self.entry = entry
        self.file = file
        self.parent = parent
        self.site = site
        self.module = self
        self.children: list[Visit] = []
        self.is_converted = False
        self.is_idle = False
        self.start = self.end = 0

    def lineage(self) -> list[Visit]:
        """This visit, then the one that loaded it, and so on up to the entry."""
        return [self] if self.parent is None else [self, *self.parent.lineage()]

    def subtree(self) -> Iterator[Visit]:
        yield self
        for child in self.children:
            yield from child.subtree()

    def contains(self, other: Visit) -> bool:
        return self.start <= other.start and other.end <= self.end

    def is_repeat(self) -> bool:
        return self.entry.first[self.file] is not self


@dataclass(eq=False)
class EntryVisits:
    """The visits of one entry, in order, and the `first` that each file had."""

    trace: Trace
    visits: list[Visit] = field(default_factory=list)
    first: dict[File, Visit] = field(default_factory=dict)


@dataclass(eq=False)
class ModuleMember:
    """A variable, function or mixin of the module `file`.

    Variables of one name in several files are `joined` if they must stay one variable. It
    `is_shared` if a later file that sets it always means this one.
    """

    file: File
    key: str
    is_shared: bool = False
    is_configurable: bool = False
    joined: ModuleMember | None = None

    def group(self) -> ModuleMember:
        """The member that stands for all those that are joined with this one."""
        return self if self.joined is None else self.joined.group()

    def join(self, other: ModuleMember) -> None:
        if other.group() is not self.group():
            other.group().joined = self.group()


@dataclass(eq=False)
class Binding:
    """What a mention means in one entry. `visit` is that of the mention's own file."""

    mention: Mention
    visit: Visit
    member: ModuleMember


@dataclass(eq=False)
class Setting:
    """A variable with a value by the time that `target` declares it with `!default`.

    It becomes `with (...)` on the import `site`, and passes `through` the imports below that.
    `value` is the variable that it is given.
    """

    site: Import
    through: list[Import]
    value: Binding
    target: ModuleMember


class Graph:
    """The entries' visits and bindings, if all own imports go but those of the `staying` files.

    `shared` is the real path of the file whose variables other files set, or "".
    """

    def __init__(self, traces: list[Trace], staying: Container[str], shared: str) -> None:
        self.staying = staying
        self.shared = shared
        self.entries = [EntryVisits(trace) for trace in traces]
        self.members: dict[File, dict[str, ModuleMember]] = {}
        self.bindings: dict[Mention, list[Binding]] = {}
        self.settings: list[Setting] = []
        # The visits that each import makes, and those of the imports that will go.
        self.visits_by: dict[Import, list[Visit]] = {}
        self.converted: dict[Import, list[Visit]] = {}
        # The public names of each file that is used as a module already.
        self.interfaces: dict[Visit, set[str]] = {}
        # The imports that give it those names, or by which the option `variables` takes effect.
        self.passing: set[Import] = set()
        # The nested imports that use a local name of the block around them.
        self.captures: list[tuple[Visit, str]] = []
        # Calls that reach different definitions at different times.
        self.redefined: list[tuple[Binding, ModuleMember]] = []
        # Names in code that never ran, which several files declare.
        self.ambiguous: dict[Mention, File] = {}
        # The top-level statements that call each function and mixin, directly or not.
        self.callers: dict[ModuleMember, list[tuple[Visit, Part]]] = {}
        # The variables that each top-level statement may set, itself or by a call.
        self.written: dict[Part, set[ModuleMember]] = {}
        # In an imported file, a `@use` writes the CSS of its module even if that has been written,
        # and the comments above it are lost. These are the rules and comments concerned.
        self.rewriting_uses: dict[Part, File] = {}
        self.lost_comments: dict[Part, File] = {}
        self.files_with_css: set[File] = set()
        self._parts_with_css = {
            part
            for trace in traces
            for _, part, output in trace.outputs
            if output.nodes or output.extensions
        }

    def has_css(self, part: Part) -> bool:
        return part in self._parts_with_css or looks_like_css(part.node)

    def member(self, file: File, key: str) -> ModuleMember:
        members = self.members.setdefault(file, {})
        if key not in members:
            members[key] = ModuleMember(file, key, is_shared=file.real == self.shared)
        return members[key]

    def has_member(self, key: str) -> bool:
        return any(key in members for members in self.members.values())

    def files(self) -> list[File]:
        return list({file: None for entry in self.entries for file in entry.first})

    def visits_of(self, file: File) -> list[Visit]:
        """The first visit by each entry that loads the file."""
        return [entry.first[file] for entry in self.entries if file in entry.first]

    def is_module(self, file: File) -> bool:
        """Whether a file is to be a module in every entry that loads it."""
        return all(visit is visit.module for visit in self.visits_of(file))

    def target(self, site: Import) -> File:
        return self.visits_by[site][0].file
