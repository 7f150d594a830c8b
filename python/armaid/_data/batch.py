"""Many series held end to end, and laid on their calendars."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._data.calendar import Calendar, Integers, periods, place
from armaid._data.series import as_array, as_series

DEFAULT_COLUMNS = {"id": "unique_id", "time": "ds", "value": "y"}


class Layout(NamedTuple):
    """How results go back to the caller."""

    backend: str = "pandas"
    id: str = DEFAULT_COLUMNS["id"]
    time: str = DEFAULT_COLUMNS["time"]
    zone: tuple[str, str] | None = None  # that the timestamps are held in, and that they came in


class Batch(NamedTuple):
    """Series i is values[offsets[i]:offsets[i + 1]]. One with a problem is empty."""

    ids: Any
    values: Array
    offsets: Integers
    problems: dict[int, str]
    calendar: Calendar | None = None
    layout: Layout = Layout()

    @property
    def periods(self) -> Integers:
        return np.zeros(0, np.int64) if self.calendar is None else periods(self.calendar)


def offsets_of(sizes: Any) -> Integers:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def as_batch(data: Any) -> Batch:
    """The values are always a copy, since forecasts will need them unchanged."""
    if isinstance(data, Mapping):
        return from_series(np.fromiter(data, object, len(data)), list(data.values()))
    if isinstance(data, list | tuple) and not (data and isinstance(data[0], numbers.Number)):
        return from_series(np.arange(len(data)), data)
    panel = as_array(data, "data")
    if panel.ndim != 2:
        raise ValueError(
            f"data has shape {panel.shape}; pass a 2-D array, a list of series or a data frame. "
            "For one series, use identify."
        )
    count, length = panel.shape
    return Batch(np.arange(count), panel.flatten(), np.arange(count + 1) * length, {})


def from_series(ids: Any, members: Any) -> Batch:
    rows, problems = [], {}
    for i, member in enumerate(members):
        try:
            rows.append(as_series(member, "the series"))
        except (TypeError, ValueError) as error:
            rows.append(np.zeros(0))
            problems[i] = str(error)
    offsets = offsets_of([len(row) for row in rows])
    return Batch(ids, np.concatenate([np.zeros(0), *rows]), offsets, problems)


def on_grid(batch: Batch, times: Any, skip: bool, remedy: str = 'pass missing="skip"') -> Batch:
    """With sorted `times` beside its values: holes become NaN if they may be skipped."""
    if not len(times):
        return batch
    calendar, positions, unusable, holes = place(times, batch.offsets)
    problems = {i: f"{text}; add the rows, or {remedy}." for i, text in holes.items() if not skip}
    problems |= {i: f"{text}; correct the rows." for i, text in unusable.items()} | batch.problems
    if not (holes or problems):
        return batch._replace(calendar=calendar)
    sizes = positions[batch.offsets[1:] - 1] + 1
    sizes[list(problems)] = 0
    offsets, counts = offsets_of(sizes), np.diff(batch.offsets)
    values, kept = np.full(offsets[-1], np.nan), np.repeat(sizes > 0, counts)
    values[(np.repeat(offsets[:-1], counts) + positions)[kept]] = batch.values[kept]
    return batch._replace(values=values, offsets=offsets, problems=problems, calendar=calendar)


def from_rows(ids: Any, codes: Integers, times: Any, values: Array) -> tuple[Batch, Any]:
    """Group rows by their id's code, in order of time if there is one. Returns the times too."""
    order = np.argsort(codes, kind="stable") if times is None else np.lexsort((times, codes))
    batch = Batch(ids, values[order], offsets_of(np.bincount(codes, minlength=len(ids))), {})
    return batch, None if times is None else times[order]
