"""The time axes of a panel, whose series mostly share a few."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import NO_TIME, TimeForm
from armaid._data.time.zones import Ticks
from armaid._present.result import Stored, frozen


class Axes(Stored):
    """Series i has the axis `distinct[which[i]]`, which is None if it has no dates, or failed.

    `form` is that of all the times, or None if there are none or they are of several.
    """

    distinct: tuple[TimeAxis | None, ...]
    which: Ticks
    form: TimeForm | None

    def __init__(self, distinct: tuple[TimeAxis | None, ...], which: Ticks, form: TimeForm | None):
        super().__init__(distinct, frozen(which), form)

    @staticmethod
    def undated(count: int) -> Axes:
        return Axes((None,), np.zeros(count, np.int64), None)

    def __getitem__(self, series: int) -> TimeAxis | None:
        return self.distinct[int(self.which[series])]

    def ahead(self, ends: Ticks, h: int) -> FutureIndex:
        """The `h` times after the first `ends[i]` values of each series."""
        longest = int(ends.max(initial=0)) + 1
        dated = np.array([axis is not None for axis in self.distinct], bool)[self.which]
        keys, which = np.unique(self.which * longest + ends * dated, return_inverse=True)
        axes: list[TimeAxis | None] = []
        steps = {}
        for place, key in enumerate(keys.tolist()):
            axis, end = self.distinct[key // longest], key % longest
            if axis is not None and axis.jumps_with_clock:
                axis = axis.part(0, end)
                steps[place] = axis.steps_ahead(h)
                axes.append(axis.following(h))
            else:
                axes.append(None if axis is None else axis.part(end, h))
        picks = (
            np.array([steps.get(i, range(h)) for i in range(len(axes))])[which] if steps else None
        )
        return FutureIndex(Axes(tuple(axes), which, self.form), h, picks)

    # The rest is for axes of one size, `h`. A series without dates has the steps 1 to h.

    def column(self, h: int) -> Any:
        """The times of one series after another, in the type given."""
        if self.form is not None:
            return self.form.written(self._ticks(h).ravel())
        return self.array(h).ravel()

    def array(self, h: int) -> Any:
        """A row for each series. Plain dates and times are datetime64[us], whatever held them."""
        form, shape = self.form, (len(self.which), h)
        if form is None and not any(self.distinct):
            return np.broadcast_to(np.arange(1, h + 1), shape)
        if form is None:
            return self._objects(h, lambda axis: [axis.time(step) for step in range(h)])
        if form.zone and form.kind == "datetime" and form.is_dated:
            form = form._with(kind="object", library="numpy")
        elif not form.zone and form.kind in ("datetime", "date", "object", "duration", "number"):
            return form.plain(self._ticks(h))
        return np.asarray(form.written(self._ticks(h).ravel())).reshape(shape)

    def iso(self, h: int) -> Any:
        """A row of ISO 8601 text for each series, and of None for one whose times failed."""
        return self._objects(h, TimeAxis.iso)

    def _objects(self, h: int, times_of: Any) -> Any:
        table = np.empty((len(self.distinct), h), object)
        for row, axis in zip(table, self.distinct, strict=True):
            if axis is not None or self.form is None:
                row[:] = range(1, h + 1) if axis is None else times_of(axis)
        return table[self.which]

    def _ticks(self, h: int) -> Ticks:
        numbered = self.form is not None and self.form.kind == "number"
        table = np.full((len(self.distinct), h), 0 if numbered else NO_TIME)
        for row, axis in zip(table, self.distinct, strict=True):
            if axis is not None:
                row[:] = axis.ticks()
        return np.asarray(table[self.which])


class FutureIndex(NamedTuple):
    """The next `h` times of each series. `picks` has `steps_ahead`, if any clock jumps."""

    axes: Axes
    h: int
    picks: Ticks | None

    @property
    def steps(self) -> int:
        """How many steps of the models the times need."""
        return self.h if self.picks is None else int(self.picks.max()) + 1

    def at_times(self, by_step: Array) -> Array:
        """From a row of steps for each series, its row of times."""
        return by_step if self.picks is None else np.take_along_axis(by_step, self.picks, axis=1)

    def at_steps(self, by_time: Array) -> Array:
        """The reverse, on the last two axes. A skipped step takes the value of the next time."""
        if self.picks is None:
            return by_time
        reached = np.maximum.accumulate(self.picks, axis=1)
        times = np.array([np.searchsorted(row, np.arange(self.steps)) for row in reached])
        return by_time[..., np.arange(len(times))[:, None], np.minimum(times, self.h - 1)]
