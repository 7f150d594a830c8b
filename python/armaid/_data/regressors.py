"""The caller's regressors, and reading them for one series."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np

from armaid._arguments import MAX_REGRESSORS, Array, Names, warn
from armaid._data.alignment import read_aligned
from armaid._data.categories import CategoryCoder, Indicator, Sources, columns_behind
from armaid._data.containers import labelled, read_numbers
from armaid._data.series import Series
from armaid._data.values import is_frame
from armaid._errors import FutureRegressorsError
from armaid._present.result import Stored, frozen


class Regressors(Stored):
    """A column in each row of `values`, from the first position of the series as it was passed.

    They reach past its last value where its newest rows were blank. If any of the caller's
    columns was a category, `sources` says where each regressor came from.
    """

    values: Array
    given_names: tuple[str, ...] | None
    sources: Sources = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.given_names or default_names(len(self.values))

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the caller's columns."""
        return columns_behind(self.sources) or self.names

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
        return self.with_values(self.values[:, :size])

    def followed_by(self, start: int, new_rows: Array) -> Regressors:
        """With `new_rows` from position `start` on."""
        return self.with_values(np.hstack([self.values[:, :start], new_rows]))

    def with_values(self, values: Array) -> Regressors:
        return regressors_of(values, self.given_names, self.sources)

    def without(self, unused: Collection[int]) -> Regressors | None:
        """None if no regressor is left."""
        if not unused:
            return self
        kept = [place for place in range(len(self.values)) if place not in unused]
        names = tuple(self.names[place] for place in kept)
        sources = tuple(self._rebased(place, unused) for place in kept) if self.sources else ()
        return regressors_of(self.values[kept], names, sources) if kept else None

    def _rebased(self, place: int, unused: Collection[int]) -> str | Indicator:
        """A level that occurs, but whose indicator is left out, has become the baseline."""
        source = self.sources[place]
        for other in unused:
            lost = self.sources[other]
            if not (isinstance(source, Indicator) and isinstance(lost, Indicator)):
                continue
            if lost.column == source.column and (self.values[other] == 1).any():
                source = source._with(baseline=lost.level)
        return source


def default_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{number}" for number in range(1, count + 1))


def names_of(sources: Sources) -> tuple[str, ...]:
    return tuple(source.name if isinstance(source, Indicator) else source for source in sources)


def regressors_of(values: Array, names: Names, sources: Sources = ()) -> Regressors:
    """A checked copy, from a column in each row."""
    if len(values) > MAX_REGRESSORS:
        raise ValueError(
            f"exog has {len(values):,} columns, past the limit of {MAX_REGRESSORS}; pass fewer."
        )
    texts = None if names is None else tuple(map(str, names))
    if texts and len(set(texts)) < len(texts):
        repeated = next(name for name in texts if texts.count(name) > 1)
        raise ValueError(f"exog has two columns called {repeated!r}; rename or drop one.")
    return Regressors(frozen(np.array(values, np.float64, order="C")), texts, sources)


def read_regressors(exog: Any, series: Series) -> tuple[Regressors | None, Series]:
    """A row of `exog` for each value, or None if it has no columns; and the series to use with it.

    That is blank until every column has begun, as a lagged one does late.
    """
    coder = CategoryCoder()
    values, names = _aligned_columns(exog, series, coder)
    if not len(values):
        return None, series
    _require_rows(values, len(series.values), "value of x")
    is_observed = ~np.isnan(series.values)
    start = start_of_regressors(values, is_observed)
    if lost := int(is_observed[:start].sum()):
        note = f"values from before every column of exog has begun are left out: {lost:,}"
        if is_much_lost(lost, int(is_observed.sum())):
            warn(f"The {note}. Check the rows of exog, or leave out the late column.")
        is_observed[:start] = False
        blanked = np.where(is_observed, series.values, np.nan).astype(series.values.dtype)
        series = series._replace(values=blanked, notes=(*series.notes, note))

    used_rows = values if is_observed.all() else values[:, is_observed]
    sources = coder.sources(names or default_names(len(values)), used_rows)
    regressors = regressors_of(coder.expanded(values, sources), names_of(sources) or names, sources)
    _require_numbers(regressors, series)
    return regressors, series


def start_of_regressors(values: Array, is_observed: Any) -> int:
    """The position by which each has had a value, or 0 if the series has none from there on."""
    if not np.isnan(values[:, :1]).any():
        return 0
    start = int((~np.isnan(values)).argmax(axis=1).max())
    return start if is_observed[start:].any() else 0


def is_much_lost(lost: int, observed: int) -> bool:
    """More than a lag of a season would explain."""
    return 3 * lost > observed


def read_new_rows(known: Regressors, start: int, exog: Any, new: Series, unit: str) -> Array:
    """The columns of `known` for the `new` values, which begin at position `start`.

    They come from `exog`, or else from the rows that `known` has there. Messages call each new
    value a `unit`.
    """
    count = len(new.values)
    if exog is None:
        if known.values.shape[1] < start + count:
            raise FutureRegressorsError(known.columns, count, unit)
        values = known.values[:, start : start + count]
    else:
        is_flat = isinstance(exog, list | tuple | np.ndarray)
        if np.isscalar(exog) or (count == 1 and is_flat and np.ndim(exog) == 1):
            exog = [exog]  # one row, not one column
        coder = CategoryCoder()
        values, names = _aligned_columns(exog, new, coder if known.sources else None)
        _require_rows(values, count, unit)
        has_labels = is_frame(exog) or isinstance(exog, dict)
        values = _in_known_order(known, values, names if has_labels else None)
        coder.warn_of_new_levels(values, known.sources)
        values = coder.expanded(values, known.sources)
    _require_numbers(regressors_of(values, known.given_names), new)
    return values


def refuse_regressors(exog: Any) -> None:
    """For a model that has none."""
    if exog is not None:
        raise ValueError("This model has no regressors; leave out exog, or fit it with them.")


def _aligned_columns(exog: Any, series: Series, coder: CategoryCoder | None) -> tuple[Array, Names]:
    """Without a `coder` they must be numbers."""
    read = read_numbers if coder is None else coder.read
    if not isinstance(exog, dict):
        columns = read_aligned(exog, series.axis, "exog", series.rows, read)
        return columns.values, columns.names
    size = len(series.values)
    rows = []
    for name, column in exog.items():
        label = f"column {name!r} of exog"
        values = read_aligned(column, series.axis, label, series.rows, labelled(read, name)).values
        if values.shape != (1, size):
            raise ValueError(f"{label} has shape {np.shape(column)}; pass {size:,} values.")
        rows.append(values[0])
    return np.reshape(rows, (len(rows), size)), tuple(exog)


def _in_known_order(known: Regressors, values: Array, names: Names) -> Array:
    """By name if both have names, and otherwise as they come."""
    if names and known.given_names:
        given = list(map(str, names))
        for name in known.columns:
            if given.count(name) != 1:
                raise ValueError(
                    f"exog needs one column {name!r}, but it has {given!r:.200}; name its columns"
                    " as in the fit."
                )
        return values[[given.index(name) for name in known.columns]]
    if len(values) != len(known.columns):
        raise ValueError(
            f"exog has {len(values)} columns, but the model has {len(known.columns)}; pass"
            f" {', '.join(known.columns):.200}."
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
    if all(np.isfinite(column).all() for column in regressors.values):
        return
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
