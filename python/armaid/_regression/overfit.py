"""The nonstationary factors of a series, from long autoregressions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_ADF_LAG, Array, real, thread_request, whole
from armaid._correlation.factors import (
    Factor,
    Factors,
    factor_columns,
    factor_table,
    factors_of,
    reciprocals,
)
from armaid._correlation.residuals import FittedResult, series_or_residuals
from armaid._data.mistakes import warn_if_acf
from armaid._data.series import read_series
from armaid._present.display import Section
from armaid._present.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ORDERS = 16


class Overfit(Result):
    """The `factors` near the unit circle that recur in autoregressions of all `orders`.

    `ar` holds the coefficients of their product, for `prefilter`, and is empty if there are none.
    `fits` has the whole factor table of each order. Near means that the mean of 1/|root| over the
    fits reaches `threshold`. The estimates are those of the middle order.
    """

    factors: tuple[Factor, ...]
    ar: Array
    orders: tuple[int, ...]
    fits: tuple[Factors, ...]
    threshold: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the reciprocal roots of every fit in the unit circle, and ring those that recur."""
        from armaid._present.plots import unit_circle

        fits = zip(self.orders, self.fits, strict=True)
        groups = {f"AR({order})": reciprocals(fit.ar) for order, fit in fits}
        return unit_circle(ax, groups, "Overfit: reciprocal roots", reciprocals(self.factors))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.ar, dtype)

    def _frame_columns(self) -> dict[Any, Any]:
        return factor_columns(self.factors)

    def _sections(self) -> list[Section]:
        where = f"AR({', '.join(map(str, self.orders))}), with 1/|root| from {self.threshold:.3g}"
        if not self.factors:
            return [Section(f"No factor recurs in {where}.", notes=["The series needs no filter."])]
        table = factor_table(f"Factors that recur in {where}", self.factors)
        return [table._replace(notes=[*table.notes, "Pass .ar to prefilter to remove them."])]


def overfit(
    x: ArrayLike | FittedResult,
    *,
    orders: int | Iterable[int] | None = None,
    threshold: float | None = None,
    threads: int | None = None,
) -> Overfit:
    """Find the factors near the unit circle, which swamp the pattern tables until filtered out.

    Least squares estimates such factors consistently even at a wrong order (Tiao and Tsay 1983),
    so they recur in autoregressions that are longer than the series needs.

    Parameters
    ----------
    x : series without gaps, or a fit for its residuals
        At least three times as long as the highest order.
    orders : int or several, optional
        By default those 6, 8 and 10 past the order that BIC chooses, or lower for a short series.
    threshold : float, optional
        The least 1/|root| that counts as near. Chance factors crowd the circle as the order
        grows, so by default it is 0.4^(1 / the middle order), and at least 0.9.

    Examples
    --------
    >>> walk = Arma(ma=[0.5]).simulate(500, seed=1).cumsum()
    >>> overfit(walk).ar.round(1)
    array([1.])
    """
    series = read_series(series_or_residuals(x), close=True, strict=True).values
    warn_if_acf(series, "x")
    if threshold is not None and not 0 < real(threshold, "threshold") <= 1:
        raise ValueError(f"threshold={threshold} must lie in (0, 1]; pass one such as 0.95.")
    found = _core.overfit(series, _checked(orders), threshold or 0, thread_request(threads))
    return Overfit(
        factors=factors_of(found.recurring),
        ar=found.ar,
        orders=tuple(found.orders),
        fits=tuple(Factors(ar=factors_of(fit), ma=()) for fit in found.fits),
        threshold=found.threshold,
    )


def _checked(orders: int | Iterable[int] | None) -> list[int]:
    if orders is None:
        return []
    given = orders if isinstance(orders, Iterable) else [orders]
    distinct = {whole(order, "orders", 1, MAX_ADF_LAG) for order in given}
    whole(len(distinct), "len(orders)", 1, _MOST_ORDERS)
    return sorted(distinct)
