"""The kind of thing that a cell holds.

With every digit made a 1, the cells of a file come in a few patterns, so each is classified once.
"""

from enum import Enum, auto
from functools import lru_cache

from armaid._command_support import is_time
from armaid_cli.reader.values.numbers import is_missing, is_number

_DIGITS_TO_ONES = str.maketrans("0123456789", "1" * 10)
_SEPARATOR = "\x1f"


class Kind(Enum):
    MISSING = auto()
    NUMBER = auto()
    YEAR = auto()  # any four digits, which may be a number or a time
    TIME = auto()
    TEXT = auto()


def kind_of(cell: str) -> Kind:
    return _kind_of_pattern(cell.translate(_DIGITS_TO_ONES))


def kinds_of(cells: list[str]) -> tuple[Kind, ...]:
    return _kinds_of_patterns(_SEPARATOR.join(cells).translate(_DIGITS_TO_ONES))


@lru_cache(4096)
def _kinds_of_patterns(row: str) -> tuple[Kind, ...]:
    return tuple(map(_kind_of_pattern, row.split(_SEPARATOR)))


@lru_cache(4096)
def _kind_of_pattern(cell: str) -> Kind:
    if is_missing(cell):
        return Kind.MISSING
    if cell == "1111":
        return Kind.YEAR
    could_be_dotted_date = cell.count(".") > 1  # 31.01.2024 is also written like a number
    if is_number(cell) and not (could_be_dotted_date and is_time(cell)):
        return Kind.NUMBER
    return Kind.TIME if is_time(cell) else Kind.TEXT
