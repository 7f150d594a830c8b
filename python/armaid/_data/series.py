"""The one way in for a series: its values on a regular grid, and its time axis."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

import numpy as np

from armaid._arguments import Array, Names, warn
from armaid._data.containers import RawSeries, unpacked
from armaid._data.reindexing import Order, fallback_order, grid_of, in_order
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import NO_TIME
from armaid._data.time.ticks import Times
from armaid._data.values import as_array, has_inner_blanks, is_frame, trimmed, warn_if_acf
from armaid._errors import (
    IrregularTimestampsError,
    TimestampError,
)

__all__ = [
    "Series",
    "as_array",
    "as_chunk",
    "as_data",
    "as_series",
    "is_frame",
    "read_data",
    "read_series",
    "trimmed",
    "warn_if_acf",
]

Gaps = Literal["keep", "close"]


class Series(NamedTuple):
    """What was read. `skip` says whether NaNs inside the values are to be skipped.

    `names` are those of a frame's columns, `notes` say what was done to the rows, and `rows` has
    their times as they were given or, if those were ignored, the order that the rows were put in.
    """

    values: Array
    axis: TimeAxis | None = None
    skip: bool = False
    names: Names = None
    notes: tuple[str, ...] = ()
    rows: Times | Order | None = None


def read_series(
    data: Any, name: str = "x", *, gaps: Gaps = "keep", skip: bool = False, strict: bool = False
) -> Series:
    """One series, in order of time.

    Absent dates are kept as NaN, which may then be skipped, or the values close up; either warns.
    `skip` is the caller's ``missing="skip"``. Times that cannot be placed are ignored with a
    warning; if `strict` they are an error, unless they follow no calendar at all. A `Series`
    has been read already, and passes.
    """
    if isinstance(data, Series):
        return data._replace(skip=skip or data.skip)
    if type(data) is np.ndarray and data.ndim == 1 and data.size:
        return Series(as_array(data, name), None, skip)
    return _laid(raw_series(data, name), name, gaps, skip, strict)


def read_data(
    data: Any, name: str = "x", *, gaps: Gaps = "keep", skip: bool = False, strict: bool = False
) -> Series:
    """As `read_series`, or a panel with a series in each row of the values."""
    if isinstance(data, Series):
        return data._replace(skip=skip or data.skip)
    if type(data) is np.ndarray and data.ndim in (1, 2) and data.size:
        return Series(as_array(data, name), None, skip)
    return _laid(_held(data, name), name, gaps, skip, strict)


def as_series(data: Any, name: str = "x") -> Array:
    """The values alone, for a function that cannot skip gaps."""
    if type(data) is np.ndarray and data.ndim == 1 and data.size:
        return as_array(data, name)
    return read_series(data, name, gaps="close").values


def as_data(data: Any, name: str) -> tuple[Array, Names]:
    """As `as_series`, or a panel with the names that a data frame gave its series."""
    if type(data) is np.ndarray and data.ndim in (1, 2) and data.size:
        return as_array(data, name), None
    read = read_data(data, name, gaps="close")
    return read.values, read.names


def as_chunk(data: Any, name: str) -> Array:
    """A stretch of a series, which may be one number or none. Too short to show a calendar."""
    held = raw_chunk(data, name)
    return held.values if held.times is None else _reordered(held, _time_order(held))


def raw_series(data: Any, name: str) -> RawSeries:
    held = _held(data, name)
    if held.names is not None and len(held.values) == 1:
        held = held._replace(values=held.values[0])
    if held.values.ndim != 1:
        raise ValueError(
            f"{name} has shape {np.shape(data)}, but one series is needed; pass a 1-D array."
        )
    return held


def raw_chunk(data: Any, name: str) -> RawSeries:
    held = RawSeries(as_array(data, name)) if type(data) is np.ndarray else unpacked(data, name)
    values = held.values[0] if held.names and len(held.names) == 1 else np.atleast_1d(held.values)
    if values.ndim != 1:
        raise ValueError(f"{name} has shape {np.shape(data)}; pass a 1-D array.")
    return held._replace(values=values)


held_chunk = raw_chunk  # its former name


def _held(data: Any, name: str) -> RawSeries:
    held = RawSeries(as_array(data, name)) if type(data) is np.ndarray else unpacked(data, name)
    array = held.values
    if array.size == 0:
        raise ValueError(f"{name} is empty (shape {array.shape}); pass a series with values.")
    if array.ndim not in (1, 2):
        raise ValueError(
            f"{name} is {array.ndim}-D (shape {array.shape}); pass a 1-D series, or a 2-D panel "
            "with a series in each row."
        )
    return held


def _laid(held: RawSeries, name: str, gaps: Gaps, skip: bool, strict: bool) -> Series:
    if held.times is None:
        return Series(held.values, None, skip, held.names)
    if held.ids:
        _refuse(f"{name} holds several series, by {held.ids!r}", "use identify_many", strict)
        return Series(held.values, None, skip, held.names)
    try:
        grid = grid_of(held.times, close=gaps == "close")
        values, axis, absent, notes = grid.reindex(held.values)
    except TimestampError as fault:
        remedy = "correct the dates, or pass the values alone"
        _refuse(
            f"In {name} {fault.complaint}",
            remedy,
            strict and not isinstance(fault, IrregularTimestampsError),
        )
        order = fallback_order(held.times, fault)
        return Series(_reordered(held, order), None, skip, held.names, rows=order)
    if notes and not axis.jumps_with_clock:
        warn(f"In {name} {'; '.join(notes)}.")
    if absent:
        fate = (
            "they are kept as gaps"
            if gaps == "keep"
            else "this cannot skip gaps, so they are closed"
        )
        warn(
            f"In {name} timestamps are missing between {grid.first_hole} ({absent:,} in all);"
            f" {fate}."
        )
    if absent and gaps == "keep":
        skip = skip or not has_inner_blanks(held.values[..., _time_order(held)])
    return Series(values, axis, skip, held.names, notes, held.times)


def _refuse(complaint: str, remedy: str, strict: bool) -> None:
    if strict:
        raise ValueError(f"{complaint}; {remedy}.") from None
    warn(f"{complaint}, so the values are taken as evenly spaced and undated; {remedy}.")


def _reordered(held: RawSeries, order: Order) -> Array:
    return np.ascontiguousarray(held.values[..., order])


def _time_order(held: RawSeries) -> Order:
    if held.ids or held.times is None or (held.times.ticks == NO_TIME).any():
        return slice(None)
    return in_order(held.times.ticks)[0]
