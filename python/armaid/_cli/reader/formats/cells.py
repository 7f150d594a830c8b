"""Rows of text cells, and the kind of thing that a cell holds."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

COMMENT = re.compile(r"[#%]+(\s|$)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def is_comment(self) -> bool:
        return bool(self.cells and COMMENT.match(self.cells[0]))


class Stretch(Protocol):
    """Rows that are not yet split."""

    def rows(self) -> list[Row]: ...

    def arrow(self, width: int, columns: list[int]) -> tuple[range, dict[int, Any]] | None:
        """The lines and some Arrow columns, if each line is a row of `width` cells."""


class Cells(NamedTuple):
    """If `typed`, the sample starts with the header, and `rest` holds every row of data."""

    sample: list[Row]
    rest: Iterable[Stretch] = ()
    delimiter: str = ""
    typed: bool = False


def _text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()


def _rows(values: Iterable[Iterable[Any]], first_line: int) -> list[Row]:
    return [Row(line, [*map(_text, cells)]) for line, cells in enumerate(values, first_line)]
