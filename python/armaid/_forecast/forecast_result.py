"""What `forecast` returns."""

# Fields without defaults may follow the inherited `_axis`, as no `__init__` is generated.
# mypy: disable-error-code="misc"

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array
from armaid._data.future import Future
from armaid._data.regressors import Regressors
from armaid._data.sample import Sample
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._data.time.zones import Ticks
from armaid._forecast.distribution import Outlook, Point, SummaryOptions, outlook_of, summary_of
from armaid._forecast.mixture import Member, Mixture, mixture_of
from armaid._model.prediction import Forecast
from armaid._present.display import Section, json_ready
from armaid._present.result import frozen, lazy, unstored

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FAN = (0.5, 0.8)  # the levels drawn inside the forecast's own
# The values drawn before the fan: enough to show five years of months, and to dwarf the horizon.
_LEAST_HISTORY = 60
_HISTORY_PER_STEP = 4


class _Records(NamedTuple):
    """The members and their distribution as the core gave them. Most programs read neither."""

    found: _core.AverageRecord
    reading_notes: tuple[str, ...]
    step_of_time: Ticks | None

    def mixture(self) -> Mixture:
        return mixture_of(self.found.mixture, self.reading_notes)

    def outlook(self) -> Outlook:
        return outlook_of(self.found.outlook, self.step_of_time)


class AveragedForecast(Forecast):
    """A forecast from a mixture of models: `mean` is its median or mean, as `point` asked.

    `lower` and `upper` are its quantiles, and `se` is half the width of its central 68.3%.
    `series` holds the values that it follows.
    """

    _mixture: Mixture = lazy(lambda self: self._records.mixture())
    series: Array
    _outlook: Outlook = lazy(lambda self: self._records.outlook())
    _regressors: Regressors | None
    _past_axis: TimeAxis | None  # of `series`
    _point: Point = "median"
    _records: _Records | None = unstored()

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
        """The one-step forecast of each value of `series`; NaN where the past says nothing."""
        return self._mixture.one_step(self.series, self._regressors).point(self._point)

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
            history = Series(values, axis, skip=True)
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
        members = Section("Members", [["weight", "model"], *rows], notes, left=[1])
        return [*super()._sections(), members]

    def _effects(self) -> list[str]:
        """What the heaviest member allows for besides its seasons."""
        design = self.members[0]._design
        given = () if self._regressors is None else self._regressors.names
        outliers = []
        for kind, position in design.outliers:
            when = position if self._past_axis is None else self._past_axis.iso(position)[0]
            outliers.append(f"{kind} at {when}")
        parts = {"Regressors": [*given, *design.calendar_names], "Outliers": outliers}
        return [f"{title}: {', '.join(items)}." for title, items in parts.items() if items]


def averaged_forecast_of(
    found: _core.AverageRecord, sample: Sample, future: Future, summary: SummaryOptions
) -> AveragedForecast:
    series, past_axis = sample.part(0)
    return AveragedForecast(
        **summary_of(future.at_times(found.summary)),
        level=summary.level,
        _point=summary.point,
        series=frozen(series),
        _axis=future.axis,
        _past_axis=past_axis,
        _regressors=sample.regressors,
        _records=_Records(found, sample.notes, future.step_of_time),
    )
