"""Laying rows on the grid of their times."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._data.time.axis import TimeAxis
from armaid._data.time.calendars import EvenCalendar
from armaid._data.time.daylight_saving import (
    follows_wall,
    is_clock_change,
    may_follow_wall,
    on_wall,
    wall_axis,
)
from armaid._data.time.forms import NO_TIME
from armaid._data.time.frequency import place
from armaid._data.time.ticks import Times
from armaid._data.time.zones import HOUR, Ticks
from armaid._errors import (
    IrregularTimestampsError,
    RepeatedTimestampError,
    TimestampError,
)

Order = slice | Ticks

_MOST_KEPT, _LONGEST_KEPT = 16, 20_000
_kept: dict[Any, Grid] = {}


class ReindexedSeries(NamedTuple):
    """`absent` counts the times that had no row, and `notes` say what was done to the rows."""

    values: Array
    axis: TimeAxis
    absent: int
    notes: tuple[str, ...]


class Grid:
    """Where rows with these times go. One serves every series that has the same times.

    Absent times become NaN, or are left out if `close`. Raises `TimestampError`.
    """

    def __init__(self, times: Times, close: bool = False) -> None:
        self._form, self._close = times.form, close
        self._order, ticks = in_order(times.ticks)
        if ticks[0] == NO_TIME:
            raise TimestampError("a row has no timestamp")
        self._ticks, self._starts = ticks, None
        if not (fresh := ticks[1:] != ticks[:-1]).all():
            self._starts = np.flatnonzero(np.append(True, fresh))
            ticks = ticks[self._starts]
        calendar, first, self._positions, local, moved = place(times._replace(ticks=ticks))
        size = len(ticks) if self._positions is None else int(self._positions[-1]) + 1
        self.axis = TimeAxis(calendar, first, size, times.form, local, None)
        self.absent, self.first_hole = size - len(ticks), ""
        if self._positions is not None:
            row = int((np.diff(self._positions) > 1).argmax())
            self.first_hole = " and ".join(map(str, times.form.iso(ticks[row : row + 2])))
        if self._positions is None or close:
            self._positions = None
            if moved or self.absent:
                listed = {"size": len(ticks), "listed": ticks.copy()}
                self.axis = self.axis._with(first=first + size - len(ticks), **listed)
        elif moved:
            filled = self.axis.ticks()
            filled[self._positions] = ticks
            self.axis = self.axis._with(listed=filled)

    def reindex(self, values: Array) -> ReindexedSeries:
        """For one series, or for several with a series in each row."""
        values, axis = values[..., self._order], self.axis
        notes: list[str] = []
        if self._starts is not None:
            values = self._merged(values, self._starts, notes)
        if self._positions is not None:
            spread = np.full((*values.shape[:-1], axis.size), np.nan, values.dtype)
            spread[..., self._positions] = values
            values = spread
        if values.ndim == 1 and self._wall:
            assert isinstance(axis.calendar, EvenCalendar)
            local, positions = self._wall
            if follows_wall(values, positions, axis.calendar.step):
                values, axis = on_wall(values, positions), local
                if local.listed is not None:
                    notes.append(
                        "the daily shape follows the local clock, so an hour that it repeats is"
                        " averaged and one that it skips is interpolated"
                    )
        return ReindexedSeries(np.ascontiguousarray(values), axis, self.absent, tuple(notes))

    lay = reindex  # its former name

    @cached_property
    def _wall(self) -> tuple[TimeAxis, Ticks] | None:
        return wall_axis(self.axis) if not self._close and may_follow_wall(self.axis) else None

    def _merged(self, values: Array, starts: Ticks, notes: list[str]) -> Array:
        least = np.fmin.reduceat(values, starts, axis=-1)
        most = np.fmax.reduceat(values, starts, axis=-1)
        differ = np.atleast_2d(least < most).any(axis=0)
        if not differ.any():
            notes.append(
                f"rows that repeat another are left out: {len(self._ticks) - len(starts):,}"
            )
            return np.asarray(least)
        clashes = self._ticks[starts[differ]]
        first = self._form.shown(clashes[0])
        hourly = self._form.is_dated and np.diff(self._ticks[starts]).min(initial=2 * HOUR) <= HOUR
        if self._form.zone or not hourly or not is_clock_change(clashes):
            raise RepeatedTimestampError(
                f"the timestamp {first} occurs twice, with different values"
            )
        notes.append(f"{first} comes twice, as when clocks go back, and has the mean of its values")
        return np.where(least < most, least / 2 + most / 2, least)


def grid_of(times: Times, close: bool) -> Grid:
    """Series that are passed one by one mostly share their dates, so a few grids are kept."""
    if len(times.ticks) > _LONGEST_KEPT:
        return Grid(times, close)
    key = times.ticks.tobytes(), times.form, times.offset, close
    if (grid := _kept.get(key)) is None:
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        grid = _kept[key] = Grid(times._replace(ticks=times.ticks.copy()), close)
    return grid


def in_order(ticks: Ticks) -> tuple[Order, Ticks]:
    """What puts rows in order of time, and the times so ordered."""
    if (ticks[1:] >= ticks[:-1]).all():
        return slice(None), ticks
    order = slice(None, None, -1) if (ticks[1:] <= ticks[:-1]).all() else None
    chosen = order or np.argsort(ticks, kind="stable")
    return chosen, np.ascontiguousarray(ticks[chosen])


def fallback_order(times: Times, fault: TimestampError) -> Order:
    """Times that are wrong cannot order the rows, but they still show which end is the newer."""
    if isinstance(fault, IrregularTimestampsError):
        return in_order(times.ticks)[0]
    steps = np.sign(np.diff(times.ticks[times.ticks != NO_TIME]))
    return slice(None, None, -1 if steps.sum() < 0 else 1)
