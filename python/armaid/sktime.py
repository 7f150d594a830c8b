"""A forecaster for sktime."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar, Self

import numpy as np

from armaid._arguments import Array, optional
from armaid._data.series import read_series
from armaid._forecast.frameworks import chosen_forecaster
from armaid._pipeline.options import Period

_base = optional("sktime.forecasting.base", "sktime")
_pd = optional("pandas", "sktime")

__all__ = ["AutoArima"]


class AutoArima(_base.BaseForecaster):  # type: ignore[misc,name-defined]
    """`armaid.forecast`, or with ``average=False`` the one model of `armaid.identify`.

    Parameters
    ----------
    sp : number or several, optional
        The seasonal period; 1 means none. By default the dates or the data tell.
    average : bool

    Examples
    --------
    >>> from armaid.sktime import AutoArima
    >>> from sktime.datasets import load_airline
    >>> AutoArima().fit(load_airline()).predict(fh=[1, 2]).index.astype(str).tolist()
    ['1961-01', '1961-02']
    """

    _tags: ClassVar[dict[str, Any]] = {
        "authors": "armaid",
        "maintainers": "armaid",
        "requires-fh-in-fit": False,
        "capability:pred_int": True,
        "capability:missing_values": True,
        "capability:update": True,
        "capability:categorical_in_X": False,
        "capability:non_contiguous_X": False,
    }

    def __init__(self, sp: Period = None, average: bool = True) -> None:
        self.sp = sp
        self.average = average
        super().__init__()

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        return [{}, {"sp": 4, "average": False}]

    def _fit(self, y: Any, X: Any, fh: Any) -> Self:
        self._seen, self._seen_exog = y, X
        values, exog = self._reindexed()
        self.model_ = chosen_forecaster(values, exog, self.sp, self.average, _proposed_periods(y))
        return self

    def _update(self, y: Any, X: Any = None, update_params: bool = True) -> Self:
        y = y.combine_first(self._seen)
        X = self._seen_exog if X is None else X.combine_first(self._seen_exog)
        self._seen, self._seen_exog = y, X
        values, exog = self._reindexed()
        if update_params or not self.model_.is_start_of(values):
            return self._fit(y, X, None)
        self.model_ = self.model_.extended(values, exog)
        return self

    def _predict(self, fh: Any, X: Any = None) -> Any:
        index = fh.to_absolute_index(self.cutoff)
        return _pd.Series(self._quantiles(fh, X, [0.5])[0], index, name=self._seen.name)

    def _predict_quantiles(self, fh: Any, X: Any, alpha: Sequence[float]) -> Any:
        columns = self._get_columns(method="predict_quantiles", alpha=alpha)
        index = fh.to_absolute_index(self.cutoff)
        return _pd.DataFrame(self._quantiles(fh, X, alpha).T, index, columns)

    def _steps(self, index: Any) -> Any:
        """From the last time seen, which is step 0."""
        last = self._seen.index[-1:] if self.cutoff is None else self.cutoff
        times = _base.ForecastingHorizon(index, is_relative=False, freq=last)
        return times.to_relative(last).to_numpy()

    def _positions(self, index: Any) -> Any:
        """From the first time seen, which is position 0."""
        return self._steps(index) - self._steps(self._seen.index[:1])[0]

    def _reindexed(self) -> tuple[Array, Array | None]:
        """The values and regressors seen, with a gap for each time that is absent."""
        positions = self._positions(self._seen.index)
        values = np.full(positions[-1] + 1, np.nan)
        values[positions] = self._seen
        return values, self._exog_rows(self._seen_exog, 0, len(values))

    def _exog_rows(self, X: Any, first: int, count: int) -> Array | None:
        """Of the regressors, from a position on; NaN where `X` has none."""
        if X is None or self._seen_exog is None:
            return None
        rows = np.full((count, X.shape[1]), np.nan)
        positions = self._positions(X.index) - first
        wanted = (positions >= 0) & (positions < count)
        rows[positions[wanted]] = X[self._seen_exog.columns].to_numpy(float)[wanted]
        return rows

    def _quantiles(self, fh: Any, X: Any, probabilities: Sequence[float]) -> Array:
        """A row for each probability, at times that may be past as well as future."""
        size = len(self.model_.values)
        positions = self._positions(fh.to_absolute_index(self.cutoff))
        found = np.full((len(probabilities), len(positions)), np.nan)
        is_past = (positions >= 0) & (positions < size)
        if is_past.any():
            found[:, is_past] = self.model_.one_step(probabilities)[:, positions[is_past]]
        is_future = positions >= size
        if is_future.any():
            h = int(positions.max()) + 1 - size
            ahead = self.model_.ahead(h, probabilities, self._exog_rows(X, size, h))
            found[:, is_future] = ahead[:, positions[is_future] - size]
        return found


def _proposed_periods(y: Any) -> tuple[float, ...]:
    if len(y) <= 2:  # too few to show a calendar
        return ()
    axis = read_series(y, "y", skip=True).axis
    return () if axis is None else axis.proposed_periods
