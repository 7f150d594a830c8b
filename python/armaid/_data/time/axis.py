"""The time axis: what a result keeps of its series' dates."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid._cached import cached_property
from armaid._data.time.calendars import (
    Calendar,
    CyclicCalendar,
    EvenCalendar,
    MonthlyCalendar,
    OffsetCalendar,
    nearest,
)
from armaid._data.time.forms import NO_TIME, NUMERIC_KINDS, TimeForm, Times
from armaid._data.time.written.numeric_dates import read_like
from armaid._data.time.zones import HOUR, MINUTE, SECOND, WEEK, Ticks, from_wall, to_wall
from armaid._present.result import Stored

NOWHERE = np.iinfo(np.int64).min  # the position of a time that is not on an axis
_LATE_IN_MONTH = 26  # from this day on, a time is taken for the end of its month


class TimeAxis(Stored):
    """The times of `size` values, which lie on the slots of `calendar` from `first` on.

    The calendar is of the zone's wall clock if `local`. Where the times are not simply those of
    the slots, as when gaps were closed, they are `listed`, and the slots serve past the end.
    Positions count from 0, and go on past either end.
    """

    calendar: Calendar
    first: int
    size: int
    form: TimeForm
    local: bool
    listed: Ticks | None

    def __len__(self) -> int:
        return self.size

    @property
    def _rule(self) -> Calendar:
        """Return the calendar that gives the seasons. A bare one gives none."""
        calendar = self.calendar
        rule = calendar.like if isinstance(calendar, OffsetCalendar) else calendar
        return rule if rule and self.form.is_dated else Calendar()

    @property
    def period(self) -> int | None:
        """The default period: 1 for none, and None where the data must tell."""
        return self._rule.period

    @property
    def periods(self) -> tuple[float, ...]:
        """Every period that the calendar makes plausible, shortest first, however long."""
        return self._rule.periods

    @cached_property
    def proposed_periods(self) -> tuple[float, ...]:
        """For a search: the default period, unrounded as 52.18 weeks are, and the longer ones."""
        default = self.period
        if default is None:
            return ()
        longer = [period for period in self.periods if round(period) >= default]
        if longer and round(longer[0]) == default:
            return tuple(longer)
        return (default, *longer)

    @property
    def months(self) -> tuple[int, int, int] | None:
        """For months, quarters and years: the first year and month (1 to 12), and months a step.

        The month is the first of the stretch that the first value stands for. A time late in its
        month is taken to end the stretch, and any other to begin it.
        """
        calendar = self._rule
        if not isinstance(calendar, MonthlyCalendar) or len(calendar.days) > 1:
            return None
        first_slot = calendar.slots(self.on_clock(self.ticks(0)))
        month = int(calendar.months(first_slot)[0])  # since 1970
        day_of_month = calendar.days[0][0]
        if day_of_month >= _LATE_IN_MONTH:
            month -= calendar.every - 1
        return 1970 + month // 12, month % 12 + 1, calendar.every

    @cached_property
    def dates(self) -> tuple[tuple[int, ...], int] | None:
        """For steps from a minute to a fortnight: the first times, and the cycle that repeats them.

        Both are in seconds, on the wall clock.
        """
        calendar = self._rule
        if isinstance(calendar, EvenCalendar):
            count, cycle = 1, calendar.step
        elif isinstance(calendar, CyclicCalendar):
            count, cycle = len(calendar.times), calendar.cycle
        else:
            return None
        first, last = calendar.slots(self.on_clock(self.ticks([0, self.size - 1])))
        skips_slots = last - first != self.size - 1  # as holidays do, which no cycle can tell
        if skips_slots or not MINUTE <= cycle / count <= 2 * WEEK:
            return None
        times = calendar.ticks(first + np.arange(count, dtype=np.int64))
        if not self.local:
            times = times + (to_wall(times[:1], self.form.zone) - times[:1])
        return tuple((times // SECOND).tolist()), int(cycle // SECOND)

    @property
    def jumps_with_clock(self) -> bool:
        """Whether a change of the clock skips slots, or passes them twice."""
        hourly = isinstance(self.calendar, EvenCalendar) and self.calendar.step <= HOUR
        return hourly and self.local

    def step(self) -> int:
        """In ticks, for an axis of even steps."""
        assert isinstance(self.calendar, EvenCalendar)
        return self.calendar.step

    def times(self, positions: Any = None) -> Any:
        """Of all values, or of those at `positions`, in the type and zone that were given."""
        return self.form.written(self.ticks(positions))

    def time(self, position: int) -> Any:
        """One of `times`."""
        time = self.times(position)[0]
        return time.as_py() if hasattr(time, "as_py") else time

    def iso(self, positions: Any = None) -> list[Any]:
        """As `times`, in ISO 8601. Times that are whole numbers stay so."""
        return self.form.iso(self.ticks(positions))

    def plain(self, positions: Any = None) -> Any:
        """As `times`, in datetime64 on the wall clock, or in whole numbers. For plots."""
        return self.form.on_wall(self.ticks(positions))

    def part(self, start: int, size: int) -> TimeAxis:
        """The axis of `size` values from position `start`. It may reach past either end."""
        if start == 0 and size == self.size:
            return self
        if self.listed is None or start >= self.size or not size:
            return self._with(first=self.first + start, size=size, listed=None)
        return self.listing(self.ticks(np.arange(start, start + size, dtype=np.int64)))

    def following(self, h: int) -> TimeAxis:
        """The axis of the next `h` times."""
        if self.jumps_with_clock:
            return self.listing(self._next_instants(h))
        return self.part(self.size, h)

    def steps_ahead(self, h: int) -> Ticks:
        """For each of the next `h` times, the step of a forecast (from 0) that belongs to it.

        That is 0, 1, 2, ..., except that a change of the clock skips or repeats an hour's steps.
        """
        if not self.jumps_with_clock:
            return np.arange(h, dtype=np.int64)
        slots = self.calendar.slots(self.on_clock(self._next_instants(h)))
        return np.maximum(slots - (self.first + self.size), 0)

    def positions(self, times: Times) -> Ticks:
        """Where each of the times falls, or NOWHERE. Those without a zone are read on the wall."""
        times = self.read_alike(times)
        positions = np.full(len(times.ticks), NOWHERE)
        known = times.ticks != NO_TIME
        if not known.any() or (times.form.kind == "number") != (self.form.kind == "number"):
            return positions
        clock = self.on_clock(self.instants(times._replace(ticks=times.ticks[known])))
        slots = self.calendar.slots(clock)
        tolerance = 0 if self.form.kind == "number" else self.calendar.slack
        is_on_slot = np.abs(self.calendar.ticks(slots) - clock) <= tolerance
        positions[known] = np.where(is_on_slot, self._positions_of_slots(slots), NOWHERE)
        return positions

    def has_passed(self, times: Times, positions: Ticks) -> Any:
        """Tell which of the times, whose `positions` are given, come before the end."""
        if self.jumps_with_clock:  # two times may share a position
            return self.instants(times) < self.following(1).ticks()[0]
        return positions < self.size

    def ticks(self, positions: Any = None) -> Ticks:
        """As `times`, but as the integers that `form` describes."""
        at = np.arange(self.size, dtype=np.int64) if positions is None else np.atleast_1d(positions)
        at = at.astype(np.int64, copy=False)
        if self.listed is None:
            return self._ticks_of_slots(self.first + at)
        ticks = self.listed.take(at, mode="clip")
        after = at >= self.size
        if after.any():
            ticks[after] = self._ticks_of_slots(self.first + at[after])
        before = at < 0
        if before.any():
            oldest = self.calendar.slots(self.on_clock(self.listed[:1]))
            ticks[before] = self._ticks_of_slots(oldest + at[before])
        return ticks

    def instants(self, times: Times) -> Ticks:
        """The ticks of other times, as this axis counts them."""
        ticks, form, _ = self.read_alike(times)
        if form.tick != self.form.tick:
            ticks = ticks // 1000 if form.tick == "ns" else ticks * 1000
        if form.zone and self.form.zone:
            return ticks
        return from_wall(to_wall(ticks, form.zone), self.form.zone)

    def read_alike(self, times: Times) -> Times:
        """Read whole numbers as the axis's own were read, where that suits them better."""
        if self.form.kind not in NUMERIC_KINDS:
            return times
        return read_like(times, self.form, self.ticks(self.size - 1))

    def on_clock(self, ticks: Ticks) -> Ticks:
        """As the calendar counts them."""
        return to_wall(ticks, self.form.zone) if self.local else ticks

    def listing(self, ticks: Ticks) -> TimeAxis:
        """The axis of these times, on the same calendar."""
        last = int(self.calendar.slots(self.on_clock(ticks[-1:]))[0])
        return self._with(first=last + 1 - len(ticks), size=len(ticks), listed=ticks)

    def _positions_of_slots(self, slots: Ticks) -> Ticks:
        """NOWHERE for a slot in a gap that was closed."""
        if self.listed is None or self.jumps_with_clock:
            return slots - self.first
        occupied = self.calendar.slots(self.on_clock(self.listed))
        closest = nearest(occupied, slots)
        positions: Ticks = np.select(
            [slots < occupied[0], slots > occupied[-1], slots == occupied[closest]],
            [slots - occupied[0], slots - self.first, closest],
            default=NOWHERE,
        )
        return positions

    def _ticks_of_slots(self, slots: Ticks) -> Ticks:
        ticks = self.calendar.ticks(slots)
        return from_wall(ticks, self.form.zone) if self.local else ticks

    def _next_instants(self, h: int) -> Ticks:
        """Evenly spaced in universal time, whatever the clock does."""
        newest = self.ticks(self.size - 1)[0] if self.listed is None else self.listed.max()
        return np.asarray(newest + self.step() * np.arange(1, h + 1, dtype=np.int64))
