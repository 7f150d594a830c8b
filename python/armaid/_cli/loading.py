"""From the rows of a file to a series or a panel, with a summary of what was read."""

from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._cli.messages import counted, escaped, note
from armaid._cli.reader.extraction import FileData
from armaid._cli.reader.files import read_file
from armaid._data.alignment import aligned
from armaid._data.examples import FILES, PERIODS, example
from armaid._data.panel.exog import PanelExog, with_regressors
from armaid._data.panel.ragged import Errors, Panel, grouped, reindexed_panel
from armaid._data.reindexing import Grid, ReindexedSeries, in_order
from armaid._data.series import Series
from armaid._data.time.forms import Times
from armaid._data.time.panel_axes import Axes
from armaid._errors import IrregularTimestampsError, RepeatedTimestampError, TimestampError

_YEARS = range(1000, 2300)  # other whole numbers only count the rows, and are not shown as dates
_OR_KEEP_GAPS = "or pass --missing skip to keep the gap"


class Summary(NamedTuple):
    """`input` in the JSON. Of many series, the steps and the gaps are totals."""

    column: str
    steps: int
    gaps: int
    oldest: float | None = None
    newest: float | None = None
    start: str | None = None
    end: str | None = None
    series: int = 1

    def __str__(self) -> str:
        gaps = f"{counted(self.gaps, 'gap')} kept" if self.gaps else "no gaps"
        parts = [counted(self.steps, "step"), gaps]
        if self.oldest is None:  # a panel has no one first value
            parts.insert(0, f"{self.series:,} series")
            if self.start:
                parts.append(f"from {self.start} to {self.end}")
        elif self.start:
            parts.append(
                f"from {self.oldest:.10g} ({self.start}) to {self.newest:.10g} ({self.end})"
            )
        else:
            parts.append(f"from {self.oldest:.10g} to {self.newest:.10g}")
        return f"read {self.column!r:.80}: {', '.join(parts)}."


class Loaded(NamedTuple):
    """`period` is for data that the library cannot tell it from."""

    data: Series | Panel
    summary: Summary
    exog: Series | None = None
    period: int | None = None


class _Columns(NamedTuple):
    """Of the rows that are kept. `exog` has a regressor in each row."""

    values: Array
    times: Times | None
    codes: Any
    exog: Array | None
    exog_names: tuple[str, ...]


def load(options: Namespace) -> Loaded:
    if options.example and options.example not in FILES:
        if options.exog:
            raise ValueError("--exog names columns of a file; leave it out, or pass a file.")
        series = Series(example(options.example))
        summary = _series_summary(options.example, series)
        return Loaded(series, summary, period=PERIODS[options.example])

    path = str(FILES[options.example]) if options.example else options.file
    rows = read_file(path, options)
    if rows.timeline and rows.timeline.remark:
        note(f"{rows.timeline.remark}.")
    load_rows = _load_series if rows.ids is None else _load_panel
    loaded = load_rows(rows, refuse_gaps=options.missing == "raise")
    note(str(loaded.summary))
    return loaded


def _kept_columns(rows: FileData) -> _Columns:
    timeline = rows.timeline
    kept = slice(None) if timeline is None or timeline.kept is None else timeline.kept
    return _Columns(
        values=rows.values[kept],
        times=None if timeline is None else timeline.times(),
        codes=None if rows.ids is None else rows.codes[kept],
        exog=np.array(list(rows.exog.values()))[:, kept] if rows.exog else None,
        exog_names=tuple(map(escaped, rows.exog)),
    )


def _load_series(rows: FileData, refuse_gaps: bool) -> Loaded:
    values, times, _, exog, exog_names = _kept_columns(rows)
    axis = period = None
    if rows.timeline is not None and times is not None:
        reindexed = _reindexed(rows, times, values, refuse_gaps)
        if reindexed is not None:
            values = reindexed.values
            exog = None if exog is None else aligned(exog, times, reindexed.axis, "--exog")
            if rows.timeline.is_real:
                axis = reindexed.axis
            else:  # dates that were made up must not be shown, but they give the period
                period = reindexed.axis.period
        elif (times.ticks[1:] < times.ticks[:-1]).all():  # newest first
            values = values[::-1].copy()
            exog = None if exog is None else exog[:, ::-1]

    series = Series(values, axis)
    summary = _series_summary(rows.layout.name, series)
    if refuse_gaps and summary.gaps:
        raise ValueError(
            f"Line {_line_of_first_gap(rows)} has no value; fill it in, {_OR_KEEP_GAPS}. If blank"
            " rows are only spacing, pass --drop-blank-rows."
        )
    if not rows.layout.reshaped:
        if summary.gaps and times is None and rows.has_blank_rows:
            note("blank rows are kept as gaps; if they are only spacing, pass --drop-blank-rows.")
        blanks_at_ends = len(values) - summary.steps
        if blanks_at_ends and exog is None:  # with regressors, such rows hold their future
            note(f"rows without a value at the ends are left out: {blanks_at_ends:,}.")
    regressors = None if exog is None else Series(exog, names=exog_names)
    return Loaded(series._replace(skip=summary.gaps > 0), summary, regressors, period)


def _reindexed(
    rows: FileData, times: Times, values: Array, refuse_gaps: bool
) -> ReindexedSeries | None:
    """None if the times were a guess, and a wrong one."""
    is_guess = rows.layout.time_columns is not None and rows.layout.time_columns.is_guess
    try:
        grid = Grid(times)
        reindexed = grid.reindex(values)
    except TimestampError as error:
        if is_guess:
            note(f"{error.complaint}, so those are not taken as times; --time names the column.")
            return None
        raise ValueError(f"In the file {error.complaint}; {_remedy(error, times)}.") from None
    if is_guess and not times.form.is_dated and grid.absent and not _is_monotonic(times):
        return None  # the labels of rows that were picked and shuffled
    if refuse_gaps and grid.absent:
        raise ValueError(
            f"Rows are missing between {grid.around_first_absence}; add them, {_OR_KEEP_GAPS}."
        )
    for text in reindexed.notes:
        note(f"{text}.")
    return reindexed


def _is_monotonic(times: Times) -> bool:
    order, _ = in_order(times.ticks)
    return isinstance(order, slice)


def _remedy(error: TimestampError, times: Times) -> str:
    if isinstance(error, RepeatedTimestampError):
        return "keep one of the rows, or pass --id if the file holds several series"
    if not isinstance(error, IrregularTimestampsError):
        return "correct it"
    if (times.ticks[1:] >= times.ticks[:-1]).all():
        return "to take the rows as evenly spaced, pass --time none"
    return "to take the rows as evenly spaced, sort them oldest first and then pass --time none"


def _line_of_first_gap(rows: FileData) -> int:
    """Blanks before the oldest value or after the newest are not gaps."""
    is_gap = np.isnan(rows.values)
    order = np.arange(len(is_gap))
    if rows.timeline:
        order = order[in_order(rows.timeline.ticks)[0]]
    observed = np.flatnonzero(~is_gap[order])
    is_gap[order[: observed[0]]] = False
    is_gap[order[observed[-1] :]] = False
    return rows.lines.first(is_gap)


def _series_summary(column: str, series: Series) -> Summary:
    is_observed = ~np.isnan(series.values)
    if not is_observed.any():
        raise ValueError(f"{column!r:.80} has no values; check the file, or pass --column.")
    first = int(is_observed.argmax())
    last = len(is_observed) - 1 - int(is_observed[::-1].argmax())
    steps = last + 1 - first
    start, end = (None, None) if series.axis is None else _as_dates(series.axis.iso([first, last]))
    return Summary(
        column=column,
        steps=steps,
        gaps=steps - int(np.count_nonzero(is_observed)),
        oldest=float(series.values[first]),
        newest=float(series.values[last]),
        start=start,
        end=end,
    )


def _as_dates(ends: list[Any]) -> tuple[str, str] | tuple[None, None]:
    if all(isinstance(time, str) or time in _YEARS for time in ends):
        return str(ends[0]), str(ends[1])
    return None, None


def _load_panel(rows: FileData, refuse_gaps: bool) -> Loaded:
    values, times, codes, exog, exog_names = _kept_columns(rows)
    count = len(rows.ids)
    form = None if times is None else times.form
    panel = reindexed_panel(rows.ids, grouped(codes, count, times, values), form)
    if exog is not None:
        panel = with_regressors(panel, PanelExog(grouped(codes, count, times, exog), exog_names))
    if refuse_gaps:
        panel = _without_absent_dates(panel)
    if panel.notes:
        first, text = next(iter(panel.notes.items()))
        others = len(panel.notes) - 1
        ending = f", and likewise in {others:,} more." if others else "."
        note(f"in {panel.ids[first]} {text}{ending}")

    period = start = end = None
    if rows.timeline is not None and not rows.timeline.is_real:  # as for one series
        period = int(panel.axes.periods.max()) or None
        panel = panel._replace(axes=Axes.undated(count))
    elif times is not None:
        start, end = _observed_dates(values, times)
    steps, gaps = _total_steps_and_gaps(panel)
    summary = Summary(rows.layout.name, steps, gaps, start=start, end=end, series=count)
    return Loaded(panel, summary, period=period)


def _without_absent_dates(panel: Panel) -> Panel:
    errors: Errors = {
        series: ValueError(
            f"timestamps are missing between {times}; add the rows, {_OR_KEEP_GAPS}."
        )
        for series, times in panel.absences.items()
    }
    return panel.failing(errors)._replace(absences={})


def _observed_dates(values: Array, times: Times) -> tuple[str, str] | tuple[None, None]:
    """The oldest and the newest that have a value."""
    is_observed = ~np.isnan(values)
    if not is_observed.any():
        return None, None
    ticks = times.ticks if is_observed.all() else times.ticks[is_observed]  # spares a copy
    return _as_dates(times.form.iso(np.array([ticks.min(), ticks.max()])))


def _total_steps_and_gaps(panel: Panel) -> tuple[int, int]:
    """The steps run from each series' first value to its last."""
    is_blank = np.isnan(panel.values)
    if not is_blank.any():
        return len(is_blank), 0
    observed = np.flatnonzero(~is_blank)
    bounds = np.unique(np.searchsorted(observed, panel.offsets))  # of series that have a value
    firsts = observed[bounds[:-1]]
    lasts = observed[bounds[1:] - 1]
    steps = int((lasts + 1 - firsts).sum())
    return steps, steps - len(observed)
