"""The sample that a model is estimated from: one series, with its regressors."""

from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import Array
from armaid._data.future import Future, series_future, split_exog
from armaid._data.regressors import Regressors, read_regressors
from armaid._data.series import Series, read_series
from armaid._data.time.axis import TimeAxis
from armaid._data.unknown_effects import warn_of_unknown_effects_after

_LONG = 2**16  # values; fewer are quickly copied, and should not keep a larger array alive


class Sample(NamedTuple):
    """Positions count from the first of `values`, blank or not.

    Attributes
    ----------
    values, axis, skip
        As in a `Series`.
    regressors
        A row for each of the values.
    start, end
        The position of the first value that is not blank, and the one after the last.
    notes
        Sentences that say what was done to the rows.
    """

    values: Array
    axis: TimeAxis | None
    skip: bool
    regressors: Regressors | None
    start: int
    end: int
    notes: tuple[str, ...]

    def part(self, start: int, threads: int = 1) -> tuple[Array, TimeAxis | None]:
        """The values from `start` to the last that is not blank, and their axis.

        They are a copy, unless they are long and the caller has made them read-only.
        """
        values = self.values[start : self.end]
        if len(values) < _LONG:
            values = values.astype(np.float64)
        elif values.dtype != np.float64 or not _is_read_only(values):
            values = _core.as_doubles(values, threads)
        return values, None if self.axis is None else self.axis.part(start, len(values))


def _is_read_only(array: Any) -> bool:
    """Whether it is, and so is every array that it is a view of, down to the one that owns it."""
    while isinstance(array, np.ndarray) and not array.flags.writeable:
        array = array.base
    return array is None


def sample_of(series: Series, exog: Any) -> Sample:
    regressors = None
    if exog is not None:
        regressors, series = read_regressors(exog, series)
    start, size = _core.observed_range(series.values)
    end = start + size
    notes = [f"{note[0].upper()}{note[1:]}." for note in series.notes]
    if blanks := len(series.values) - end:
        first = f"position {end}" if series.axis is None else series.axis.iso(end)[0]
        which = "value is" if blanks == 1 else f"{blanks:,} values are"
        notes.append(f"The last {which} blank and trimmed, so forecasts start at {first}.")
    return Sample(
        values=series.values,
        axis=series.axis,
        skip=series.skip,
        regressors=regressors,
        start=start,
        end=end,
        notes=tuple(notes),
    )


def read_sample(data: Any, name: str, exog: Any, skip: bool) -> Sample:
    """`skip` is the caller's ``missing="skip"``. Times that cannot be placed are an error."""
    return sample_of(read_series(data, name, skip=skip, strict=True), exog)


def read_sample_and_future(y: Any, h: int, exog: Any, future_exog: Any) -> tuple[Sample, Future]:
    """The arguments of `forecast`, where `exog` may hold the future too."""
    series = read_series(y, "y", skip=True, strict=True)
    if exog is None and future_exog is not None:
        raise ValueError("future_exog needs the past of the same regressors; pass that as exog.")
    if exog is not None and future_exog is None:
        exog, future_exog = split_exog(exog, series, h)
    sample = sample_of(series, exog)
    if sample.regressors is None:  # as when exog has no columns
        future_exog = None
    past_axis = None if series.axis is None else series.axis.part(0, sample.end)
    future = series_future(h, past_axis, sample.regressors, sample.end, future_exog)
    warn_of_unknown_effects_after(sample.values[: sample.end], future.regressors)
    return sample, future
