"""From the rows of a file to a series or a panel, with a summary of what was read."""

from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

from armaid import example
from armaid._command_support import (
    FILES,
    PERIODS,
    Array,
    Axes,
    CategoryCoder,
    Dataset,
    Errors,
    GivenExog,
    Grid,
    IrregularTimestampsError,
    ReindexedSeries,
    RepeatedTimestampError,
    Times,
    TimestampError,
    aligned,
    dataset_of,
    grouped,
    in_order,
    reindexed_panel,
    with_regressors,
)
from armaid_cli.advice import every_flags, remedy
from armaid_cli.aggregation import aggregated
from armaid_cli.kept_rows import KeptRows, kept_rows, without_times
from armaid_cli.messages import counted, note
from armaid_cli.reader.extraction import FileData
from armaid_cli.reader.files import read_file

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
    """`period` is for data that the library cannot tell it from. A panel holds its own `exog`."""

    data: Dataset
    summary: Summary
    exog: dict[str, Array] | None = None
    period: int | None = None


def load(options: Namespace) -> Loaded:
    _check_aggregation(options)
    if options.example and options.example not in FILES:
        if options.exog:
            raise ValueError("--exog names columns of a file; leave it out, or pass a file.")
        series = dataset_of(example(options.example))
        summary = _series_summary(options.example, series)
        return Loaded(series, summary, period=PERIODS[options.example])

    path = str(FILES[options.example]) if options.example else options.file
    file = read_file(path, options)
    if file.timeline and file.timeline.remark:
        note(f"{file.timeline.remark}.")
    rows = kept_rows(file)
    if options.every:
        rows = aggregated(rows, options)
    load_rows = _load_series if file.ids is None else _load_panel
    loaded = load_rows(file, rows, options)
    note(str(loaded.summary))
    return loaded


def _check_aggregation(options: Namespace) -> None:
    if options.every and not options.aggregate:
        raise ValueError(
            "--every combines rows; say how with --aggregate sum, mean, last or count."
        )
    if not options.every and (options.aggregate or options.drop_part_filled):
        raise ValueError("--aggregate and --drop-part-filled need a step; pass --every too.")
    if options.every and options.example and options.example not in FILES:
        raise ValueError(f"--every needs dates, which {options.example} lacks; leave it out.")


def _load_series(file: FileData, rows: KeptRows, options: Namespace) -> Loaded:
    refuse_gaps = options.missing == "raise"
    axis = period = None
    times = rows.times
    if file.timeline is not None and times is not None:
        reindexed = _reindexed(file, rows, refuse_gaps)
        if reindexed is None:
            rows = without_times(rows)
        else:
            if rows.exog is not None:
                rows = rows._replace(exog=aligned(rows.exog, times, reindexed.axis, "--exog"))
            rows = rows._replace(values=reindexed.values)
            if file.timeline.is_real:
                axis = reindexed.axis
            else:  # dates that were made up must not be shown, but they give the period
                period = reindexed.axis.period

    values, exog = rows.values, rows.exog
    series = dataset_of(values, axis)
    summary = _series_summary(file.layout.name, series)
    if refuse_gaps and summary.gaps and options.every:
        raise ValueError(f"Some steps have no value; pass a longer --every, {_OR_KEEP_GAPS}.")
    if refuse_gaps and summary.gaps:
        raise ValueError(
            f"Line {_line_of_first_gap(file)} has no value; fill it in, {_OR_KEEP_GAPS}. If blank"
            " rows are only spacing, pass --drop-blank-rows."
        )
    if not (file.layout.reshaped or options.every):
        if summary.gaps and file.timeline is None and file.has_blank_rows:
            note("blank rows are kept as gaps; if they are only spacing, pass --drop-blank-rows.")
        blanks_at_ends = len(values) - summary.steps
        if blanks_at_ends and exog is None:  # with regressors, such rows hold their future
            note(f"rows without a value at the ends are left out: {blanks_at_ends:,}.")
    regressors = None if exog is None else dict(zip(rows.exog_names, exog, strict=True))
    return Loaded(series._replace(skip=summary.gaps > 0), summary, regressors, period)


def _reindexed(file: FileData, rows: KeptRows, refuse_gaps: bool) -> ReindexedSeries | None:
    """None if the times were a guess, and a wrong one."""
    times = rows.times
    assert times
    is_guess = file.layout.time_columns is not None and file.layout.time_columns.is_guess
    try:
        grid = Grid(times)
        reindexed = grid.reindex(rows.values)
    except TimestampError as error:
        if is_guess:
            way_out = "--time names the column"
            if times.form.is_dated:
                way_out = f"if they are, pass {every_flags(rows)}"
            note(f"{error.complaint}, so those are not taken as times; {way_out}.")
            return None
        raise ValueError(f"In the file {error.complaint}; {remedy(error, file, rows)}.") from None
    if is_guess and not times.form.is_dated and grid.absent and not _is_monotonic(times):
        return None  # the labels of rows that were picked and shuffled
    if refuse_gaps and grid.absent:
        raise ValueError(
            f"Rows are missing between {grid.around_first_absence}; add them, {_OR_KEEP_GAPS}."
        )
    for text in reindexed.notes:
        note(f"{text}.")
    if reindexed.faults and times.form.is_dated:
        note(f"if each row is an event of its own, pass {every_flags(rows)}.")
    return reindexed


def _is_monotonic(times: Times) -> bool:
    order, _ = in_order(times.ticks)
    return isinstance(order, slice)


def _line_of_first_gap(file: FileData) -> int:
    """Blanks before the oldest value or after the newest are not gaps."""
    is_gap = np.isnan(file.values)
    order = np.arange(len(is_gap))
    if file.timeline:
        order = order[in_order(file.timeline.ticks)[0]]
    observed = np.flatnonzero(~is_gap[order])
    is_gap[order[: observed[0]]] = False
    is_gap[order[observed[-1] :]] = False
    return file.lines.first(is_gap)


def _series_summary(column: str, series: Dataset) -> Summary:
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


def _load_panel(file: FileData, rows: KeptRows, options: Namespace) -> Loaded:
    values, times, codes, exog, exog_names, _ = rows
    count = len(file.ids)
    form = None if times is None else times.form
    panel = reindexed_panel(file.ids, grouped(codes, count, times, values), form)
    _advise_on_times(panel, file, rows)
    if panel.notes:
        first, text = next(iter(panel.notes.items()))
        others = len(panel.notes) - 1
        ending = f", and likewise in {others:,} more." if others else "."
        note(f"in {panel.ids[first]} {'; '.join(text)}{ending}")
    if exog is not None:
        given = GivenExog(grouped(codes, count, times, exog), exog_names, CategoryCoder())
        panel = with_regressors(panel, given)
    if options.missing == "raise":
        panel = _without_absent_dates(panel)

    period = start = end = None
    if file.timeline is not None and not file.timeline.is_real:  # as for one series
        period = int(panel.axes.periods.max()) or None
        panel = panel._replace(axes=Axes.undated(count))
    elif times is not None:
        start, end = _observed_dates(values, times)
    steps, gaps = _total_steps_and_gaps(panel)
    summary = Summary(file.layout.name, steps, gaps, start=start, end=end, series=count)
    return Loaded(panel, summary, period=period)


def _advise_on_times(panel: Dataset, file: FileData, rows: KeptRows) -> None:
    """Where flags would mend what makes series fail."""
    mendable = RepeatedTimestampError | IrregularTimestampsError
    errors = [error for error in panel.errors.values() if isinstance(error, mendable)]
    if errors:
        fault = "repeat" if isinstance(errors[0], RepeatedTimestampError) else "follow no calendar"
        note(f"the times of {len(errors):,} series {fault}; {remedy(errors[0], file, rows)}.")


def _without_absent_dates(panel: Dataset) -> Dataset:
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


def _total_steps_and_gaps(panel: Dataset) -> tuple[int, int]:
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
