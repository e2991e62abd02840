"""Generates small projects that are tangled with `@import`, from a seed.

Most of them compile: a name is only used once some earlier statement has defined it.
"""

from random import Random

_VARIABLES = ["$a", "$b", "$c", "$gap", "$_p"]
_FUNCTIONS = ["f", "g", "_h"]
_MIXINS = ["m", "n", "styles"]
_SELECTORS = [".x", ".y", ".z", "%p", "%-q", "h1"]
_FOLDERS = ["", "", "parts/", "lib/"]


def import_program(seed):
    """The files by name, and the names of the entries."""
    generator = _Generator(Random(seed))
    return generator.project()


class _Generator:
    def __init__(self, chance):
        self.chance = chance
        self.files = {}
        self.finished = []
        self.known = {name: [] for name in ("variables", "functions", "mixins", "selectors")}
        self.room = chance.randint(2, 8)
        self.count = 0
        # How much of each kind of trouble this project has.
        self.tangle = chance.choice([0.2, 0.5, 1])

    def project(self):
        first, last = self._module() if self._happens(0.2) else ([], [])
        lines = first + self._statements("", depth=0, count=self.chance.randint(3, 8)) + last
        self._write("main", lines)
        entries = [name for name in self.files if name.startswith("main")]
        if self._happens(0.4):
            other = [line for line in lines if self._happens(0.85)]
            other = [line.replace(": 1", ": 7") if line[0] == "$" else line for line in other]
            entries.append(self._write("other", other))
        return self.files, entries

    def _module(self):
        """The rule that uses a file with imports as a module, and rules that name its members."""
        self._write("_theme", self._statements("", depth=0, count=3))
        names = [name for name in self.known["variables"] if "_" not in name]
        self.known = {kind: [] for kind in self.known}
        self.finished = []
        self.room += 2
        rules = [f"@if {self._happens(0.5)} {{ .t {{ k: theme.{name}; }} }}" for name in names]
        return ['@use "theme";'], [rule.lower() for rule in rules]

    def _happens(self, share):
        return self.chance.random() < share

    def _write(self, stem, lines):
        text = self.chance.choice(["\n", "\n", "\n\n", " "]).join(
            line + "\n" if line.startswith("//") else line for line in lines
        )
        if "meta." in text or self._happens(0.15):
            text = '@use "sass:meta";\n' + text
        if self._happens(0.15):
            text = self.chance.choice(["/* Heading */\n", "// Heading\n\n", "// A\n"]) + text
        self.files[f"{stem}.scss"] = text + self.chance.choice(["\n", "\n", ""])
        return f"{stem}.scss"

    def _statements(self, folder, depth, count):
        makers = [self._variable] * 4 + [self._rule] * 4 + [self._function, self._mixin]
        lines = []
        for _ in range(count):
            if self.room and self._happens([0.7, 0.25, 0.15, 0][depth]):
                lines.append(self._import(folder, depth))
            elif self._happens(0.25 * self.tangle):
                lines.append(self._trouble(folder))
            else:
                lines.append(self.chance.choice(makers)())
        return lines

    def _import(self, folder, depth):
        self.room -= 1
        self.count += 1
        home = folder or self.chance.choice(_FOLDERS)
        home = home.replace("lib/", "node_modules/lib/")
        name = f"p{self.count}"
        is_nested = self._happens(0.15 * self.tangle)
        known = {kind: list(names) for kind, names in self.known.items()}
        is_apart = home != folder and "node_modules" in home and self._happens(0.8)
        if is_apart:  # a dependency seldom relies on the project's names
            self.known = {kind: [] for kind in known}
        if depth < 2 and self.room > 1 and self._happens(0.2):
            lines = [self._import(home, depth + 1) for _ in range(2) if self.room]
        else:
            lines = self._statements(home, depth + 1, self.chance.randint(1, 4))
        self._write(f"{home}_{name}", lines)
        if is_apart:
            self.known = {kind: names + self.known[kind] for kind, names in known.items()}
        self.finished.append((home, name))
        rule = f'@import "{home.removeprefix(folder)}{name}";'
        if is_nested:
            self.known = known
            return f".in{self.count} {{ {rule} }}"
        return rule

    def _define(self, kind, names):
        unused = [name for name in names if name not in self.known[kind]]
        name = self.chance.choice(unused if unused and not self._happens(self.tangle) else names)
        self.known[kind].append(name)
        return name

    def _pick(self, kind):
        return self.chance.choice(self.known[kind]) if self.known[kind] else ""

    def _value(self, may_be_later=False):
        variable, function = self._pick("variables"), self._pick("functions")
        if may_be_later and self._happens(0.15 * self.tangle):
            variable = self.chance.choice(_VARIABLES)
        number = str(self.chance.randint(1, 3))
        forms = [number]
        forms += [variable, f"{variable} + {number}", f"(-{variable})"] if variable else []
        forms += [f"{function}({number})"] if function and not may_be_later else []
        return self.chance.choice(forms)

    def _variable(self):
        value = self._value()
        return (
            f"{self._define('variables', _VARIABLES)}: {value}{' !default' * self._happens(0.5)};"
        )

    def _function(self):
        value = self._value(may_be_later=True)
        return f"@function {self._define('functions', _FUNCTIONS)}($n) {{ @return $n + {value}; }}"

    def _mixin(self):
        body = f"v{self.count}: {self._value(may_be_later=True)};"
        variable, inner = self._pick("variables"), self._pick("mixins")
        name = self._define("mixins", _MIXINS)
        if variable and self._happens(0.3 * self.tangle):
            body += f" {variable}: {variable} + 1 !global;"
        if inner and _MIXINS.index(inner) < _MIXINS.index(name):
            body += f" @include {inner};"
        return f"@mixin {name} {{ {body} }}"

    def _rule(self):
        body, target = f"k{self.count}: {self._value()};", self._pick("selectors")
        if self._pick("mixins") and self._happens(0.5):
            body += f" @include {self._pick('mixins')};"
        if target and self._happens(0.4 * self.tangle):
            body += f" @extend {target}{' !optional' * self._happens(0.3)};"
        if self._happens(0.2):
            body += f" {self.chance.choice(['&:hover', 'b', '.w &'])} {{ e: f; }}"
        selector = self._define("selectors", _SELECTORS)
        return f"{'p ' * self._happens(0.2)}{selector} {{ {body} }}"

    def _trouble(self, folder):
        variable, mixin = self.chance.choice(_VARIABLES), self.chance.choice(_MIXINS)
        known = self._pick("variables") or "$local"
        forms = [
            f"/* Loud {self.count} */",
            "// Silent",
            f'@import url("u{self.count}.css");',
            f"@if {self._value()} > 1 {{ {known}: {self._value()}; }}",
            f"@each $i in 1, 2 {{ .e#{{$i}} {{ {known}: $i; k: {known}; }} }}",
            f'@if meta.mixin-exists("{mixin}") {{ .has {{ @include {mixin}; }} }}',
            f'.has {{ k: meta.variable-exists("{variable[1:]}"); }}',
            f"@media print {{ .m {{ k: {self._value()}; }} }}",
            f".o {{ @extend {self.chance.choice(_SELECTORS)} !optional; }}",
            f"@if false {{ .never {{ k: {self._value()}; }} }}",
        ]
        if function := self._pick("functions"):
            forms.append(f'.c {{ k: meta.call(meta.get-function("{function}"), 1); }}')
            forms.append(f'.c {{ k: meta.call(meta.get-function("{function}" + ""), 1); }}')
        for home, name in self.finished[-2:]:
            if home.startswith(folder):
                url = home.removeprefix(folder) + name
                forms += [f'@import "{url}";', f'@import "{url}", "{url}";']
        return self.chance.choice(forms)
