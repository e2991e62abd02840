"""Draws the cold times as an SVG bar chart, relative to native Dart Sass."""

from benchmarks.cold import Results
from benchmarks.compilers import REFERENCE

_COLORS = {"pysass, native": "#0b7a75", "pysass, pure": "#5cc2b8", REFERENCE: "#444c56"}
_WIDTH, _LEFT, _ROW, _GAP = 720, 220, 15, 14
_LONGEST = 4.0  # longer bars are cut short, so that the rest can be told apart


def chart(results: Results, names: list[str]) -> str:
    scale = (_WIDTH - _LEFT - 70) / _LONGEST
    parts = [_text(12, 22, "Time to compile, relative to native Dart Sass (shorter is better)")]
    top = 40
    for project, found in results.items():
        parts.append(_text(12, top + 11, project, 'font-weight="bold"'))
        for name in names:
            parts.append(_text(_LEFT - 8, top + 11, name, 'text-anchor="end"'))
            ratio = found[name].seconds / found[REFERENCE].seconds if name in found else 0.0
            width, color = min(ratio, _LONGEST) * scale, _COLORS.get(name, "#b9c0c8")
            parts.append(
                f'<rect x="{_LEFT}" y="{top + 1}" width="{width:.0f}" height="{_ROW - 3}" '
                f'fill="{color}"/>'
            )
            label = ("… " if ratio > _LONGEST else "") + f"{ratio:.2f}x" if ratio else "fails"
            parts.append(_text(_LEFT + round(width) + 5, top + 11, label))
            top += _ROW
        top += _GAP
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {top}" width="{_WIDTH}" '
        'font-family="sans-serif" font-size="12" fill="#1f2328">\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _text(x: int, y: int, text: str, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{text}</text>'
