"""The description of a result from which it is shown, and its text."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

MOST_SHOWN = 64  # rows or columns
_FEWEST_UNITS = 3  # of its last decimal, in the median cell of a table
_LEAST_TYPICAL = 1e-9  # a table of smaller cells holds mostly rounding

# Controls, line separators, marks that reorder text, and the bytes of a name that is not Unicode.
_UNSAFE = "[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


class Section(NamedTuple):
    """A title, a grid whose first row is its header, and lines of prose.

    HTML highlights the cells that are `marked`, and fades those that `noise` returns, which can
    take time to find. Both are masks of the grid without its header and its first column.
    """

    title: str
    grid: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    left: Sequence[int] = ()  # columns of words
    marked: Any = None
    noise: Callable[[], Any] | None = None


def number(value: float, digits: int = 3) -> str:
    """As the papers print: `u` for undefined, and a bare 0 only for an exact zero."""
    if math.isnan(value):
        return "u"
    if value == 0 or math.isinf(value):
        return f"{value + 0:g}"  # adding 0 drops the sign of a negative zero
    return f"{value:.{digits}f}" if abs(value) < 1e5 else f"{value:.1e}"


def decimals_for(cells: Any, usual: int) -> int:
    """Return the usual decimals, or more if those would show few digits of most of the cells."""
    sizes = np.abs(cells[np.isfinite(cells) & (cells != 0)])
    typical = np.median(sizes) if sizes.size else 1
    if not _LEAST_TYPICAL <= typical < _FEWEST_UNITS * 10.0**-usual:
        return usual
    return 1 - math.floor(math.log10(typical))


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


def harmless(section: Section) -> Section:
    return section._replace(
        title=escaped(section.title),
        grid=[list(map(escaped, row)) for row in section.grid],
        notes=list(map(escaped, section.notes)),
    )


def as_text(sections: Iterable[Section]) -> str:
    blocks = []
    for title, grid, notes, left, *_ in map(harmless, sections):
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
