"""The periodogram."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array, thread_request
from armaid._correlation.arma import Arma
from armaid._correlation.residuals import FittedResult, series_or_residuals
from armaid._data.series import as_series
from armaid._present.display import Section, general
from armaid._present.result import ArrayResult, frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PEAKS_SHOWN = 5


class Periodogram(ArrayResult):
    """Ordinates `values` at the `frequencies` 1/n, 2/n, ... up to ½ cycle a step."""

    n: int

    @property
    def frequencies(self) -> Array:
        return np.arange(1, len(self.values) + 1) / self.n

    def plot(self, ax: Axes | None = None, *, model: Arma | None = None) -> Axes:
        """Draw it on a logarithmic scale, with the spectrum of `model` over it."""
        from armaid._present.plots import BLUE, RED, axes

        ax = axes(ax)
        ax.plot(self.frequencies, self.values, color=BLUE, linewidth=0.8, label="periodogram")
        if model is not None:
            grid = np.linspace(0, 0.5, 2001)
            ax.plot(grid, model.spectrum(grid), color=RED, label="model")
            ax.legend(fontsize=8)
        if self.values.any():
            ax.set_yscale("log")
            floor = 1e-4 * np.median(self.values)  # one tiny ordinate must not flatten the rest
            ax.set_ylim(bottom=max(ax.get_ylim()[0], floor))
        ax.set(title="Periodogram", xlabel="cycles a step", xlim=(0, 0.5))
        return ax

    def _sections(self) -> list[Section]:
        peaks = np.argsort(-self.values, kind="stable")[:_PEAKS_SHOWN]
        rows = [
            [general((k + 1) / self.n, 4), general(self.n / (k + 1), 4), general(self.values[k])]
            for k in peaks
        ]
        title = f"Periodogram (n = {self.n}): the largest ordinates"
        return [Section(title, [["frequency", "period", "value"], *rows])]


def periodogram(x: ArrayLike | FittedResult, *, threads: int | None = None) -> Periodogram:
    """|Σ (x[t] − x̄) exp(−2πi f t)|² / n, on the scale of `Arma.spectrum`. `x` must have no gap.

    Examples
    --------
    >>> periodogram([1, -1, 1, -1]).values
    array([0., 4.])
    """
    series = as_series(series_or_residuals(x))
    values = _core.periodogram(series, thread_request(threads))
    return Periodogram(frozen(values), n=_core.shortest_span(series))
