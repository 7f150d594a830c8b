"""The matrix GPAC, the table of VAR orders, and the ECCM."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array, whole
from armaid._present.display import MOST_SHOWN, Section, cut_note, labelled_grid, number
from armaid._present.frames import pandas_of
from armaid._present.result import ArrayResult, Result
from armaid._present.table import ColourScale, Order, Table, Verdict
from armaid._vector.matrices import LINE_WIDTH, matrices_frame, side_by_side, signs
from armaid._vector.names import SeriesNames, labels_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CRITERIA = ("aic", "bic", "hq")
_LEVEL = 0.05
_CELL_WIDTH = 7  # A printed entry of the GPAC takes this many characters.
_KEPT_DECIMALS = 9  # Rounding to these lets a model's zeros print as 0.
_GPAC_LEGEND = (
    "A size is sqrt(sum of squares / k). An ARMA(p, q) has size 0 to the right of (p, q),",
    "and no change in column p from row q down. .at(p=, q=) gives a matrix.",
)


def _of_series(names: SeriesNames) -> str:
    listed = ", ".join(labels_of(names))
    return f"of {listed}" if len(listed) <= 60 else f"of {len(names)} series"


class MatrixGpac(ArrayResult):
    """A matrix of the standardised series for each order (p, q).

    Attributes
    ----------
    values : ndarray of shape (max_q + 1, max_p, k, k)
        ``values[q, p - 1]`` is the last matrix of that order. It is NaN, and prints as ``u``, where
        its equations are singular to within rounding, as a model's are past its own p and q.
    names : tuple
        The names of the series.
    notes : tuple of str
        They give any reason to doubt the table.
    """

    names: SeriesNames
    notes: tuple[str, ...]

    def at(self, *, p: int, q: int) -> Array:
        """Return the matrix of one order.

        Parameters
        ----------
        p, q : int
            The column, from 1, and the row, from 0.

        Returns
        -------
        ndarray of shape (k, k)
        """
        rows, columns = self.shape[:2]
        cell: Array = self.values[whole(q, "q", 0, rows - 1), whole(p, "p", 1, columns) - 1]
        return cell

    def to_pandas(self) -> Any:
        """Return a frame with a row for each q, p and series, and a column for each series."""
        rows, columns = self.shape[:2]
        return matrices_frame(self.values, self.names, q=range(rows), p=range(1, columns + 1))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the matrices as a table of heat maps.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from armaid._vector.drawing import mosaic

        # Row 0 sets the colours, since the others hold huge values where they are ill-posed.
        ax = mosaic(ax, self.values, self.names, limit=np.nanmax(np.abs(self.values[0])) or 1)
        ax.set(title="Matrix GPAC", xlabel="p", ylabel="q")
        return ax

    def _sections(self) -> list[Section]:
        rows, columns, k, _ = self.shape
        title = f"Matrix GPAC {_of_series(self.names)}: the size of each matrix"
        sections = [_sizes(title, self.values)]
        if rows > 1:
            changes = np.diff(self.values, axis=0)
            sections.append(_sizes("The size of its change to the next row", changes))
        sections[-1] = sections[-1]._replace(notes=[*_GPAC_LEGEND, *self.notes])
        if k * columns * _CELL_WIDTH > LINE_WIDTH:
            return sections
        headings = [f"p = {p + 1}" for p in range(columns)]
        text = np.vectorize(lambda value: number(round(value, _KEPT_DECIMALS), 2))
        for q, matrices in enumerate(self.values[:MOST_SHOWN]):
            sections += side_by_side(f"q = {q}", headings, text(matrices), self.names)
        return sections


def _sizes(title: str, matrices: Array) -> Section:
    shown = matrices[:MOST_SHOWN, :MOST_SHOWN]
    sizes = np.sqrt(np.square(shown).sum(axis=(2, 3)) / shown.shape[-1]).round(_KEPT_DECIMALS)
    cells = [[number(size) for size in row] for row in sizes]
    rows, columns = sizes.shape
    return Section(title, labelled_grid("q\\p", range(rows), range(1, columns + 1), cells))


class VarOrder(Result):
    """Least-squares autoregressions of each order, all on the same rows.

    Attributes
    ----------
    partial, se : ndarray of shape (max_p, k, k)
        The last matrix of each order from 1, in the series' own units, and its standard errors.
        Those of a VAR(p) vanish after order p.
    statistics, pvalues : ndarray of shape (max_p,)
        M(l) for each order from 1, which tests that this matrix is zero, and its p-value.
    aic, bic, hq : ndarray of shape (max_p + 1,)
        The criteria of each order from 0.
    names : tuple
        The names of the series.
    notes : tuple of str
        They give any reason to doubt the table.
    """

    partial: Array
    se: Array
    statistics: Array
    pvalues: Array
    aic: Array
    bic: Array
    hq: Array
    names: SeriesNames
    notes: tuple[str, ...]

    @property
    def best(self) -> dict[str, int]:
        """The order that each criterion chooses."""
        return {name: int(getattr(self, name).argmin()) for name in _CRITERIA}

    def to_pandas(self, *, partial: bool = False) -> Any:
        """Return the table as a data frame.

        Parameters
        ----------
        partial : bool
            Whether to return the partial autoregression matrices in place of the statistics.

        Returns
        -------
        pandas.DataFrame
            It has a row for each order from 0, or for each order from 1 and each series.
        """
        if partial:
            return matrices_frame(self.partial, self.names, p=range(1, len(self.aic)))
        tests = {"M": np.r_[np.nan, self.statistics], "pvalue": np.r_[np.nan, self.pvalues]}
        criteria = {name: getattr(self, name) for name in _CRITERIA}
        return pandas_of(tests | criteria, {"p": range(len(self.aic))})

    def plot(self) -> Figure:
        """Draw the criteria, and the partial autoregression matrices in their standard errors.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from armaid._vector.drawing import var_order_figure

        return var_order_figure(self)

    def _sections(self) -> list[Section]:
        best = self.best
        lines = []
        for p in range(min(len(self.aic), MOST_SHOWN)):
            test = (
                [f"{self.statistics[p - 1]:.2f}", f"{self.pvalues[p - 1]:.3f}"] if p else ["", ""]
            )
            marks = {name: "[{:.3f}]" if best[name] == p else "{:.3f} " for name in _CRITERIA}
            lines.append(test + [marks[name].format(getattr(self, name)[p]) for name in _CRITERIA])
        grid = labelled_grid("p", range(len(lines)), ["M", "p-value", "AIC ", "BIC ", "HQ "], lines)
        notes = ["[ ] marks each minimum.", *cut_note(len(self.aic), "orders"), *self.notes]
        if len(self.partial) in best.values():
            notes.append("A criterion is least at the last order, so a higher may be better.")
        headings = [f"p = {p}" for p in range(1, len(self.aic))]
        legend = ["+ and - lie beyond two standard errors."]
        cells = signs(self.partial, 2 * self.se)
        return [
            Section(f"VAR orders {_of_series(self.names)}", grid, notes),
            *side_by_side("Partial autoregression matrices", headings, cells, self.names, legend),
        ]


class Eccm(Table):
    """The p-values of the extended cross-correlation matrices, with a row for each p from 0.

    A cell is NaN, and prints as ``u``, where its regression is singular.

    Attributes
    ----------
    order : tuple or None
        Of the cells above 5%, the (p, q) with the least p + q, and then the largest p-value.
    names : tuple
        The names of the series.
    notes : tuple of str
        They give any reason to doubt the table.
    """

    order: Order | None
    notes: tuple[str, ...]

    @property
    def _colour_scale(self) -> ColourScale:
        return ColourScale("−log₁₀ of the p-value", is_signed=False)

    @property
    def pvalues(self) -> Array:
        return self.values

    def _reading(self, row: Any) -> Verdict:
        return Verdict(self.order)

    def _noise(self, row: Any) -> NDArray[np.bool_]:
        return self.values > _LEVEL

    def _colours(self, row: Any) -> Array:
        return -np.log10(np.maximum(self.values, 1e-6))

    def _plot_labels(self, row: Any) -> list[list[str]]:
        return self._cells(row)

    def _cells(self, row: Any) -> list[list[str]]:
        shown = self.values[:MOST_SHOWN, :MOST_SHOWN]
        return [["u" if np.isnan(cell) else f"{cell:.3f}" for cell in line] for line in shown]

    def _section(self, row: Any) -> Section:
        is_marked = np.zeros(self.shape, bool)
        verdict = "No cell is above 5%, so the order may lie beyond the table."
        if self.order is not None:
            is_marked[self.order] = True
            verdict = f"[ ] marks the smallest order above 5%, {self.order}."
        notes = [verdict, *self._notes(row), *self.notes]
        section = self._section_of(row, self._cells(row), notes, is_marked)
        return section._replace(title=f"{self.title} {_of_series(self.names or ())}")
