"""Text and HTML from one description of a result."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

MOST_SHOWN = 64  # rows or columns

# Controls, line separators, marks that reorder text, and the bytes of a name that is not Unicode.
_UNSAFE = "[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


class Section(NamedTuple):
    """A title, a grid whose first row is its header, and lines of prose."""

    title: str
    grid: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    left: Sequence[int] = ()  # columns of words


def number(value: float, digits: int = 3) -> str:
    """As the papers print: `u` for undefined, and a bare 0 only for an exact zero."""
    if math.isnan(value):
        return "u"
    if value == 0 or math.isinf(value):
        return f"{value + 0:g}"  # adding 0 drops the sign of a negative zero
    return f"{value:.{digits}f}" if abs(value) < 1e5 else f"{value:.1e}"


def score(value: float, digits: int = 2) -> str:
    """A criterion or a log-likelihood. Only its differences matter, so it keeps every digit."""
    return f"{value:.{digits}f}" if 0 < abs(value) < 1e15 else number(value)


def general(value: float, digits: int = 5) -> str:
    return "u" if math.isnan(value) else f"{value:.{digits}g}"


def labelled_grid(
    corner: str, rows: Iterable[Any], columns: Iterable[Any], cells: Any
) -> list[list[str]]:
    body = [[str(label), *line] for label, line in zip(rows, cells, strict=False)]
    return [[corner, *map(str, columns)], *body]


def cut_note(count: int, items: str) -> list[str]:
    return [f"The first {MOST_SHOWN} of {count:,} {items}."] if count > MOST_SHOWN else []


def escaped(text: str) -> str:
    """Spell out the characters with which a user's text could drive a terminal."""
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda match: ascii(match[0])[1:-1], text)


def _harmless(section: Section) -> Section:
    return section._replace(
        title=escaped(section.title),
        grid=[list(map(escaped, row)) for row in section.grid],
        notes=list(map(escaped, section.notes)),
    )


def as_text(sections: Iterable[Section]) -> str:
    blocks = []
    for title, grid, notes, left in map(_harmless, sections):
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        lines = []
        for row in grid:
            cells = [
                cell.ljust(widths[i]) if i in left else cell.rjust(widths[i])
                for i, cell in enumerate(row)
            ]
            lines.append("  ".join(cells).rstrip())
        blocks.append("\n".join(filter(None, [title, *lines, *notes])))
    return "\n\n".join(blocks)


def as_html(sections: Iterable[Section]) -> str:
    from html import escape

    def table_row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = []
    for title, grid, notes, _ in map(_harmless, sections):
        parts.append(f"<p><b>{escape(title)}</b></p>")
        if grid:
            header, *body = grid
            rows = [table_row("th", header), *(table_row("td", cells) for cells in body)]
            parts.append("<table>" + "".join(rows) + "</table>")
        parts += [f"<p>{escape(note)}</p>" for note in notes]
    return "<div>" + "".join(parts) + "</div>"


def json_ready(value: Any) -> Any:
    """Lists, dicts with text keys and plain scalars, with None for what is not finite."""
    if hasattr(value, "_asdict"):  # a named tuple
        value = value._asdict()
    elif hasattr(value, "_fields"):  # a result
        value = value._fields()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
