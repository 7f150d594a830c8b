"""The kind of thing that a cell holds."""

from enum import Enum
from functools import lru_cache

from armaid._cli.reader.values.dates import is_time
from armaid._cli.reader.values.numbers import is_absent, is_number

_AS_ONES = str.maketrans("0123456789", "1" * 10)


class Kind(Enum):
    ABSENT, NUMBER, YEAR, TIME, TEXT = range(5)  # a year is any four digits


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
