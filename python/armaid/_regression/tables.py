"""The order tables made of lag regressions: EACF, SCAN and MINIC."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from armaid import _core
from armaid._arguments import (
    MAX_REGRESSION_ORDER,
    Array,
    Default,
    checked_top,
    choice,
    shrunk,
    thread_request,
    too_short,
    whole,
)
from armaid._correlation.correlogram import Correlogram, sample_correlogram
from armaid._correlation.residuals import FittedResult, series_or_residuals
from armaid._data.mistakes import warn_if_acf
from armaid._data.series import as_series
from armaid._present.display import Section, number
from armaid._present.table import OWN_ORDER, ColourScale, Orders, Table, Verdict

# The sizes of the EACF in R's TSA, and of SCAN and MINIC in SAS.
_EACF_MAX_P = Default(7)
_EACF_MAX_Q = Default(13)
_MAX_ORDER = Default(5)
BY_P_AND_Q: dict[str, Any] = {"axes": ("p", "q"), "origin": (0, 0), "names": None}


class _RankedTable(Table):
    """A table by p and q whose own choices are ranked by a likelihood from the series' ACF."""

    _marked_as: ClassVar[str]  # what its brackets mark
    _acf = cast(Correlogram | None, None)  # a field of each subclass, after those of its own

    def suggest(self, *, top: int = 5) -> Orders:
        raise NotImplementedError

    def _likeliest(self, rho: Correlogram | None, proposed: Orders, top: int) -> Orders:
        """Without an ACF, which a table of an earlier release lacks, the proposals stand."""
        if rho is None:
            return proposed[: checked_top(top)]
        max_p, max_q = (size - 1 for size in self.shape)
        top = min(checked_top(top), self.values.size)
        return _core.likeliest_orders(rho, max_p, max_q, top, proposed)

    def _verdict(self, row: Any) -> Verdict:
        reading = self._reading(row)
        if reading.by_pattern is None or self._acf is None:
            return reading
        return reading._replace(by_likelihood=next(iter(self.suggest(top=1)), None))

    def _section(self, row: Any) -> Section:
        verdict = self._verdict(row)
        is_marked = np.zeros(self.shape, bool)
        if verdict.marked is not None:
            is_marked[verdict.marked] = True
        notes = verdict.notes(self._marked_as) + self._notes(row)
        section = self._section_of(row, self._cells(row), notes, is_marked)
        if verdict.marked is None:
            return section
        return section._replace(marked=is_marked | self._pattern(verdict.marked))


class SignificanceTable(_RankedTable):
    """An EACF or SCAN table: `values`, their `pvalues`, and which are `significant`.

    It prints x for a significant cell and o for any other. Brackets mark the vertex of the pattern
    if that is clear, and the choice of the likelihood is named apart.
    """

    pvalues: Array
    significant: NDArray[np.bool_]
    region: Literal["triangle", "rectangle"]
    _acf: Correlogram | None = None

    _marked_as = OWN_ORDER

    def suggest(
        self, *, top: int = 5, rule: Literal["likelihood", "pattern", "sas"] = "likelihood"
    ) -> Orders:
        """The `top` most plausible (p, q), best first.

        By default the likeliest vertices join a shortlist, and BIC ranks it by a likelihood from
        the ACF. With "pattern" the cells' p-values alone rank the vertices. "sas" takes only the
        regions that have no x at all, largest first, as SAS does for SCAN.
        """
        choice(rule, "rule", ("likelihood", "pattern", "sas"))
        if rule == "likelihood" and self._acf is None:
            rule = "pattern"
        vertices = _core.rank_vertices(self, rule)
        return self._likeliest(self._acf if rule == "likelihood" else None, vertices, top)

    @property
    def _colour_scale(self) -> ColourScale:
        if self.region == "triangle":
            return ColourScale("autocorrelation")
        return ColourScale("squared canonical correlation", is_signed=False)

    def _reading(self, row: Any) -> Verdict:
        reading = _core.read_vertex(self)
        return Verdict() if reading is None else Verdict(*reading)

    def _pattern(self, order: tuple[int, int]) -> NDArray[np.bool_]:
        down = self.rows[:, None] - order[0]
        across = self.columns - order[1]
        return (down >= 0) & (across >= (down if self.region == "triangle" else 0))

    def _noise(self, row: Any) -> NDArray[np.bool_]:
        return ~self.significant & ~np.isnan(self.values)

    def _plot_labels(self, row: Any) -> list[list[str]]:
        marks = np.where(self.significant, "x", "o")
        labels: list[list[str]] = np.where(np.isnan(self.values), "u", marks).tolist()
        return labels

    def _cells(self, row: Any) -> list[list[str]]:
        return self._plot_labels(row)

    def _notes(self, row: Any) -> list[str]:
        notes = [
            f"x is significant. An order shows as the top left cell of a {self.region} of o's."
        ]
        if self.region == "triangle":  # the EACF's test ignores the error of its regressions
            notes.append("Chance alone can put an x in a quarter of that triangle's cells.")
        return notes


class CriterionTable(_RankedTable):
    """A MINIC table. `long_order` is that of the autoregression that supplied the errors.

    Its plot is coloured by the excess over the minimum.
    """

    long_order: int
    _acf: Correlogram | None = None

    _marked_as = "the minimum"
    _outline_name = "minimum"

    @property
    def _colour_scale(self) -> ColourScale:
        return ColourScale("excess over the minimum", is_signed=False)

    def suggest(
        self, *, top: int = 5, rule: Literal["likelihood", "pattern"] = "likelihood"
    ) -> Orders:
        """The `top` most plausible (p, q), best first.

        By default MINIC's lowest cells join a shortlist, and BIC ranks it by a likelihood from the
        ACF. With "pattern", and in any `order_table`, they are simply the lowest cells.
        """
        choice(rule, "rule", ("likelihood", "pattern"))
        lowest = _core.rank_cells(self.values)
        return self._likeliest(self._acf if rule == "likelihood" else None, lowest, top)

    def _reading(self, row: Any) -> Verdict:
        return Verdict(next(iter(_core.rank_cells(self.values)), None))

    def _colours(self, row: Any) -> Array:
        return np.asarray(self.values - np.fmin.reduce(self.values, axis=None))

    def _plot_labels(self, row: Any) -> list[list[str]]:
        return [[number(value, 2) for value in line] for line in self.values]

    def _notes(self, row: Any) -> list[str]:
        return [f"The errors come from an AR({self.long_order})."]


def _fields_of(found: _core.TestedRecord | _core.MinicRecord) -> dict[str, Any]:
    fields = found._asdict()
    rho = sample_correlogram(fields.pop("acf"))
    return fields | BY_P_AND_Q | {"_acf": rho}


def series_and_orders(
    x: ArrayLike | FittedResult,
    max_p: int,
    max_q: int,
    length_for: Callable[[int, int], int],
    limit: int = MAX_REGRESSION_ORDER,
) -> tuple[Array, int, int]:
    """The series, and the orders with their defaults shrunk to its length."""
    series = as_series(series_or_residuals(x))
    warn_if_acf(series, "x")
    n = _core.shortest_span(series)
    sizes = {"max_p": whole(max_p, "max_p", 0, limit), "max_q": whole(max_q, "max_q", 0, limit)}
    sizes = shrunk(sizes, n, length_for, positive="max_p")
    needed = length_for(*sizes.values())
    if needed > n:
        raise too_short(sizes, needed, "x", n)
    return series, sizes["max_p"], sizes["max_q"]


def eacf(
    x: ArrayLike | FittedResult,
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
    x : series without gaps, or a fit for its residuals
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
    bartlett = threshold == "bartlett"
    found = _core.eacf(series, max_p, max_q, bartlett, thread_request(threads))
    return SignificanceTable(**_fields_of(found), title="EACF", region="triangle")


def scan(
    x: ArrayLike | FittedResult,
    *,
    max_p: int = _MAX_ORDER,
    max_q: int = _MAX_ORDER,
    threads: int | None = None,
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
    return SignificanceTable(**_fields_of(found), title="SCAN", region="rectangle")


def minic(
    x: ArrayLike | FittedResult,
    *,
    max_p: int = _MAX_ORDER,
    max_q: int = _MAX_ORDER,
    threads: int | None = None,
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
    return CriterionTable(**_fields_of(found), title="MINIC")
