"""The calendars that rising times might follow, each with the cost in nats of describing it."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from armaid._data.time.calendars import (
    EVERY_DAY,
    MONDAY,
    WEEKDAYS,
    Calendar,
    CyclicCalendar,
    DayRule,
    EvenCalendar,
    MonthlyCalendar,
)
from armaid._data.time.forms import TimeForm
from armaid._data.time.zones import DAY, HOUR, WEEK, Ticks

Guesses = Iterator[tuple[Calendar, float]]

_SAMPLE = 10_000  # of values whose mode is wanted
_SHORTEST_MONTH = 24 * DAY  # between business days
_LAST = 31
_LONGEST_ROUND = 16  # steps


def mode(values: Ticks) -> int:
    """The commonest, and the least of those."""
    distinct, counts = np.unique(values[:_SAMPLE], return_counts=True)
    return int(distinct[counts.argmax()])


def plain_calendar(ticks: Ticks, steps: Ticks, dated: bool) -> Calendar | None:
    """The common cases, found quickly: an even step, or one day of the month, with no gap."""
    if not len(steps):
        return EvenCalendar(int(ticks[0]), DAY if dated else 1)
    if dated and steps[0] >= _SHORTEST_MONTH:
        months = _months(ticks[:2])
        month, second = months.view(np.int64).tolist()
        day, time = divmod(int(ticks[0]) - int(months.astype("M8[us]").view(np.int64)[0]), DAY)
        every = second - month
        for number in (_LAST, day + 1) if day >= 27 else (day + 1,):
            calendar = MonthlyCalendar(month, max(every, 1), (_on_day(number),), time)
            if (calendar.ticks(np.arange(len(ticks))) == ticks).all():
                return calendar
    return EvenCalendar(int(ticks[0]), int(steps[0])) if (steps == steps[0]).all() else None


def guesses(ticks: Ticks, steps: Ticks, form: TimeForm) -> Guesses:
    usual, least = mode(steps), int(steps.min())
    if form.is_dated and usual >= _SHORTEST_MONTH:
        yield from _once_a_month(ticks)
    for step in {usual, least}:
        yield EvenCalendar(mode(ticks % step), step), 0
    if form.kind != "number" and steps.max() - least < least // 50:  # jittered or rounded
        yield EvenCalendar(int(ticks[0]), round(int(ticks[-1] - ticks[0]) / len(steps))), 0
    if not form.is_dated:
        return
    if WEEK < usual < _SHORTEST_MONTH:
        yield from _within_months(ticks, 2 if usual > 12 * DAY else 3)
    if usual < WEEK:
        yield from _within_weeks(ticks, usual)
    yield from _in_rounds(ticks, steps)


def _months(ticks: Ticks) -> np.ndarray:
    return ticks.view("M8[us]").astype("M8[M]")


def _on_day(number: int) -> DayRule:
    return number, "forward", 0, EVERY_DAY


def _usual_weekday(ticks: Ticks) -> str:
    weekday = mode((ticks - MONDAY) % WEEK // DAY)
    return "".join("1" if day == weekday else "0" for day in range(7))


def _once_a_month(ticks: Ticks) -> Guesses:
    months, days = _months(ticks), ticks.view("M8[us]").astype("M8[D]")
    start, end = months.astype("M8[D]"), (months + 1).astype("M8[D]") - 1
    numbers = (days - start).view(np.int64) + 1
    only_then = _usual_weekday(ticks)
    rules = [
        _on_day(_LAST),
        _on_day(mode(numbers)),
        (_LAST, "backward", -mode(np.busday_count(days + 1, end + 1)), WEEKDAYS),
        (1, "forward", mode(np.busday_count(start, days)), WEEKDAYS),
        (_LAST, "backward", 0, only_then),
        (1, "forward", mode((numbers - 1) // 7), only_then),
        (mode(numbers), "forward", 0, WEEKDAYS),
        (mode(numbers), "backward", 0, WEEKDAYS),
        (_LAST, "backward", -mode((end - days).view(np.int64)), EVERY_DAY),
    ]
    counted, time = months.view(np.int64), mode(ticks % DAY)
    apart = np.maximum(np.diff(counted), 1)
    for every, rule in product({mode(apart), int(apart.min())}, rules):
        yield MonthlyCalendar(mode(counted % every), every, (rule,), time), 0


def _within_months(ticks: Ticks, count: int) -> Guesses:
    """Twice a month, or every ten days."""
    days, months = ticks.view("M8[us]").astype("M8[D]"), _months(ticks)
    numbers = (days - months).view(np.int64) + 1
    time, only_then = mode(ticks % DAY), _usual_weekday(ticks)
    weeks = _commonest((numbers - 1) // 7, count)
    if weeks[-1] < 4:
        yield MonthlyCalendar(0, 1, tuple((1, "forward", k, only_then) for k in weeks), time), 1
    numbers[_months(ticks + DAY) != months] = _LAST
    usual = _commonest(numbers, count)
    if usual[0] > 0 and min(np.diff(usual)) > 6:
        for roll, mask in ("forward", EVERY_DAY), ("backward", WEEKDAYS), ("forward", WEEKDAYS):
            yield MonthlyCalendar(0, 1, tuple((day, roll, 0, mask) for day in usual), time), 1


def _commonest(numbers: Ticks, count: int) -> list[int]:
    return sorted(
        np.argsort(-np.bincount(numbers, minlength=count), kind="stable")[:count].tolist()
    )


def _in_rounds(ticks: Ticks, steps: Ticks) -> Guesses:
    """A round of steps that repeats, and is no week: every other business day, or 4-4-5 months."""
    for count in range(2, min(_LONGEST_ROUND, len(steps) // 4) + 1):
        if steps[count] == steps[0] and (steps[count:] == steps[:-count]).all():
            if (cycle := int(steps[:count].sum())) not in (DAY, WEEK):
                yield CyclicCalendar(np.sort((ticks[:count] - MONDAY) % cycle), cycle), count
            return


def _within_weeks(ticks: Ticks, step: int) -> Guesses:
    """Times that never occur are left out: some days, some hours, or some hours of some days."""
    seen = np.unique((ticks - MONDAY) % WEEK)
    days, hours = np.unique(seen // DAY), np.unique(seen % DAY)
    open_days = [(np.arange(7), 0.0), (days, _pattern_cost(DAY * days, WEEK, DAY))]
    if days[-1] < 5:
        open_days.append((np.arange(5), 0.5))
    open_hours = []
    if step > DAY - 2 * HOUR:
        open_hours.append((np.array([mode(ticks % DAY)]), 0.0))
    elif DAY % step == 0 and DAY // step <= len(ticks):
        open_hours.append((np.arange(mode(ticks % step), DAY, step), 0.0))
    if 1 < len(hours) <= len(ticks) / 2:
        open_hours.append((hours, _pattern_cost(hours, DAY, step)))
    for (on, day_cost), (at, hour_cost) in product(open_days, open_hours):
        if day_cost + hour_cost:
            yield CyclicCalendar((DAY * on[:, None] + at).ravel()), day_cost + hour_cost
    if len(hours) > 1 and len(seen) <= len(ticks) / 1.5:
        among_hours = len(hours) * (seen // DAY) + np.searchsorted(hours, seen % DAY)
        cost = _pattern_cost(hours, DAY, step) + _pattern_cost(among_hours, 7 * len(hours), 1)
        yield CyclicCalendar(seen), cost


def _pattern_cost(times: Ticks, cycle: int, step: int) -> float:
    """Each break in the step has a start and a length."""
    breaks = np.count_nonzero(np.diff(times, append=times[0] + cycle) != step)
    return float(2 * breaks * math.log(max(cycle / step, 2)))
