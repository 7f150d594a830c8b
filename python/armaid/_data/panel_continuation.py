"""Reading the values that carry the series of a panel on."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._data.categories import CategoryCoder
from armaid._data.containers import RawSeries
from armaid._data.continuation import continued
from armaid._data.dataset import Errors, Panel, SeriesRows, first_of_each, offsets_of
from armaid._data.exog import (
    PanelExog,
    aligned_regressors,
    column_names,
    read_known_exog,
)
from armaid._data.exog_rows import future_rows, later_rows, padded
from armaid._data.panel import read_new_rows_of_panel
from armaid._data.regressors import Regressors, refuse_regressors
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import Times
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks

_NO_ROWS: SeriesRows = np.zeros(0), None


def continued_panel(
    panel: Panel, ends: Ticks, known: Regressors | None, data: Any, value: Any, exog: Any
) -> tuple[Panel, Errors]:
    """With the new `data` after the first `ends[i]` values of each series, and who failed at that.

    `known` are the panel's regressors. Their new rows come from `exog`, from the columns of `data`,
    or else from the rows that the panel has past its values.
    """
    if known is None:
        refuse_regressors(exog)
    coder = CategoryCoder()
    names = () if known is None or (exog is not None and not column_names(exog)) else known.columns
    raw = read_new_rows_of_panel(data, panel, value, names, coder)
    places = _places_of(raw.ids, panel.ids)
    rows = _by_series(raw.rows, places, len(ends), _NO_ROWS)
    new, longer_axes = _on_their_axes(panel, ends, rows)
    errors = new.errors | {places[place]: error for place, error in raw.errors.items()}

    if known is not None:
        if raw.exog_rows:
            given = PanelExog(_by_series(raw.exog_rows, places, len(ends), None), names)
            given = given.expanded(coder, known.sources, are_later=True)
        elif exog is not None:
            longest = int(np.diff(new.offsets).max(initial=0))
            given = read_known_exog(exog, panel, longest, known)
        else:
            given = PanelExog([None] * len(ends), known.names)
        new, own_errors = _with_new_regressors(new, given, future_rows(panel, ends), rows)
        errors = own_errors | errors

    whole = _joined(panel, ends, new)._replace(axes=longer_axes)
    errors = {series: error for series, error in errors.items() if series not in panel.errors}
    return whole.failing(errors | panel.errors), errors


def _places_of(new_ids: Any, ids: Any) -> list[int]:
    place_of = {id: place for place, id in enumerate(ids.tolist())}
    places = [place_of.get(id, -1) for id in new_ids.tolist()]
    if -1 in places:
        raise ValueError(
            f"new_data has the series {new_ids.tolist()[places.index(-1)]!r}, which has no model;"
            " leave it out, and identify it apart."
        )
    return places


def _by_series(items: list[Any], places: list[int], count: int, absent: Any) -> list[Any]:
    ordered = [absent] * count
    for place, item in zip(places, items, strict=True):
        ordered[place] = item
    return ordered


def _on_their_axes(panel: Panel, ends: Ticks, rows: list[SeriesRows]) -> tuple[Panel, Axes]:
    """The new values as a panel of their own, and the axes of the old and the new together."""
    longer: list[TimeAxis | None] = [None]
    of_new: list[TimeAxis | None] = [None]
    which = [0] * len(rows)
    number_by_times: dict[Any, int] = {}  # most series share their times, which are then read once
    pieces = []
    errors: Errors = {}
    for series, (old, end) in enumerate(zip(panel.axes.which.tolist(), ends.tolist(), strict=True)):
        values, times = rows[series]
        axis = panel.axes.distinct[old]
        key = old, end, len(values), times and (times.ticks.tobytes(), times.form.key)
        if key in number_by_times:
            which[series] = number_by_times[key]
        else:
            past = None if axis is None else axis.part(0, end)
            try:
                found = continued(RawSeries(values, times=times), past, "the new data", skip=True)
            except ValueError as error:
                errors[series] = error.with_traceback(None)
                pieces.append(values[:0])
                continue
            if found.axis is not None:
                which[series] = len(longer)
                longer.append(found.axis)
                of_new.append(found.axis.part(end, len(found.values)))
            if len(found.values) == len(values) and _is_rising(times):
                number_by_times[key] = which[series]
            values = found.values
        pieces.append(values)

    numbers = np.array(which, np.int64)
    new = Panel(
        ids=panel.ids,
        values=np.concatenate([*pieces, np.zeros(0)]),
        offsets=offsets_of([len(piece) for piece in pieces]),
        axes=Axes(tuple(of_new), numbers, panel.axes.form),
    )
    errors |= _errors_at(np.isinf(new.values), new, "is infinite", "correct it, or leave it blank")
    return new._replace(errors=errors), Axes(tuple(longer), numbers, panel.axes.form)


def _is_rising(times: Times | None) -> bool:
    return times is None or bool((np.diff(times.ticks) > 0).all())


def _errors_at(is_faulty: Any, new: Panel, fault: str, remedy: str) -> Errors:
    """For the first such value of each series."""
    errors: Errors = {}
    for position in np.flatnonzero(is_faulty)[::-1].tolist():
        series = int(np.searchsorted(new.offsets, position, "right")) - 1
        step = position - int(new.offsets[series])
        axis = new.axes[series]
        when = f"position {step}" if axis is None else axis.iso(step)[0]
        errors[series] = ValueError(f"the new value at {when} {fault}; {remedy}.")
    return errors


def _with_new_regressors(
    new: Panel, given: PanelExog, held: list[SeriesRows], rows: list[SeriesRows]
) -> tuple[Panel, Errors]:
    """A series that is `given` none goes on with those that it `held` for its future.

    Dated ones stay its future too, unless it is given later rows.
    """
    counts = np.diff(new.offsets)
    sizes = counts.copy()
    chosen = list(given.rows)
    for series, own in enumerate(chosen):
        if own is None:
            chosen[series] = held[series]
            if held[series][1] is None:  # without dates, rows for later steps need blank values
                chosen[series] = padded(held[series][0], sizes[series]), None
                sizes[series] = max(sizes[series], held[series][0].shape[1])
    offsets = offsets_of(sizes)
    values = np.full(offsets[-1], np.nan)
    values[first_of_each(offsets, counts)] = new.values
    new = new._replace(values=values, offsets=offsets)

    exog = PanelExog(chosen, given.names)
    row_times = [times for _, times in rows]
    columns, errors = aligned_regressors(exog, new.axes, offsets, row_times)
    is_lacking = ~np.isfinite(columns).all(axis=0) & ~np.isnan(values)
    errors = _errors_at(is_lacking, new, "lacks a regressor", "pass its row in exog") | errors
    later = later_rows(held, new, ()) | later_rows(chosen, new, row_times)
    return new._replace(exog=columns, later_exog=later), errors


def _joined(old: Panel, ends: Ticks, new: Panel) -> Panel:
    offsets = offsets_of(ends + np.diff(new.offsets))
    is_kept = first_of_each(old.offsets, ends)
    is_old = first_of_each(offsets, ends)

    def join(before: Array, after: Array) -> Array:
        both = np.empty((*before.shape[:-1], len(is_old)))
        for row, first, second in zip(*map(np.atleast_2d, (both, before, after)), strict=True):
            row[is_old] = first[is_kept]
            row[~is_old] = second
        return both

    return old._replace(
        values=join(old.values, new.values),
        offsets=offsets,
        exog=None if old.exog is None or new.exog is None else join(old.exog, new.exog),
        later_exog=new.later_exog,
    )
