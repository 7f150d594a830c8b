"""The models that a forecast averages, and the distribution that they give together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array, probability, require_room
from armaid._correlation.arma import Arma
from armaid._data.regressors import Regressors
from armaid._model.design import PLAIN, Design, OutlierKind
from armaid._model.orders import label, scale_name
from armaid._present.result import Stored, frozen

_ONE_SIGMA = (1 + math.erf(math.sqrt(0.5))) / 2
_LEAST_TAIL = 1e-9  # further out, the rounding of a probability near 1 would show


class Member(Stored):
    """One of the averaged models. `model` is the ARMA part, and `n` counts its innovations."""

    weight: float
    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    constant: bool
    model: Arma
    n: int
    _design: Design = PLAIN

    method = "ml"

    @property
    def transform(self) -> float | None:
        """None, or the Box-Cox power; 0.0 is the log."""
        return self._design.power

    @property
    def shapes(self) -> tuple[float, ...]:
        """The periods of the seasons that it holds as Fourier terms."""
        return tuple(period for period, _ in self._design.seasons)

    @property
    def outliers(self) -> tuple[tuple[OutlierKind, int], ...]:
        """The kind and the position of each."""
        return tuple(self._design.outliers)

    @property
    def label(self) -> str:
        name = label(self.order, self.seasonal_order, self.constant)
        if self.shapes:
            name += f" + shape[{', '.join(f'{period:.5g}' for period in self.shapes)}]"
        return name if self.transform is None else f"{name}, of {scale_name(self.transform)}"

    def __repr__(self) -> str:
        return f"Member({self.label}; weight {self.weight:.3f})"


class Component(Stored):
    """As in select/outlook.hpp."""

    weight: float
    power: float | None
    freedom: int
    centres: Array
    scales: Array


class Outlook(Stored):
    """The distribution of each of some values."""

    components: tuple[Component, ...]
    lowest: float
    highest: float

    def quantile(self, q: ArrayLike) -> Array:
        """A value for each step, or for several probabilities a row of them for each."""
        asked = np.asarray(q)
        found = _core.quantiles(self, checked_probabilities(asked.ravel().tolist(), "q"))
        return found.reshape(*asked.shape, found.shape[-1])

    def summary(self, level: float) -> tuple[Array, Array, Array, Array]:
        """The median, se, and the bounds at `level`."""
        return summary_of(_core.quantiles(self, summary_probabilities(level)))

    def at(self, steps: Any) -> Outlook:
        """Of some of the values."""
        components = (
            each._with(centres=frozen(each.centres[steps]), scales=frozen(each.scales[steps]))
            for each in self.components
        )
        return self._with(components=tuple(components))


class Mixture(Stored):
    """Members and weights, which can be run over any series that starts where theirs did.

    `values` are float64 in time order, with NaN for gaps.
    """

    members: tuple[Member, ...]
    periods: tuple[float, ...]
    notes: tuple[str, ...]
    _first: int

    def outlook(self, values: Array, steps: int, regressors: Regressors | None = None) -> Outlook:
        """Of the steps after the last position. `regressors` cover the values and the steps."""
        require_room(2 * steps * len(self.members), "This forecast")
        found = _core.outlook(values, self, regressors, steps)
        components = tuple(Component(*each) for each in found.components)
        return Outlook(components, found.lowest, found.highest)

    def one_step(self, values: Array, regressors: Regressors | None = None) -> Outlook:
        """Of each of the values, given those before it."""
        require_room(2 * len(values) * len(self.members), "The fitted values")
        return self.outlook(values, 0, None if regressors is None else regressors.cut(len(values)))

    def fitted(self, values: Array, regressors: Regressors | None = None) -> Array:
        """The one-step medians; NaN where the past says nothing."""
        return self.one_step(values, regressors).quantile(0.5)


def mixture_of(found: _core.MixtureRecord, notes: Sequence[str]) -> Mixture:
    members = tuple(
        Member(
            weight=weight,
            order=fit.order,
            seasonal_order=fit.seasonal_order,
            constant=fit.constant,
            model=Arma._trusted(**fit.model._asdict()),
            n=fit.scores.n,
            _design=PLAIN if fit.design is None else Design(**fit.design._asdict()),
        )
        for fit, weight in found.members
    )
    return Mixture(members, tuple(found.periods), (*notes, *found.notes), found.first)


def checked_probabilities(values: Sequence[Any], name: str) -> Array:
    checked = np.array([probability(value, name) for value in values], np.float64)
    if np.any(np.minimum(checked, 1 - checked) < _LEAST_TAIL):
        raise ValueError(f"{name} asks for a tail below {_LEAST_TAIL:g}; ask for less.")
    return checked


def summary_probabilities(level: float) -> Array:
    """Those whose quantiles `summary_of` needs."""
    tail = (1 - probability(level, "level")) / 2
    return checked_probabilities([0.5, 1 - _ONE_SIGMA, _ONE_SIGMA, tail, 1 - tail], "level")


def summary_of(quantiles: Array) -> tuple[Array, Array, Array, Array]:
    """The median, se, lower and upper, from quantiles with the probabilities on axis -2.

    A Student variable's exponential has no mean and no variance. So se is half the width of the
    central 68.3%, as it is for a normal variable.
    """
    median, below, above, lower, upper = np.moveaxis(quantiles, -2, 0)
    parts = median.copy(), (above - below) / 2, lower.copy(), upper.copy()
    return frozen(parts[0]), frozen(parts[1]), frozen(parts[2]), frozen(parts[3])
