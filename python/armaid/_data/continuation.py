"""Carrying the series of a dataset on, over values that follow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from armaid._arguments import Array, warn
from armaid._data.alignment import are_comparable
from armaid._data.containers import RawSeries, Rows
from armaid._data.dataset import Dataset, RowKey, dataset_of, offsets_of
from armaid._data.exog import read_later_exog, refuse_exog
from armaid._data.exog_rows import held_rows, rows_after_values, with_later_regressors
from armaid._data.mistakes import warn_if_labels_differ
from armaid._data.reindexing import in_order, repeats_note
from armaid._data.series import in_time_order
from armaid._data.time.axis import NOWHERE, TimeAxis
from armaid._data.time.daylight_saving import on_wall
from armaid._data.time.forms import Times
from armaid._data.time.frequency import MOST_SLOTS_PER_ROW
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._errors import Errors

_UNIT = "new value"


def continued_series(past: Dataset, new: RawSeries, exog: Any, source: Any) -> Dataset:
    """Return a single series with the `new` values after all of its own.

    `source` is what they were read from.
    """
    is_plain = past.axis is None and past.regressors is None and new.times is None and exog is None
    if is_plain or not len(new.values):  # the first is the usual case, and much quicker
        values = np.concatenate([past.values, new.values])
        return dataset_of(values, past.axis, past.skip, past.regressors)
    warn_if_labels_differ(source, exog)
    return continued(past, [len(past.values)], [(new.values, new.times)], exog)


def continued(past: Dataset, ends: Sequence[int], rows: Sequence[Rows], exog: Any) -> Dataset:
    """Return the data with the new `rows` after the first `ends[i]` values of each series.

    Dated values must be later than the old. Dates absent between are gaps, with a warning. The
    regressors come from `exog`, or else from the rows that the data have past their values.
    """
    refuse_exog(exog, past)
    new, longer_axes, errors = _on_their_axes(past, ends, rows)
    whole = past._replace(axes=longer_axes)
    keeps_rest = [False] * len(ends)
    if past.regressors is not None:
        given = read_later_exog(exog, new, _UNIT)
        held = held_rows(past, ends)
        new, lacking = with_later_regressors(new, given, held, _UNIT)
        errors = lacking | errors
        later = rows_after_values(held, new._replace(row_keys=())) | rows_after_values(given, new)
        whole = whole._replace(later_exog=later)
        # Undated rows of regressors that are still to come keep their blank values.
        keeps_rest = [
            own is None and times is None for own, (_, times) in zip(given, held, strict=True)
        ]
    return _spliced(whole, ends, new, keeps_rest).failing(errors | past.errors)


def _spliced(past: Dataset, ends: Sequence[int], new: Dataset, keeps_rest: list[bool]) -> Dataset:
    """Put the new values after each end. A series that `keeps_rest` keeps any rows beyond them."""
    old_spans = [slice(None)] if past.is_single else past.spans

    def pieces(before: Array, after: Array) -> list[Array]:
        found = []
        for old, added, end, keeps in zip(old_spans, new.spans, ends, keeps_rest, strict=True):
            own = before[..., old]
            rest = own[..., end + added.stop - added.start :] if keeps else own[..., :0]
            found.append(np.concatenate([own[..., :end], after[..., added], rest], axis=-1))
        return found

    values = pieces(past.values, new.values)
    regressors = past.regressors
    if regressors is not None and new.regressors is not None:
        columns = pieces(regressors.values, new.regressors.values)
        regressors = regressors.with_values(np.hstack([regressors.values[:, :0], *columns]))
    offsets = offsets_of([len(own) for own in values])
    return past._replace(
        values=np.hstack([np.zeros(0), *values]), offsets=offsets, regressors=regressors
    )


def _on_their_axes(
    past: Dataset, ends: Sequence[int], rows: Sequence[Rows]
) -> tuple[Dataset, Axes, Errors]:
    """Return the new values as a dataset, the axes of the old and new together, and who failed."""
    name = "new_values" if past.is_single else "the new data"
    placed: dict[Any, tuple[TimeAxis | None, TimeAxis | None]] = {}  # most series share their times
    pieces, axes = [], []
    row_keys: list[RowKey] = [times for _, times in rows]
    errors: Errors = {}
    for series, (old, end) in enumerate(zip(past.axes.which.tolist(), ends, strict=True)):
        values, times = rows[series]
        axis = past.axes.distinct[old]
        if axis is None and times is not None:  # their times can still put the rows in order
            row_keys[series] = order = in_time_order(np.arange(len(values)), times)
            values = values[order]
            times = None
        key = old, end, len(values), times and (times.ticks.tobytes(), times.form.key)
        pair = placed.get(key)
        if pair is None:
            try:
                values, axis = _after(
                    values, times, axis if axis is None else axis.part(0, end), name
                )
            except ValueError as error:
                errors[series] = error.with_traceback(None)
                values, axis = values[:0], None
            pair = axis, None if axis is None else axis.part(end, len(values))
            if len(values) == len(rows[series][0]) and _is_rising(times):
                placed[key] = pair
        pieces.append(values)
        axes.append(pair)

    new = past._replace(
        values=np.concatenate([*pieces, np.zeros(0)]),
        offsets=offsets_of([len(piece) for piece in pieces]),
        axes=Axes.of([own for _, own in axes], past.axes.form),
        row_keys=row_keys,
        errors=errors,
    )
    for series, _, where in new.first_of_each(np.isinf(new.values)):
        errors[series] = ValueError(
            f"{name} is infinite at {where}; correct it, or leave it blank."
        )
    past.raise_if_single(errors)
    return new, Axes.of([longer for longer, _ in axes], past.axes.form), errors


def _is_rising(times: Times | None) -> bool:
    return times is None or bool((np.diff(times.ticks) > 0).all())


def _after(
    values: Array, times: Times | None, axis: TimeAxis | None, name: str
) -> tuple[Array, TimeAxis | None]:
    """Return a value for each time after the `axis`, and the axis of the old and new together."""
    if axis is None or not len(values):
        return values, axis
    if _follow_directly(times, axis):  # the usual case, and much quicker
        return values, axis.part(0, axis.size + len(values))

    if times is None or not are_comparable(times, axis):
        ticks = axis.following(len(values)).ticks()
        steps = axis.steps_ahead(len(values))
    else:
        order, sorted_ticks = in_order(times.ticks)
        values, sorted_ticks = _without_repeats(values[order], sorted_ticks, name)
        times = times._replace(ticks=sorted_ticks)
        steps = _steps_past_end(times, axis, name)
        ticks = axis.instants(times)
    longer_axis = _extended(axis, steps, ticks)
    if not axis.jumps_with_clock:
        return _with_gaps(values, steps, axis, name), longer_axis
    # Gaps are counted in elapsed time, and only then do the values go on the wall clock.
    elapsed_steps = (ticks - axis.following(1).ticks()[0]) // axis.step()
    with_gaps = _with_gaps(values, elapsed_steps, axis, name)
    return on_wall(with_gaps, axis.steps_ahead(len(with_gaps))), longer_axis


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
