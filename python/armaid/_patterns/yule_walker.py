"""AR coefficients from the extended Yule-Walker equations."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid import _core
from armaid._arguments import MAX_TABLE_ORDER, Array, Missing, Names, warn, whole
from armaid._correlation.source import AcfSource, Source
from armaid._present.display import Section, labelled_grid, number
from armaid._present.result import PanelResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class YuleWalker(PanelResult):
    """AR coefficients `ar` from the Yule-Walker equations q+1..q+p."""

    ar: Array
    p: int
    q: int
    names: Names

    _main_field = "ar"

    def plot(self, ax: Axes | None = None, *, series: int | None = None) -> Axes:
        """Draw the coefficients by lag."""
        from armaid._present.plots import stems

        ar = self.ar[self._plotted_row(series)]
        return stems(ax, np.arange(1, self.p + 1), ar, None, "Yule-Walker coefficients")

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.ar, dtype)

    def _section(self, row: Any) -> Section:
        cells = [[number(value, 4)] for value in self.ar[row]]
        grid = labelled_grid("lag", range(1, self.p + 1), ["ar"], cells)
        return Section(f"Yule-Walker coefficients (p = {self.p}, q = {self.q})", grid)


def yule_walker(
    source: Source, *, p: int, q: int = 0, missing: Missing = "raise", threads: int | None = None
) -> YuleWalker:
    """Solve Σ ar[j] ρ(i − j) = ρ(i) for i = q+1..q+p, by Levinson-Durbin or Trench-Zohar.

    Singular equations give NaN coefficients and a warning.

    Examples
    --------
    >>> yule_walker(Arma(ar=[0.5, -0.5], ma=[-1.0]), p=2, q=1).ar
    array([ 0.5, -0.5])
    """
    checked = AcfSource(source, missing, threads)
    p = whole(p, "p", 0, MAX_TABLE_ORDER)
    q = whole(q, "q", 0, MAX_TABLE_ORDER)
    checked.require(p=p, q=q)
    rho = checked.correlogram(p + q)
    ar = _core.yule_walker(rho, p, q, checked.threads)
    if np.isnan(ar).any():
        warn(
            f"The Yule-Walker equations for p={p}, q={q} are singular, so ar is NaN; lower p or q."
        )
    return YuleWalker(ar, p, q, rho.names)
