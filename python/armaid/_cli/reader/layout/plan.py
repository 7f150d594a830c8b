"""What to read from a table."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from armaid._cli.reader.formats.cells import Row
from armaid._cli.reader.layout.time_columns import Timing

Rows = Iterator[Row]

_VALUE, _ID, _TIME = range(3)  # the cells of a reshaped row; further parts of the time follow


class Layout(NamedTuple):
    """The columns to read, from the table's rows or from those that `reshaped` makes of them."""

    name: str
    value: int
    id: int | None
    timing: Timing | None
    exog: tuple[int, ...] = ()
    reshaped: Callable[[Rows], Rows] | None = None


def reshaping(name: str, ids: int | None, parts: list[str], job: Callable[[Rows], Rows]) -> Layout:
    """For a `job` that makes a `long_row` of each value, with these `parts` of its time."""
    timing = Timing({part: _TIME + i for i, part in enumerate(parts)}) if parts else None
    return Layout(name, _VALUE, None if ids is None else _ID, timing, reshaped=job)


def long_row(row: Row, column: int, ids: int | None, *time: str) -> Row:
    return Row(row.line, [row.cell(column), "" if ids is None else row.cell(ids), *time])
