"""AR coefficients from the extended Yule-Walker equations, or by Burg's method."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid import _core
from armaid._arguments import MAX_TABLE_ORDER, Array, Missing, Names, warn, whole
from armaid._correlation.arma import Arma
from armaid._correlation.source import (
    BURG_IS_SHORTENED,
    AcfMethod,
    AcfSource,
    Source,
    by_method,
    check_method,
    require_ends,
)
from armaid._present.display import Section, general, labelled_grid, number
from armaid._present.result import PanelResult, frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class YuleWalker(PanelResult):
    """AR coefficients from the Yule-Walker equations q+1..q+p, or by Burg's method.

    Attributes
    ----------
    ar : ndarray
        The coefficients from lag 1; for a panel, a row for each series.
    sigma2 : float, ndarray or None
        The variance of the innovations: that of the series times Π (1 − k²) over the partial
        autocorrelations k, or that product alone if an ACF has no variance. It is None for q > 0.
    method : str
        "sample" or "burg".
    """

    ar: Array
    p: int
    q: int
    names: Names
    sigma2: Any = None  # an earlier release stored none
    method: str = "sample"
    _mean: Any = 0.0

    _main_field = "ar"

    @property
    def model(self) -> Any:
        """The autoregression as an `Arma`, or for a panel a list of them. None without `sigma2`."""
        if self.sigma2 is None:
            return None
        means = np.broadcast_to(self._mean, self._count or 1).tolist()
        parts = zip(np.atleast_2d(self.ar), np.atleast_1d(self.sigma2).tolist(), means, strict=True)
        models = [Arma._of_autoregression(*each) for each in parts]
        return models if self._count else models[0]

    @property
    def _title(self) -> str:
        return "Burg's coefficients" if self.method == "burg" else "Yule-Walker coefficients"

    def plot(self, ax: Axes | None = None, *, series: int | None = None) -> Axes:
        """Draw the coefficients by lag."""
        from armaid._present.plots import stems

        ar = self.ar[self._plotted_row(series)]
        return stems(ax, np.arange(1, self.p + 1), ar, None, self._title)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.ar, dtype)

    def _frame_columns(self) -> dict[Any, Any]:
        return {"ar": self.ar}

    def _frame_labels(self) -> dict[str, Any]:
        return self._series_labels() | {"lag": range(1, self.p + 1)}

    def _section(self, row: Any) -> Section:
        cells = [[number(value, 4)] for value in self.ar[row]]
        grid = labelled_grid("lag", range(1, self.p + 1), ["ar"], cells)
        notes = []
        if self.sigma2 is not None:
            notes.append(f"sigma2 {general(np.asarray(self.sigma2)[row].item(), 4)}")
        return Section(f"{self._title} (p = {self.p}, q = {self.q})", grid, notes)


def yule_walker(
    source: Source,
    *,
    p: int,
    q: int = 0,
    method: AcfMethod = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> YuleWalker:
    """Solve Σ ar[j] ρ(i − j) = ρ(i) for i = q+1..q+p, by Levinson-Durbin or Trench-Zohar.

    Parameters
    ----------
    source : series, panel, Correlogram, Arma or fit
    p, q : int
        The AR order, and the MA order whose lags the equations pass over.
    method : {"sample", "burg"}, optional
        The ACF that they take. With "burg" and q = 0 the result is Burg's autoregression about the
        mean, which resolves the sharp peaks that the sample ACF smears.
    missing : {"raise", "skip"}
        Burg's method needs a series without gaps.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    YuleWalker
        Singular equations give NaN coefficients and a warning.

    Examples
    --------
    >>> yule_walker(Arma(ar=[0.5, -0.5], ma=[-1.0]), p=2, q=1).ar
    array([ 0.5, -0.5])
    >>> burg = yule_walker(Arma(ar=[1.88, -0.98]).simulate(5000, seed=1), p=2, method="burg")
    >>> burg.ar.round(2), round(burg.sigma2, 1)
    (array([ 1.88, -0.98]), 1.0)
    """
    checked = AcfSource(source, missing, threads)
    p = whole(p, "p", 0, MAX_TABLE_ORDER)
    q = whole(q, "q", 0, MAX_TABLE_ORDER)
    checked.require(p=p, q=q)
    rho = checked.correlogram(p + q)
    check_method(method)
    is_burg = rho.n is not None and (method == "burg" if method else rho._sample is not None)
    # Burg's ACF would lose the digits of a sharp model, so his coefficients come directly.
    is_direct = is_burg and q == 0
    rho = by_method(rho, "sample" if is_direct else method, p + q, checked.threads)
    if is_direct:
        require_ends(rho, p)
    found = _core.yule_walker(rho, p, q, is_direct, checked.values, checked.threads)
    if found.shortened:
        warn(BURG_IS_SHORTENED)
    if np.isnan(found.ar).any():
        warn(
            f"The Yule-Walker equations for p={p}, q={q} are singular, so ar is NaN; lower p or q."
        )
    result = YuleWalker(
        ar=found.ar, p=p, q=q, names=rho.names, method="burg" if is_burg else "sample"
    )
    if q:
        return result
    sigma2 = found.share_of_error * (1.0 if rho.variance is None else rho.variance)
    return result._with(sigma2=_held(sigma2), _mean=_held(checked.mean()))


def _held(values: Any) -> Any:
    """Return a float for one series, and a read-only array for a panel."""
    return frozen(values) if np.ndim(values) else float(values)
