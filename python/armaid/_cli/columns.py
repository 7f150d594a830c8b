"""From a sheet to series: choosing the columns of values, times and ids."""

import re
from argparse import Namespace
from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._cli import note
from armaid._cli.dates import numbered_times, parse_dates
from armaid._cli.files import Cells
from armaid._cli.sheet import Sheet
from armaid._data.batch import DEFAULT_COLUMNS, Batch, from_rows, on_grid

_DATE_NAME = re.compile(
    r"(.*[ _])?(date|datum|fecha|datetime|timestamp)([ _].*)?|ds|month|monat|mois|time",
    re.IGNORECASE,
)
_COUNTER_NAME = re.compile(
    r"t|year|jahr|ann[ée]e|a[ñn]o|period|step|day|week|quarter"
    r"|index|#|no\.?|row|obs|unnamed: 0|__index_level_0__",
    re.IGNORECASE,
)
_VALUE_NAMES = ("y", "value")


def read_series(cells: Cells, options: Namespace) -> tuple[Batch, bool]:
    """The series in the file, and whether they have ids."""
    sheet, skip = Sheet(cells, options.decimal), options.missing == "skip"
    sheet.require_even_rows()
    ids = _id_column(sheet, options)
    value = None if options.column is None else sheet.find(options.column, "--column")
    time = _time_column(sheet, options, {ids, value})
    value = _value_column(sheet, {ids, time}) if value is None else value
    sheet.drop_spacers(time is not None or ids is not None or options.drop_blank_rows)
    if not sheet.lines:
        raise ValueError("The file has no rows of data; check it.")

    values = sheet.numbers(value)
    names, codes = _numbered_ids(sheet, ids)
    times = None if time is None else _times(sheet, time, options.date_order)
    batch, times = from_rows(names, codes, times, values)
    if time is not None:
        batch = on_grid(batch, times, skip, "pass --missing skip")
        if ids is None and batch.problems:
            raise ValueError(
                f"In column {sheet.names[time] or time + 1} {batch.problems[0]} "
                "--time none takes the rows as they stand, and --id splits them into series."
            )
    if ids is None:
        _report_blanks(values, sheet.lines, skip)
    return batch, ids is not None


def _id_column(sheet: Sheet, options: Namespace) -> int | None:
    if options.id is not None:
        return sheet.find(options.id, "--id")
    if options.command == "identify" and DEFAULT_COLUMNS["id"] in sheet.names:
        return sheet.names.index(DEFAULT_COLUMNS["id"])
    return None


def _time_column(sheet: Sheet, options: Namespace, taken: set[int | None]) -> int | None:
    if options.time is not None:
        return None if options.time == "none" else sheet.find(options.time, "--time")
    free = [i for i, kind in enumerate(sheet.kinds) if i not in taken and kind != "absent"]
    dates = [i for i in free if sheet.kinds[i] == "date"]
    if dates or len(free) < 1 + (options.column is None):
        return next(iter(dates), None)
    return next((i for i in free if _is_named_for_time(sheet, i)), None)


def _is_named_for_time(sheet: Sheet, column: int) -> bool:
    name, numeric = sheet.names[column], sheet.kinds[column] == "number"
    if name:
        return bool(_DATE_NAME.fullmatch(name) or (numeric and _COUNTER_NAME.fullmatch(name)))
    # A first column without a name may count the rows.
    cells = list(filter(None, sheet.cells(column)))
    if column or not numeric or not all(map(str.isdecimal, cells)):
        return False
    steps = np.diff(np.array(cells, float))
    return bool((steps > 0).all() or (steps < 0).all())


def _value_column(sheet: Sheet, taken: set[int | None]) -> int:
    free = [i for i, kind in enumerate(sheet.kinds) if kind == "number" and i not in taken]
    chosen = [i for i in free if sheet.names[i].lower() in _VALUE_NAMES] or free
    if len(chosen) != 1:
        raise ValueError(
            f"Which column holds the series? Pass --column with one of {sheet.listed(free)}."
        )
    return chosen[0]


def _numbered_ids(sheet: Sheet, column: int | None) -> tuple[Any, Any]:
    """The distinct ids as they first appear, and the number of each row's."""
    labels = [""] * len(sheet.lines) if column is None else sheet.cells(column)
    if column is not None and "" in labels:
        raise ValueError(f"Line {sheet.lines[labels.index('')]} has no id; fill it in.")
    numbers: dict[str, int] = {}
    codes = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
    return np.array(list(numbers), object), codes


def _times(sheet: Sheet, column: int, date_order: str | None) -> Any:
    if sheet.kinds[column] != "number":
        return parse_dates(sheet.cells(column), sheet.lines, date_order)
    values = sheet.numbers(column)
    if not (usable := np.abs(values) < 2**53).all():
        line = sheet.lines[usable.argmin()]
        raise ValueError(f"Line {line} has no usable time; fill it in, or pass --time none.")
    return numbered_times(values, bool(_DATE_NAME.fullmatch(sheet.names[column])))


def _report_blanks(values: Array, lines: list[int], skip: bool) -> None:
    if not (seen := np.flatnonzero(~np.isnan(values))).size:
        return
    if outer := len(values) - 1 - seen[-1] + seen[0]:
        note(f"rows without a value at the ends are left out: {outer}.")
    if not skip and (gaps := np.isnan(values[seen[0] : seen[-1]])).any():
        raise ValueError(
            f"Line {lines[seen[0] + gaps.argmax()]} has no value; fill it in, or pass "
            "--missing skip to keep the gap. If blank rows are only spacing, pass "
            "--drop-blank-rows."
        )
