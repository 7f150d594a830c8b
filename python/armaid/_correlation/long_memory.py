"""The memory parameter d, by the local Whittle estimator."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_VALUES, Array, normal_quantile, thread_request, whole
from armaid._correlation.residuals import FittedResult, series_or_residuals
from armaid._data.series import as_series
from armaid._present.display import Section
from armaid._present.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS_DRAWN = 60
_LEAST_SOUND = -0.5  # below this d, leakage from the high frequencies biases the estimate


class LongMemory(Result):
    """An estimate of d, for a spectrum that goes as λ^(−2d) near frequency 0.

    An ARMA process has d = 0, and a random walk d = 1. Between 0 and ½ a series is stationary, but
    its autocorrelations fade as a power of the lag.

    Attributes
    ----------
    d, se : float
        The estimate, and its asymptotic standard error 1 / (2 √frequencies).
    interval : tuple
        The values that a likelihood ratio test at `level` does not reject. With few frequencies it
        is wider than `se` implies, and keeps its level better.
    frequencies, n : int
        The Fourier frequencies that were used, and the length of the series.
    differences : int
        How many were taken before the estimate, and added back to it.
    """

    d: float
    se: float
    interval: tuple[float, float]
    level: float
    frequencies: int
    n: int
    differences: int
    _ordinates: Array

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw d and its interval against the number of frequencies.

        Long memory gives a level stretch. A short autocorrelation makes the curve rise or fall
        throughout, and shifts in level make it fall.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default it is in a new figure.

        Returns
        -------
        Axes
            What was drawn on.
        """
        from armaid._present.plots import BLUE, GREY, RED, axes

        fewest = max(_core.LEAST_MEMORY_FREQUENCIES, self.frequencies // 6)
        counts = np.unique(np.geomspace(fewest, len(self._ordinates), _POINTS_DRAWN).round())
        deviations = normal_quantile(self.level)
        found = [_core.local_whittle(self._ordinates[: int(m)], deviations) for m in counts]
        d, _, low, high = np.transpose(found) + self.differences
        ax = axes(ax)
        ax.fill_between(counts, low, high, color=BLUE, alpha=0.15, linewidth=0)
        ax.plot(counts, d, color=BLUE)
        ax.plot(self.frequencies, self.d, "o", color=RED)
        ax.axhline(round(self.d), color=GREY, linestyle=":", linewidth=0.8)
        ax.set(title=f"Local Whittle: d = {self.d:.2f}", xlabel="frequencies", ylabel="d")
        return ax

    def _frame_columns(self) -> dict[Any, Any]:
        low, high = self.interval
        columns = super()._frame_columns()
        del columns["interval"]
        return columns | {"lower": [low], "upper": [high]}

    def _sections(self) -> list[Section]:
        low, high = self.interval
        title = (
            f"Local Whittle: d = {self.d:.3f}, s.e. {self.se:.3f},"
            f" {100 * self.level:g}% interval {low:.2f} to {high:.2f}"
        )
        notes = [
            f"It rests on the lowest {self.frequencies:,} frequencies of {self.n:,} values. Short"
            " autocorrelation can bias it; see the plot."
        ]
        if self.d - self.differences < _LEAST_SOUND:
            notes.append("The series looks overdifferenced or has a fixed trend, so d is rough.")
        return [Section(title, notes=notes)]


def long_memory(
    x: ArrayLike | FittedResult,
    *,
    frequencies: int | None = None,
    level: float = 0.95,
    threads: int | None = None,
) -> LongMemory:
    """Estimate the memory parameter d by the local Whittle method.

    With I the periodogram at the lowest Fourier frequencies λ, the estimate minimises
    log mean(λ^(2d) I) − 2d mean(log λ). That fails near d = 1, so an estimate past 0.6 is made
    again from the differences. It holds from about d = −0.5 to 2.

    Parameters
    ----------
    x : series without gaps, or a fit for its residuals
        Remove any fixed trend or season first.
    frequencies : int, optional
        How many to use, n^0.65 by default. More give a smaller error, but more bias from any short
        autocorrelation.
    level : float
        That of the interval.
    threads : int, optional
        By default ``ARMAID_THREADS``, or all usable cores.

    Returns
    -------
    LongMemory
        The estimate, its standard error and its interval.

    References
    ----------
    Robinson, P. M. (1995). Gaussian semiparametric estimation of long range dependence. Annals of
    Statistics 23, 1630-1661.

    Examples
    --------
    >>> x = difference(Arma().simulate(2000, seed=1), d=-0.3)
    >>> round(long_memory(x).d, 1)
    0.3
    """
    series = as_series(series_or_residuals(x))
    if frequencies is not None:
        frequencies = whole(frequencies, "frequencies", _core.LEAST_MEMORY_FREQUENCIES, MAX_VALUES)
    found = _core.long_memory(series, frequencies, normal_quantile(level), thread_request(threads))
    return LongMemory(
        d=found.estimate.d,
        se=found.estimate.error,
        interval=(found.estimate.low, found.estimate.high),
        level=float(level),
        frequencies=found.frequencies,
        n=_core.shortest_span(series),
        differences=found.differences,
        _ordinates=found.ordinates,
    )
