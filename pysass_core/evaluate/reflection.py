"""The members of `sass:meta` that look at, or into, the running stylesheet."""

from __future__ import annotations

from pysass_core.evaluate.binding import Passed, bind, name_in
from pysass_core.evaluate.callables import Defined, Function, Mixin
from pysass_core.evaluate.module_css import CombinedCss
from pysass_core.evaluate.nodes.calls import GeneralBuiltinCall, accepts_content, call_builtin
from pysass_core.evaluate.runtime import UNSET, Site
from pysass_core.evaluate.scope import FUNCTION, MIXIN, VARIABLE, Cell, Module
from pysass_core.library.builtin import Builtin, Call
from pysass_core.process.stack import require_large_stack
from pysass_core.source.errors import ScriptError
from pysass_core.source.fixes import ARGUMENT, Fix
from pysass_core.source.limits import MAX_NESTING, SHALLOW_DEPTH
from pysass_core.values.containers import expect_map, map_of
from pysass_core.values.references import CallableValue, Member
from pysass_core.values.string import String, expect_string
from pysass_core.values.style import EXPANDED
from pysass_core.values.value import NULL, UNDECIDED, Value, boolean, is_truthy, wrong_type

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final


class CssFunction(Member):
    """A plain CSS function as a value, from `meta.get-function($css: true)`."""

    __slots__ = ()

    def __init__(self, name: str) -> None:
        self.name = name


def _site(call: Call) -> Site:
    assert isinstance(call, Site)
    return call


def _name(value: Value, site: Site) -> str:
    name = name_in(expect_string(value, "name"), site).replace("_", "-")
    findings = site.unit.runtime.findings
    if findings is not None and findings.tracer is not None:
        findings.tracer("look up", (site.start, name), site.unit)
    return name


def _module(value: Value, site: Site) -> Module:
    if isinstance(value, Module):
        return value
    if not isinstance(value, String):
        raise wrong_type(value, "a module or a namespace", "module")
    return site.unit.environment.namespace(name_in(value, site))


def _find(kind: str, name: str, module: Value, site: Site) -> Member | None:
    if module is not NULL:
        return _module(module, site).find(kind + name)
    member = site.unit.find("", kind + name)
    if member is None and kind == FUNCTION:
        return site.unit.global_function(name)
    return member


def _global_variable_exists(args: list[Value], call: Call) -> Value:
    site = _site(call)
    key = VARIABLE + _name(args[0], site)
    if args[1] is not NULL:
        site.has_effect()  # nothing would tell us of a `!global` that adds it there
        return boolean(_module(args[1], site).find(key) is not None)
    site.unit.depend_on(key)
    return boolean(site.unit.environment.find_global(key) is not None)


def _variable_exists(args: list[Value], call: Call) -> Value:
    site = _site(call)
    name = _name(args[0], site)
    if isinstance(site, GeneralBuiltinCall):
        for local, slot in site.locals:
            if local == name and site.frame[slot] is not UNSET:
                return boolean(True)
    return boolean(_find(VARIABLE, name, NULL, site) is not None)


def _function_exists(args: list[Value], call: Call) -> Value:
    site = _site(call)
    name = _name(args[0], site)
    found = _find(FUNCTION, name, args[1], site) or site.unit.global_function(name)
    return boolean(found is not None)


def _mixin_exists(args: list[Value], call: Call) -> Value:
    site = _site(call)
    return boolean(_find(MIXIN, _name(args[0], site), args[1], site) is not None)


def _content_exists(args: list[Value], call: Call) -> Value:
    unit = _site(call).unit
    if not unit.in_mixin:
        raise ScriptError("Only a mixin gets a block. Move content-exists() into a @mixin.")
    return boolean(unit.runtime.content is not None)


def _members(kind: str, module: Value, site: Site) -> Value:
    pairs: list[tuple[Value, Value]] = []
    for key, member in _module(module, site).members.items():
        if key[0] == kind:
            value = member.value if isinstance(member, Cell) else _as_value(kind, member)
            pairs.append((String(key[1:], True), value))
    return map_of(pairs)


def _as_value(kind: str, member: Member) -> Value:
    if isinstance(member, Defined):
        member.become_value()
    return CallableValue("function" if kind == FUNCTION else "mixin", member)


def _module_variables(args: list[Value], call: Call) -> Value:
    call.has_effect()
    return _members(VARIABLE, args[0], _site(call))


def _module_functions(args: list[Value], call: Call) -> Value:
    return _members(FUNCTION, args[0], _site(call))


def _module_mixins(args: list[Value], call: Call) -> Value:
    return _members(MIXIN, args[0], _site(call))


def _get_member(kind: str, name: str, module: Value, site: Site) -> Value:
    member = _find(kind, name, module, site)
    if member is None:
        raise site.unit.undefined(
            module.text if isinstance(module, String) else "", kind + name, []
        )
    return _as_value(kind, member)


def _get_function(args: list[Value], call: Call) -> Value:
    site = _site(call)
    name = _name(args[0], site)
    if not is_truthy(args[1]):
        return _get_member(FUNCTION, name, args[2], site)
    if args[2] is not NULL:
        raise ScriptError("A plain CSS function is in no module. Drop either $css or $module.")
    return _as_value(FUNCTION, CssFunction(expect_string(args[0]).text))


def _get_mixin(args: list[Value], call: Call) -> Value:
    site = _site(call)
    return _get_member(MIXIN, _name(args[0], site), args[1], site)


def _get_module(args: list[Value], call: Call) -> Value:
    return _module(args[0], _site(call))


def _load_module(args: list[Value], site: Site, name: str) -> Module:
    url = expect_string(args[0], "url").text
    values: dict[str, Value] = {}
    if args[1] is not NULL:
        for key, value in expect_map(args[1], "with").entries().values():
            variable = name_in(expect_string(key, "with key"), site).replace("_", "-")
            if variable in values:
                raise ScriptError(
                    f"Keep one of the two keys for ${variable}: - and _ are the same."
                )
            if variable.startswith("-"):
                message = f"Configuring the private variable ${variable} is deprecated."
                site.deprecate("with-private", message)
            values[variable] = value
    site.has_effect()
    return site.unit.runtime.load_module(url, values, site, name)


def _load(args: list[Value], call: Call) -> Value:
    return _load_module(args, _site(call), "load()")


def _include_css(module: Module, site: Site) -> Value:
    from pysass_core.css.replay import replay

    combined = CombinedCss(module, in_place=False)
    replay(site.unit.runtime.builder, combined.nodes, combined.boxes)
    return NULL


def _load_css(args: list[Value], call: Call) -> Value:
    return _include_css(_load_module(args, _site(call), "load-css()"), _site(call))


def _css(args: list[Value], call: Call) -> Value:
    return _include_css(_module(args[0], _site(call)), _site(call))


def _callable(value: Value, kind: str) -> Member:
    if isinstance(value, CallableValue) and value.kind == kind:
        return value.member
    raise wrong_type(value, f"a {kind} from meta.get-{kind}()", kind)


def _spread(arguments: Value, site: Site) -> Passed:
    passed = Passed([], {}, UNDECIDED)
    passed.spread(arguments, site)
    return passed


def _call_onward(builtin: Builtin, passed: Passed, site: Site) -> Value:
    # Handed themselves, these two recurse once for each argument, with no body to count the depth.
    if builtin.name in ("call", "apply") and len(passed.positional) > SHALLOW_DEPTH:
        require_large_stack()
        if len(passed.positional) > MAX_NESTING:
            raise ScriptError(f"{builtin.name}() may pass itself at most {MAX_NESTING} arguments.")
    return call_builtin(builtin, passed, site)


# Only CSS has a function that the stylesheet lacks, so the second is right for any name.
CALL_STRING_FIX = Fix(
    ARGUMENT,
    "function",
    if_proven=["meta.get-function($value)"],
    always=["meta.get-function($value, $css: not meta.function-exists($value))"],
)


def _call(args: list[Value], call: Call) -> Value:
    site, target = _site(call), args[0]
    if isinstance(target, String):
        site.deprecate(
            "call-string",
            f"Passing a string to call() is deprecated. "
            f"Write meta.call(meta.get-function({target.describe()})) instead.",
            CALL_STRING_FIX,
        )
        found = _find(FUNCTION, target.text.replace("_", "-"), NULL, site)
        function = found or CssFunction(target.text)
    else:
        function = _callable(target, "function")
    passed = _spread(args[1], site)
    if isinstance(function, Function):
        function.add_caller(site.unit)
        return function.call_bound(bind(function.rule.parameters, passed, function.name), site)
    if isinstance(function, Builtin):
        return _call_onward(function, passed, site)
    if passed.named:
        raise ScriptError("CSS functions have no named arguments. Pass these by position.")
    text = args[1].to_css(EXPANDED) if passed.positional else ""
    return String(f"{function.name}({text})", False)


def _accepts_content(args: list[Value], call: Call) -> Value:
    return boolean(accepts_content(_callable(args[0], "mixin")))


def _apply(args: list[Value], call: Call) -> Value:
    site, mixin = _site(call), _callable(args[0], "mixin")
    passed, content = _spread(args[1], site), site.unit.runtime.content
    if content is not None and not accepts_content(mixin):
        raise ScriptError(f"The mixin {mixin.name} takes no block.")
    if isinstance(mixin, Builtin):
        return _call_onward(mixin, passed, site)
    assert isinstance(mixin, Mixin)
    mixin.include(bind(mixin.rule.parameters, passed, mixin.name), content, site)
    return NULL


MEMBERS: Final = [
    Builtin("accepts-content", "$mixin", _accepts_content),
    Builtin("global-variable-exists", "$name, $module: null", _global_variable_exists),
    Builtin("variable-exists", "$name", _variable_exists),
    Builtin("function-exists", "$name, $module: null", _function_exists),
    Builtin("mixin-exists", "$name, $module: null", _mixin_exists),
    Builtin("content-exists", "", _content_exists),
    Builtin("module-variables", "$module", _module_variables),
    Builtin("module-functions", "$module", _module_functions),
    Builtin("module-mixins", "$module", _module_mixins),
    Builtin("get-function", "$name, $css: false, $module: null", _get_function),
    Builtin("get-mixin", "$name, $module: null", _get_mixin),
    Builtin("get-module", "$module", _get_module),
    Builtin("load", "$url, $with: null", _load),
    Builtin("call", "$function, $args...", _call),
]

MIXINS: Final = [
    Builtin("css", "$module", _css),
    Builtin("load-css", "$url, $with: null", _load_css),
    Builtin("apply", "$mixin, $args...", _apply),
]
