"""The rows of a file, laid on their calendar by the library, and a summary of what was read."""

from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._cli.messages import counted, escaped, note
from armaid._cli.reader.files import read_file
from armaid._cli.reader.gathering import Gathered
from armaid._data.alignment import aligned
from armaid._data.examples import FILES, PERIODS, example
from armaid._data.panel.exog import PanelExog, with_regressors
from armaid._data.panel.ragged import Panel, grouped, reindexed_panel
from armaid._data.reindexing import Grid, in_order
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._data.time.panel_axes import Axes
from armaid._data.time.ticks import Times
from armaid._errors import (
    IrregularTimestampsError,
    RepeatedTimestampError,
    TimestampError,
)

_YEARS = range(1000, 2300)
_KEEP_GAPS = "or pass --missing skip to keep the gap"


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
        parts = [f"{self.series:,} series"] if self.oldest is None else []
        parts += [counted(self.steps, "step")]
        parts += [f"{counted(self.gaps, 'gap')} kept" if self.gaps else "no gaps"]
        first, last = (f" ({time})" if time else "" for time in (self.start, self.end))
        if self.oldest is not None:
            parts += [f"from {self.oldest:.10g}{first} to {self.newest:.10g}{last}"]
        elif self.start:
            parts += [f"from {self.start} to {self.end}"]
        return f"read {self.column!r:.80}: {', '.join(parts)}."


class Loaded(NamedTuple):
    """`period` is for data that the library cannot tell it from."""

    data: Series | Panel
    summary: Summary
    exog: Series | None = None
    period: int | None = None


def load(options: Namespace) -> Loaded:
    if options.example and options.example not in FILES:
        if options.exog:
            raise ValueError("--exog names columns of a file; leave it out, or pass a file.")
        series = Series(example(options.example))
        return Loaded(series, _summary(options.example, series), period=PERIODS[options.example])
    rows = read_file(str(FILES[options.example]) if options.example else options.file, options)
    if rows.timeline and rows.timeline.remark:
        note(f"{rows.timeline.remark}.")
    loaded = (_one if rows.ids is None else _many)(rows, options.missing == "raise")
    note(str(loaded.summary))
    return loaded


def _kept(rows: Gathered, column: Any) -> Any:
    kept = rows.timeline and rows.timeline.kept
    return column if kept is None else column[..., kept]


def _exog(rows: Gathered) -> tuple[Array, tuple[str, ...]]:
    return _kept(rows, np.array(list(rows.exog.values()))), tuple(map(escaped, rows.exog))


def _one(rows: Gathered, strict: bool) -> Loaded:
    values, times = _kept(rows, rows.values), rows.timeline and rows.timeline.times()
    exog, names = _exog(rows) if rows.exog else (None, None)
    axis, period = None, None
    if times and (laid := _laid(rows, times, values, strict)):
        values, found = laid
        exog = None if exog is None else aligned(exog, times, found, "--exog")
        is_real = rows.timeline and rows.timeline.is_real
        axis, period = (found, None) if is_real else (None, found.period)
    elif times and (times.ticks[1:] < times.ticks[:-1]).all():
        values, exog = values[::-1].copy(), None if exog is None else exog[:, ::-1]
    series = Series(values, axis)
    summary = _summary(rows.layout.name, series)
    if strict and summary.gaps:
        raise ValueError(
            f"Line {_first_gap(rows)} has no value; fill it in, {_KEEP_GAPS}. If blank rows are"
            " only spacing, pass --drop-blank-rows."
        )
    if summary.gaps and not times and not rows.layout.reshaped and rows.has_blank_rows:
        note("blank rows are kept as gaps; if they are only spacing, pass --drop-blank-rows.")
    if (outer := len(values) - summary.steps) and not (rows.exog or rows.layout.reshaped):
        note(f"rows without a value at the ends are left out: {outer:,}.")
    regressors = None if exog is None else Series(exog, names=names)
    return Loaded(series._replace(skip=summary.gaps > 0), summary, regressors, period)


def _laid(
    rows: Gathered, times: Times, values: Array, strict: bool
) -> tuple[Array, TimeAxis] | None:
    """None if the times were a guess, and a wrong one."""
    is_guess = rows.layout.timing and rows.layout.timing.guess
    try:
        grid = Grid(times)
        laid = grid.reindex(values)
    except TimestampError as fault:
        if is_guess:
            note(f"{fault.complaint}, so those are not taken as times; --time names the column.")
            return None
        raise ValueError(f"In the file {fault.complaint}; {_remedy(fault, times)}.") from None
    if is_guess and not times.form.is_dated and grid.absent and not _is_orderly(times):
        return None  # the labels of rows that were picked and shuffled
    if strict and grid.absent:
        raise ValueError(
            f"Rows are missing between {grid.around_first_absence}; add them, {_KEEP_GAPS}."
        )
    for text in laid.notes:
        note(f"{text}.")
    return laid.values, laid.axis


def _is_orderly(times: Times) -> bool:
    return isinstance(in_order(times.ticks)[0], slice)


def _remedy(fault: TimestampError, times: Times) -> str:
    if isinstance(fault, RepeatedTimestampError):
        return "keep one of the rows, or pass --id if the file holds several series"
    if not isinstance(fault, IrregularTimestampsError):
        return "correct it"
    if (times.ticks[1:] >= times.ticks[:-1]).all():
        return "to take the rows as evenly spaced, pass --time none"
    return "to take the rows as evenly spaced, sort them oldest first and then pass --time none"


def _first_gap(rows: Gathered) -> int:
    blank = np.isnan(rows.values)
    order = np.arange(len(blank))
    if rows.timeline:
        order = order[in_order(rows.timeline.ticks)[0]]
    seen = np.flatnonzero(~blank[order])
    blank[order[: seen[0]]] = blank[order[seen[-1] :]] = False
    return rows.lines.first(blank)


def _summary(column: str, series: Series) -> Summary:
    values, known = series.values, ~np.isnan(series.values)
    if not known.any():
        raise ValueError(f"{column!r:.80} has no values; check the file, or pass --column.")
    first, last = int(known.argmax()), len(known) - 1 - int(known[::-1].argmax())
    steps = last + 1 - first
    times = [None, None] if series.axis is None else _as_iso(series.axis.iso([first, last]))
    gaps = steps - int(np.count_nonzero(known))
    return Summary(column, steps, gaps, float(values[first]), float(values[last]), *times)


def _as_iso(times: list[Any]) -> list[Any]:
    """Whole numbers are dates only if they are years."""
    if all(isinstance(time, str) or time in _YEARS for time in times):
        return list(map(str, times))
    return [None, None]


def _many(rows: Gathered, strict: bool) -> Loaded:
    timeline, codes = rows.timeline, _kept(rows, rows.codes)
    times, values = timeline and timeline.times(), _kept(rows, rows.values)
    panel = reindexed_panel(
        rows.ids, grouped(codes, len(rows.ids), times, values), times.form if times else None
    )
    if rows.exog:
        exog, names = _exog(rows)
        members = PanelExog(grouped(codes, len(rows.ids), times, exog), names)
        panel = with_regressors(panel, members)
    if strict:
        text = "timestamps are missing between {}; add the rows, " + _KEEP_GAPS + "."
        problems: dict[int, Exception] = {
            i: ValueError(text.format(hole)) for i, hole in panel.absences.items()
        }
        panel = panel.failing(problems)._replace(absences={})
    for i, remark in list(panel.notes.items())[:1]:
        others = len(panel.notes) - 1
        note(
            f"in {panel.ids[i]} {remark}"
            + f", and likewise in {others:,} more" * (others > 0)
            + "."
        )
    period, ends = None, [None, None]
    if timeline and not timeline.is_real:
        period, panel = (
            int(panel.axes.periods.max()) or None,
            panel._replace(axes=Axes.undated(len(panel.ids))),
        )
    elif times and (known := ~np.isnan(values)).any():
        ticks = times.ticks if known.all() else times.ticks[known]
        ends = _as_iso(times.form.iso(np.array([ticks.min(), ticks.max()])))
    steps, gaps = _totals(panel)
    summary = Summary(rows.layout.name, steps, gaps, None, None, *ends, len(panel.ids))  # type: ignore[call-arg,arg-type]
    return Loaded(panel, summary, period=period)


def _totals(panel: Panel) -> tuple[int, int]:
    """Of the steps from each series' first value to its last, and of the gaps among them."""
    if not (blank := np.isnan(panel.values)).any():
        return len(blank), 0
    known = np.flatnonzero(~blank)
    bounds = np.unique(np.searchsorted(known, panel.offsets))
    steps = int((known[bounds[1:] - 1] + 1 - known[bounds[:-1]]).sum())
    return steps, steps - len(known)
