"""Questions to Lightning CSS about what the chosen browsers need."""

from __future__ import annotations

import re
from typing import Final

from pysass_core.passes.tokens import masked
from pysass_core.source.errors import SassError
from pysass_core.source.file import Span

try:
    from lightningcss import process_stylesheet
except ImportError:
    raise SassError(
        "The option browsers needs Lightning CSS. Install pysass-core[browsers]; for a package's "
        "build, write that in [build-system] requires."
    ) from None

PREFIX: Final = re.compile(r"(?<![\w-])-(?:webkit|moz|ms|o)-")
# Lightning CSS reads the lightness of these colours only with a `%`, which compressed CSS omits.
_LIGHTNESS: Final = re.compile(r"(?<![\w-])((ok)?(?:lab|lch)\(\s*)(\d*\.?\d+)(?=\s)")
# Lightning CSS wrongly says that today's Android browser, which is Chrome, lacks `#0008`.
_NOT_NEW_ANDROID: Final = "not android > 100"
# Lightning CSS recurses with no limit of its own, and a stack overflow would end the process.
_MAX_DEPTH: Final = 32


class Browsers:
    """The chosen browsers. `unsupported` has the features that they lack, each with a use."""

    def __init__(self, queries: list[str]) -> None:
        try:
            process_stylesheet("", browsers_list=queries)
        except ValueError as error:
            reason = str(error).removeprefix("Validation of browsers_list failed: ")
            raise SassError(
                f"browsers must be browserslist queries, such as defaults or last 2 versions. "
                f"Lightning CSS refuses {', '.join(map(repr, queries))}: {reason}"
            ) from None
        self.unsupported: dict[str, Span] = {}
        self._queries = queries
        self._answers: dict[str, str] = {}
        self._lacks: dict[str, bool] = {}

    def version_of(self, css: str) -> str:
        """What Lightning CSS would give these browsers for some CSS, or "" if it refuses."""
        if css not in self._answers:
            self._answers[css] = _process(css, self._queries)
        return self._answers[css]

    def lack(self, sample: str) -> bool:
        """Whether one of them cannot read some CSS."""
        if sample not in self._lacks:
            answer = _process(sample, [*self._queries, _NOT_NEW_ANDROID])
            self._lacks[sample] = answer not in ("", _process(sample, None))
        return self._lacks[sample]

    def declarations_for(self, name: str, value: str) -> list[tuple[str, str]]:
        """Lightning CSS's version of a declaration. Empty if that takes more than one rule."""
        value = _LIGHTNESS.sub(_as_percentage, value)
        lines = self.version_of(f"a{{{name}:{value}}}").splitlines()
        if lines[:1] != ["a {"] or not all(line.endswith(";") for line in lines[1:-1]):
            return []
        parts = [line.strip()[:-1].partition(": ") for line in lines[1:-1]]
        return [(name, value) for name, _, value in parts]


def vendor_of(text: str) -> str:
    """The first prefix in some text, such as `-moz-`, or ""."""
    prefix = PREFIX.search(text)
    return prefix.group() if prefix else ""


def _as_percentage(found: re.Match[str]) -> str:
    return f"{found[1]}{float(found[3]) * (100 if found[2] else 1):.10f}%"


def _process(css: str, queries: list[str] | None) -> str:
    if _is_too_deep(css):
        return ""
    try:
        return process_stylesheet(css, browsers_list=queries, minify=False)
    except ValueError:
        return ""
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which no module exports
            return ""
        raise


def _is_too_deep(css: str) -> bool:
    if sum(map(css.count, "([{")) <= _MAX_DEPTH:
        return False
    openers: list[str] = []
    for bracket in re.findall(r"[()\[\]{}]", masked(css)):
        if bracket in "([{":
            openers.append(bracket)
        elif openers and openers[-1] + bracket in ("()", "[]", "{}"):
            openers.pop()
        if len(openers) > _MAX_DEPTH:
            return True
    return False
