"""Whether a column of a frame, or an index, holds times."""

import datetime as dt
import re
from typing import Any

import numpy as np

from armaid._data.time.forms import Times
from armaid._data.time.iso_text import is_time_text
from armaid._data.time.ticks import library_of, read_times
from armaid._data.time.written.dates import is_time

_TIME_NAME = re.compile(r"ds|(.*[ _])?(date|time|timestamp|year)", re.IGNORECASE)
_CLOCK_TYPE = re.compile(r"date|timestamp|(extension<pandas\.)?period", re.IGNORECASE)
_YEAR_DIGITS = 4  # text no longer than a year may as well be a number or a label


def is_time_name(label: Any) -> bool:
    return label is not None and _TIME_NAME.fullmatch(str(label)) is not None


def holds_dates(column: Any) -> bool:
    """By its type, or else by its first item."""
    if getattr(_type_of(column), "kind", "O") in "biuf":
        return False
    if _has_clock_type(column):
        return True
    first = _first_item(column)
    if isinstance(first, str):
        return (len(first) > _YEAR_DIGITS and is_time_text(first)) or holds_written_dates(column)
    return isinstance(first, dt.date | np.datetime64)


def holds_written_dates(column: Any) -> bool:
    """Text such as 31/01/2023 or Jan 2023, as against ISO 8601."""
    first = None if _has_clock_type(column) else _first_item(column)
    if not isinstance(first, str) or first.strip().isdecimal():
        return False
    return not is_time_text(first) and is_time(first.strip())


def readable(column: Any) -> Times | None:
    try:
        return read_times(column)
    except TypeError:
        return None


def _type_of(column: Any) -> Any:
    return column.type if library_of(column) == "pyarrow" else column.dtype


def _has_clock_type(column: Any) -> bool:
    dtype = _type_of(column)
    return getattr(dtype, "kind", "O") == "M" or bool(_CLOCK_TYPE.match(str(dtype)))


def _first_item(column: Any) -> Any:
    if not len(column):
        return None
    first = column.iloc[0] if hasattr(column, "iloc") else column[0]
    return first.as_py() if hasattr(first, "as_py") else first
