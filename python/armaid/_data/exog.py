"""The `exog` of a panel, in each of the ways in which it can be given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, Names, warn
from armaid._data.alignment import aligned, own_or_borrowed_times, read_columns
from armaid._data.categories import CategoryCoder, Sources
from armaid._data.containers import TIME, ReadColumn, columns_of, labelled, read_numbers
from armaid._data.dataset import Errors, Panel, SeriesRows, grouped
from armaid._data.exog_rows import later_rows
from armaid._data.frames import parse_frame, require_column
from armaid._data.indexes import has_id_levels
from armaid._data.regressors import (
    Regressors,
    default_names,
    is_much_lost,
    names_of,
    regressors_of,
    start_of_regressors,
)
from armaid._data.result_frames import FrameLayout
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import Times
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._data.values import is_frame


class PanelExog(NamedTuple):
    """For each series, a matrix with a regressor in each row and its times, or None."""

    rows: Sequence[SeriesRows | None]
    names: tuple[Any, ...]
    sources: Sources = ()  # as in `Regressors`

    def expanded(
        self, coder: CategoryCoder, sources: Sources, are_later: bool = False
    ) -> PanelExog:
        """With indicators for the categories that `coder` read. Later rows may have new levels."""
        if not sources:
            return self
        distinct = {id(rows): rows for rows in self.rows if rows is not None}  # many may be shared
        if are_later and distinct:
            coder.warn_of_new_levels(np.hstack([rows[0] for rows in distinct.values()]), sources)
        done = {key: (coder.expanded(rows[0], sources), rows[1]) for key, rows in distinct.items()}
        return PanelExog([done.get(id(rows)) for rows in self.rows], names_of(sources), sources)


def column_names(exog: Any) -> tuple[str, ...]:
    """If `exog` is a name or a list of names; otherwise nothing."""
    if isinstance(exog, str):
        return (exog,)
    if isinstance(exog, list | tuple) and all(isinstance(name, str) for name in exog):
        return tuple(exog)
    return ()


def is_one_for_each(exog: Any, count: int, length: int, names: Names = None) -> bool:
    """Whether it has an entry for each of `count` series, not a row for each of `length` times."""
    if isinstance(exog, list | tuple) and exog and np.ndim(exog[0]) > 0:
        could_be_rows = isinstance(exog[0], list | tuple) and np.ndim(exog[0]) == 1
        return not could_be_rows or (len(exog) == count and len(exog) != length)
    if is_frame(exog) or not hasattr(exog, "ndim"):
        return False
    may_be_one_regressor = not names or len(names) == 1
    return bool(exog.ndim == 3 or (may_be_one_regressor and exog.shape == (count, length)))


def read_panel_exog(
    exog: Any, ids: Any, length: int, layout: FrameLayout, read: ReadColumn, names: Names = None
) -> PanelExog:
    """From a long frame, a dict by id, a 3-D array or a list; or else the same for every series.

    `length` is that of the series, where they have one. Given `names`, those columns are taken.
    """
    if _has_label(exog, layout.id) or has_id_levels(exog):
        return _from_long_frame(exog, ids, layout, read, names)
    if isinstance(exog, Mapping):
        return _from_entries(exog, _entries_by_id(exog, ids), read, names)
    if not is_one_for_each(exog, len(ids), length, names):
        shared, names = _read_entry(exog, read, names)
        return PanelExog([shared] * len(ids), names)
    if len(exog) != len(ids):
        raise ValueError(
            f"exog does not have an entry for each of the {len(ids):,} series; give one."
        )
    return _from_entries(exog, list(exog), read, names)


def read_known_exog(exog: Any, panel: Panel, length: int, known: Regressors) -> PanelExog:
    """Later rows of the `known` regressors, in any form that `read_panel_exog` takes."""
    coder = CategoryCoder()
    read = coder.read if known.sources else read_numbers
    given = read_panel_exog(exog, panel.ids, length, panel.layout, read, known.columns)
    return given.expanded(coder, known.sources, are_later=True)


def with_regressors(panel: Panel, exog: PanelExog, row_times: Sequence[Times | None] = ()) -> Panel:
    """A series whose regressors do not fit it fails. See `aligned_regressors` for `row_times`."""
    values, errors = aligned_regressors(exog, panel.axes, panel.offsets, row_times)
    panel = panel._replace(exog=values, exog_names=exog.names, exog_sources=exog.sources)
    panel = _from_start_of_regressors(panel.failing(errors))
    return panel._replace(later_exog=later_rows(exog.rows, panel, row_times))


def regressors_in(panel: Panel) -> Regressors | None:
    if panel.exog is None:
        return None
    return regressors_of(panel.exog, panel.exog_names, panel.exog_sources)


def aligned_regressors(
    exog: PanelExog, axes: Axes, offsets: Ticks, row_times: Sequence[Times | None] = ()
) -> tuple[Array, Errors]:
    """A row for each regressor, split by `offsets`, and the series for which that fails.

    Regressors without dates take the `row_times` of their series, or else follow its axis.
    """
    result = np.full((len(exog.names), offsets[-1]), np.nan)
    errors: Errors = {}
    axis_times = [
        None if axis is None else Times(axis.ticks(), axis.form) for axis in axes.distinct
    ]
    which_axis = axes.which.tolist()
    for series, (start, end) in enumerate(pairwise(offsets.tolist())):
        if start == end:
            continue
        number = which_axis[series]
        given_times = row_times[series] if row_times else None
        try:
            values = _on_axis(
                exog.rows[series], axes.distinct[number], axis_times[number], given_times
            )
            _require_length(values, end - start)
        except ValueError as error:
            errors[series] = error.with_traceback(None)
        else:
            result[:, start:end] = values
    return result, errors


def _from_start_of_regressors(panel: Panel) -> Panel:
    """Each series is blank until all its columns have begun, as a lagged one does late."""
    assert panel.exog is not None
    not_empty = np.flatnonzero(np.diff(panel.offsets))
    late = not_empty[np.isnan(panel.exog[:, panel.offsets[not_empty]]).any(axis=0)]
    values = panel.values.copy() if len(late) else panel.values
    much_shorter = []
    for series in late.tolist():
        span = slice(panel.offsets[series], panel.offsets[series + 1])
        is_observed = ~np.isnan(values[span])
        start = start_of_regressors(panel.exog[:, span], is_observed)
        values[span][:start] = np.nan
        if is_much_lost(int(is_observed[:start].sum()), int(is_observed.sum())):
            much_shorter.append(series)
    if much_shorter:
        warn(
            f"In {len(much_shorter):,} of the series, from {panel.ids[much_shorter].tolist()[0]!r},"
            " over a third of the values come before every column of exog has begun, and are left"
            " out. Check the rows of exog, or leave out the late column."
        )
    return panel._replace(values=values)


def _has_label(exog: Any, label: Any) -> bool:
    """As a column, or as a level of its index."""
    levels = exog.index.names if hasattr(exog, "iloc") else ()
    return label in levels or (is_frame(exog) and label in dict(columns_of(exog)))


def _from_long_frame(
    exog: Any, ids: Any, layout: FrameLayout, read: ReadColumn, names: Names
) -> PanelExog:
    time = layout.time if _has_label(exog, layout.time) else TIME
    frame = parse_frame(exog, layout.id, time, "exog")
    labels = {str(label): label for label in frame.columns}
    names = names or tuple(labels)
    for name in names:
        require_column("exog", name, labels, "exog")
    own_ids, codes = frame.factorized_ids()
    values = frame.matrix([labels[name] for name in names], read)
    rows = grouped(codes, len(own_ids), frame.times, values)
    by_id = dict(zip(own_ids.tolist(), rows, strict=True))
    return PanelExog([by_id.get(id) for id in ids.tolist()], names)


def _entries_by_id(exog: Mapping[Any, Any], ids: Any) -> list[Any]:
    if len(ids) and not any(id in exog for id in ids.tolist()):
        raise ValueError(
            f"exog has the keys {list(exog)!r:.100}, which are not ids of the series; pass a dict"
            " by id, or a frame to name the regressors."
        )
    return [exog.get(id) for id in ids.tolist()]


def _from_entries(exog: Any, entries: list[Any], read: ReadColumn, names: Names) -> PanelExog:
    """Unless `names` are given, the first entry names the regressors."""
    rows: list[SeriesRows | None] = [None] * len(entries)
    for series, entry in enumerate(entries):
        if entry is not None:
            rows[series], names = _read_entry(entry, read, names)
    if names is None:
        # There are no series, but an empty result still needs its columns.
        if isinstance(exog, Mapping):
            example = next(iter(exog.values()), ())
        else:
            example = np.zeros(np.shape(exog)[1:])
        _, names = _read_entry(example, read, None)
    return PanelExog(rows, names)


def _read_entry(entry: Any, read: ReadColumn, names: Names) -> tuple[SeriesRows, tuple[Any, ...]]:
    """A frame's columns are taken by name, if the `names` wanted are not just the default."""
    if names and not is_frame(entry):
        read = labelled(read, names[0])
    values, labels, times, *_ = read_columns(entry, "exog", read)
    own_names = tuple(map(str, labels or ()))
    if names is None:
        return (values, times), own_names or default_names(len(values))
    if own_names and is_frame(entry) and names != default_names(len(names)):
        for name in names:
            require_column("exog", name, own_names, "exog")
        values = values[[own_names.index(name) for name in names]]
    if len(values) != len(names):
        raise ValueError(
            f"exog has {len(values)} columns, but there are {len(names)} regressors,"
            f" {list(names)!r:.200}; pass a column for each."
        )
    return (values, times), names


def _on_axis(
    rows: SeriesRows | None,
    axis: TimeAxis | None,
    axis_times: Times | None,
    given_times: Times | None,
) -> Array:
    if rows is None:
        raise ValueError("exog has no rows for this series; add them.")
    values, times = rows
    if axis is None or axis_times is None:
        return values
    times = own_or_borrowed_times(times, axis, given_times or axis_times, values.shape[1])
    if times is None:
        return values
    if times.form.key == axis.form.key and np.array_equal(times.ticks, axis_times.ticks):
        return values  # the usual case, and much quicker
    return aligned(values, times, axis, "exog")


def _require_length(values: Array, length: int) -> None:
    if values.shape[1] != length:
        raise ValueError(
            f"exog has {values.shape[1]:,} rows, but {length:,} are needed; pass one for each time."
        )
