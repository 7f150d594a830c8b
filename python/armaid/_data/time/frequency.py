"""Choosing the calendar of rising times: the briefest description of them, gaps and all."""

import math
from typing import NamedTuple

import numpy as np

from armaid._data.time.calendars import Calendar, EvenCalendar, OffsetCalendar
from armaid._data.time.candidates import guesses, plain_calendar
from armaid._data.time.forms import TimeForm
from armaid._data.time.ticks import Times
from armaid._data.time.zones import DAY, Ticks, to_wall
from armaid._errors import IrregularTimestampsError, TimestampError

SPARSEST = 4  # slots for each value
_MOVED_COST, _MISPLACED_COST = 1, 25  # nats
_STRAY_ROWS, _STRAY_SLOTS = 3, 300
# Offsets whose times tell all that there is to know of them.
_PLAIN_OFFSETS = {
    *("Nano", "Micro", "Milli", "Second", "Minute", "Hour", "Day", "Week"),
    *("MonthBegin", "MonthEnd", "QuarterBegin", "QuarterEnd", "YearBegin", "YearEnd"),
}


class Placement(NamedTuple):
    """The times lie on slots `first` + `positions`, or on slots in a row if that is None.

    The calendar is of the wall clock if `local`. Times lie a little off their slots if `moved`.
    """

    calendar: Calendar
    first: int = 0
    positions: Ticks | None = None
    local: bool = False
    moved: bool = False


class _Trial(NamedTuple):
    cost: float
    calendar: Calendar
    local: bool


def place(times: Times) -> Placement:
    """For times that rise strictly."""
    ticks, form, offset = times
    plain = type(offset).__name__ in _PLAIN_OFFSETS and len(ticks) > 3
    if offset is None or plain or not form.is_dated:
        return _inferred(ticks, form)
    try:
        like = _inferred(ticks, form).calendar
    except TimestampError:
        like = None
    calendar = OffsetCalendar(to_wall(ticks, form.zone).copy(), offset, like)
    return Placement(calendar, local=True)


def _inferred(ticks: Ticks, form: TimeForm) -> Placement:
    clocks = {False: (ticks, ticks[1:] - ticks[:-1])}
    if form.zone and form.is_dated:
        wall = to_wall(ticks, form.zone)
        if (steps := np.diff(wall)).min(initial=1) > 0:
            clocks[True] = (wall, steps)
    found = []
    for local, (clock, steps) in clocks.items():
        if calendar := plain_calendar(clock, steps, form.is_dated):
            found.append(_Trial(0, calendar, local))
    if found:
        best = min(found, key=_rank)
        return Placement(best.calendar, local=best.local)
    for local, (clock, steps) in clocks.items():
        for calendar, cost in guesses(clock, steps, form):
            found.append(_Trial(cost + _cost(calendar, clock, form), calendar, local))
    best = min(found, key=_rank)
    slots, distance, misplaced = _fitted(best.calendar, clocks[best.local][0], form)
    _require_placed(ticks, slots, misplaced, form)
    positions = None if slots[-1] - slots[0] < len(slots) else slots - slots[0]
    return Placement(best.calendar, int(slots[0]), positions, best.local, bool(distance.any()))


def _rank(trial: _Trial) -> tuple[float, bool]:
    """Where both clocks fit, hours are universal and all else is local."""
    hourly = isinstance(trial.calendar, EvenCalendar) and trial.calendar.step < DAY
    return trial.cost, trial.local == hourly


def _fitted(calendar: Calendar, ticks: Ticks, form: TimeForm) -> tuple[Ticks, Ticks, np.ndarray]:
    """Each time's slot, its distance from it, and whether it cannot have it."""
    slots = calendar.slots(ticks)
    distance = np.abs(calendar.ticks(slots) - ticks)
    misplaced = distance > (0 if form.kind == "number" else calendar.slack)
    shared = np.flatnonzero(slots[1:] == slots[:-1])
    misplaced[shared + (distance[shared + 1] >= distance[shared])] = True
    return slots, distance, misplaced


def _cost(calendar: Calendar, ticks: Ticks, form: TimeForm) -> float:
    slots, distance, misplaced = _fitted(calendar, ticks, form)
    cost = _MOVED_COST * np.count_nonzero(distance) + _MISPLACED_COST * np.count_nonzero(misplaced)
    jumps = np.diff(slots)
    if holes := len(lengths := jumps[jumps > 1] - 1):  # each has a start and a length
        return float(cost + holes * (1 + math.log(len(ticks) / holes)) + np.log(lengths).sum())
    return float(cost)


def _require_placed(ticks: Ticks, slots: Ticks, misplaced: np.ndarray, form: TimeForm) -> None:
    jumps, count = np.diff(slots), len(ticks)
    widest = int(jumps.argmax())
    beyond = min(widest + 1, count - 1 - widest)
    span = int(slots[-1] - slots[0])
    alone = beyond <= _STRAY_ROWS and jumps[widest] > _STRAY_SLOTS
    apart = beyond <= count / 10 and span >= SPARSEST * count
    wrong = np.count_nonzero(misplaced)
    few_wrong = wrong <= max(1, count / 10)
    if (alone or apart) and few_wrong and span - jumps[widest] < SPARSEST * count:
        stray, other = (widest, widest + 1) if beyond == widest + 1 else (widest + 1, widest)
        raise TimestampError(
            f"the timestamp {form.shown(ticks[stray])} lies {jumps[widest]:,} steps from the rest,"
            f" the nearest of which is {form.shown(ticks[other])}"
        )
    if wrong or span >= SPARSEST * count:
        row = int(misplaced.argmax()) if wrong else widest + 1
        if wrong and few_wrong and span < SPARSEST * count:
            raise TimestampError(
                f"the timestamp {form.shown(ticks[row])} is not evenly spaced with the rest"
            )
        before, after = map(form.shown, ticks[max(row, 1) - 1 :][:2])
        raise IrregularTimestampsError(
            f"the timestamps are not evenly spaced between {before} and {after}"
        )
