"""Writes an `@extend` a second time, for the later files that it no longer reaches.

A repeated `@extend` also reaches the earlier files again, which can change the order of their
selectors. Then the later files write the target as a placeholder, and only that is extended:

    .wide { @extend %any-container !optional; }
    .container { @extend %any-container !optional; }
    nav %any-container { padding: 0; }          // was: nav .container

The repeat is always `!optional`. If it were not, and its module used the target's file directly,
Dart Sass would refuse the first `@extend` for lack of a target.
"""

from __future__ import annotations

import os
import re

from pysass_core.project.converting.drafts import Change
from pysass_core.project.converting.files import File, as_identifier
from pysass_core.project.converting.naming import CodeStyle
from pysass_core.project.converting.plan import ModulePlan
from pysass_core.project.fixing.edits import Edit
from pysass_core.project.locations import package_folder
from pysass_core.syntax.tree import statements as s


def repeated_extensions(file: File, plan: ModulePlan, style: CodeStyle, change: Change) -> str:
    """The rules that a file must get, or ""."""
    repeats, blocks = plan.placement.repeats.get(file, {}), []
    replaced = {target for each in plan.placement.stand_ins.values() for target in each}
    for origin in dict.fromkeys(repeats.values()):
        extensions = [each for each in repeats if repeats[each] is origin]
        rules: dict[tuple[str, str], None] = {}
        for each in extensions:
            if each.target in replaced:
                rules[each.target, _stand_in(each.target)] = None
                rules[each.selector, _stand_in(each.target)] = None
            else:
                rules[each.selector, each.target] = None
        package = package_folder(origin.real)
        name = package.name if package else os.path.basename(origin.path)
        form = (
            f"{{}}\n{style.indent(file)}@extend {{}} !optional\n"
            if file.is_indented
            else "{} {{ @extend {} !optional; }}\n"
        )
        comment = f"// As in {name}, whose @extend rules do not reach the modules after it.\n"
        blocks.append(comment + "".join(form.format(*rule) for rule in rules))
        targets = ", ".join(dict.fromkeys(each.target for each in extensions))
        change.note(file.path, f"repeats the @extend of {targets} from {origin}")
    return "\n".join(blocks)


def stand_in_edits(file: File, plan: ModulePlan) -> list[Edit]:
    """Replaces targets by their placeholders in a file's selectors."""
    rules = [node for node in file.syntax.statements if isinstance(node, s.StyleRule)]
    edits: list[Edit] = []
    for target in sorted(plan.placement.stand_ins.get(file, ())):
        start = r"(?<![\w.#%$:-])" if target[0].isalpha() else ""
        pattern = re.compile(rf"{start}{re.escape(target)}(?![\w#-])")
        for rule in rules:
            found = pattern.finditer(file.text, rule.start, rule.end)
            edits += [Edit(*match.span(), [_stand_in(target)]) for match in found]
    return edits


def _stand_in(target: str) -> str:
    return f"%any-{as_identifier(target)}"
