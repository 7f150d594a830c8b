"""Objects of pandas, Polars and Arrow: finding their times and values, and making frames."""

import datetime as dt
import re
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, Names, optional
from armaid._data.time.forms import NO_TIME, Times
from armaid._data.time.iso_text import is_time_text
from armaid._data.time.ticks import library_of, read_times
from armaid._data.values import as_array, is_frame

ID, TIME, VALUE = "unique_id", "ds", "y"
_TIME_NAME = re.compile(r"ds|(.*[ _])?(date|time|timestamp|year)", re.IGNORECASE)
_CLOCK_TYPE = re.compile(r"date|timestamp|period", re.IGNORECASE)
_YEARS = range(1500, 2200)  # an unnamed index of whole numbers is of years only within these
_YEAR_DIGITS = 4  # text no longer than a year may as well be a number or a label


class RawSeries(NamedTuple):
    """Values in the order of their rows. A frame has a series in each row of `values`.

    `ids` names the column or level that holds several ids, if one does.
    """

    values: Array
    names: Names = None
    times: Times | None = None
    ids: str | None = None


def columns_of(frame: Any) -> list[tuple[Any, Any]]:
    """Each column of a frame, after its label."""
    if hasattr(frame, "iloc"):
        return list(frame.items())
    names = frame.column_names if hasattr(type(frame), "column_names") else frame.columns
    return [(name, frame[name]) for name in names]


def unpacked(data: Any, name: str) -> RawSeries:
    """Tell the values from the times and the ids, whatever holds them."""
    if type(data) is np.ndarray:
        return RawSeries(as_array(data, name))
    times, id_levels = index_of(data)
    varying_ids = None
    for level in id_levels:
        if level.nunique(dropna=False) > 1:
            varying_ids = str(level.name)
            break
    if not is_frame(data):
        return RawSeries(as_array(data, name), None, times, varying_ids)

    columns = columns_of(data)
    if found := time_column(columns, accept_numbers=times is None):
        time_label, times = found
        columns = [(label, column) for label, column in columns if label != time_label]
    ids = dict(columns).get(ID)
    if times is not None and ids is not None:
        columns = [(label, column) for label, column in columns if label != ID]
        if len(set(np.asarray(ids).tolist())) > 1:
            varying_ids = ID
    rows = [as_array(column, f"column {label!r} of {name}") for label, column in columns]
    labels = tuple(label for label, _ in columns)
    return RawSeries(as_array(rows, name), labels, times, varying_ids)


def time_column(columns: list[tuple[Any, Any]], accept_numbers: bool) -> tuple[Any, Times] | None:
    """The label and times of the first column of dates, if others are left to hold the values.

    Failing that, a column of numbers such as 20230131 may serve, if it is named as times are.
    """
    if len(columns) < 2:
        return None
    for label, column in columns:
        times = _readable(column) if _holds_dates(column) else None
        if times is not None:
            return label, times
    if accept_numbers:
        for label, column in columns:
            times = _readable(column) if _is_time_name(label) else None
            if times is not None and times.form.kind == "digits":
                return label, times
    return None


def index_of(data: Any) -> tuple[Times | None, list[Any]]:
    """The times in a pandas index, and the other levels if it has times and several levels."""
    if library_of(data) != "pandas" or not hasattr(data, "iloc"):
        return None, []
    index = data.index
    if index.nlevels == 1:
        return _index_times(index), []
    for level in reversed(range(index.nlevels)):
        if not (_holds_dates(index.levels[level]) or _is_time_name(index.names[level])):
            continue
        distinct = _index_times(index.levels[level])
        if distinct is None:
            continue
        if distinct.form.kind == "number" and level < index.nlevels - 1:
            continue  # (year, month) is one series, not a panel of months
        ticks = np.append(distinct.ticks, NO_TIME)[index.codes[level]]  # a blank has the code −1
        others = [index.get_level_values(i) for i in range(index.nlevels) if i != level]
        return Times(ticks, distinct.form), others
    return None, []


def _index_times(index: Any) -> Times | None:
    if index.dtype.kind in "iu":
        return _integer_index_times(index)
    return _readable(index) if index.dtype.kind in "Mm" or _holds_dates(index) else None


def _integer_index_times(index: Any) -> Times | None:
    """Whole numbers mostly label rows, so they count as times only where that is plain."""
    if _is_time_name(index.name):
        return _readable(index)
    is_range = type(index).__name__ == "RangeIndex"
    if not len(index) or (is_range and (index.start not in _YEARS or index.step < 0)):
        return None
    times = _readable(index)
    if times is None or times.form.kind == "digits":
        return times
    steps = np.diff(times.ticks)
    are_years = int(times.ticks[0]) in _YEARS and int(times.ticks[-1]) in _YEARS
    are_consecutive = (steps == 1).all() or (steps == -1).all()
    return times if are_years and are_consecutive else None


def _is_time_name(label: Any) -> bool:
    return _TIME_NAME.fullmatch(str(label)) is not None


def _holds_dates(column: Any) -> bool:
    """By its type, or else by its first item."""
    dtype = column.type if library_of(column) == "pyarrow" else column.dtype
    if getattr(dtype, "kind", "O") in "biuf":
        return False
    if _CLOCK_TYPE.match(str(dtype)):
        return True
    if not len(column):
        return False
    first = column.iloc[0] if hasattr(column, "iloc") else column[0]
    if hasattr(first, "as_py"):
        first = first.as_py()
    if isinstance(first, str):
        return len(first) > _YEAR_DIGITS and is_time_text(first)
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
    plain = dict(columns)
    for name, column in columns.items():
        if type(column) is np.ndarray and column.dtype.kind in "OU":
            plain[name] = column.tolist()  # so that the library infers a type of its own
    return nw.from_dict(plain, backend=backend).to_native()
