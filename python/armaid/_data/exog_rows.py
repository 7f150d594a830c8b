"""The rows that the regressors of a panel have past its values."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from armaid._arguments import Array
from armaid._data.alignment import are_comparable, own_or_borrowed_times
from armaid._data.dataset import DatedRows, Panel, SeriesRows, observed_ends
from armaid._data.time.forms import Times
from armaid._data.time.zones import Ticks


def later_rows(
    given: Sequence[SeriesRows | None], panel: Panel, row_times: Sequence[Times | None]
) -> dict[int, DatedRows]:
    """Of those `given` for each series, the dated rows that come after its last value."""
    later = {}
    last_ticks: dict[tuple[int, int], int] = {}
    ends = observed_ends(panel.values, panel.offsets).tolist()
    for series, (number, end) in enumerate(zip(panel.axes.which.tolist(), ends, strict=True)):
        axis, rows = panel.axes.distinct[number], given[series]
        if axis is None or rows is None or series in panel.errors:
            continue
        values, times = rows
        if row_times and (of_series := row_times[series]):
            times = own_or_borrowed_times(times, axis, of_series, values.shape[1])
        if times is None or not are_comparable(times, axis):
            continue
        if (number, end) not in last_ticks:
            last_ticks[number, end] = axis.ticks(end - 1)[0]
        ticks = axis.instants(times)
        is_later = ticks > last_ticks[number, end]
        if is_later.any():
            later[series] = DatedRows(values[:, is_later], ticks[is_later])
    return later


def future_rows(panel: Panel, ends: Ticks) -> list[SeriesRows]:
    """What the panel knows of its regressors after the first `ends[i]` values of each series."""
    assert panel.exog is not None
    rows: list[SeriesRows] = []
    for series, (start, stop) in enumerate(pairwise(panel.offsets.tolist())):
        axis = panel.axes[series]
        trailing = panel.exog[:, start + ends[series] : stop]
        if axis is None:
            rows.append((trailing, None))
        elif later := panel.later_exog.get(series):
            rows.append((later.values, Times(later.ticks, axis.form)))
        else:
            positions = ends[series] + np.arange(trailing.shape[1], dtype=np.int64)
            ticks = axis.ticks(positions) if len(positions) else positions
            rows.append((trailing, Times(ticks, axis.form)))
    return rows


def padded(columns: Array, size: int) -> Array:
    """With blanks after the last row, if there are fewer."""
    blanks = np.full((len(columns), max(size - columns.shape[1], 0)), np.nan)
    return np.hstack([columns, blanks])
