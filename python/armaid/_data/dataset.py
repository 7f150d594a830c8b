"""The dataset: any number of series, each on the grid of its times, with their regressors.

A series that was passed alone is the case of one. It differs only in how its faults are told: they
are raised at once, where a series of a panel fails alone.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import Array, warn
from armaid._data.regressors import Regressors
from armaid._data.time.axis import TimeAxis
from armaid._data.time.forms import Times
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._errors import Errors
from armaid._present.frames import FrameLayout
from armaid._present.result import Stored, frozen

# The times of a series' rows as they were given or, if those were ignored, the order of the rows.
RowKey = Times | Ticks | None
Ends = Ticks | list[int]  # for each series, how many of its values count


class DatedRows(Stored):
    """Rows of regressors: one regressor in each row of `values`, and the time of each column."""

    values: Array
    ticks: Ticks


class Dataset(NamedTuple):
    """Series i is values[offsets[i]:offsets[i + 1]], in order of time, and has the axis axes[i].

    Attributes
    ----------
    values
        The tables take series that share one axis, and get them as the rows of a matrix.
    ids
        None for a series that was passed alone, and for the unnamed rows of such a matrix.
    skip
        Whether NaNs inside the values are to be skipped.
    regressors
        They are split by the same offsets. Those of a single series may reach past its values.
    skips_blank_exog
        Whether a value is left out where a regressor is blank, as ``missing="skip"`` asks.
    may_lack_exog
        Whether the regressors may lack columns and last rows, which are then blank.
    later_exog
        The dated rows that a series' regressors have after its last value.
    row_keys
        For each series, what puts regressors without dates beside its values.
    errors
        The cause of each series that failed. Such a series is empty.
    absences
        For each series that lacks some dates, the times either side of the first.
    notes
        What else was done to the rows of a series.
    hop
        If positive, the series are windows on the values, and start so many apart. The offsets
        then give only their lengths.
    """

    values: Array
    offsets: Ticks
    axes: Axes
    ids: Any = None
    skip: bool = False
    regressors: Regressors | None = None
    skips_blank_exog: bool = False
    layout: FrameLayout = FrameLayout()
    row_keys: Sequence[RowKey] = ()
    # The dicts are never changed, so the defaults can be shared.
    later_exog: dict[int, DatedRows] = {}  # noqa: RUF012
    errors: Errors = {}  # noqa: RUF012
    absences: dict[int, str] = {}  # noqa: RUF012
    notes: dict[int, tuple[str, ...]] = {}  # noqa: RUF012
    may_lack_exog: bool = False
    hop: int = 0

    @property
    def is_single(self) -> bool:
        return self.ids is None

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.offsets) - 1

    @property
    def axis(self) -> TimeAxis | None:
        """The axis of a single series, or the one that the rows of a matrix share."""
        return self.axes.distinct[-1]

    @property
    def spans(self) -> list[slice]:
        """Where each series lies in the values."""
        return list(starmap(slice, pairwise(self.offsets.tolist())))

    @property
    def starts(self) -> Ticks:
        """Where each series starts in the values."""
        return self.hop * np.arange(self.count, dtype=np.int64) if self.hop else self.offsets[:-1]

    def observed_ends(self) -> Ticks:
        """Return the length of each series without the blanks at its end, unless all are blank."""
        ends = np.diff(self.offsets)
        starts = self.starts
        not_empty = np.flatnonzero(ends)
        last_values = self.values[(starts + ends)[not_empty] - 1]
        for series in not_empty[np.isnan(last_values)].tolist():
            own = self.values[starts[series] :][: ends[series]]
            start, size = _core.observed_range(own)
            if size:
                ends[series] = start + size
        return ends

    def first_of_each(self, is_chosen: Any) -> Iterator[tuple[int, int, str]]:
        """Yield the series, the index and the place in words of each series' first chosen value."""
        if not is_chosen.any():
            return
        chosen = np.flatnonzero(is_chosen)
        owners, firsts = np.unique(
            self.offsets.searchsorted(chosen, "right") - 1, return_index=True
        )
        for series, index in zip(owners.tolist(), chosen[firsts].tolist(), strict=True):
            position = index - int(self.offsets[series])
            axis = self.axes[series]
            time = "" if axis is None else f" ({axis.iso(position)[0]})"
            yield series, index, f"position {position}{time}"

    def raise_if_single(self, errors: Errors) -> None:
        if errors and self.is_single:
            raise errors[0]

    def failing(self, errors: Errors) -> Dataset:
        """Return it with these series failed and emptied too. An earlier error stands."""
        self.raise_if_single(errors)
        if not errors:
            return self
        sizes = np.diff(self.offsets)
        is_kept = np.ones(len(sizes), bool)
        is_kept[list(errors)] = False
        rows = np.repeat(is_kept, sizes)
        regressors = self.regressors
        return self._replace(
            values=self.values[rows],
            offsets=offsets_of(np.where(is_kept, sizes, 0)),
            errors=errors | self.errors,
            regressors=regressors and regressors.with_values(regressors.values[:, rows]),
        )

    def warn_once(self, clauses: dict[int, str], remedy: str = "") -> None:
        """Warn of the first of these series that has not failed, and count the others."""
        concerned = [series for series in clauses if series not in self.errors]
        if not concerned:
            return
        first, others = concerned[0], len(concerned) - 1
        # As a Python value, an id prints plainly.
        subject = "the series" if self.is_single else f"series {self.ids[[first]].tolist()[0]!r}"
        ending = f"; likewise in {others:,} more series." if others else "."
        warn(f"In {subject} {clauses[first]}{ending} {remedy}".strip())


def dataset_of(
    values: Array,
    axis: TimeAxis | None = None,
    skip: bool = False,
    regressors: Regressors | None = None,
    ids: Any = None,
    **fields: Any,
) -> Dataset:
    """Return the dataset of one series, or of the rows of a matrix that share the axis."""
    offsets, axes = _undated_layout(values.shape)
    if axis is not None:
        axes = Axes((axis,), axes.which, axis.form)
    return Dataset(values, offsets, axes, ids, skip, regressors, **fields)


@lru_cache(16)  # making these would be much of the time of a short call
def _undated_layout(shape: tuple[int, ...]) -> tuple[Ticks, Axes]:
    count = shape[0] if len(shape) == 2 else 1
    return frozen(shape[-1] * np.arange(count + 1, dtype=np.int64)), Axes.undated(count)


def offsets_of(sizes: Any) -> Ticks:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)
