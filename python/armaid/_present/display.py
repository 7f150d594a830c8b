"""Text and HTML from one description of a result."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

MOST_SHOWN = 64  # rows or columns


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
        return f"{value + 0:g}"
    return f"{value:.{digits}f}" if abs(value) < 1e5 else f"{value:.1e}"


def general(value: float, digits: int = 5) -> str:
    return "u" if math.isnan(value) else f"{value:.{digits}g}"


def labelled_grid(
    corner: str, rows: Iterable[Any], columns: Iterable[Any], cells: Any
) -> list[list[str]]:
    body = [[str(label), *line] for label, line in zip(rows, cells, strict=False)]
    return [[corner, *map(str, columns)], *body]


def cut_note(count: int, items: str) -> list[str]:
    return [f"The first {MOST_SHOWN} of {count:,} {items}."] if count > MOST_SHOWN else []


def as_text(sections: Iterable[Section]) -> str:
    blocks = []
    for title, grid, notes, left in sections:
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(widths[i]) if i in left else cell.rjust(widths[i])
                for i, cell in enumerate(row)
            ).rstrip()
            for row in grid
        ]
        blocks.append("\n".join(filter(None, [title, *lines, *notes])))
    return "\n\n".join(blocks)


def as_html(sections: Iterable[Section]) -> str:
    from html import escape

    parts = []
    for title, grid, notes, _ in sections:
        parts.append(f"<p><b>{escape(title)}</b></p>")
        rows = [
            "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
            for tag, block in (("th", grid[:1]), ("td", grid[1:]))
            for row in block
        ]
        if rows:
            parts.append("<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>")
        parts += [f"<p>{escape(note)}</p>" for note in notes]
    return "<div>" + "".join(parts) + "</div>"


def json_ready(value: Any) -> Any:
    """Lists, dicts with text keys and plain scalars, with None for what is not finite."""
    if fields := getattr(value, "_asdict", None) or getattr(value, "_fields", None):
        value = fields()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
