"""The one way in for many series."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from armaid._arguments import warn
from armaid._data.categories import CategoryCoder
from armaid._data.containers import ID, TIME, VALUE, RawSeries, native, unpacked
from armaid._data.dataset import (
    Errors,
    Panel,
    SeriesRows,
    offsets_of,
    reindexed_panel,
)
from armaid._data.exog import PanelExog, column_names, read_panel_exog, with_regressors
from armaid._data.frames import RawPanel, parse_frame, raw_panel
from armaid._data.indexes import has_id_levels
from armaid._data.result_frames import FrameLayout
from armaid._data.sample import Sample
from armaid._data.series import Series, raw_chunk, raw_series
from armaid._data.time.panel_axes import Axes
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
    data = native(data, "data")
    if isinstance(exog, list | tuple) and not exog:
        exog = None
    exog_labels = column_names(exog)
    coder = CategoryCoder()

    if is_frame(data) or has_id_levels(data):
        frame = parse_frame(data, id, time)
        raw = raw_panel(frame, value, exog_labels, coder.read)
        form = None if frame.times is None else frame.times.form
        is_guess = frame.row_times.is_guess
        panel = reindexed_panel(raw.ids, raw.rows, form, skip=skip, allow_irregular=is_guess)
        panel = panel._replace(layout=frame.layout)
    elif exog_labels:
        raise TypeError(f"exog={exog!r} names columns, but data is no data frame; pass arrays.")
    elif _is_collection_of_series(data):
        raw = _from_collection(data, raw_series)
        panel = reindexed_panel(raw.ids, raw.rows, skip=skip, allow_irregular=True)
    else:
        return _from_array(data, exog)
    panel = panel._replace(errors=panel.errors | raw.errors)

    if exog is not None:
        if exog_labels:
            given = PanelExog(raw.exog_rows, exog_labels).expanded(
                coder, coder.sources(exog_labels)
            )
        else:
            given = _read_exog(exog, panel)
        panel = with_regressors(panel, given, [times for _, times in raw.rows])
    _warn_once(panel, panel.notes, "{}")
    if not skip:
        _warn_once(panel, panel.absences, "timestamps are missing between {}, and are kept as gaps")
    return panel


def read_new_rows_of_panel(
    data: Any, panel: Panel, value: Any, exog: tuple[str, ...], coder: CategoryCoder
) -> RawPanel:
    """More rows for some series of the `panel`, too few perhaps to show a calendar.

    A frame gives the columns of `exog` too, if it has any of them.
    """
    data = native(data, "new_data")
    if is_frame(data) or has_id_levels(data):
        frame = parse_frame(data, panel.layout.id, panel.layout.time, "new_data")
        labels = exog if frame.columns.keys() & exog else ()
        return raw_panel(frame, value, labels, coder.read)
    if isinstance(data, Mapping):
        return _from_collection(data, raw_chunk)
    if _is_collection_of_series(data):
        raw = _from_collection(data, raw_chunk)
    elif (array := as_array(data, "new_data")).ndim == 2:
        raw = RawPanel(None, [(row, None) for row in array], {}, [])
    else:
        raise ValueError(
            f"new_data has shape {array.shape}; pass a row for each series, a dict or a frame."
        )
    if len(raw.rows) != len(panel.ids):
        raise ValueError(
            f"new_data has {len(raw.rows):,} series, but there are {len(panel.ids):,} models; pass"
            " one for each, or a dict by id."
        )
    return raw._replace(ids=panel.ids)


def holds_many_series(data: Any, id: str, name: str) -> bool:
    """For a function that takes either one series or a panel."""
    if isinstance(data, Series):
        return False
    data = native(data, name)
    if isinstance(data, Panel | Mapping) or has_id_levels(data):
        return True
    if is_frame(data):
        labels = getattr(data, "column_names", None) or list(data.columns)
        return id in labels or len(unpacked(data, name).values) > 1
    if isinstance(data, list | tuple):
        return bool(data) and np.ndim(data[0]) > 0
    return getattr(data, "ndim", 1) > 1


def panel_of_one(sample: Sample) -> Panel:
    axis, regressors = sample.axis, sample.regressors
    return Panel(
        ids=np.arange(1, dtype=np.int64),
        values=sample.values,
        offsets=offsets_of([len(sample.values)]),
        axes=Axes((axis,), np.zeros(1, np.int64), None if axis is None else axis.form),
        layout=FrameLayout() if axis is None else FrameLayout(axis.form.library),
        exog=None if regressors is None else regressors.values,
        exog_names=() if regressors is None else regressors.names,
        exog_sources=() if regressors is None else regressors.sources,
    )


def _is_collection_of_series(data: Any) -> bool:
    if isinstance(data, list | tuple):
        return not data or not isinstance(data[0], numbers.Number)
    return isinstance(data, Mapping)


def _from_collection(data: Any, read: Callable[[Any, str], RawSeries]) -> RawPanel:
    if isinstance(data, Mapping):
        ids: Any = np.fromiter(data, object, len(data))
        data = data.values()
    else:
        ids = np.arange(len(data), dtype=np.int64)
    rows: list[SeriesRows] = []
    errors: Errors = {}
    for position, series in enumerate(data):
        try:
            raw = read(series, "the series")
            if raw.ids:
                raise ValueError(f"the series holds several, by {raw.ids!r}; pass them apart.")
            rows.append((raw.values, raw.times))
        except (TypeError, ValueError) as error:
            rows.append((np.zeros(0), None))
            errors[position] = error.with_traceback(None)
    return RawPanel(ids, rows, errors, exog_rows=[])


def _from_array(data: Any, exog: Any) -> Panel:
    array = as_array(data, "data")
    if array.ndim != 2:
        raise ValueError(
            f"data has shape {array.shape}; pass a 2-D array, a list of series or a data frame. "
            "For one series, use identify."
        )
    count, length = array.shape
    panel = Panel(
        ids=np.arange(count, dtype=np.int64),
        values=array.flatten(),
        offsets=np.arange(count + 1, dtype=np.int64) * length,
        axes=Axes.undated(count),
    )
    if exog is not None:
        panel = with_regressors(panel, _read_exog(exog, panel))
    if panel.errors:  # in an array, what is wrong for one is wrong for all
        raise next(iter(panel.errors.values()))
    return panel


def _read_exog(exog: Any, panel: Panel) -> PanelExog:
    longest = int(np.diff(panel.offsets).max(initial=0))
    coder = CategoryCoder()
    given = read_panel_exog(exog, panel.ids, longest, panel.layout, coder.read)
    return given.expanded(coder, coder.sources(given.names))


def _warn_once(panel: Panel, details: dict[int, str], template: str) -> None:
    """Of the first series that has not failed, with a count of the others."""
    concerned = [series for series in details if series not in panel.errors]
    if not concerned:
        return
    first, others = concerned[0], len(concerned) - 1
    id = panel.ids[[first]].tolist()[0]  # as a Python value, which prints plainly
    ending = f"; likewise in {others:,} more series." if others else "."
    warn(f"In series {id!r} {template.format(details[first])}{ending}")
