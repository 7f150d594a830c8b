"""Reading the values that carry a series on."""

from typing import Any

import numpy as np

from armaid._arguments import Array, warn
from armaid._data.alignment import are_comparable
from armaid._data.containers import RawSeries
from armaid._data.regressors import Regressors, read_new_rows, refuse_regressors
from armaid._data.reindexing import in_order, repeats_note
from armaid._data.series import Series, in_time_order
from armaid._data.time.axis import NOWHERE, TimeAxis
from armaid._data.time.daylight_saving import on_wall
from armaid._data.time.forms import Times
from armaid._data.time.frequency import MOST_SLOTS_PER_ROW
from armaid._data.time.zones import Ticks


def continued(raw: RawSeries, axis: TimeAxis | None, name: str, skip: bool) -> Series:
    """The values that come after those of `axis`, and the axis of the old and the new together.

    Dated values must be later than the old. Dates absent between are gaps, with a warning.
    """
    values = raw.values
    if axis is None or not len(values):
        return Series(in_time_order(raw), axis, skip)

    if _follow_directly(raw.times, axis):  # the usual case, and much quicker
        return Series(values, axis.part(0, axis.size + len(values)), skip)

    if raw.times is None or not are_comparable(raw.times, axis):
        ticks = axis.following(len(values)).ticks()
        steps = axis.steps_ahead(len(values))
    else:
        order, sorted_ticks = in_order(raw.times.ticks)
        values, sorted_ticks = _without_repeats(values[order], sorted_ticks, name)
        times = raw.times._replace(ticks=sorted_ticks)
        steps = _steps_past_end(times, axis, name)
        ticks = axis.instants(times)
    longer_axis = _extended(axis, steps, ticks)

    if axis.jumps_with_clock:
        # Gaps are counted in elapsed time, and only then do the values go on the wall clock.
        elapsed_steps = (ticks - axis.following(1).ticks()[0]) // axis.step()
        with_gaps = _with_gaps(values, elapsed_steps, axis, name)
        reindexed = on_wall(with_gaps, axis.steps_ahead(len(with_gaps)))
    else:
        reindexed = with_gaps = _with_gaps(values, steps, axis, name)
    gaps_are_absent_dates = len(with_gaps) > len(values) and not np.isnan(values).any()
    return Series(reindexed, longer_axis, skip or gaps_are_absent_dates)


def regressors_through(
    known: Regressors | None, start: int, new: Series, row_times: Times | None, exog: Any
) -> Regressors | None:
    """The `known` ones, and from position `start` on those of the values that `continued` read.

    The rows of those values had the `row_times`.
    """
    if not len(new.values):
        return known
    if known is None:
        refuse_regressors(exog)
        return None
    rows = read_new_rows(known, start, exog, new_part(new, row_times), "new value")
    return known if exog is None else known.followed_by(start, rows)


def new_part(new: Series, row_times: Times | None) -> Series:
    """What `continued` read, on an axis of its own."""
    count = len(new.values)
    axis = None if new.axis is None else new.axis.part(new.axis.size - count, count)
    return Series(new.values, axis, rows=row_times)


def _follow_directly(times: Times | None, axis: TimeAxis) -> bool:
    if axis.listed is not None or axis.jumps_with_clock:
        return False
    if times is None:
        return True
    if times.form.key != axis.form.key:
        return False
    due = axis.ticks(np.arange(axis.size, axis.size + len(times.ticks), dtype=np.int64))
    return times.ticks.tobytes() == due.tobytes()


def _without_repeats(values: Array, ticks: Ticks, name: str) -> tuple[Array, Ticks]:
    """For rows in order of time."""
    are_equal = (values[1:] == values[:-1]) | (np.isnan(values[1:]) & np.isnan(values[:-1]))
    is_repeat = np.append(False, are_equal & (ticks[1:] == ticks[:-1]))
    if is_repeat.any():
        warn(f"In {name} {repeats_note(is_repeat.sum())}.")
    return values[~is_repeat], ticks[~is_repeat]


def _steps_past_end(times: Times, axis: TimeAxis, name: str) -> Ticks:
    """For times in order: how far past the end each falls, from 0."""
    positions = axis.positions(times)
    due = axis.following(1)
    if axis.jumps_with_clock:  # two times may share a position
        keys = axis.instants(times)
        is_early = keys < due.ticks()[0]
    else:
        keys = positions
        is_early = positions < axis.size
    furthest = MOST_SLOTS_PER_ROW * (axis.size + len(positions))
    faults = {
        "is not on the calendar of the series": positions == NOWHERE,
        "is not after the end of the series": is_early,
        "occurs twice": np.append(False, keys[1:] == keys[:-1]),
        "lies far past the end of the series": positions >= furthest,
    }
    for complaint, rows in faults.items():
        if rows.any():
            raise ValueError(
                f"In {name} the timestamp {times.form.shown(times.ticks[rows.argmax()])}"
                f" {complaint}; pass values that start at {due.iso()[0]}, or the values alone."
            )
    return np.maximum(positions - axis.size, 0)


def _extended(axis: TimeAxis, steps: Ticks, ticks: Ticks) -> TimeAxis:
    """The axis that goes on to these steps, and has these times there."""
    positions = axis.size + steps
    longer = axis.part(0, int(positions.max()) + 1)
    if longer.listed is None and (longer.ticks(positions) == ticks).all():
        return longer
    listed = longer.ticks()
    listed[positions] = ticks
    return longer._with(listed=listed)


def _with_gaps(values: Array, steps: Ticks, axis: TimeAxis, name: str) -> Array:
    size = int(steps[-1]) + 1
    with_gaps = np.full(size, np.nan, values.dtype)
    with_gaps[steps] = values
    if absent := size - len(values):
        first_absent = np.setdiff1d(np.arange(size, dtype=np.int64), steps)[0]
        time = axis.following(size).iso(first_absent)[0]
        warn(f"{name} does not follow on: it lacks {time} ({absent:,} in all), kept as gaps.")
    return with_gaps
