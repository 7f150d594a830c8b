"""A labelled two-way table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array, Names, optional, whole
from armaid._present.display import MOST_SHOWN, Section, decimals_for, labelled_grid, number
from armaid._present.frames import pandas_of
from armaid._present.result import ArrayResult, PanelResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Order = tuple[int, int]
Orders = list[Order]
OWN_ORDER = "the pattern's own suggested order"  # what the brackets of most tables mark


class Verdict(NamedTuple):
    """What a table says: the order that its pattern alone points to, and the likelihood's."""

    by_pattern: Order | None = None
    is_clear: bool = True
    by_likelihood: Order | None = None

    @property
    def marked(self) -> Order | None:
        """The order whose pattern gets brackets or an outline."""
        return self.by_pattern if self.is_clear else None

    def notes(self, subject: str) -> list[str]:
        """Put it in words. `subject` is what the brackets mark."""
        notes = []
        if self.marked is not None:
            notes.append(f"[ ] marks {subject}, {self.marked}.")
        elif self.by_pattern is not None:
            notes.append(f"The pattern is not clear; it comes nearest to {self.by_pattern}.")
        if self.by_likelihood is not None:
            notes.append(f"The likelihood suggests {self.by_likelihood}.")
        return notes


class ColourScale(NamedTuple):
    """What the colours of a heat map show, and whether that can be negative."""

    label: str = ""
    is_signed: bool = True


class Table(ArrayResult, PanelResult):
    """Values with whole-number labels on both axes. A panel adds a leading axis.

    NaN marks a cell that is undefined, and prints as ``u``.
    """

    title: str
    axes: tuple[str, str]
    origin: tuple[int, int]
    names: Names

    _series_ndim = 2
    _outline_name = "pattern"  # in the legend of a plot

    @property
    def _colour_scale(self) -> ColourScale:
        return ColourScale()

    @property
    def rows(self) -> NDArray[np.int64]:
        return np.arange(self.shape[-2], dtype=np.int64) + self.origin[0]

    @property
    def columns(self) -> NDArray[np.int64]:
        return np.arange(self.shape[-1], dtype=np.int64) + self.origin[1]

    def at(self, **labels: int) -> Any:
        """One cell by its labels, as in ``at(p=3, q=2)``; for a panel, that cell of each series."""
        if set(labels) != set(self.axes):
            raise TypeError(
                f"This table takes at({self.axes[0]}=, {self.axes[1]}=), not {sorted(labels)}."
            )
        row, column = (
            whole(labels[name], name, first, first + size - 1) - first
            for name, first, size in zip(self.axes, self.origin, self.shape[-2:], strict=True)
        )
        cell = self.values[..., row, column]
        return cell if self._count else float(cell)

    def to_pandas(self) -> Any:
        """A data frame with the table's labels; a panel adds the series as an outer index."""
        columns = dict(zip(self.columns.tolist(), np.moveaxis(self.values, -1, 0), strict=True))
        frame = pandas_of(columns, self._series_labels() | {self.axes[0]: self.rows})
        return frame.rename_axis(columns=self.axes[1])

    def plot(
        self,
        ax: Axes | None = None,
        *,
        outline: tuple[int, int] | None = None,
        series: int | None = None,
    ) -> Axes:
        """Draw an annotated heat map, with the cell and the pattern of an order outlined.

        That order is ``outline=(p, q)``. By default it is the one that the pattern alone shows, if
        that is clear, and a dashed frame marks the choice of the likelihood.
        """
        row = self._plotted_row(series)
        if outline:
            return self._draw(ax, row, Verdict(outline), has_legend=False)
        return self._draw(ax, row, self._verdict(row))

    def _draw(self, ax: Axes | None, row: Any, verdict: Verdict, has_legend: bool = True) -> Axes:
        from armaid._present import heat_map

        title = self._plot_title(row)
        if not self.values[row].size:
            raise ValueError(f"This {title} has no cells to draw; ask for a larger table.")
        colours, labels = self._colours(row), self._plot_labels(row)
        ax = heat_map.heat_map(
            ax, self.origin, colours, labels, self._noise(row), *self._colour_scale
        )
        ax.set(title=heat_map.with_greek(title), ylabel=self.axes[0], xlabel=self.axes[1])
        if verdict.marked:
            heat_map.outline_pattern(ax, self.origin, self._pattern(verdict.marked))
        entries = []
        frames = [
            (verdict.marked, "solid", self._outline_name),
            (verdict.by_likelihood, "dashed", "likelihood"),
        ]
        for order, style, name in frames:
            if order:
                cell = order if self.axes[0] == "p" else order[::-1]
                heat_map.outline_cell(ax, self.rows, self.columns, *cell, style)
                entries.append((style, f"{name}: {order}"))
        if not verdict.is_clear:
            entries.insert(0, ("none", "pattern: not clear"))
        if has_legend and entries:
            heat_map.explain_frames(ax, entries)
        return ax

    def _plot_title(self, row: Any) -> str:
        return self.title

    def _reading(self, row: Any) -> Verdict:
        """Return what the pattern alone says."""
        return Verdict()

    def _verdict(self, row: Any) -> Verdict:
        """Return that reading with the choice of the likelihood, which costs far more."""
        return self._reading(row)

    def _pattern(self, order: tuple[int, int]) -> NDArray[np.bool_]:
        """Mark the cells that show that order."""
        return np.zeros(self.shape[-2:], bool)

    def _noise(self, row: Any) -> NDArray[np.bool_] | None:
        """The cells that cannot be told from zero."""
        return None

    def _colours(self, row: Any) -> Array:
        return np.asarray(self.values[row])

    def _plot_labels(self, row: Any) -> list[list[str]] | None:
        return None

    def _cells(self, row: Any) -> list[list[str]]:
        shown = self.values[row][:MOST_SHOWN, :MOST_SHOWN]
        decimals = decimals_for(shown, 3)
        return [[number(value, decimals) for value in line] for line in shown]

    def _notes(self, row: Any) -> list[str]:
        if max(self.shape[-2:]) <= MOST_SHOWN:
            return []
        return [f"The first {MOST_SHOWN} rows and columns of {self.shape[-2]} x {self.shape[-1]}."]

    def _section(self, row: Any) -> Section:
        return self._section_of(row, self._cells(row), self._notes(row))

    def _section_of(
        self, row: Any, cells: list[list[str]], notes: list[str], marked: Any = None
    ) -> Section:
        """Return the section of these cells, with brackets round those that are `marked`."""
        if marked is not None:
            cells = [
                [f"[{cell}]" if marked[i, j] else f"{cell} " for j, cell in enumerate(line)]
                for i, line in enumerate(cells)
            ]
        grid = labelled_grid("\\".join(self.axes), self.rows, self.columns[:MOST_SHOWN], cells)
        return Section(self.title, grid, notes, marked=marked, noise=lambda: self._noise(row))


def pandas_by_lag(values: Array, lags: Any, name: str, names: Names) -> Any:
    """A Series with that name; for a panel, a data frame with a column for each of its `names`."""
    pd = optional("pandas", "cli")
    index = pd.Index(lags, name="lag")
    if values.ndim == 1:
        return pd.Series(values, index, name=name, copy=True)
    return pd.DataFrame(values.T, index, names, copy=True)
