"""Drawing. Imported on first use, and touching no global setting of matplotlib."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from armaid._arguments import Array, optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, RED, GREY = "#2166ac", "#b2182b", "0.55"
_GREEK = {"theta": "θ", "lambda": "λ", "eta": "η"}
_MOST_ANNOTATED = 20  # cells a side; past that the digits would be too small to read
_MOST_DOTTED = 80  # stems; past that their dots would touch


class TableLabels(NamedTuple):
    """What names a heat map, its two axes, and each row and column."""

    title: str
    axes: tuple[str, str]
    rows: Any
    columns: Any


def new_figure(width: float, height: float) -> Figure:
    figure: Figure = optional("matplotlib.pyplot", "plot").figure(
        figsize=(width, height), layout="constrained"
    )
    return figure


def axes(ax: Axes | None, width: float = 7, height: float = 3.4) -> Axes:
    return ax if ax is not None else new_figure(width, height).add_subplot()


def whole_ticks(axis: Any, most: int = 10) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def stems(
    ax: Axes | None,
    lags: Any,
    values: Array,
    band: Array | None,
    title: str,
    period: int | None = None,
) -> Axes:
    ax = axes(ax)
    if band is not None and len(lags):
        edges = np.append(lags - 0.5, lags[-1] + 0.5)
        band = np.append(band, band[-1])
        ax.fill_between(edges, -band, band, step="post", color=BLUE, alpha=0.15, linewidth=0)
    if period and period > 1 and len(lags):
        for lag in range(period, lags[-1] + 1, period):
            ax.axvline(lag, color=GREY, linestyle=":", linewidth=0.8)
    ax.axhline(0, color="black", linewidth=0.8)
    is_sparse = len(lags) <= _MOST_DOTTED
    ax.vlines(lags, 0, values, color=BLUE, linewidth=1.6 if is_sparse else 0.6)
    if is_sparse:
        ax.plot(lags, values, "o", color=BLUE, markersize=3)
    ax.set(title=title, xlabel="lag")
    whole_ticks(ax.xaxis)
    return ax


def unit_circle(
    ax: Axes | None, groups: dict[str, list[complex]], title: str, ringed: Sequence[complex] = ()
) -> Axes:
    """Points of the complex plane, with a marker for each group."""
    ax = axes(ax, width=5.6, height=4.4)
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 361))
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=1)
    ax.axhline(0, color=GREY, linestyle=":", linewidth=0.8)
    ax.axvline(0, color=GREY, linestyle=":", linewidth=0.8)
    styles = itertools.cycle([("x", BLUE), ("+", RED), (".", "black"), ("1", "darkorange")])
    for (label, points), (marker, colour) in zip(groups.items(), styles, strict=False):
        if points:
            ax.plot(np.real(points), np.imag(points), marker, color=colour, label=label)
    if ringed:
        ring: dict[str, Any] = {"markersize": 14, "markerfacecolor": "none", "color": "limegreen"}
        ax.plot(np.real(ringed), np.imag(ringed), "o", label="recurs", **ring)
    ax.set(title=title, xlabel="real", ylabel="imaginary", aspect="equal")
    if any(groups.values()):
        ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), labelspacing=1)
    return ax


def _colour_limit(values: Array) -> float:
    """A bound that the bulk of the cells set, so that no huge cell can wash out the rest."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if not sizes.size:
        return 1.0
    return float(min(sizes.max(), 2 * np.quantile(sizes, 0.75, method="lower")))


def _cell_text(value: float) -> str:
    """At most about five characters."""
    if math.isnan(value):
        return "u"
    if math.isinf(value):
        return "∞"
    if value == 0 or abs(value) >= 1e4:
        return f"{value + 0:.0g}".replace("e+0", "e").replace("e+", "e")
    if abs(value) >= 100:
        return f"{value:.0f}"
    return f"{value:.1f}" if abs(value) >= 10 else f"{value:.2f}"


def heat_map(
    ax: Axes | None,
    table: TableLabels,
    colours: Array,
    labels: list[list[str]] | None,
    outline: tuple[int, ...] | None,
) -> Axes:
    height, width = colours.shape
    if not colours.size:
        raise ValueError(f"This {table.title} has no cells to draw; ask for a larger table.")
    annotate = max(height, width) <= _MOST_ANNOTATED
    if annotate:  # inches for each cell's text, and for the margins
        ax = axes(ax, width=max(4.5, 0.55 * width + 1.8), height=max(2.6, 0.33 * height + 1.2))
    else:
        ax = axes(ax, width=8.5, height=7.2)
    from matplotlib import colormaps

    limit = _colour_limit(colours)
    top, left = table.rows[0], table.columns[0]
    image = ax.imshow(
        np.clip(colours, -2 * limit, 2 * limit),
        cmap=colormaps["RdBu_r"].with_extremes(bad="0.8"),
        vmin=-limit,
        vmax=limit,
        aspect="auto",
        interpolation="nearest",
        extent=(left - 0.5, left + width - 0.5, top + height - 0.5, top - 0.5),
    )
    ax.figure.colorbar(image, ax=ax, extend="both", pad=0.02, aspect=30)
    if annotate:
        for (i, j), value in np.ndenumerate(colours):
            is_dark = abs(value) > 0.6 * limit
            ink = "white" if is_dark else "black"
            text = labels[i][j] if labels else _cell_text(float(value))
            ax.text(left + j, top + i, text, ha="center", va="center", fontsize=8, color=ink)
        ax.set(xticks=table.columns, yticks=table.rows)
    else:
        whole_ticks(ax.xaxis, most=16)
        whole_ticks(ax.yaxis, most=16)
    if outline is not None:
        _outline_cell(ax, table, *outline)
    name, space, rest = table.title.partition(" ")
    ax.set(title=_GREEK.get(name, name) + space + rest, ylabel=table.axes[0], xlabel=table.axes[1])
    return ax


def _outline_cell(ax: Axes, table: TableLabels, row: int, column: int) -> None:
    from matplotlib.patches import Rectangle

    left, last = table.columns[[0, -1]]
    if row not in table.rows or column > last:
        return
    # A GPAC has no column for p = 0; there the whole row is the pattern.
    corner = max(column, left) - 0.5, row - 0.5
    frame = Rectangle(corner, 1 if column >= left else len(table.columns), 1)
    frame.set(fill=False, edgecolor="limegreen", linewidth=3, clip_on=False, zorder=3)
    ax.add_patch(frame)
