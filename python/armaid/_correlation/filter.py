"""Differencing and prefiltering."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_DIFFERENCES, MAX_LAG, Array, Missing, real, skips, whole
from armaid._correlation.acf import acf
from armaid._correlation.arma import as_coefficients
from armaid._correlation.source import season_of
from armaid._data.series import read_data, read_series
from armaid._data.time.axis import TimeAxis
from armaid._data.values import has_inner_blanks
from armaid._errors import SeriesError
from armaid._present.display import Section, number
from armaid._present.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Overdifferencing(Result):
    """What the last difference, at `lag`, did to the series.

    It counts as `overdifferenced` if it raised the variance: `variance_ratio` > 1. White noise
    differenced has a ratio of 2, and an `autocorrelation` of −½ at the lag. That is NaN if the
    differences are constant.
    """

    variance_ratio: float
    autocorrelation: float
    overdifferenced: bool
    lag: int

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the variance before and after the difference."""
        from armaid._present.plots import BLUE, RED, axes

        ax = axes(ax, width=5, height=1.8)
        colours = [RED if self.overdifferenced else BLUE, BLUE]
        ax.barh(["after", "before"], [self.variance_ratio, 1], color=colours)
        ax.set(title=f"Difference at lag {self.lag}", xlabel="relative variance")
        return ax

    def _sections(self) -> list[Section]:
        title = (
            f"The difference at lag {self.lag} multiplies the variance by "
            f"{self.variance_ratio:.3g}, and leaves r({self.lag}) = {number(self.autocorrelation)}."
        )
        if self.overdifferenced:
            return [Section(title, notes=["It looks like one too many."])]
        return [Section(title, notes=["There is no sign of overdifferencing."])]


def _by_row(data: Array, apply: Callable[[Array], Array]) -> Array:
    result = apply(data) if data.ndim == 1 else np.stack([apply(row) for row in data])
    if np.isinf(result).any():
        raise SeriesError("x", "overflows a double when filtered; rescale it.")
    return result


def checked_differences(
    d: int, D: int, period: int | None, axis: TimeAxis | None
) -> tuple[int, int, int]:
    """Checked, with a period of 0 for none."""
    d = whole(d, "d", 0, MAX_DIFFERENCES)
    D = whole(D, "D", 0, MAX_DIFFERENCES)
    if D and period is None:
        period = season_of(axis)
        if period is None:
            raise ValueError(f"D={D} needs a period; pass period=2 or more.")
    if period is None:
        return d, D, 0
    return d, D, whole(period, "period", 2 if D else 1, MAX_LAG)


def difference(x: ArrayLike, *, d: float = 1, D: int = 0, period: int | None = None) -> Array:
    """(1 − B)^d (1 − B^period)^D of a series, or of each series of a panel (as rows).

    The result is shorter by d + D × period. A difference that uses a NaN is NaN.
    A dated series is put in order of time, has NaN at its absent dates, and brings its period.

    `d` may be any number above −1. Its whole part is taken first. Its fraction then applies the
    binomial series of (1 − B)^d to the values less their mean, from the first value on. That loses
    no further value, and takes no gaps.

    Examples
    --------
    >>> difference([1, 4, 9, 16], d=2)
    array([2., 2.])
    >>> difference([2, -2, 0], d=0.5).round(2)
    array([ 2.  , -3.  ,  0.75])
    """
    read = read_data(x)
    fraction = 0.0
    if not hasattr(d, "__index__"):
        if real(d, "d") <= -1:
            raise ValueError(f"d={d} must be above -1; for a sum, use numpy.cumsum.")
        fraction, d = math.modf(d)
        d = int(d)
    orders = checked_differences(d, D, period, read.axis)  # type: ignore[arg-type]

    def differenced(row: Array) -> Array:
        changes = _core.difference(row, *orders)
        return _core.fractional_difference(changes, fraction) if fraction else changes

    if fraction and has_inner_blanks(read.values):
        raise SeriesError("x", "has gaps, which a fractional difference cannot skip; fill them in.")
    return _by_row(read.values, differenced)


def overdifferencing(
    x: ArrayLike, *, d: int = 1, D: int = 0, period: int | None = None
) -> Overdifferencing:
    """Check the last of the differences that `difference` would take of the raw series `x`.

    That is the last ordinary one, or the last seasonal one if d = 0.

    Examples
    --------
    >>> walk = Arma().simulate(200, seed=1).cumsum()
    >>> overdifferencing(walk, d=1).overdifferenced, overdifferencing(walk, d=2).overdifferenced
    (False, True)
    """
    read = read_series(x, close=True)
    d, D, season = checked_differences(d, D, period, read.axis)
    if not d + D:
        raise ValueError("d=0 with D=0 takes no difference to check; raise d or D.")
    found = _core.check_last_difference(read.values, d, D, season)
    return Overdifferencing(**found._asdict(), lag=1 if d else season)


def prefilter(x: ArrayLike, *, ar: ArrayLike | None = None, missing: Missing = "raise") -> Array:
    """x[t] − Σ ar[i] x[t−i], which is shorter by len(ar); for a panel, of each series (as rows).

    `ar` may be the result of `overfit`. Gaps and dates are treated as in `difference`.
    By default `ar` is the one coefficient that Woodward and Gray estimate from column 1 of the
    alternating S array: (S(1) + S(2) + S(3)) / (S(−2) + S(−3) + S(−4)). `missing` is for that.

    Examples
    --------
    >>> prefilter([1, 2, 4, 8], ar=[0.5])
    array([1.5, 3. , 6. ])
    """
    read = read_data(x)
    if ar is not None:
        coefficients = as_coefficients(ar, "ar").tolist()
        return _by_row(read.values, lambda row: _core.prefilter(row, coefficients))
    missing = "skip" if skips(missing) or read.skip else "raise"
    return _by_row(
        read.values, lambda row: _core.prefilter(row, [_first_order_factor(row, missing)])
    )


def _first_order_factor(series: Array, missing: Missing) -> float:
    factor = _core.first_order_factor(acf(series, max_lag=4, missing=missing))
    if not np.isfinite(factor):
        raise ValueError(
            "The S array of x is undefined in column 1, so it gives no coefficient; pass ar."
        )
    return factor
