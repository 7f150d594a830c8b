"""The regressors of a panel, from each of the ways in which they can be given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, Names
from armaid._data.alignment import aligned, own_or_borrowed_times, read_columns
from armaid._data.containers import columns_of, index_of
from armaid._data.panel.frames import matrix_of, numbered, parse_frame, require_column
from armaid._data.panel.ragged import FrameLayout, SeriesRows, grouped
from armaid._data.time.axis import TimeAxis
from armaid._data.time.panel_axes import Axes, FutureIndex
from armaid._data.time.ticks import Times
from armaid._data.time.zones import Ticks
from armaid._data.values import as_array, is_frame


class PanelExog(NamedTuple):
    """For each series, its columns in the rows of a matrix, or None if it has none."""

    members: Sequence[SeriesRows | None]
    names: tuple[Any, ...]


def column_names(exog: Any) -> tuple[str, ...]:
    """If `exog` is a name or a list of names; otherwise nothing."""
    names = [exog] if isinstance(exog, str) else exog if isinstance(exog, list | tuple) else []
    return tuple(names) if all(isinstance(name, str) for name in names) else ()


def read_panel_regressors(
    exog: Any, ids: Any, length: int, layout: FrameLayout, names: Names = None
) -> PanelExog:
    """From a long frame, a dict by id, a 3-D array or a list; or else the same for every series.

    `length` is that of the series, where they have one. Given `names`, those columns are taken.
    """
    if _is_long(exog, layout):
        table = parse_frame(
            exog, layout.id, layout.time if _has(exog, layout.time) else "ds", "exog"
        )
        labels = {str(label): label for label in table.columns}
        for name in (names := names or tuple(labels)):
            require_column("exog", name, labels, "exog")
        own_ids, codes = numbered(table)
        members = grouped(
            codes, len(own_ids), table.times, matrix_of(table, map(labels.get, names))
        )
        by_id = dict(zip(own_ids.tolist(), members, strict=True))
        return PanelExog([by_id.get(id) for id in ids.tolist()], names)
    if isinstance(exog, Mapping) and len(ids) and not any(id in exog for id in ids.tolist()):
        raise ValueError(
            f"exog has the keys {list(exog)!r:.100}, which are not ids of the series; pass a dict"
            " by id, or a frame to name the regressors."
        )
    if isinstance(exog, Mapping):
        parts = [exog.get(id) for id in ids.tolist()]
    elif is_one_for_each(exog, len(ids), length, names):
        parts = list(exog)
    else:
        member, names = _member(exog, names)
        return PanelExog([member] * len(ids), names)
    if len(parts) != len(ids):
        raise ValueError(
            f"exog does not have an entry for each of the {len(ids):,} series; give one."
        )
    each: list[SeriesRows | None] = [None] * len(ids)
    for i, part in enumerate(parts):
        if part is not None:
            each[i], names = _member(part, names)
    if names is None:  # there are no series
        sample = (
            next(iter(exog.values()), ())
            if isinstance(exog, Mapping)
            else np.zeros(np.shape(exog)[1:])
        )
        names = _member(sample, None)[1]
    return PanelExog(each, names)


def _has(frame: Any, label: Any) -> bool:
    levels = frame.index.names if hasattr(frame, "iloc") else ()
    return label in levels or (is_frame(frame) and label in dict(columns_of(frame)))


def _is_long(exog: Any, layout: FrameLayout) -> bool:
    return _has(exog, layout.id) or bool(index_of(exog)[1])


def is_one_for_each(exog: Any, count: int, length: int, names: Names = None) -> bool:
    """Whether it has an entry for each series, rather than a row for each time."""
    if isinstance(exog, list | tuple) and exog and np.ndim(exog[0]) > 0:
        nested_rows = isinstance(exog[0], list | tuple) and np.ndim(exog[0]) == 1
        return not (nested_rows and (len(exog) != count or len(exog) == length))
    if is_frame(exog) or not hasattr(exog, "ndim"):
        return False
    return bool(exog.ndim == 3 or (exog.shape == (count, length) and len(names or "x") == 1))


def _member(part: Any, names: Names) -> tuple[SeriesRows, tuple[Any, ...]]:
    """Columns that have names are taken by name, if the names wanted are not just the default."""
    values, labels, times, _ = read_columns(part, "exog")
    own = tuple(map(str, labels or ()))
    if names is None:
        return (values, times), own or default_names(len(values))
    if own and is_frame(part) and names != default_names(len(names)):
        for label in names:
            require_column("exog", label, own, "exog")
        values = values[[own.index(label) for label in names]]
    if len(values) != len(names):
        raise ValueError(
            f"exog has {len(values)} columns, but there are {len(names)} regressors,"
            f" {list(names)!r:.200}; pass a column for each."
        )
    return (values, times), names


def default_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{number}" for number in range(1, count + 1))


def aligned_regressors(
    regressors: PanelExog, rows: Sequence[Times | None], axes: Axes, offsets: Ticks
) -> tuple[Array, dict[int, str]]:
    """A row for each regressor, laid out as the values are, and the series for which that fails.

    Regressors without dates go with the `rows` of their series.
    """
    laid = np.full((len(regressors.names), offsets[-1]), np.nan)
    problems, wanted = {}, [None if axis is None else axis.ticks() for axis in axes.distinct]
    spans = zip(axes.which.tolist(), offsets[:-1].tolist(), offsets[1:].tolist(), strict=True)
    for i, (place, start, end) in enumerate(spans):
        if start < end:
            try:
                values = _on_axis(
                    regressors.members[i], rows[i], axes.distinct[place], wanted[place]
                )
                if values.shape[1] != end - start:
                    raise ValueError(
                        f"exog has {values.shape[1]:,} rows, but {end - start:,} are needed; pass"
                        " one for each time."
                    )
                laid[:, start:end] = values
            except ValueError as error:
                problems[i] = str(error)
    return laid, problems


def _on_axis(
    member: SeriesRows | None, rows: Times | None, axis: TimeAxis | None, wanted: Ticks | None
) -> Array:
    if member is None:
        raise ValueError("exog has no rows for this series; add them.")
    values, times = member
    if axis is None or wanted is None:
        return values
    times = own_or_borrowed_times(times, axis, rows or Times(wanted, axis.form), values.shape[1])
    if times is None or (times.form.key == axis.form.key and np.array_equal(times.ticks, wanted)):
        return values
    return aligned(values, times, axis, "exog")


def future_regressors(regressors: PanelExog, ahead: FutureIndex) -> tuple[Array, dict[int, str]]:
    """With the shape (regressor, series, step), and the series that lack a value."""
    count, names = len(ahead.axes.which), regressors.names
    offsets = ahead.h * np.arange(count + 1)
    laid, problems = aligned_regressors(regressors, [None] * count, ahead.axes, offsets)
    future = laid.reshape(len(names), count, ahead.h)
    blank = ~np.isfinite(future)
    for i in np.flatnonzero(blank.any(axis=(0, 2))).tolist():
        column, step = np.argwhere(blank[:, i])[0]
        when = f"step {step + 1}" if (axis := ahead.axes[i]) is None else axis.iso(step)[0]
        problems.setdefault(i, f"exog has no value of {names[column]!r} for {when}; give one.")
    return np.ascontiguousarray(ahead.at_steps(future)), problems


def trailing_regressors(
    exog: Array, names: tuple[Any, ...], offsets: Ticks, ends: Ticks, h: int
) -> PanelExog:
    """Those of the rows after each series' last value, which stand for its future."""
    places = (offsets[:-1] + ends)[:, None] + np.arange(h)
    padded = np.pad(as_array(exog, "exog"), ((0, 0), (0, 1)), constant_values=np.nan)
    future = padded[:, np.where(places < offsets[1:, None], places, -1)]
    return PanelExog([(future[:, i], None) for i in range(len(ends))], names)
