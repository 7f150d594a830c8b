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
    aligned_regressors,
    column_names,
    read_panel_regressors,
)
from armaid._data.panel.frames import RawPanel, parse_frame, rows_of
from armaid._data.panel.ragged import Panel, SeriesRows, panel_of
from armaid._data.series import raw_series
from armaid._data.values import as_array, is_frame


def read_panel(
    data: Any,
    *,
    id: Any = ID,
    time: Any = TIME,
    value: Any = VALUE,
    exog: Any = None,
    skip: bool = False,
) -> Panel:
    """Whatever `identify_many` takes. `skip` is the caller's ``missing="skip"``.

    The values are always a copy, since forecasts will need them unchanged. A `Panel` has been read
    already, and passes.
    """
    if isinstance(data, Panel):
        return data
    named = column_names(exog)
    if is_frame(data) or index_of(data)[1]:
        rows = rows_of(parse_frame(data, id, time), value, named)
        panel = panel_of(rows.ids, rows.members, skip, rows.form)
    elif named:
        raise TypeError(f"exog={exog!r} names columns, but data is no data frame; pass arrays.")
    elif isinstance(data, Mapping | list | tuple) and not _is_flat(data):
        rows = _listed(data)
        panel = panel_of(rows.ids, rows.members, skip, lenient=True)
    else:
        panel = _from_array(data)
        rows = RawPanel(panel.ids, [], {})
    panel = panel._replace(layout=rows.layout, problems=panel.problems | rows.problems)
    if exog is not None and not (isinstance(exog, list | tuple) and not exog):
        panel = _with_regressors(panel, rows, exog, named)
    _warn_of(panel, panel.remarks, "In {} {}")
    if not skip:
        _warn_of(
            panel, panel.holes, "In {} timestamps are missing between {}, and are kept as gaps"
        )
    return panel


def _is_flat(data: Any) -> bool:
    return not isinstance(data, Mapping) and bool(data) and isinstance(data[0], numbers.Number)


def _from_array(data: Any) -> Panel:
    array = as_array(data, "data")
    if array.ndim != 2:
        raise ValueError(
            f"data has shape {array.shape}; pass a 2-D array, a list of series or a data frame. "
            "For one series, use identify."
        )
    count, length = array.shape
    return Panel(np.arange(count), array.flatten(), np.arange(count + 1) * length, {})


def _listed(data: Any) -> RawPanel:
    keyed = isinstance(data, Mapping)
    ids = np.fromiter(data, object, len(data)) if keyed else np.arange(len(data))
    members: list[SeriesRows] = []
    problems = {}
    for i, series in enumerate(data.values() if keyed else data):
        try:
            held = raw_series(series, "the series")
            if held.ids:
                raise ValueError(f"the series holds several, by {held.ids!r}; pass them apart.")
            members.append((held.values, held.times))
        except (TypeError, ValueError) as error:
            members.append((np.zeros(0), None))
            problems[i] = str(error)
    return RawPanel(ids, members, problems)


def _with_regressors(panel: Panel, rows: RawPanel, exog: Any, named: tuple[str, ...]) -> Panel:
    if named:
        regressors = PanelExog(rows.exog or [], named)
    else:
        length = int(np.diff(panel.offsets).max(initial=0))
        regressors = read_panel_regressors(exog, panel.ids, length, panel.layout)
    times = [times for _, times in rows.members] or [None] * len(panel.ids)
    laid, problems = aligned_regressors(regressors, times, panel.all_axes, panel.offsets)
    if problems and not rows.members:  # in an array, what is wrong for one is wrong for all
        raise ValueError(next(iter(problems.values())))
    return panel._replace(exog=laid, exog_names=regressors.names).failing(problems)


def _warn_of(panel: Panel, remarks: dict[int, str], text: str) -> None:
    """Once, for the first series of those that it concerns."""
    if concerned := [i for i in remarks if i not in panel.problems]:
        first, more = concerned[0], len(concerned) - 1
        subject = f"series {panel.ids[first : first + 1].tolist()[0]!r}"
        others = f"; likewise in {more:,} more series." if more else "."
        warn(text.format(subject, remarks[first]) + others)
