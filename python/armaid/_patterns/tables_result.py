"""A pattern table: the orders that it suggests, and how much of it is noise."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    Array,
    checked_top,
    choice,
    probability,
    require_room,
    thread_request,
    warn,
)
from armaid._correlation.correlogram import Correlogram
from armaid._patterns.kinds import KINDS, Kind
from armaid._present.display import Section
from armaid._present.result import Result, frozen
from armaid._present.table import OWN_ORDER, Table, Verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Rule = Literal["likelihood", "pattern"]

_HIGHEST_SUGGESTED = 64  # order; scoring one costs its cube
_LEAST_DRAWS = 1000
_DRAWS_OUTSIDE = 20  # the interval, at least
MOST_FADED = 2500  # cells; a plot of more would wait for their intervals
_DOUBTS = {
    "none": "No order in this table fits the theoretical ACF, so these are only the nearest; ask"
    " for a larger table, or give from_values the n of a sample.",
    "rough": "The ACF has few digits. The first order is the smallest that fits within their"
    " rounding, which can hide a weak term; give six digits or more.",
}


def draws_for(level: float, cells: int) -> int:
    """Return how many random tables of so many cells their intervals need."""
    draws = max(_LEAST_DRAWS, round(_DRAWS_OUTSIDE / (1 - level)))
    require_room(draws * cells, f"The {draws:,} draws of the table")
    return draws


class TableSource(Result):
    """A source that makes its own GPAC and corner table, which are not those of an ACF."""

    def _table(self, pattern: str, max_p: int, max_q: int) -> Table:
        raise NotImplementedError


class PatternTable(Table):
    """A GPAC, R or S array, θ, λ or η array or corner table, with the ACF that it was made from.

    That of a sample prints with its pattern in brackets if that is clear, and names the choice of
    the likelihood apart. Its plot outlines the pattern, and fades the cells whose 95% interval
    holds zero.
    """

    acf: Correlogram

    @property
    def leaked(self) -> Any:
        """Whether leakage of the sample ACF biases the cells; for a panel, an array.

        `method="burg"` is free of it. `suggest` and `interval` allow for it in any case.
        """
        leaks = self.acf._leaks()
        return leaks if self._count else bool(leaks)

    def suggest(self, *, top: int = 5, rule: Rule = "likelihood") -> Any:
        """The `top` most plausible (p, q), best first; for a panel, such a list for each series.

        The pattern makes a shortlist, and BIC ranks it by a likelihood from the ACF. With
        `rule="pattern"` the pattern alone decides. Both use Burg's ACF where they can, whatever
        the cells show. docs/definitions.md gives the scores.
        """
        choice(rule, "rule", ("likelihood", "pattern"))
        orders = self._ranked(self.acf._fullest, checked_top(top), rule)
        if doubt := _DOUBTS.get(self._agreement(orders)):
            warn(doubt)
        return orders

    def interval(self, *, level: float = 0.95, threads: int | None = None) -> tuple[Array, Array]:
        """The lower and the upper confidence bounds of each cell, shaped like `values`.

        They assume no order. They are quantiles of the tables of many ACFs, drawn with a fixed seed
        from the large-sample distribution of Burg's, and widened to hold the cell itself.
        """
        self.acf._require_sample("interval")
        low, high = self._bounds(..., probability(level, "level"), thread_request(threads))
        if np.isnan(low).all(axis=(-2, -1)).any() and low.size:
            warn(
                "The ACF is not positive definite over this table's lags, so the bounds are NaN;"
                " ask for a smaller table."
            )
        return frozen(low), frozen(high)

    @property
    def _kind(self) -> Kind | None:
        """None for a table that was given another title."""
        return KINDS.get(self.title)

    @property
    def _maxima(self) -> tuple[int, int]:
        """The last p, and the last q or lag."""
        row = self.origin[0] + self.shape[-2] - 1
        column = self.origin[1] + self.shape[-1] - 1
        return (row, column) if self.axes[0] == "p" else (column, row)

    @property
    def _largest_suggested(self) -> tuple[int, int]:
        max_p, max_q = self._maxima
        return min(max_p, _HIGHEST_SUGGESTED), min(max_q, _HIGHEST_SUGGESTED)

    def _ranked(self, rho: Correlogram, top: int, rule: Rule = "likelihood") -> Any:
        max_p, max_q = self._largest_suggested
        top = min(top, (max_p + 1) * (max_q + 1))
        if rule == "pattern":
            return _core.suggest_orders(rho, max_p, max_q, top)
        return _core.likeliest_orders(rho, max_p, max_q, top, [])

    def _agreement(self, orders: Any) -> str:
        """Of a theoretical ACF with the first of these orders."""
        if self.acf.n is not None or not orders:
            return "untested"
        return _core.agreement_with(self.acf, *orders[0])

    def _bounds(self, row: Any, level: float, threads: int) -> tuple[Array, Array]:
        kind = self._kind
        if kind is None:
            raise ValueError(
                f"No table is called {self.title!r}; keep the title that it came with."
            )
        max_p, max_q = self._maxima
        layout = kind.layout(max_p, max_q)
        draws = draws_for(level, math.prod(layout))
        rho = self.acf._fullest._one(row)
        normals = np.random.default_rng(0).standard_normal((draws, max_p + max_q + 1))
        found = _core.pattern_intervals(rho, kind.pattern, max_p, max_q, level, normals, threads)
        low, high = np.moveaxis(found.reshape(*found.shape[:-1], *layout), -1 - len(layout), 0)
        return kind.arranged(low), kind.arranged(high)

    def _reading(self, row: Any) -> Verdict:
        reading = _core.read_pattern(self.acf._fullest._one(row), *self._largest_suggested)
        return Verdict() if reading is None else Verdict(*reading)

    def _verdict(self, row: Any) -> Verdict:
        reading = self._reading(row)
        rho = self.acf._fullest._one(row)
        if reading.by_pattern is None or rho.n is None:
            return reading
        (likeliest,) = self._ranked(rho, top=1)
        # Many gaps leave no likelihood, and `suggest` then repeats the pattern.
        may_repeat = rho._pairs is not None and likeliest == reading.by_pattern
        return reading if may_repeat else reading._replace(by_likelihood=likeliest)

    def _pattern(self, order: tuple[int, int]) -> NDArray[np.bool_]:
        if self._kind is None:
            return super()._pattern(order)
        labels = self.rows[:, None], self.columns
        k, i = labels if self.axes[0] == "p" else labels[::-1]
        return np.asarray(self._kind.shows(k, i, *order))

    def _noise(self, row: Any) -> NDArray[np.bool_] | None:
        if self.acf.n is None or self._kind is None or math.prod(self.shape[-2:]) > MOST_FADED:
            return None
        low, high = self._bounds(row, level=0.95, threads=0)
        return (low <= 0) & (high >= 0)

    def _section(self, row: Any) -> Section:
        # A model's zeros are exact, and need no mark.
        verdict = Verdict() if self.acf.model or self._kind is None else self._verdict(row)
        marked = None if verdict.marked is None else self._pattern(verdict.marked)
        notes = self._notes(row) + verdict.notes(OWN_ORDER)
        if self.acf._sample is not None:
            notes.append("From Burg's ACF.")
        return self._section_of(row, self._cells(row), notes + self.acf._leak_notes(row), marked)

    def _plot_title(self, row: Any) -> str:
        if self.acf._sample is not None:
            return f"{self.title}, from Burg's ACF"
        return self.title + (' (leaked; pass method="burg")' if self.acf._leak_notes(row) else "")


class ThreePatterns(Result):
    """Choi's θ, λ and η arrays (rows p, columns q) and the GPAC (rows q, columns p)."""

    theta: PatternTable
    lam: PatternTable
    eta: PatternTable
    gpac: PatternTable

    def suggest(self, *, top: int = 5, rule: Rule = "likelihood") -> Any:
        """As `PatternTable.suggest`."""
        return self.theta.suggest(top=top, rule=rule)

    def plot(self, *, outline: tuple[int, int] | None = None, series: int | None = None) -> Figure:
        """Draw the four tables in a new figure."""
        from armaid._present.plots import new_figure

        side = min(max(self.theta.shape[-2:]), 16)
        figure = new_figure(4 + side, 3.5 + side / 2)
        for ax, table in zip(figure.subplots(2, 2).flat, self._fields().values(), strict=True):
            table.plot(ax, outline=outline, series=series)
        return figure

    def _frame_columns(self) -> dict[Any, Any]:
        gpac = np.insert(self.gpac.values.swapaxes(-1, -2), 0, np.nan, axis=-2)  # it has no p = 0
        return {name: getattr(self, name).values for name in ("theta", "lam", "eta")} | {
            "gpac": gpac
        }

    def _frame_labels(self) -> dict[str, Any]:
        return self.theta._series_labels() | {"p": self.theta.rows, "q": self.theta.columns}

    def _sections(self) -> list[Section]:
        return [section for table in self._fields().values() for section in table._sections()]
