"""A model for Nixtla's ``StatsForecast(models=[...])``, on any of its back ends."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, Self

from armaid._arguments import Array, real
from armaid._forecast.frameworks import Forecaster, chosen_forecaster
from armaid._pipeline.options import Period

__all__ = ["AutoArima"]

Levels = Sequence[float] | None


class AutoArima:
    """`armaid.forecast`, or with ``average=False`` the one model of `armaid.identify`.

    Parameters
    ----------
    season_length : number or several, optional
        1 means none. By default the data are searched, as StatsForecast passes no dates.
    alias : str
        The name of its columns.
    average : bool

    Levels are in percent. The intervals are the model's own, even where StatsForecast is given
    `prediction_intervals`.
    """

    uses_exog = True

    def __init__(
        self, season_length: Period = None, alias: str = "AutoArima", *, average: bool = True
    ) -> None:
        self.season_length = season_length
        self.alias = alias
        self.average = average
        self.model_: Forecaster | None = None

    def __repr__(self) -> str:
        return self.alias

    def new(self) -> Self:
        return copy(self)

    def fit(self, y: Any, X: Any = None) -> Self:
        self.model_ = chosen_forecaster(y, X, self.season_length, self.average)
        return self

    def predict(self, h: int, X: Any = None, level: Levels = None) -> dict[str, Array]:
        return _predictions(self._fitted, h, X, level, fitted=False)

    def predict_in_sample(self, level: Levels = None) -> dict[str, Array]:
        return _in_sample(self._fitted, level)

    def forecast(
        self,
        y: Any,
        h: int,
        X: Any = None,
        X_future: Any = None,
        level: Levels = None,
        fitted: bool = False,
    ) -> dict[str, Array]:
        """Fit and predict, keeping nothing."""
        return _predictions(self.new().fit(y, X)._fitted, h, X_future, level, fitted)

    def forward(
        self,
        y: Any,
        h: int,
        X: Any = None,
        X_future: Any = None,
        level: Levels = None,
        fitted: bool = False,
    ) -> dict[str, Array]:
        """Predict from a longer series with the fitted models.

        Their seasons and outliers are tied to positions, so any other series gets its own.
        """
        if not self._fitted.is_start_of(y):
            return self.forecast(y, h, X, X_future, level, fitted)
        return _predictions(self._fitted.extended(y, X), h, X_future, level, fitted)

    @property
    def _fitted(self) -> Forecaster:
        if self.model_ is None:
            raise ValueError(f"{self.alias} has not been fitted; call fit first.")
        return self.model_


def _predictions(
    model: Forecaster, h: int, exog: Any, levels: Levels, fitted: bool
) -> dict[str, Array]:
    ahead = _named_quantiles(
        lambda probabilities: model.ahead(h, probabilities, exog), levels, "mean", ""
    )
    return ahead | _in_sample(model, levels) if fitted else ahead


def _in_sample(model: Forecaster, levels: Levels) -> dict[str, Array]:
    return _named_quantiles(model.one_step, levels, "fitted", "fitted-")


def _named_quantiles(
    quantiles: Callable[[list[float]], Array], levels: Levels, middle: str, prefix: str
) -> dict[str, Array]:
    """In StatsForecast's order: the middle, and then the bounds from lowest to highest."""
    rising = sorted(() if levels is None else levels)
    for level in rising:
        if not 0 < real(level, "level") < 100:
            raise ValueError(f"level={level} must be a percentage between 0 and 100, such as 95.")
    wanted = {middle: 0.5}  # half of each percentage lies on either side
    wanted |= {f"{prefix}lo-{level}": 0.5 - level / 200 for level in reversed(rising)}
    wanted |= {f"{prefix}hi-{level}": 0.5 + level / 200 for level in rising}
    return dict(zip(wanted, quantiles(list(wanted.values())).copy(), strict=True))
