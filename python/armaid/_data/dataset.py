"""Many series of any lengths, held end to end, each on the grid of its times."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import Array
from armaid._data.categories import Sources
from armaid._data.reindexing import GridCache, fallback_order
from armaid._data.result_frames import FrameLayout
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import TimeForm, Times
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._data.values import has_inner_blanks
from armaid._errors import IrregularTimestampsError, MissingValueError, TimestampError
from armaid._present.result import Stored

# The values of one series, along the last axis, and their times. A plain tuple is the quickest.
SeriesRows = tuple[Array, Times | None]
Errors = dict[int, Exception]  # by the position of the series that failed


class DatedRows(Stored):
    """Of regressors: one in each row of `values`, and the time of each column on a series' axis."""

    values: Array
    ticks: Ticks


class Panel(NamedTuple):
    """Series i is values[offsets[i]:offsets[i + 1]].

    Attributes
    ----------
    errors
        Of the series that failed. Those are empty.
    absences
        For each series that lacks some dates, the times either side of the first.
    notes
        What else was done to the rows of a series.
    exog, exog_names, exog_sources
        A row for each regressor, split by the same offsets. The rest are as in `Regressors`.
    later_exog
        The dated rows that a series' regressors have after its last value.
    """

    ids: Any
    values: Array
    offsets: Ticks
    axes: Axes
    layout: FrameLayout = FrameLayout()
    # The dicts are never changed, so the defaults can be shared.
    errors: Errors = {}  # noqa: RUF012
    absences: dict[int, str] = {}  # noqa: RUF012
    notes: dict[int, str] = {}  # noqa: RUF012
    exog: Array | None = None
    exog_names: tuple[Any, ...] = ()
    exog_sources: Sources = ()
    later_exog: dict[int, DatedRows] = {}  # noqa: RUF012

    def failing(self, errors: Errors) -> Panel:
        """With these series failed and emptied too. An earlier error stands."""
        if not errors:
            return self
        sizes = np.diff(self.offsets)
        is_kept = np.ones(len(self.ids), bool)
        is_kept[list(errors)] = False
        rows = np.repeat(is_kept, sizes)
        return self._replace(
            values=self.values[rows],
            offsets=offsets_of(np.where(is_kept, sizes, 0)),
            errors=errors | self.errors,
            exog=None if self.exog is None else np.ascontiguousarray(self.exog[:, rows]),
        )


def offsets_of(sizes: Any) -> Ticks:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def first_of_each(offsets: Ticks, counts: Ticks) -> Any:
    """A mask of the first `counts[i]` values of each series, or of all if it has fewer."""
    sizes = np.diff(offsets)
    leading = np.minimum(counts, sizes)
    lengths = np.column_stack([leading, sizes - leading]).ravel()
    return np.repeat(np.tile([True, False], len(sizes)), lengths)


def observed_ends(values: Array, offsets: Ticks) -> Ticks:
    """The length of each series without the blanks at its end, unless it is all blank."""
    ends = np.diff(offsets)
    not_empty = np.flatnonzero(ends)
    last_values = values[offsets[not_empty + 1] - 1]
    for series in not_empty[np.isnan(last_values)].tolist():
        start, size = _core.observed_range(values[offsets[series] : offsets[series + 1]])
        if size:
            ends[series] = start + size
    return ends


def grouped(codes: Ticks, count: int, times: Times | None, values: Array) -> list[SeriesRows]:
    """The rows of each of `count` series. `codes` has the position of each row's series."""
    if (codes[1:] < codes[:-1]).any():
        if times is None:
            order = np.argsort(codes, kind="stable")
        else:
            # In order of time too, so that series with the same times are seen to have them.
            order = np.lexsort((times.ticks, codes))
            times = Times(times.ticks[order], times.form)
        values = values[..., order]
    bounds = pairwise(offsets_of(np.bincount(codes, minlength=count)).tolist())
    if times is None:
        return [(values[..., start:end], None) for start, end in bounds]
    ticks, form, _ = times
    return [(values[..., start:end], Times(ticks[start:end], form)) for start, end in bounds]


def reindexed_panel(
    ids: Any,
    rows: Sequence[SeriesRows],
    form: TimeForm | None = None,
    *,
    skip: bool = True,
    allow_irregular: bool = False,
) -> Panel:
    """Put each series on its grid. `form` is that of all the times, if they come in one column.

    Absent dates become gaps. The core must then skip all gaps, so without `skip` a series that has
    blanks of its own fails here. With `allow_irregular`, one on no calendar goes on undated.
    """
    grids = GridCache()
    axis_numbers: dict[TimeAxis | None, int] = {None: 0}
    which_axis = np.zeros(len(rows), np.int64)
    pieces = []
    errors: Errors = {}
    absences = {}
    notes = {}
    for series, (values, times) in enumerate(rows):
        if times is not None and len(values):
            try:
                grid = grids.grid_of(times)
                values, axis, own_notes, _ = grid.reindex(values)
            except TimestampError as error:
                if allow_irregular and isinstance(error, IrregularTimestampsError):
                    values = values[fallback_order(times, error)]
                    notes[series] = f"{error.complaint}, so the values are taken as evenly spaced"
                else:
                    values = values[:0]
                    errors[series] = type(error)(f"{error.complaint}; correct the rows.")
            else:
                which_axis[series] = axis_numbers.setdefault(axis, len(axis_numbers))
                if grid.absent:
                    absences[series] = grid.around_first_absence
                if own_notes:
                    notes[series] = "; ".join(own_notes)
        pieces.append(values)

    offsets = offsets_of([len(piece) for piece in pieces])
    distinct = tuple(axis_numbers)
    if allow_irregular and notes and not which_axis.any():
        form = None  # no series is left with times
    panel = Panel(
        ids=ids,
        values=np.concatenate(pieces) if pieces else np.zeros(0),
        offsets=offsets,
        axes=Axes(distinct, which_axis, form or _shared_form(distinct, which_axis, offsets)),
        errors=errors,
        absences=absences,
        notes=notes,
    )
    if absences and not skip:
        return panel.failing(_missing_value_errors(panel, rows))
    return panel


def _shared_form(
    distinct: tuple[TimeAxis | None, ...], which_axis: Ticks, offsets: Ticks
) -> TimeForm | None:
    """If every series that has values has times of one form."""
    forms = {axis.form.key: axis.form for axis in distinct if axis is not None}
    is_undated = (which_axis == 0) & (np.diff(offsets) > 0)
    if len(forms) != 1 or is_undated.any():
        return None
    (form,) = forms.values()
    return form


def _missing_value_errors(panel: Panel, rows: Sequence[SeriesRows]) -> Errors:
    """For the series whose own rows have a NaN between two values."""
    errors: Errors = {}
    blanks = np.flatnonzero(np.isnan(panel.values))
    with_blanks = np.unique(np.searchsorted(panel.offsets, blanks, "right") - 1)
    for series in with_blanks.tolist():
        values, times = rows[series]
        order = np.arange(len(values), dtype=np.int64)
        if times is not None:
            order = np.argsort(times.ticks, kind="stable")
        if not (np.isnan(values).any() and has_inner_blanks(values[order])):
            continue
        known = np.flatnonzero(~np.isnan(values[order]))
        last_before_gap = known[(np.diff(known) > 1).argmax()]
        row = int(order[last_before_gap + 1])
        where = f"position {row}" if times is None else times.form.shown(times.ticks[row])
        complaint = f'has a missing value (NaN) at {where}; fill it in, or pass missing="skip".'
        errors[series] = MissingValueError("the series", complaint, row)
    return errors
