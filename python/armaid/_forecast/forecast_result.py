"""A forecast that averages over models."""

# Fields without defaults may follow the inherited `_axis`, as no `__init__` is generated.
# mypy: disable-error-code="misc"

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid._arguments import Array
from armaid._data.regressors import Regressors
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._forecast.mixture import Member, Mixture, Outlook
from armaid._model.prediction import Forecast
from armaid._present.display import Section, json_ready

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FAN = (0.5, 0.8)  # the levels drawn inside the forecast's own
_LEAST_HISTORY, _HISTORY_PER_STEP = 60, 4


class AveragedForecast(Forecast):
    """A forecast from a mixture of models: `mean` is its median, and the bounds its quantiles.

    `se` is half the width of its central 68.3%. `series` holds the values that it follows.
    """

    _mixture: Mixture
    series: Array
    _outlook: Outlook
    _regressors: Regressors | None
    _past_axis: TimeAxis | None

    @property
    def members(self) -> tuple[Member, ...]:
        """The models, the heaviest first."""
        return self._mixture.members

    @property
    def weights(self) -> Array:
        """Of the members. They add up to 1."""
        return np.array([member.weight for member in self.members])

    @property
    def periods(self) -> tuple[float, ...]:
        """Every season that a member has."""
        return self._mixture.periods

    @property
    def notes(self) -> tuple[str, ...]:
        return self._mixture.notes

    @cached_property
    def fitted(self) -> Array:
        """The one-step median of each value of `series`; NaN where the past says nothing."""
        return self._mixture.fitted(self.series, self._regressors)

    def quantile(self, q: ArrayLike) -> Array:
        """A value for each step, or for several probabilities a row of them for each."""
        return self._outlook.quantile(q)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for strict JSON, with the members, the periods and the notes."""
        shown = ("weight", "order", "seasonal_order", "constant", "transform", "shapes")
        members = [{name: getattr(each, name) for name in shown} for each in self.members]
        more = {"members": members, "periods": self.periods, "notes": self.notes}
        return super().to_dict() | json_ready(more)  # type: ignore[no-any-return]

    def plot(
        self, ax: Axes | None = None, *, history: Any = None, series: int | None = None
    ) -> Axes:
        """Draw a fan after the end of the series, or after the values in `history` if given."""
        if history is None:
            count = max(_LEAST_HISTORY, _HISTORY_PER_STEP * len(self.mean))
            start = max(len(self.series) - count, 0)
            values = self.series[start:]
            axis = None if self._past_axis is None else self._past_axis.part(start, len(values))
            history = Series(values, axis, True)
        return super().plot(ax, history=history, series=series)

    def _draw_bands(self, ax: Axes, x: Any, row: Any) -> None:
        from armaid._present.plots import RED

        super()._draw_bands(ax, x, row)
        for level in _FAN:
            if level < self.level:
                lower, upper = self.quantile([(1 - level) / 2, (1 + level) / 2])
                ax.fill_between(x, lower, upper, color=RED, alpha=0.15, linewidth=0)

    def _sections(self) -> list[Section]:
        rows = [[f"{member.weight:.3f}", member.label] for member in self.members]
        notes = [*self._effects(), *self.notes]
        return [*super()._sections(), Section("Members", [["weight", "model"], *rows], notes, [1])]

    def _effects(self) -> list[str]:
        """What the heaviest member allows for besides its seasons."""
        design, axis = self.members[0]._design, self._past_axis
        names = [*(self._regressors.names if self._regressors else ()), *design.calendar_names]
        outliers = [
            f"{kind} at {at if axis is None else axis.iso(at)[0]}" for kind, at in design.outliers
        ]
        parts = {"Regressors": names, "Outliers": outliers}
        return [f"{title}: {', '.join(items)}." for title, items in parts.items() if items]
