"""The one way in for many series."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from armaid._arguments import warn
from armaid._data.containers import ID, TIME, VALUE, index_of
from armaid._data.panel.exog import (
    PanelExog,
    column_names,
    laid_beside,
    read_panel_regressors,
)
from armaid._data.panel.frames import Rows, rows_of, table_of
from armaid._data.panel.ragged import Batch, Member, batch_of
from armaid._data.series import held_series
from armaid._data.values import as_array, is_frame


def read_panel(
    data: Any,
    *,
    id: Any = ID,
    time: Any = TIME,
    value: Any = VALUE,
    exog: Any = None,
    skip: bool = False,
) -> Batch:
    """Whatever `identify_many` takes. `skip` is the caller's ``missing="skip"``.

    The values are always a copy, since forecasts will need them unchanged. A `Batch` has been read
    already, and passes.
    """
    if isinstance(data, Batch):
        return data
    named = column_names(exog)
    if is_frame(data) or index_of(data)[1]:
        rows = rows_of(table_of(data, id, time), value, named)
        batch = batch_of(rows.ids, rows.members, skip, rows.form)
    elif named:
        raise TypeError(f"exog={exog!r} names columns, but data is no data frame; pass arrays.")
    elif isinstance(data, Mapping | list | tuple) and not _is_flat(data):
        rows = _listed(data)
        batch = batch_of(rows.ids, rows.members, skip, lenient=True)
    else:
        batch = _from_array(data)
        rows = Rows(batch.ids, [], {})
    batch = batch._replace(layout=rows.layout, problems=batch.problems | rows.problems)
    if exog is not None and not (isinstance(exog, list | tuple) and not exog):
        batch = _with_regressors(batch, rows, exog, named)
    _warn_of(batch, batch.remarks, "In {} {}")
    if not skip:
        _warn_of(
            batch, batch.holes, "In {} timestamps are missing between {}, and are kept as gaps"
        )
    return batch


def _is_flat(data: Any) -> bool:
    return not isinstance(data, Mapping) and bool(data) and isinstance(data[0], numbers.Number)


def _from_array(data: Any) -> Batch:
    panel = as_array(data, "data")
    if panel.ndim != 2:
        raise ValueError(
            f"data has shape {panel.shape}; pass a 2-D array, a list of series or a data frame. "
            "For one series, use identify."
        )
    count, length = panel.shape
    return Batch(np.arange(count), panel.flatten(), np.arange(count + 1) * length, {})


def _listed(data: Any) -> Rows:
    keyed = isinstance(data, Mapping)
    ids = np.fromiter(data, object, len(data)) if keyed else np.arange(len(data))
    members: list[Member] = []
    problems = {}
    for i, series in enumerate(data.values() if keyed else data):
        try:
            held = held_series(series, "the series")
            if held.ids:
                raise ValueError(f"the series holds several, by {held.ids!r}; pass them apart.")
            members.append((held.values, held.times))
        except (TypeError, ValueError) as error:
            members.append((np.zeros(0), None))
            problems[i] = str(error)
    return Rows(ids, members, problems)


def _with_regressors(batch: Batch, rows: Rows, exog: Any, named: tuple[str, ...]) -> Batch:
    if named:
        regressors = PanelExog(rows.exog or [], named)
    else:
        length = int(np.diff(batch.offsets).max(initial=0))
        regressors = read_panel_regressors(exog, batch.ids, length, batch.layout)
    times = [times for _, times in rows.members] or [None] * len(batch.ids)
    laid, problems = laid_beside(regressors, times, batch.all_axes, batch.offsets)
    if problems and not rows.members:  # in an array, what is wrong for one is wrong for all
        raise ValueError(next(iter(problems.values())))
    return batch._replace(exog=laid, exog_names=regressors.names).failing(problems)


def _warn_of(batch: Batch, remarks: dict[int, str], text: str) -> None:
    """Once, for the first series of those that it concerns."""
    if concerned := [i for i in remarks if i not in batch.problems]:
        first, more = concerned[0], len(concerned) - 1
        subject = f"series {batch.ids[first : first + 1].tolist()[0]!r}"
        others = f"; likewise in {more:,} more series." if more else "."
        warn(text.format(subject, remarks[first]) + others)
