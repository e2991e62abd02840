"""Which members a module shows to others.

Each module has one flat table of them, so a long chain of `@forward`s costs nothing to look
through.
"""

from __future__ import annotations

from pysass_core.evaluate.scope import (
    FUNCTION,
    MIXIN,
    VARIABLE,
    Cell,
    Environment,
    Module,
    Uses,
    clash,
    describe_key,
)
from pysass_core.source.errors import ScriptError
from pysass_core.syntax.tree.statements import ForwardRule
from pysass_core.values.references import Member


def forward(uses: Uses, rule: ForwardRule, module: Module) -> None:
    members, forwarded = _visible_members(rule, module), uses.forwarded
    if not forwarded.keys().isdisjoint(members.keys()):
        for key, member in members.items():
            earlier = forwarded.get(key, member)
            if earlier is not member and clash(earlier, member):
                raise ScriptError(
                    f"The {describe_key(key)} is forwarded from two modules. "
                    "Hide it from one, or give one a prefix."
                )
    forwarded.update(members)
    uses.forwards.append((rule, module))


def _visible_members(rule: ForwardRule, module: Module) -> dict[str, Member]:
    members, prefix = module.members, rule.prefix
    if prefix:
        members = {key[0] + prefix + key[1:]: member for key, member in members.items()}
    if not rule.names:
        return members
    listed: list[str] = []
    for name in rule.names:
        listed += [name] if name[0] == VARIABLE else [FUNCTION + name, MIXIN + name]
    if rule.shows:  # in the order of the rule, as `meta.module-variables()` lets one see
        return {key: members[key] for key in listed if key in members}
    hidden = set(listed)
    return {key: member for key, member in members.items() if key not in hidden}


def publish(module: Module) -> None:
    """Fills in the members of a module that has run."""
    forwarded = module.uses.forwarded
    own = {key: member for key, member in module.scope.members.items() if key[1] != "-"}
    if not own or not forwarded:
        module.members = own or forwarded
        return
    for key, member in own.items():
        hidden = forwarded.get(key)
        if isinstance(member, Cell) and isinstance(hidden, Cell):
            member.hides = hidden
    module.members = forwarded | own


def use_starred(environment: Environment, module: Module) -> None:
    for key in environment.module.scope.members:
        if key[0] == VARIABLE and key in module.members:
            raise ScriptError(
                f"{key} is defined both here and in the module that is used `as *`. Give the "
                "module a namespace, and pass it the value with `with (...)`."
            )
    environment.uses.add_starred(module)


def import_forwarded(environment: Environment, forwarded: dict[str, Member]) -> None:
    """Brings what an `@import`ed file forwards into the importing scope, over what it had."""
    scope, uses = environment.scope, environment.uses
    for key in scope.members.keys() & forwarded.keys():
        del scope.members[key]
    for key in scope.dependents.keys() & forwarded.keys():
        scope.changed(key)
    scope.imported.update(forwarded)
    uses.claimed.difference_update(forwarded)
    if scope.parent is None:
        for key in uses.forwarded.keys() & forwarded.keys():
            del uses.forwarded[key]  # so that it moves to the end
        uses.forwarded.update(forwarded)
