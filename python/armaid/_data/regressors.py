"""The caller's regressors: for the series, and for the steps that follow it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import MAX_REGRESSORS, Array, Names, checked_horizon
from armaid._data.alignment import read_aligned
from armaid._data.panel.exog import (
    future_regressors,
    read_panel_regressors,
    trailing_regressors,
)
from armaid._data.panel.ragged import Panel
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._data.time.panel_axes import FutureIndex
from armaid._data.time.zones import Ticks
from armaid._data.values import is_frame
from armaid._errors import FutureRegressorsError
from armaid._present.result import Stored, frozen


class Regressors(Stored):
    """A column in each row of `values`, from the first position of the series as it was passed.

    They reach past its last value where its newest rows were blank.
    """

    values: Array
    given_names: tuple[str, ...] | None

    @property
    def names(self) -> tuple[str, ...]:
        return self.given_names or tuple(f"x{i}" for i in range(1, len(self.values) + 1))

    @property
    def labels(self) -> list[str]:
        """What errors call each."""
        if self.given_names:
            return [f"column {name!r} of exog" for name in self.given_names]
        count = len(self.values)
        return ["exog"] if count == 1 else [f"column {i} of exog" for i in range(count)]

    def cut(self, size: int) -> Regressors:
        if size == self.values.shape[1]:
            return self
        return regressors_of(self.values[:, :size], self.given_names)

    def followed_by(self, start: int, later: Array) -> Regressors:
        return regressors_of(np.hstack([self.values[:, :start], later]), self.given_names)


def regressors_of(values: Array, names: Names) -> Regressors:
    """From a column in each row."""
    if len(values) > MAX_REGRESSORS:
        raise ValueError(
            f"exog has {len(values):,} columns, past the limit of {MAX_REGRESSORS}; pass fewer."
        )
    texts = None if names is None else tuple(map(str, names))
    if texts and len(set(texts)) < len(texts):
        twice = next(name for name in texts if texts.count(name) > 1)
        raise ValueError(f"exog has two columns called {twice!r}; rename or drop one.")
    return Regressors(frozen(np.array(values, np.float64, order="C")), texts)


def read_regressors(exog: Any, series: Series) -> Regressors | None:
    """A row of `exog` for each value of the series."""
    if exog is None:
        return None
    values, names = _columns(exog, series)
    if not len(values):
        return None
    _require_rows(values, len(series.values), "value of x")
    regressors = regressors_of(values, names)
    _require_numbers(regressors, series)
    return regressors


def read_new_rows(
    known: Regressors | None, start: int, exog: Any, later: Series, row: str
) -> Array:
    """The same columns for the values of `later`, which begin at position `start`."""
    count = len(later.values)
    if known is None:
        raise ValueError("This model has no regressors; leave out exog, or fit it with them.")
    if exog is not None:
        if count == 1 and isinstance(exog, list | tuple | np.ndarray) and np.ndim(exog) == 1:
            exog = [exog]  # one row, not one column
        values, names = _columns([exog] if np.isscalar(exog) else exog, later)
        _require_rows(values, count, row)
        values = _in_known_order(known, values, names, is_frame(exog) or isinstance(exog, dict))
    elif known.values.shape[1] >= start + count:
        values = known.values[:, start : start + count]
    else:
        raise FutureRegressorsError(known.names, count, row)
    _require_numbers(regressors_of(values, known.given_names), later)
    return values


class Future(NamedTuple):
    """The next times. The core runs `size` steps, of which `steps` are theirs.

    `regressors` cover the series and those steps.
    """

    size: int
    steps: Any
    axis: TimeAxis | None
    regressors: Regressors | None

    def reported(self, values: Array) -> Array:
        """From a value for each step, along the last axis, to one for each time."""
        return values if isinstance(self.steps, slice) else frozen(values[..., self.steps])


def future_of(
    h: int, axis: TimeAxis | None, known: Regressors | None, start: int, exog: Any
) -> Future:
    """The `h` times that follow `axis`. The first is at position `start` of the regressors."""
    size = h = checked_horizon(h)
    steps: Any = slice(None)
    if axis is not None and axis.jumps_with_clock:
        steps = axis.steps_ahead(h)
        size = int(steps.max()) + 1
    following = None if axis is None else axis.following(h)
    if known is None and exog is None:
        return Future(size, steps, following, None)
    values = read_new_rows(known, start, exog, Series(np.zeros(h), following), "step ahead")
    assert known is not None
    laid = values if isinstance(steps, slice) else _by_step(values, steps, size)
    return Future(size, steps, following, known.followed_by(start, laid))


def _by_step(values: Array, steps: Ticks, size: int) -> Array:
    """An hour that the clock passes twice takes their mean. One that it skips is not reported."""
    sums = np.zeros((len(values), size))
    np.add.at(sums.T, steps, values.T)
    return np.asarray(sums / np.maximum(np.bincount(steps, minlength=size), 1))


def panel_regressors(panel: Panel) -> Regressors | None:
    return None if panel.exog is None else regressors_of(panel.exog, panel.exog_names)


def panel_future(
    past: Regressors | None, exog: Any, panel: Panel, ends: Ticks, ahead: FutureIndex
) -> tuple[Regressors | None, dict[int, str]]:
    """The steps ahead of one series after another, and the series that lack a value.

    They come from `exog`, or else from the rows that follow each series' first `ends[i]`.
    """
    if past is None:
        if exog is not None:
            raise ValueError("These models have no regressors; leave out their future values.")
        return None, {}
    if exog is None:
        given = trailing_regressors(past.values, past.names, panel.offsets, ends, ahead.h)
    else:
        given = read_panel_regressors(exog, panel.ids, ahead.h, panel.layout, past.names)
    values, lacking = future_regressors(given, ahead)
    return regressors_of(values.reshape(len(values), -1), past.given_names), lacking


def _columns(exog: Any, series: Series) -> tuple[Array, Names]:
    rows = series.rows
    if not isinstance(exog, dict):
        read = read_aligned(exog, series.axis, "exog", rows)
        return read.values, read.names
    columns = []
    for name, column in exog.items():
        called = f"column {name!r} of exog"
        values = read_aligned(column, series.axis, called, rows).values
        if values.shape != (1, len(series.values)):
            raise ValueError(
                f"{called} has shape {np.shape(column)}; pass {len(series.values):,} values."
            )
        columns.append(values[0])
    return np.reshape(columns, (len(columns), len(series.values))), tuple(exog)


def _in_known_order(known: Regressors, values: Array, names: Names, by_name: bool) -> Array:
    if by_name and names and known.given_names:
        given = list(map(str, names))
        for name in known.names:
            if given.count(name) != 1:
                raise ValueError(
                    f"exog needs one column {name!r}, but it has {given!r:.200}; name its columns"
                    " as in the fit."
                )
        return values[[given.index(name) for name in known.names]]
    if len(values) != len(known.values):
        raise ValueError(
            f"exog has {len(values)} columns, but the model has {len(known.values)}; pass"
            f" {', '.join(known.names):.200}."
        )
    return values


def _require_rows(values: Array, count: int, row: str) -> None:
    if values.shape[1] != count:
        hint = ", so transpose it" if len(values) == count > 1 else ""
        raise ValueError(
            f"exog has {values.shape[1]:,} rows, which is the wrong length: it needs one for each"
            f" {row} ({count:,}){hint}."
        )


def _require_numbers(regressors: Regressors, series: Series) -> None:
    """Wherever the series has a value."""
    lacking = ~np.isfinite(regressors.values) & ~np.isnan(series.values)
    if not lacking.any():
        return
    column, position = map(int, np.argwhere(lacking)[0])
    fault = "blank or missing" if np.isnan(regressors.values[column, position]) else "infinite"
    time = "" if series.axis is None else f" ({series.axis.iso(position)[0]})"
    raise ValueError(
        f"{regressors.labels[column]} is {fault} at position {position}{time}; give it a number"
        " there."
    )
