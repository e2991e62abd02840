"""Gives each local variable a numbered slot in its frame, while a body is being lowered.

Every block is a scope, and its own assignments run in order, so it is nearly always known which
slot a name means and that the slot is set. The rest are "unsure": a variable of a loop's body
before its assignment, one assigned with `!default`, and one that may turn out to be a global.
"""

from __future__ import annotations


class BlockScope:
    """The local variables of one block, while it is being lowered.

    `reaches_globals`: only control rules lie between this block and the top level.
    """

    __slots__ = ("slots", "unsure", "fresh", "parent", "reaches_globals", "repeats", "is_control")

    def __init__(self, parent: BlockScope | None, reaches_globals: bool, repeats: bool) -> None:
        self.slots: dict[str, int] = {}
        self.unsure: set[str] = set()
        # The slots that a run of this block must not inherit from an earlier run.
        self.fresh: list[int] = []
        self.parent = parent
        self.reaches_globals = reaches_globals
        self.repeats = repeats
        self.is_control = False


class ContentBlock:
    """The first use of a name in a content block settles what it means for the rest of it.

    @each $x in 1 { @include m { $x: 2 !global; a: $x } }           // the global, 2
    @each $x in 1 { @include m { a: $x; $x: 2 !global; b: $x } }    // the local, 1, both times
    """

    __slots__ = ("scope", "means_global")

    def __init__(self, scope: BlockScope) -> None:
        self.scope = scope
        self.means_global: dict[str, bool] = {}


class Slots:
    """The slots of one frame, and the stack of blocks that are being lowered into it."""

    def __init__(self, at_top_level: bool) -> None:
        self.count = 0
        self.scope = BlockScope(None, at_top_level, False)
        self.content: ContentBlock | None = None

    def enter(self, is_control: bool, repeats: bool) -> None:
        outer = self.scope
        self.scope = BlockScope(
            outer, is_control and outer.reaches_globals, repeats or outer.repeats
        )
        self.scope.is_control = is_control

    def leave(self) -> list[int]:
        """Ends a block. Returns the slots to unset before each run of it."""
        scope, outer = self.scope, self.scope.parent
        assert outer is not None
        self.scope = outer
        return scope.fresh if scope.repeats else []

    def reserve(self) -> int:
        self.count += 1
        return self.count - 1

    def declare(self, name: str) -> int:
        """A variable of the current block that is set from here on."""
        scope = self.scope
        scope.unsure.discard(name)
        if name not in scope.slots:
            scope.slots[name] = self.reserve()
        return scope.slots[name]

    def declare_unsure(self, name: str) -> int:
        scope = self.scope
        if name not in scope.slots:
            scope.slots[name] = self.reserve()
            scope.unsure.add(name)
            scope.fresh.append(scope.slots[name])
        return scope.slots[name]

    def note_global(self, name: str) -> None:
        """Notes an assignment with `!global`. One under a control rule may not run."""
        content, scope = self.content, self.scope
        if content is not None:
            while not (scope is content.scope or scope.is_control or name in scope.slots):
                assert scope.parent is not None
                scope = scope.parent
            content.means_global.setdefault(name, scope is content.scope)

    def resolve(self, name: str) -> tuple[list[int], int]:
        """The unsure slots that the name may mean, innermost first; then its sure one, or -1."""
        unsure: list[int] = []
        scope: BlockScope | None = self.scope
        content = self.content
        while scope is not None:
            if name in scope.slots:
                if name not in scope.unsure:
                    return unsure, scope.slots[name]
                unsure.append(scope.slots[name])
            if content is not None and scope is content.scope:
                if content.means_global.setdefault(name, False):
                    break
            scope = scope.parent
        return unsure, -1

    def visible(self) -> list[tuple[str, int]]:
        pairs: list[tuple[str, int]] = []
        scope: BlockScope | None = self.scope
        while scope is not None:
            pairs.extend(scope.slots.items())
            scope = scope.parent
        return pairs
