"""Rows of text cells, and the kind of thing that a cell holds."""

import re
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from armaid._cli.reader.values.numbers import is_absent, is_number
from armaid._cli.reader.values.spellings import is_time

_AS_ONES = str.maketrans("0123456789", "1" * 10)
COMMENT = re.compile(r"[#%]+(\s|$)")


class Kind(Enum):
    ABSENT, NUMBER, YEAR, TIME, TEXT = range(5)  # a year is any four digits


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


def kinds_of(cells: list[str]) -> tuple[Kind, ...]:
    """With every digit a 1, the rows of a file come in a few shapes, each of them judged once."""
    return _kinds_of_shape("\x1f".join(cells).translate(_AS_ONES))


def kind_of(cell: str) -> Kind:
    return _kind_of_shape(cell.translate(_AS_ONES))


@lru_cache(4096)
def _kinds_of_shape(row: str) -> tuple[Kind, ...]:
    return tuple(map(_kind_of_shape, row.split("\x1f")))


@lru_cache(4096)
def _kind_of_shape(cell: str) -> Kind:
    if is_absent(cell):
        return Kind.ABSENT
    if cell == "1111":
        return Kind.YEAR
    if is_number(cell):
        return Kind.TIME if cell.count(".") > 1 and is_time(cell) else Kind.NUMBER
    return Kind.TIME if is_time(cell) else Kind.TEXT
