"""The order of an autoregression, by five criteria."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    MAX_PARTIAL_LAG,
    Array,
    Missing,
    Names,
    checked_top,
    choice,
    warn_of_series,
)
from armaid._correlation.correlogram import LEAK_NOTE
from armaid._correlation.source import AcfMethod, AcfSource, Source
from armaid._present.display import MOST_SHOWN, Section, labelled_grid, score
from armaid._present.result import ArrayResult, PanelResult, frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CRITERIA = ("aic", "aicc", "bic", "fpe", "cat")
_DECIMALS = (2, 2, 2, 4, 4)  # the last two are of the size of a variance
_AT_LIMIT = "By {} the best order is the last one tried, so a higher may be better; raise max_p."


def _column(index: int) -> Any:
    return property(
        lambda self: self.values[..., index],
        doc=f"{_CRITERIA[index].upper()} at each order from 0.",
    )


class ArOrder(ArrayResult, PanelResult):
    """A row for each order from 0, and a column each for `aic`, `aicc`, `bic`, `fpe` and `cat`.

    Variances are relative to the series' own. Orders past a positive definite ACF are NaN.
    """

    names: Names
    _leaks: NDArray[np.bool_] | None = None  # for each series

    _series_ndim = 2

    aic, aicc, bic, fpe, cat = map(_column, range(len(_CRITERIA)))

    @property
    def best(self) -> dict[str, Any]:
        """The order that each criterion chooses; for a panel, a list of them."""
        return {name: self._ranks(name)[..., 0].tolist() for name in _CRITERIA}

    def suggest(self, *, top: int = 5, criterion: str = "aic") -> Any:
        """The `top` orders (p, 0) with the lowest criterion."""
        ranks = self._ranks(criterion)[..., : checked_top(top)]
        ranked = zip(np.atleast_2d(ranks).tolist(), np.atleast_2d(self.aic), strict=True)
        orders = [[(p, 0) for p in best if not math.isnan(aic[p])] for best, aic in ranked]
        return orders if self._count else orders[0]

    def plot(self, ax: Axes | None = None, *, series: int | None = None) -> Axes:
        """Draw each criterion, scaled to run from 0 to 1 over the orders from 1, and its choice."""
        from armaid._present.plots import axes, whole_ticks

        row = self._plotted_row(series)
        ax = axes(ax)
        for name, values in zip(_CRITERIA, self.values[row].T, strict=True):
            best = self._ranks(name)[row][0]
            excess = values - np.nanmin(values)
            top = np.max(excess[1:], where=np.isfinite(excess[1:]), initial=0) or 1
            ax.plot(excess / top, marker="o", markevery=[best], label=f"{name.upper()}: {best}")
        ax.set(title="AR order", xlabel="p", ylabel="excess over the minimum", ylim=(-0.05, 1.1))
        whole_ticks(ax.xaxis)
        ax.legend(fontsize=8)
        return ax

    def _frame_columns(self) -> dict[Any, Any]:
        return {name: getattr(self, name) for name in _CRITERIA}

    def _frame_labels(self) -> dict[str, Any]:
        return self._series_labels() | {"p": range(self.shape[-2])}

    def _ranks(self, criterion: str) -> Any:
        column = choice(criterion, "criterion", _CRITERIA)
        return np.argsort(self.values[..., column], kind="stable")

    def _is_last_best(self, criterion: str) -> Any:
        """For each series."""
        max_p = self.shape[-2] - 1
        return (self._ranks(criterion)[..., 0] == max_p) & (max_p > 0)

    def _notes(self, row: Any) -> list[str]:
        at_limit = [name.upper() for name in _CRITERIA if self._is_last_best(name)[row]]
        notes = [_AT_LIMIT.format(", ".join(at_limit))] if at_limit else []
        return [*notes, LEAK_NOTE] if self._leaks is not None and self._leaks[row] else notes

    def _section(self, row: Any) -> Section:
        values: Array = self.values[row][:MOST_SHOWN]
        cells = [list(map(score, line, _DECIMALS)) for line in values]
        grid = labelled_grid("p", range(len(values)), map(str.upper, _CRITERIA), cells)
        best = [str(self._ranks(name)[row][0]) for name in _CRITERIA]
        return Section("AR order", [*grid, ["best", *best]], self._notes(row))


def ar_order(
    source: Source,
    *,
    max_p: int | None = None,
    method: AcfMethod = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> ArOrder:
    """AIC, AICc, BIC, Akaike's FPE and Parzen's CAT of the Yule-Walker fits of orders 0..max_p.

    `source` must be a sample. `max_p` is 10 log10 n by default, and `method="burg"` takes Burg's
    fits. It warns if the sample ACF has leaked, or if BIC is least at the last order tried.
    The print says that of any criterion.

    Examples
    --------
    >>> ar_order(Arma(ar=[1.34, -0.65]).simulate(500, seed=1)).best["bic"]
    2
    """
    checked = AcfSource(source, missing, threads)
    rho = checked.up_to(max_p, MAX_PARTIAL_LAG, method, name="max_p")
    rho._require_sample("ar_order")
    last = rho.shape[-1] - 1
    leaks = frozen(rho._leaks(checked.threads))
    result = ArOrder(_core.ar_criteria(rho, last, checked.threads), rho.names, leaks)
    warn_of_series(leaks, LEAK_NOTE)
    warn_of_series(result._is_last_best("bic"), _AT_LIMIT.format("BIC"))
    return result
