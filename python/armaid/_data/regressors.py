"""The caller's regressors, and reading them for one series."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid._arguments import MAX_REGRESSORS, Array, Names
from armaid._data.alignment import read_aligned
from armaid._data.series import Series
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
        return self.given_names or default_names(len(self.values))

    @property
    def labels(self) -> list[str]:
        """What errors call each."""
        if self.given_names:
            return [f"column {name!r} of exog" for name in self.given_names]
        count = len(self.values)
        return ["exog"] if count == 1 else [f"column {i} of exog" for i in range(count)]

    def cut(self, size: int) -> Regressors:
        """For the first `size` positions."""
        if size == self.values.shape[1]:
            return self
        return regressors_of(self.values[:, :size], self.given_names)

    def followed_by(self, start: int, new_rows: Array) -> Regressors:
        """With `new_rows` from position `start` on."""
        return regressors_of(np.hstack([self.values[:, :start], new_rows]), self.given_names)


def default_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{number}" for number in range(1, count + 1))


def regressors_of(values: Array, names: Names) -> Regressors:
    """A checked copy, from a column in each row."""
    if len(values) > MAX_REGRESSORS:
        raise ValueError(
            f"exog has {len(values):,} columns, past the limit of {MAX_REGRESSORS}; pass fewer."
        )
    texts = None if names is None else tuple(map(str, names))
    if texts and len(set(texts)) < len(texts):
        repeated = next(name for name in texts if texts.count(name) > 1)
        raise ValueError(f"exog has two columns called {repeated!r}; rename or drop one.")
    return Regressors(frozen(np.array(values, np.float64, order="C")), texts)


def read_regressors(exog: Any, series: Series) -> Regressors | None:
    """A row of `exog` for each value of the series. None if it has no columns."""
    values, names = _aligned_columns(exog, series)
    if not len(values):
        return None
    _require_rows(values, len(series.values), "value of x")
    regressors = regressors_of(values, names)
    _require_numbers(regressors, series)
    return regressors


def read_new_rows(known: Regressors, start: int, exog: Any, new: Series, unit: str) -> Array:
    """The columns of `known` for the `new` values, which begin at position `start`.

    They come from `exog`, or else from the rows that `known` has there. Messages call each new
    value a `unit`.
    """
    count = len(new.values)
    if exog is None:
        if known.values.shape[1] < start + count:
            raise FutureRegressorsError(known.names, count, unit)
        values = known.values[:, start : start + count]
    else:
        is_flat = isinstance(exog, list | tuple | np.ndarray)
        if np.isscalar(exog) or (count == 1 and is_flat and np.ndim(exog) == 1):
            exog = [exog]  # one row, not one column
        values, names = _aligned_columns(exog, new)
        _require_rows(values, count, unit)
        has_labels = is_frame(exog) or isinstance(exog, dict)
        values = _in_known_order(known, values, names if has_labels else None)
    _require_numbers(regressors_of(values, known.given_names), new)
    return values


def refuse_regressors(exog: Any) -> None:
    """For a model that has none."""
    if exog is not None:
        raise ValueError("This model has no regressors; leave out exog, or fit it with them.")


def _aligned_columns(exog: Any, series: Series) -> tuple[Array, Names]:
    if not isinstance(exog, dict):
        columns = read_aligned(exog, series.axis, "exog", series.rows)
        return columns.values, columns.names
    size = len(series.values)
    rows = []
    for name, column in exog.items():
        label = f"column {name!r} of exog"
        values = read_aligned(column, series.axis, label, series.rows).values
        if values.shape != (1, size):
            raise ValueError(f"{label} has shape {np.shape(column)}; pass {size:,} values.")
        rows.append(values[0])
    return np.reshape(rows, (len(rows), size)), tuple(exog)


def _in_known_order(known: Regressors, values: Array, names: Names) -> Array:
    """By name if both have names, and otherwise as they come."""
    if names and known.given_names:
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


def _require_rows(values: Array, count: int, unit: str) -> None:
    columns, rows = values.shape
    if rows != count:
        hint = ", so transpose it" if columns == count > 1 else ""
        raise ValueError(
            f"exog has {rows:,} rows, which is the wrong length: it needs one for each"
            f" {unit} ({count:,}){hint}."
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
