"""The predictive distribution of a mixture, and the quantiles that summarise it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array, probability, require_room
from armaid._data.time.zones import Ticks
from armaid._present.result import Stored, frozen

_BELOW_ONE_SIGMA = (1 + math.erf(math.sqrt(0.5))) / 2  # Φ(1)
_LEAST_TAIL = 1e-9  # further out, the rounding of a probability near 1 would show


class Component(Stored):
    """One member's part: after any Box-Cox `power`, each value is centre + scale × Student's t."""

    weight: float
    power: float | None
    freedom: int
    centres: Array
    scales: Array


class Outlook(Stored):
    """The distribution of each of some values. `lowest` and `highest` are the series' own."""

    components: tuple[Component, ...]
    lowest: float
    highest: float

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
    return Outlook(tuple(components), found.lowest, found.highest)


def require_room_for_outlook(steps: int, members: int, what: str = "This forecast") -> None:
    require_room(2 * steps * members, what)  # a centre and a scale


def summary_probabilities(level: Any) -> Array:
    """Those whose quantiles `summary_of` needs."""
    return _summary_probabilities(probability(level, "level"))


def summary_of(quantiles: Array) -> dict[str, Any]:
    """The columns of a `Forecast`, from quantiles with the probabilities on axis -2.

    A Student variable's exponential has no mean and no variance. So the median stands for the
    mean, and se is half the width of the central 68.3%, as it is for a normal variable.
    """
    median, below, above, lower, upper = np.moveaxis(quantiles, -2, 0)
    return {
        "mean": frozen(median.copy()),
        "se": frozen((above - below) / 2),
        "lower": frozen(lower.copy()),
        "upper": frozen(upper.copy()),
    }


@lru_cache(16)
def _summary_probabilities(level: float) -> Array:
    tail = (1 - level) / 2
    wanted = [0.5, 1 - _BELOW_ONE_SIGMA, _BELOW_ONE_SIGMA, tail, 1 - tail]
    return _checked_probabilities(wanted, "level")


def _checked_probabilities(values: Sequence[Any], name: str) -> Array:
    checked = np.array([probability(value, name) for value in values], np.float64)
    if np.any(np.minimum(checked, 1 - checked) < _LEAST_TAIL):
        raise ValueError(f"{name} asks for a tail below {_LEAST_TAIL:g}; ask for less.")
    return checked
