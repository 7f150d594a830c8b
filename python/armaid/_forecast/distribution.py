"""The predictive distribution of a mixture, and the quantiles that summarise it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array, choice, probability, require_room
from armaid._data.time.zones import Ticks
from armaid._model.prediction import COLUMNS
from armaid._pipeline.options import NO_BOUNDS
from armaid._present.result import Stored, frozen, lazy

Point = Literal["median", "mean"]

_LEAST_TAIL = 1e-9  # further out, the rounding of a probability near 1 would show


class SummaryOptions(NamedTuple):
    level: float
    point: Point


class Component(Stored):
    """One member's part: after any Box-Cox `power`, each value is centre + scale × Student's t."""

    weight: float
    power: float | None
    freedom: int
    centres: Array
    scales: Array
    of_odds: bool = False  # as in a `Member`
    errors: Array = lazy(lambda self: frozen(np.zeros(0)))  # past ones, in units of the scale


class Outlook(Stored):
    """The distribution of each of some values. `lowest` and `highest` are the series' own."""

    components: tuple[Component, ...]
    lowest: float
    highest: float
    bounds: tuple[float, float] = NO_BOUNDS
    sizes: Sequence[float] = ()  # of past sales, if demand is intermittent
    notes: Sequence[str] = ()

    def point(self, point: Point = "median") -> Array:
        return _core.point_forecasts(self, point)

    def quantile(self, q: ArrayLike) -> Array:
        """A value for each step, or for several probabilities a row of them for each."""
        asked = np.asarray(q)
        found = _core.quantiles(self, _checked_probabilities(asked.ravel().tolist(), "q"))
        return found.reshape(*asked.shape, found.shape[-1])


def outlook_of(found: _core.OutlookRecord, steps: Ticks | None = None) -> Outlook:
    """Of all the values, or of those at `steps`."""
    components = []
    for each in found.components:
        if steps is not None:
            centres, scales = frozen(each.centres[steps]), frozen(each.scales[steps])
            each = each._replace(centres=centres, scales=scales)
        components.append(Component(*each))
    fields: dict[str, Any] = {"components": tuple(components)}
    return Outlook(**found._asdict() | fields)


def require_room_for_outlook(steps: int, members: int, what: str = "This forecast") -> None:
    require_room(2 * steps * members, what)  # a centre and a scale


def summary_options(level: Any, point: Any) -> SummaryOptions:
    level = probability(level, "level")
    _checked_probabilities([(1 - level) / 2], "level")
    choice(point, "point", ("median", "mean"))
    return SummaryOptions(level, point)


def summary_of(rows: Array) -> dict[str, Any]:
    """The columns of a `Forecast`, from the core's rows for one series or for each of many."""
    by_name = rows if rows.ndim == 2 else frozen(rows.swapaxes(0, 1).copy())
    return dict(zip(COLUMNS, by_name, strict=True))


def _checked_probabilities(values: Sequence[Any], name: str) -> Array:
    checked = [probability(value, name) for value in values]
    if any(min(value, 1 - value) < _LEAST_TAIL for value in checked):
        raise ValueError(f"{name} asks for a tail below {_LEAST_TAIL:g}; ask for less.")
    return np.array(checked, np.float64)
