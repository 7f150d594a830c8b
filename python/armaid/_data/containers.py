"""Objects of pandas, Polars and Arrow: finding their times and values, and making frames."""

import datetime as dt
import re
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, Names, optional
from armaid._data.time.forms import NO_TIME
from armaid._data.time.iso_text import is_time_text
from armaid._data.time.ticks import Times, library_of, read_times
from armaid._data.values import as_array, is_frame

ID, TIME, VALUE = "unique_id", "ds", "y"
_TIME_NAME = re.compile(r"ds|(.*[ _])?(date|time|timestamp|year)", re.IGNORECASE)
_CLOCK_TYPE = re.compile(r"date|timestamp|period", re.IGNORECASE)
_YEARS = range(1500, 2200)


class RawSeries(NamedTuple):
    """Values in the order of their rows. A frame has a series in each row of `values`.

    `ids` names the column or level that holds several ids, if one does.
    """

    values: Array
    names: Names = None
    times: Times | None = None
    ids: str | None = None


Held = RawSeries  # its former name


def columns_of(frame: Any) -> list[tuple[Any, Any]]:
    if hasattr(frame, "iloc"):
        return list(frame.items())
    names = frame.column_names if hasattr(type(frame), "column_names") else frame.columns
    return [(name, frame[name]) for name in names]


def unpacked(data: Any, name: str) -> RawSeries:
    times, levels = index_of(data)
    several = None
    if levels:
        several = next((str(ids.name) for ids in levels if ids.nunique(dropna=False) > 1), None)
    if not is_frame(data):
        return RawSeries(as_array(data, name), None, times, several)
    columns = columns_of(data)
    if found := time_column(columns, times is None):
        times = found[1]
        columns = [pair for pair in columns if pair[0] != found[0]]
    if times and (ids := dict(columns).get(ID)) is not None:
        several = ID if len(set(np.asarray(ids).tolist())) > 1 else several
        columns = [pair for pair in columns if pair[0] != ID]
    rows = [as_array(column, f"column {label!r} of {name}") for label, column in columns]
    return RawSeries(as_array(rows, name), tuple(label for label, _ in columns), times, several)


def time_column(columns: list[tuple[Any, Any]], wanted: bool = True) -> tuple[Any, Times] | None:
    """The first column of dates, or of numbers that are named as times and can be nothing else."""
    for label, column in columns if len(columns) > 1 else ():
        if _holds_dates(column) and (times := _readable(column)):
            return label, times
    for label, column in columns if wanted and len(columns) > 1 else ():
        named = _TIME_NAME.fullmatch(str(label)) and (times := _readable(column))
        if named and times and times.form.kind == "digits":
            return label, times
    return None


def index_of(data: Any) -> tuple[Times | None, list[Any]]:
    """The times in a pandas index, and the other levels if it has times and several levels."""
    if library_of(data) != "pandas" or not hasattr(data, "iloc"):
        return None, []
    if (index := data.index).nlevels == 1:
        return _index_times(index), []
    for level in reversed(range(index.nlevels)):
        if _holds_dates(index.levels[level]) or _TIME_NAME.fullmatch(str(index.names[level])):
            found = _index_times(index.levels[level])
            others = [index.get_level_values(i) for i in range(index.nlevels) if i != level]
            # (year, month) is one series, not a panel of months.
            if found and (found.form.kind != "number" or level == index.nlevels - 1):
                ticks = np.append(found.ticks, NO_TIME)[index.codes[level]]
                return Times(ticks, found.form), others
    return None, []


def _index_times(index: Any) -> Times | None:
    """Whole numbers mostly label rows, so they count as times only where that is plain."""
    if index.dtype.kind not in "iu":
        return _readable(index) if index.dtype.kind in "Mm" or _holds_dates(index) else None
    named = _TIME_NAME.fullmatch(str(index.name))
    ranged = type(index).__name__ == "RangeIndex"
    if not named and (not len(index) or (ranged and (index.start not in _YEARS or index.step < 0))):
        return None
    times = _readable(index)
    if named or not times or times.form.kind == "digits":
        return times
    ticks, steps = times.ticks, np.diff(times.ticks)
    years = int(ticks[0]) in _YEARS and int(ticks[-1]) in _YEARS
    return times if years and ((steps == 1).all() or (steps == -1).all()) else None


def _holds_dates(column: Any) -> bool:
    dtype = column.type if library_of(column) == "pyarrow" else column.dtype
    if getattr(dtype, "kind", "O") in "biuf":
        return False
    if (typed := bool(_CLOCK_TYPE.match(str(dtype)))) or not len(column):
        return typed
    first = column.iloc[0] if hasattr(column, "iloc") else column[0]
    first = first.as_py() if hasattr(first, "as_py") else first
    if isinstance(first, str):
        return len(first) > 4 and is_time_text(first)
    return isinstance(first, dt.date | np.datetime64)


def _readable(column: Any) -> Times | None:
    try:
        return read_times(column)
    except TypeError:
        return None


def frame_of(columns: dict[Any, Any], library: str) -> Any:
    """From NumPy arrays, and times as `TimeForm.written` gives them. For NumPy, it is of pandas."""
    nw = optional("narwhals", "frames")
    backend = "pandas" if library in ("numpy", "pandas[pyarrow]") else library
    optional(backend, "cli")
    plain = {
        name: column.tolist()
        if type(column) is np.ndarray and column.dtype.kind in "OU"
        else column
        for name, column in columns.items()
    }
    return nw.from_dict(plain, backend=backend).to_native()
