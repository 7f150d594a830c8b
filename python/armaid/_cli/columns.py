"""From rows of text cells to series: finding the header, the values, the times and the ids."""

import re
from argparse import Namespace
from collections import Counter
from typing import Any

import numpy as np

from armaid._batch import DEFAULT_COLUMNS, Batch, from_rows, on_grid
from armaid._cli import note
from armaid._cli.dates import is_date, numbered_times, parse_dates
from armaid._cli.files import Cells
from armaid._cli.numbers import is_absent, is_number, parse_numbers

_SAMPLED_ROWS, _LONGEST_MARGIN = 200, 30
_DATE_NAME = re.compile(
    r"(.*[ _])?(date|datum|fecha|datetime|timestamp)([ _].*)?|ds|month|monat|mois|time",
    re.IGNORECASE,
)
_COUNTER_NAME = re.compile(
    r"|t|year|jahr|ann[ée]e|a[ñn]o|period|step|day|week|quarter|index|#|no\.?|row|obs|unnamed:"
    r" 0|__index_level_0__",
    re.IGNORECASE,
)
_VALUE_NAMES = ("y", "value")


def _kind(cell: str) -> str:
    return (
        "absent"
        if is_absent(cell)
        else "date"
        if is_date(cell)
        else "number"
        if is_number(cell)
        else "text"
    )


class Sheet:
    """The block of data, without the title above it or the notes below."""

    def __init__(self, cells: Cells, options: Namespace) -> None:
        self._options, self._delimiter = options, cells.delimiter
        self._decimal = "." if cells.typed else options.decimal
        filled = [(line, row) for line, row in enumerate(cells.rows, 1) if any(row)]
        if (
            len(filled) == 1 and len(filled[0][1]) > 2 and not cells.typed
        ):  # a series written across
            cells = Cells([[cell] for cell in filled[0][1]])
            filled = list(enumerate(cells.rows, 1))
        sample = [row for _, row in filled[1 :: 1 + len(filled) // _SAMPLED_ROWS]]
        self._width = max(map(len, sample), default=0)
        tallies = [
            Counter(_kind(row[i]) for row in sample if i < len(row) and not is_absent(row[i]))
            for i in range(self._width)
        ]
        self._kinds = [
            tally.most_common(1)[0][0] if 2 * tally.total() > min(len(sample), 5) else "absent"
            for tally in tallies
        ]
        fitting = (line for line, row in filled[cells.typed :] if self._fits(row))
        if "number" not in self._kinds or not (first := 2 if cells.typed else next(fitting, 0)):
            raise ValueError("The file has no column of numbers; check it, or pass --delimiter.")

        # A mistyped first value must not pass for a heading, which would have another above it.
        above = [(line, row) for line, row in filled if line < first]
        if len(above) > 1 and self._is_mistyped(above[-1][1]):
            first = above[-1][0]
        self.names = self._header(
            {line: row for line, row in filled if line < first and row != ["#"]}
        )
        last = (
            len(cells.rows)
            if cells.typed
            else self._last_line([(line, row) for line, row in filled if line >= first])
        )
        self.lines = [line for line in range(first, last + 1) if cells.rows[line - 1] != ["#"]]
        self._rows = cells.rows

    def _fits(self, row: list[str]) -> bool:
        found = [
            (kind, _kind(cell))
            for kind, cell in zip(self._kinds, row, strict=False)
            if kind in ("number", "date")
        ]
        if any(kind == actual == "date" for kind, actual in found):
            return True
        return any(kind == actual for kind, actual in found) and all(
            actual in (kind, "absent") for kind, actual in found
        )

    def _is_mistyped(self, row: list[str]) -> bool:
        cells = [cell for cell, kind in zip(row, self._kinds, strict=False) if kind == "number"]
        return any(cell.startswith("#") or re.search(r"\d[.,]\d|^\d", cell) for cell in cells)

    def _header(self, above: dict[int, list[str]]) -> list[str]:
        def named(row: list[str]) -> int:
            return sum(
                bool(cell) for cell, kind in zip(row, self._kinds, strict=False) if kind != "absent"
            )

        # Of two full rows, the second holds units; above a lone column, the first is a title.
        at = max(
            above if self._width > 1 else reversed(above),
            key=lambda line: named(above[line]),
            default=0,
        )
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
        for names, wanted in (
            (self.names, name),
            ([each.lower() for each in self.names], name.lower()),
        ):
            if names.count(wanted) == 1:
                return names.index(wanted)
        if name.isdecimal() and 1 <= int(name) <= self._width:
            return int(name) - 1
        raise ValueError(
            f"{flag} {name} is not one column of the file; choose from"
            f" {self._listed(range(self._width))}."
        )

    def _listed(self, columns: Any) -> str:
        return ", ".join(
            f"{i + 1} ({self.names[i]})" if self.names[i] else str(i + 1)
            for i in list(columns)[:20]
        )

    def id_column(self) -> int | None:
        if self._options.id is not None:
            return self.find(self._options.id, "--id")
        return (
            self.names.index(DEFAULT_COLUMNS["id"])
            if DEFAULT_COLUMNS["id"] in self.names and self._options.many
            else None
        )

    def time_column(self, taken: set[int | None]) -> int | None:
        if (name := self._options.time) is not None:
            return None if name == "none" else self.find(name, "--time")
        free = [i for i, kind in enumerate(self._kinds) if i not in taken and kind != "absent"]
        dates = [i for i in free if self._kinds[i] == "date"]
        if dates or len(free) < 1 + (self._options.column is None):
            return next(iter(dates), None)
        named = [
            i
            for i in free
            if _DATE_NAME.fullmatch(self.names[i])
            or (_COUNTER_NAME.fullmatch(self.names[i]) and self._kinds[i] == "number")
        ]
        return next((i for i in named if self.names[i] or (i == 0 and self._counts_rows(i))), None)

    def _counts_rows(self, column: int) -> bool:
        cells = list(filter(None, self.cells(column)))
        steps = np.diff(np.array(cells, float)) if all(map(str.isdecimal, cells)) else np.zeros(1)
        return bool((steps > 0).all() or (steps < 0).all())

    def value_column(self, taken: set[int | None]) -> int:
        free = [i for i, kind in enumerate(self._kinds) if kind == "number" and i not in taken]
        chosen = [i for i in free if self.names[i].lower() in _VALUE_NAMES] or free
        if len(chosen) != 1:
            raise ValueError(
                "Which column holds the series? Pass --column with one of"
                f" {self._listed(free or range(self._width))}."
            )
        return chosen[0]

    def drop_spacers(self, keyed: bool) -> None:
        """A blank row is a missing value, unless the file shows that it is mere spacing."""
        blank = [line for line in self.lines if not any(self._rows[line - 1])]
        spaced_out = (
            len(blank) > 3 and len(blank) * 2 + 1 == len(self.lines) and blank == self.lines[1::2]
        )
        if not (keyed or spaced_out or self._options.drop_blank_rows):
            blank = [
                line
                for line in blank
                if self._delimiter and self._width > 1 and len(self._rows[line - 1]) < 2
            ]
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

    def times(self, column: int) -> Any:
        if self._kinds[column] != "number":
            return parse_dates(self.cells(column), self.lines, self._options.date_order)
        values = self.numbers(column)
        if not (usable := np.abs(values) < 2**53).all():
            raise ValueError(
                f"Line {self.lines[usable.argmin()]} has no usable time; fill it in, or pass --time"
                " none."
            )
        return numbered_times(values, bool(_DATE_NAME.fullmatch(self.names[column])))


def read_series(cells: Cells, options: Namespace) -> tuple[Batch, bool]:
    """The series in the file, and whether they have ids."""
    sheet, skip = Sheet(cells, options), options.missing == "skip"
    sheet.require_even_rows()
    ids = sheet.id_column()
    value = None if options.column is None else sheet.find(options.column, "--column")
    time = sheet.time_column({ids, value})
    value = sheet.value_column({ids, time}) if value is None else value
    sheet.drop_spacers(keyed=time is not None or ids is not None)

    if not sheet.lines:
        raise ValueError("The file has no rows of data; check it.")

    values, codes = sheet.numbers(value), dict[str, int]()
    labels = [""] * len(values) if ids is None else sheet.cells(ids)
    if ids is not None and "" in labels:
        raise ValueError(f"Line {sheet.lines[labels.index('')]} has no id; fill it in.")
    numbered = np.array([codes.setdefault(label, len(codes)) for label in labels])
    batch, times = from_rows(
        np.array(list(codes), object), numbered, None if time is None else sheet.times(time), values
    )
    if times is not None:
        batch = on_grid(batch, times, skip, "pass --missing skip")
    if ids is None and batch.problems:
        raise ValueError(
            f"In column {sheet.names[time or 0] or (time or 0) + 1} {batch.problems[0]} --time none"
            " takes the rows as they stand, and --id splits them into series."
        )
    seen = np.flatnonzero(~np.isnan(values))
    if ids is None and seen.size and (outer := len(values) - 1 - seen[-1] + seen[0]):
        note(f"rows without a value at the ends are left out: {outer}.")
    if (
        ids is None
        and not skip
        and seen.size
        and (gaps := np.isnan(values[seen[0] : seen[-1]])).any()
    ):
        raise ValueError(
            f"Line {sheet.lines[seen[0] + gaps.argmax()]} has no value; fill it in, or pass"
            " --missing skip to keep the gap. If blank rows are only spacing, pass"
            " --drop-blank-rows."
        )
    return batch, ids is not None
