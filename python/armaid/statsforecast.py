"""A model for Nixtla's ``StatsForecast(models=[...])``, on any of its back ends."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, Self

from armaid._arguments import MAX_VALUES, Array, real, whole
from armaid._forecast.frameworks import Forecaster, Probabilities, chosen_forecaster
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
        """Predict from other values with the fitted models. Nothing is estimated again."""
        return _predictions(self._fitted.over(y, X), h, X_future, level, fitted)

    def simulate(
        self,
        h: int,
        n_paths: int,
        y: Any = None,
        X: Any = None,
        X_future: Any = None,
        seed: Any = None,
        error_distribution: str = "normal",
        error_params: Any = None,
    ) -> Array:
        """Sample paths as rows, from the fitted models or else from those that `y` gets.

        Their quantiles are the bounds of `predict`, so the errors can have no other distribution.
        """
        if error_distribution != "normal" or error_params:
            raise ValueError(
                f"{self.alias} draws from its own predictive distribution; leave out"
                " error_distribution and error_params."
            )
        model = self._fitted if y is None else self.new().fit(y, X)._fitted
        return model.paths(h, whole(n_paths, "n_paths", 1, MAX_VALUES), seed, X_future)

    @property
    def prediction_intervals(self) -> None:
        """Always None, which tells MSTL to ask for the model's own intervals."""
        return None

    @prediction_intervals.setter
    def prediction_intervals(self, conformal: Any) -> None:
        """StatsForecast offers its own to every model that has none."""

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
    quantiles: Callable[[Probabilities], Array], levels: Levels, middle: str, prefix: str
) -> dict[str, Array]:
    """In StatsForecast's order: the middle, and then the bounds from lowest to highest."""
    rising = sorted(() if levels is None else levels)
    for level in rising:
        if not 0 <= real(level, "level") < 100:
            raise ValueError(f"level={level} must be a percentage from 0 to under 100, such as 95.")
    wanted: dict[str, float | None] = {middle: None}
    # Half of each percentage lies on either side.
    wanted |= {f"{prefix}lo-{level}": 0.5 - level / 200 for level in reversed(rising)}
    wanted |= {f"{prefix}hi-{level}": 0.5 + level / 200 for level in rising}
    return dict(zip(wanted, quantiles(list(wanted.values())).copy(), strict=True))
