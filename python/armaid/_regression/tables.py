"""The order tables made of lag regressions: EACF, SCAN and MINIC."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from armaid import _core
from armaid._arguments import (
    MAX_REGRESSION_ORDER,
    Array,
    Default,
    choice,
    leading,
    shrunk,
    spelled,
    thread_request,
    whole,
)
from armaid._data.series import as_series
from armaid._data.values import warn_if_acf
from armaid._present.display import number
from armaid._present.table import Orders, Table

# The sizes of the EACF in R's TSA, and of SCAN and MINIC in SAS.
_EACF_MAX_P = Default(7)
_EACF_MAX_Q = Default(13)
_MAX_ORDER = Default(5)
BY_P_AND_Q: dict[str, Any] = {"axes": ("p", "q"), "origin": (0, 0), "names": None}


class SignificanceTable(Table):
    """An EACF or SCAN table: `values`, their `pvalues`, and which are `significant`.

    It prints x for a significant cell and o for any other, with the vertex in brackets.
    """

    pvalues: Array
    significant: NDArray[np.bool_]
    region: Literal["triangle", "rectangle"]

    def suggest(self, *, top: int = 5) -> Orders:
        """The `top` most plausible vertices (p, q) of an insignificant region, best first."""
        is_triangle = self.region == "triangle"
        return leading(_core.rank_vertices(self.values, self.significant, is_triangle), top)

    def _default_outline(self) -> tuple[int, int] | None:
        return next(iter(self.suggest()), None)

    def _plot_labels(self, row: Any) -> list[list[str]]:
        marks = np.where(self.significant, "x", "o")
        labels: list[list[str]] = np.where(np.isnan(self.values), "u", marks).tolist()
        return labels

    def _cells(self, row: Any) -> list[list[str]]:
        return marked(self._plot_labels(row), self.suggest(top=1))

    def _notes(self, row: Any) -> list[str]:
        return [f"x is significant; [ ] marks the likeliest vertex of a {self.region} of o's."]


class CriterionTable(Table):
    """A MINIC table. `long_order` is that of the autoregression that supplied the errors.

    Its plot is coloured by the excess over the minimum.
    """

    long_order: int

    def suggest(self, *, top: int = 5) -> Orders:
        """The `top` orders (p, q) with the lowest criterion."""
        return leading(_core.rank_cells(self.values), top)

    def _default_outline(self) -> tuple[int, int] | None:
        return next(iter(self.suggest()), None)

    def _colours(self, row: Any) -> Array:
        return np.asarray(self.values - np.fmin.reduce(self.values, axis=None))

    def _plot_labels(self, row: Any) -> list[list[str]]:
        return [[number(value, 2) for value in line] for line in self.values]

    def _cells(self, row: Any) -> list[list[str]]:
        return marked(super()._cells(row), self.suggest(top=1))

    def _notes(self, row: Any) -> list[str]:
        return [f"[ ] marks the minimum. The errors come from an AR({self.long_order})."]


def marked(cells: list[list[str]], best: Orders) -> list[list[str]]:
    return [
        [f"[{cell}]" if (p, q) in best else f"{cell} " for q, cell in enumerate(line)]
        for p, line in enumerate(cells)
    ]


def series_and_orders(
    x: ArrayLike,
    max_p: int,
    max_q: int,
    length_for: Callable[[int, int], int],
    limit: int = MAX_REGRESSION_ORDER,
) -> tuple[Array, int, int]:
    """The series, and the orders with their defaults shrunk to its length."""
    series = as_series(x)
    warn_if_acf(series, "x")
    n = _core.shortest_span(series)
    sizes = {"max_p": whole(max_p, "max_p", 0, limit), "max_q": whole(max_q, "max_q", 0, limit)}
    sizes = shrunk(sizes, lambda max_p, max_q: length_for(max_p, max_q) <= n, floors={"max_p": 1})
    needed = length_for(*sizes.values())
    if needed > n:
        raise ValueError(
            f"{spelled(sizes)} needs at least {needed} observations, but x has only {n}; lower"
            " max_p or max_q, or pass a longer series."
        )
    return series, sizes["max_p"], sizes["max_q"]


def eacf(
    x: ArrayLike,
    *,
    max_p: int = _EACF_MAX_P,
    max_q: int = _EACF_MAX_Q,
    threshold: Literal["tsa", "bartlett"] = "tsa",
    threads: int | None = None,
) -> SignificanceTable:
    """The extended ACF of Tsay and Tiao, with rows p and columns q.

    For an ARMA(p, q) the o's form a triangle with its vertex at (p, q).

    Parameters
    ----------
    x : series without gaps
    max_p, max_q : int
        The defaults shrink to fit a short series.
    threshold : {"tsa", "bartlett"}
        "tsa" marks cells past 2/√(n − p − q − 1), as R's TSA does. "bartlett" tests at 5% with
        the variance (1 + 2 Σ r²)/(n − p), as SAS does.

    Examples
    --------
    >>> eacf(Arma(ar=[0.8], ma=[0.6]).simulate(2000, seed=1)).suggest(top=1)
    [(1, 1)]
    """
    choice(threshold, "threshold", ("tsa", "bartlett"))
    series, max_p, max_q = series_and_orders(x, max_p, max_q, _core.eacf_length)
    found = _core.eacf(series, max_p, max_q, threshold == "bartlett", thread_request(threads))
    return SignificanceTable(**found._asdict(), **BY_P_AND_Q, title="EACF", region="triangle")


def scan(
    x: ArrayLike, *, max_p: int = _MAX_ORDER, max_q: int = _MAX_ORDER, threads: int | None = None
) -> SignificanceTable:
    """The smallest squared canonical correlations of Tsay and Tiao, tested at 5%.

    For an ARMA(p, q) the o's form a rectangle with its corner at (p, q). The arguments are those
    of `eacf`.

    Examples
    --------
    >>> scan(Arma(ar=[0.8], ma=[0.6]).simulate(2000, seed=1)).suggest(top=1)
    [(1, 1)]
    """
    series, max_p, max_q = series_and_orders(x, max_p, max_q, _core.scan_length)
    found = _core.scan(series, max_p, max_q, thread_request(threads))
    return SignificanceTable(**found._asdict(), **BY_P_AND_Q, title="SCAN", region="rectangle")


def minic(
    x: ArrayLike, *, max_p: int = _MAX_ORDER, max_q: int = _MAX_ORDER, threads: int | None = None
) -> CriterionTable:
    """Hannan and Rissanen's criterion log(RSS/n) + (p + q) log(n)/n, laid out as SAS does.

    The arguments are those of `eacf`.

    Examples
    --------
    >>> minic(Arma(ar=[0.8], ma=[0.6]).simulate(2000, seed=1)).suggest(top=1)
    [(1, 1)]
    """
    series, max_p, max_q = series_and_orders(x, max_p, max_q, _core.minic_length)
    found = _core.minic(series, max_p, max_q, thread_request(threads))
    return CriterionTable(**found._asdict(), **BY_P_AND_Q, title="MINIC")
