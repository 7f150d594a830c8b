"""Many series held end to end, each on the grid of its times."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import Array
from armaid._data.containers import ID, TIME, VALUE
from armaid._data.reindexing import GridCache, fallback_order
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import TimeForm
from armaid._data.time.panel_axes import Axes
from armaid._data.time.ticks import Times
from armaid._data.time.zones import Ticks
from armaid._data.values import has_inner_blanks
from armaid._errors import (
    IrregularTimestampsError,
    TimestampError,
)

DEFAULT_COLUMNS = {"id": ID, "time": TIME, "value": VALUE}
SeriesRows = tuple[
    Array, Times | None
]  # the rows of a series, along the last axis, and their times


class FrameLayout(NamedTuple):
    """How results go back to the caller."""

    backend: str = "pandas"
    id: Any = ID
    time: Any = TIME


class Panel(NamedTuple):
    """Series i is values[offsets[i]:offsets[i + 1]]. One with a problem is empty.

    `holes` say where a series lacks dates, and `remarks` what else was done to its rows. `exog`
    has a row for each of `exog_names`, laid out as the values are.
    """

    ids: Any
    values: Array
    offsets: Ticks
    problems: dict[int, str]
    axes: Axes | None = None
    layout: FrameLayout = FrameLayout()
    holes: dict[int, str] = {}  # noqa: RUF012
    remarks: dict[int, str] = {}  # noqa: RUF012
    exog: Array | None = None
    exog_names: tuple[Any, ...] = ()

    @property
    def all_axes(self) -> Axes:
        return self.axes or Axes.undated(len(self.ids))

    @property
    def periods(self) -> Ticks:
        axes = self.all_axes
        return np.array([(axis and axis.period) or 0 for axis in axes.distinct])[axes.which]

    def axis(self, series: int) -> TimeAxis | None:
        return None if self.axes is None else self.axes[series]

    def span(self, series: int) -> slice:
        return slice(*self.offsets[series : series + 2])

    def failing(self, problems: dict[int, str]) -> Panel:
        """With these series emptied too."""
        if not problems:
            return self
        sizes, kept = np.diff(self.offsets), np.ones(len(self.ids), bool)
        kept[list(problems)] = False
        rows = np.repeat(kept, sizes)
        return self._replace(
            values=self.values[rows],
            offsets=offsets_of(sizes * kept),
            problems=problems | self.problems,
            exog=None if self.exog is None else np.ascontiguousarray(self.exog[:, rows]),
        )


def offsets_of(sizes: Any) -> Ticks:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def observed_ends(values: Array, offsets: Ticks) -> Ticks:
    """The length of each series without the blanks at its end, unless it is all blank."""
    ends = np.diff(offsets)
    filled = np.flatnonzero(ends)
    for i in filled[np.isnan(values[offsets[filled + 1] - 1])].tolist():
        first, size = _core.observed_range(values[offsets[i] : offsets[i + 1]])
        ends[i] = first + size if size else ends[i]
    return ends


def grouped(codes: Ticks, count: int, times: Times | None, values: Array) -> list[SeriesRows]:
    """The rows of each code."""
    if (codes[1:] < codes[:-1]).any():
        # In order of time too, so that series with the same times are seen to have them.
        order = (
            np.argsort(codes, kind="stable") if times is None else np.lexsort((times.ticks, codes))
        )
        values, times = values[..., order], times and Times(times.ticks[order], times.form)
    bounds = pairwise(offsets_of(np.bincount(codes, minlength=count)).tolist())
    if times is None:
        return [(values[..., start:end], None) for start, end in bounds]
    ticks, form, _ = times
    return [(values[..., start:end], Times(ticks[start:end], form)) for start, end in bounds]


def panel_of_rows(
    ids: Any, codes: Ticks, times: Times | None, values: Array, skip: bool = True
) -> Panel:
    """From a row for each value, in any order. `codes` has the place in `ids` of each row."""
    return panel_of(ids, grouped(codes, len(ids), times, values), skip, times and times.form)


def panel_of(
    ids: Any,
    members: Sequence[SeriesRows],
    skip: bool,
    form: TimeForm | None = None,
    lenient: bool = False,
) -> Panel:
    """Lay each series on its grid. If `lenient`, one that follows no calendar goes on undated.

    Absent dates become gaps. The core must then skip all gaps, so without `skip` a series that has
    blanks of its own fails here.
    """
    grids = GridCache()
    places: dict[TimeAxis | None, int] = {None: 0}
    which, pieces = np.zeros(len(members), np.int64), []
    problems, holes, remarks = {}, {}, {}
    for i, (values, times) in enumerate(members):
        if times is not None and len(values):
            try:
                grid = grids.grid_of(times)
                values, axis, notes = grid.reindex(values)
            except TimestampError as fault:
                if lenient and isinstance(fault, IrregularTimestampsError):
                    values = values[fallback_order(times, fault)]
                    remarks[i] = f"{fault.complaint}, so the values are taken as evenly spaced"
                else:
                    values, problems[i] = values[:0], f"{fault.complaint}; correct the rows."
            else:
                which[i] = places.setdefault(axis, len(places))
                if grid.absent:
                    holes[i] = grid.around_first_absence
                if notes and not axis.jumps_with_clock:
                    remarks[i] = "; ".join(notes)
        pieces.append(values)
    joined = np.concatenate(pieces) if pieces else np.zeros(0)
    offsets = offsets_of([len(piece) for piece in pieces])
    axes = Axes(tuple(places), which, form or _shared_form(places, which, offsets))
    panel = Panel(ids, joined, offsets, problems, axes, holes=holes, remarks=remarks)
    return panel if skip or not holes else panel.failing(_with_blanks(panel, members))


def _shared_form(
    places: dict[TimeAxis | None, int], which: Ticks, offsets: Ticks
) -> TimeForm | None:
    forms = {axis.form.key: axis.form for axis in places if axis is not None}
    some_undated = ((which == 0) & (np.diff(offsets) > 0)).any()
    return None if len(forms) != 1 or some_undated else forms.popitem()[1]


def _with_blanks(panel: Panel, members: Sequence[SeriesRows]) -> dict[int, str]:
    problems = {}
    blanks = np.flatnonzero(np.isnan(panel.values))
    for i in np.unique(np.searchsorted(panel.offsets, blanks, "right") - 1).tolist():
        values, times = members[i]
        order = np.arange(len(values)) if times is None else np.argsort(times.ticks, kind="stable")
        if np.isnan(values).any() and has_inner_blanks(values[order]):
            known = np.flatnonzero(~np.isnan(values[order]))
            row = order[known[(np.diff(known) > 1).argmax()] + 1]
            where = f"position {row}" if times is None else times.form.shown(times.ticks[row])
            problems[i] = (
                f"the series has a missing value (NaN) at {where}; fill it in, or pass"
                ' missing="skip".'
            )
    return problems
