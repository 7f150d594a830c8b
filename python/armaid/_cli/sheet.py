"""The block of data in rows of text cells: its header, its lines and what each column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from armaid._cli import note
from armaid._cli.dates import is_date
from armaid._cli.files import COMMENT, Cells
from armaid._cli.numbers import is_absent, is_number, parse_numbers

_SAMPLED_ROWS, _LONGEST_MARGIN, _MOST_LISTED = 200, 30, 20


def _kind(cell: str) -> str:
    if is_absent(cell):
        return "absent"
    return "date" if is_date(cell) else "number" if is_number(cell) else "text"


def _column_kinds(sample: list[list[str]]) -> list[str]:
    """The commonest kind in each column; "absent" for one with only a few stray cells."""
    kinds = []
    for column in zip_longest(*sample, fillvalue=""):
        tally = Counter(_kind(cell) for cell in column if not is_absent(cell))
        enough = 2 * tally.total() > min(len(sample), 5)
        kinds.append(tally.most_common(1)[0][0] if enough else "absent")
    return kinds


def _filled(rows: list[list[str]]) -> list[tuple[int, list[str]]]:
    """The rows that are not blank, with their line numbers."""
    return [(line, row) for line, row in enumerate(rows, 1) if any(row)]


class Sheet:
    """The block of data, without the title above it or the notes below."""

    def __init__(self, cells: Cells, decimal: str | None) -> None:
        self._rows, self._delimiter, typed = cells
        self._decimal = "." if typed else decimal
        filled = _filled(self._rows)
        written_across = len(filled) == 1 and len(filled[0][1]) > 2 and not typed
        if written_across:
            self._rows = [[cell] for cell in filled[0][1]]
            filled = _filled(self._rows)
        stride = 1 + len(filled) // _SAMPLED_ROWS
        self.kinds = _column_kinds([row for _, row in filled[1::stride]])
        self._width = len(self.kinds)
        fitting = (line for line, row in filled if self._fits(row))
        if "number" not in self.kinds or not (first := 2 if typed else next(fitting, 0)):
            raise ValueError("The file has no column of numbers; check it, or pass --delimiter.")

        # A mistyped first value must not pass for a heading, which would have another above it.
        above = [(line, row) for line, row in filled if line < first]
        if len(above) > 1 and self._is_mistyped(above[-1][1]):
            first = above.pop()[0]
        self.names = self._header({line: row for line, row in above if row != COMMENT})
        last = len(self._rows) if typed else self._last_line(filled[len(above) :])
        self.lines = [line for line in range(first, last + 1) if self._rows[line - 1] != COMMENT]

    def _fits(self, row: list[str]) -> bool:
        found = [
            (kind, _kind(cell))
            for kind, cell in zip(self.kinds, row, strict=False)
            if kind in ("number", "date")
        ]
        agreeing = [kind for kind, actual in found if kind == actual]
        clashing = any(actual not in (kind, "absent") for kind, actual in found)
        return "date" in agreeing or (bool(agreeing) and not clashing)

    def _is_mistyped(self, row: list[str]) -> bool:
        cells = [cell for cell, kind in zip(row, self.kinds, strict=False) if kind == "number"]
        return any(cell.startswith("#") or re.search(r"\d[.,]\d|^\d", cell) for cell in cells)

    def _header(self, above: dict[int, list[str]]) -> list[str]:
        def named(line: int) -> int:
            cells = zip(above[line], self.kinds, strict=False)
            return sum(bool(cell) for cell, kind in cells if kind != "absent")

        # Of two full rows, the second holds units; above a lone column, the first is a title.
        at = max(above if self._width > 1 else reversed(above), key=named, default=0)
        for line, row in above.items():
            if line > at or (self._width == 1 and line < at) or any(map(is_number, row)):
                note(f"line {line} is taken as a heading: {' '.join(row).strip()!r:.60}")
        return [*above.get(at, []), *[""] * self._width][: self._width]

    def _last_line(self, rows: list[tuple[int, list[str]]]) -> int:
        """A note or a total ends the data. A mistyped last value must not pass for one."""
        for i in range(len(rows) - 1, max(len(rows) - _LONGEST_MARGIN, 0), -1):
            line, row = rows[i]
            is_remark = re.match(r"[#*(]*\s*[^\W\d_]{3}|#$", next(filter(None, row)))
            is_total = row[0].lower().rstrip(":") in ("total", "sum", "summe", "grand total")
            if not is_total and (self._fits(row) or not is_remark or is_absent(row[0])):
                break
            note(f"line {line} is not data, and is left out: {' '.join(row).strip()!r:.60}")
            rows.pop()
        return rows[-1][0]

    def cells(self, column: int) -> list[str]:
        rows = (self._rows[line - 1] for line in self.lines)
        return [row[column] if column < len(row) else "" for row in rows]

    def numbers(self, column: int) -> Any:
        values = parse_numbers(self.cells(column), self.lines, self._decimal, self._delimiter)
        if np.isinf(values).any():
            raise ValueError(
                f"Line {self.lines[np.isinf(values).argmax()]}: the value is infinite; correct it"
                " or blank it."
            )
        return values

    def find(self, name: str, flag: str) -> int:
        if self.names.count(name) == 1:
            return self.names.index(name)
        if (lowered := [each.lower() for each in self.names]).count(name.lower()) == 1:
            return lowered.index(name.lower())
        if name.isdecimal() and 1 <= int(name) <= self._width:
            return int(name) - 1
        raise ValueError(
            f"{flag} {name} is not one column of the file; choose from {self.listed()}."
        )

    def listed(self, columns: Sequence[int] = ()) -> str:
        shown = (columns or range(self._width))[:_MOST_LISTED]
        return ", ".join(
            f"{i + 1} ({self.names[i]})" if self.names[i] else str(i + 1) for i in shown
        )

    def drop_spacers(self, all_blank_rows: bool) -> None:
        """A blank row is a missing value, unless the file shows that it is mere spacing."""
        blank = [line for line in self.lines if not any(self._rows[line - 1])]
        alternating = len(blank) > 3 and len(self.lines) % 2 and blank == self.lines[1::2]
        if not (all_blank_rows or alternating):
            # Among several columns a missing value still has its delimiters.
            several = self._delimiter and self._width > 1
            blank = [line for line in blank if several and len(self._rows[line - 1]) < 2]
        self.lines = sorted(set(self.lines) - set(blank))

    def require_even_rows(self) -> None:
        widths = [len(self._rows[line - 1]) for line in self.lines if any(self._rows[line - 1])]
        named = max((i + 1 for i, name in enumerate(self.names) if name), default=0)
        usual = max(named, min(widths, default=0))
        for line in self.lines:
            if self._delimiter and any(self._rows[line - 1][usual:]):
                raise ValueError(
                    f"Line {line} has more cells than the others; quote numbers that hold the"
                    " delimiter, or pass --delimiter."
                )
