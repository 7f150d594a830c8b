"""What to read from a table."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from armaid._cli.reader.formats.rows import Row

Rows = Iterator[Row]

_VALUE, _ID, _TIME = range(3)  # the cells of a long row; further parts of the time follow


class TimeColumns(NamedTuple):
    """The column of each part: a "date" in text, a "number", a "clock", or one of keywords.PARTS.

    If the choice `is_guess`, times that follow no calendar are dropped.
    """

    parts: dict[str, int]
    is_guess: bool = False

    @property
    def columns(self) -> list[int]:
        return list(self.parts.values())

    @property
    def last_part(self) -> str:
        return next(reversed(self.parts))

    def adding(self, part: str, column: int) -> "TimeColumns":
        return self._replace(parts=self.parts | {part: column})


class Layout(NamedTuple):
    """The columns to read, from the table's rows or from those that `reshaped` makes of them."""

    name: str
    value: int
    id: int | None
    time_columns: TimeColumns | None
    exog: tuple[int, ...] = ()
    reshaped: Callable[[Rows], Rows] | None = None


def long_row(row: Row, column: int, id_column: int | None, *time: str) -> Row:
    """A row for one value of a wide row, with its id and the parts of its time."""
    series = "" if id_column is None else row.cell(id_column)
    return Row(row.line, [row.cell(column), series, *time])


def reshaped_layout(
    name: str, id_column: int | None, parts: list[str], to_long: Callable[[Rows], Rows]
) -> Layout:
    """`to_long` makes a `long_row` of each value, with these `parts` of its time."""
    columns = {part: column for column, part in enumerate(parts, _TIME)}
    return Layout(
        name=name,
        value=_VALUE,
        id=None if id_column is None else _ID,
        time_columns=TimeColumns(columns) if parts else None,
        reshaped=to_long,
    )
