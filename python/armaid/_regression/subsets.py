"""Best subset ARMA regressions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_SUBSET_LAG, Default, checked_top, thread_request, whole
from armaid._correlation.residuals import FittedResult
from armaid._errors import SeriesError
from armaid._present.display import Section, score
from armaid._present.result import Result
from armaid._present.table import Orders
from armaid._regression.tables import series_and_orders

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_ORDER = Default(7)


# Stored pickles name this class by its module, so it must stay here.
class Subset(NamedTuple):
    """The lags of the series and of the errors in one regression."""

    ar_lags: tuple[int, ...]
    ma_lags: tuple[int, ...]
    bic: float


class Subsets(Result):
    """The best subset of each size in `models`, lowest BIC first.

    All are fitted to the same `n` rows, with errors from an AR(`long_order`).
    """

    models: tuple[Subset, ...]
    max_p: int
    max_q: int
    long_order: int
    n: int

    def suggest(self, *, top: int = 5) -> Orders:
        """The distinct (last AR lag, last MA lag) of the models, best first."""
        orders = ((max(m.ar_lags, default=0), max(m.ma_lags, default=0)) for m in self.models)
        return list(dict.fromkeys(orders))[: checked_top(top)]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw a row for each model, best on top, with its lags shaded darker the lower its BIC."""
        from armaid._present.plots import axes

        labels = [f"x{lag}" for lag in range(1, self.max_p + 1)]
        labels += [f"e{lag}" for lag in range(1, self.max_q + 1)]
        width = len(labels)
        shades = np.full((len(self.models), width), np.nan)
        for line, (ar_lags, ma_lags, bic) in zip(shades, self.models, strict=True):
            line[[lag - 1 for lag in ar_lags]] = -bic
            line[[self.max_p + lag - 1 for lag in ma_lags]] = -bic
        ax = axes(ax, max(5, 1.5 + 0.3 * width), 3.6)
        best, worst = -self.models[0].bic, -self.models[-1].bic
        palest = worst - 0.4 * (best - worst + 1)
        ax.pcolormesh(shades, cmap="Blues", vmin=palest, vmax=best, edgecolors="white")
        ax.set_xticks(np.arange(width) + 0.5, labels, fontsize=8)
        ax.set_yticks(np.arange(len(shades)) + 0.5, [score(model.bic, 1) for model in self.models])
        ax.axvline(self.max_p, color="black", linewidth=0.8)
        ax.set(title="Best subsets", xlabel="lags of the series (x) and of the errors (e)")
        ax.set(ylabel="BIC", ylim=(len(shades), 0))
        return ax

    def _frame_columns(self) -> dict[Any, Any]:
        return {name: [getattr(each, name) for each in self.models] for name in Subset._fields}

    def _sections(self) -> list[Section]:
        grid = [["BIC", "AR lags", "MA lags"]]
        grid += [[score(bic), _listed(ar), _listed(ma)] for ar, ma, bic in self.models]
        note = f"{self.n} rows; the errors come from an AR({self.long_order})."
        return [Section("Best subsets", grid, [note], left=(1, 2))]


def _listed(lags: tuple[int, ...]) -> str:
    return " ".join(map(str, lags)) or "-"


def subsets(
    x: ArrayLike | FittedResult,
    *,
    max_p: int = _MAX_ORDER,
    max_q: int = _MAX_ORDER,
    max_size: int = 8,
    threads: int | None = None,
) -> Subsets:
    """The best regression of each size on lags 1..max_p of `x` and 1..max_q of its errors.

    The search is exact, by branch and bound. BIC = N log(RSS/TSS) + (size + 1) log N, as in
    Cryer and Chan's section 6.5. Subsets that fit exactly are left out.

    Examples
    --------
    >>> x = Arma(seasonal_ar=[0.8], period=6).simulate(1000, seed=1)
    >>> subsets(x).models[0].ar_lags
    (6,)
    """
    series, max_p, max_q = series_and_orders(x, max_p, max_q, _core.subsets_length, MAX_SUBSET_LAG)
    max_size = whole(max_size, "max_size", 1, 2 * MAX_SUBSET_LAG)
    found = _core.subsets(series, max_p, max_q, max_size, thread_request(threads))
    if not found.models:
        raise SeriesError(
            "x", "follows its lags exactly, so no subset has a BIC; remove its deterministic part."
        )
    models = tuple(Subset(tuple(m.ar_lags), tuple(m.ma_lags), m.bic) for m in found.models)
    return Subsets(models, max_p, max_q, found.long_order, found.rows)
