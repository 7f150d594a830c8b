"""The result of a test, and the test for white noise."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Literal

import numpy as np

from armaid import _core
from armaid._arguments import MAX_LAG, Default, Missing, whole
from armaid._correlation.correlogram import Correlogram, sample_correlogram
from armaid._correlation.residuals import Residuals
from armaid._correlation.source import AcfSource, Source
from armaid._present.display import Section, general, number
from armaid._present.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVEL = 0.05
_NOT_FITTED = Default(0)
_SMALLEST_DRAWN = 1e-4  # p-value


class HypothesisTest(Result):
    """A test's `statistic` and `pvalue`, with its `null` in words.

    Where the statistic is off the end of its table, `bound` is "<" or ">", and the true p-value
    lies on that side of `pvalue`. `lags` and `n` are those used; `df` is for chi-square tests.
    The ADF and KPSS tests have their `critical` values by level, as in ``critical["5%"]``. `notes`
    give any reason to doubt the verdict.
    """

    name: str
    null: str
    statistic: float
    pvalue: float
    bound: Literal["<", ">"] | None = None
    lags: int = 0
    n: int = 0
    df: int | None = None
    critical: dict[str, float] | None = None
    notes: tuple[str, ...] = ()

    @property
    def rejected(self) -> bool:
        """Whether the null is rejected at 5%."""
        return self.pvalue < _LEVEL

    @property
    def verdict(self) -> str:
        outcome = "rejected" if self.rejected else "not rejected"
        if math.isnan(self.pvalue):
            outcome = "undefined"
        lags = f", with {self.lags} lag{'s' * (self.lags != 1)}" if self.df is None else ""
        return f"Null: {self.null}. At 5% it is {outcome}{lags}."

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the p-value against 5%, on a logarithmic scale."""
        from armaid._present.plots import BLUE, RED, axes

        ax = axes(ax, width=6.5, height=1.9)
        ax.axvspan(_SMALLEST_DRAWN, _LEVEL, color=RED, alpha=0.12, linewidth=0)
        marker = "<" if self.pvalue < _SMALLEST_DRAWN else (self.bound or "o")
        drawn = max(self.pvalue, _SMALLEST_DRAWN)
        ax.plot(drawn, 0, marker, color=BLUE, markersize=9, clip_on=False)
        ax.set(xscale="log", xlim=(_SMALLEST_DRAWN, 1), yticks=[])
        ax.set(title=f"{self.name}: p {self._shown()}", xlabel=self.verdict.replace(". ", ".\n"))
        return ax

    def _shown(self) -> str:
        return f"{self.bound or '='} {general(self.pvalue, 3)}"

    def _sections(self) -> list[Section]:
        sizes = [f"lags = {self.lags}", f"n = {self.n}"] if self.n else []
        if self.df is not None:
            sizes.append(f"df = {self.df}")
        title = f"{self.name}: {number(self.statistic)}, p {self._shown()} ({', '.join(sizes)})"
        lines = [self.verdict, *self.notes]
        if self.critical:
            values = (f"{number(value)} at {level}" for level, value in self.critical.items())
            lines.insert(0, f"Critical values: {', '.join(values)}")
        return [Section(title, notes=lines)]


def _ljung_box(rho: Correlogram, fitted: int) -> HypothesisTest:
    statistic = _core.ljung_box(rho)
    lags = len(rho) - 1
    return HypothesisTest(
        name="Ljung-Box" if rho._inflation is None else "Robust Ljung-Box",
        null=f"there is no autocorrelation up to lag {lags}",
        statistic=statistic,
        pvalue=_core.chi_square_tail(statistic, lags - fitted),
        lags=lags,
        n=rho.n,
        df=lags - fitted,
    )


def residual_acf(residuals: Residuals, lags: int) -> Correlogram | None:
    """Return None if the residuals are constant, or too sparse to have an ACF."""
    try:
        # Take correlations, across gaps and on one thread.
        found = _core.sample_acf(residuals.values, "residuals", lags, 0, False, True, 1)
    except ValueError:
        return None
    rho = sample_correlogram(found)
    if residuals.robust:
        return rho._with(_inflation=_core.variance_inflation(residuals.values, lags, None, 1))
    return rho


def residual_check(residuals: Residuals, lags: int | None = None) -> HypothesisTest | None:
    """Return the Ljung-Box test of a fit, where there can be one."""
    values, model, fitted, _ = residuals
    if lags is None:
        n = len(values) - int(np.count_nonzero(np.isnan(values)))
        lags = default_lags(n, model.period or 1, fitted)
    rho = residual_acf(residuals, lags) if lags > fitted else None
    return None if rho is None else _ljung_box(rho, fitted)


def further_lags(usual: HypothesisTest) -> int:
    """Return Box and Jenkins' 24 lags or twice the usual ones, but at most a quarter of n."""
    return max(min(max(24, 2 * usual.lags), usual.n // 4), usual.lags)


def default_lags(n: int, period: int, fitted: int) -> int:
    """As in checkresiduals, of R's forecast package."""
    usual = min(2 * period if period > 1 else 10, round(n / 5))
    return min(max(usual, fitted + 3), n - 1)


def ljung_box(
    x: Source,
    *,
    lags: int | None = None,
    fitted: int = _NOT_FITTED,
    robust: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> HypothesisTest:
    """The Ljung-Box test of white noise: n (n + 2) Σ r(k)² / (n − k) over k = 1..lags.

    For residuals, `fitted` is the number of AR and MA coefficients, without the constant; it comes
    off the degrees of freedom. `lags` is min(10, n/5) by default, and at least `fitted` + 3.
    `x` may be a fit or an identification. Its residuals are then tested, with its own `fitted`, and
    by default at up to two periods of lags if it is seasonal.
    With gaps, each lag is weighted by its own number of complete pairs.

    Where the variance changes over time, the test rejects too often. With `robust`, or given a
    robust ACF, it sums each r(k)² over the variance that `acf` describes.

    Examples
    --------
    >>> ljung_box(Arma(ma=[0.5]).simulate(200, seed=1)).rejected
    True
    """
    source = AcfSource(x, missing, threads, "x")
    residuals = source.residuals
    if residuals and fitted is _NOT_FITTED:
        fitted = residuals.fitted
    fitted = int(whole(fitted, "fitted", 0, MAX_LAG))
    if lags is None:
        size = x.n if isinstance(x, Correlogram) else None
        n = size if isinstance(size, int) else source.observed
        period = (residuals and residuals.model.period) or 1
        lags = max(1, min(default_lags(n, period, fitted), source.available))
    if whole(lags, "lags", 1, MAX_LAG) <= fitted:
        raise ValueError(
            f"lags={lags} leaves no degrees of freedom after fitted={fitted}; raise lags."
        )
    rho = source.up_to(lags, MAX_LAG, name="lags")
    rho._require_sample("ljung_box")
    rho._require_one("ljung_box")
    if lags >= rho.n:
        raise ValueError(f"lags={lags} needs more than the {rho.n} observations of x; lower lags.")
    if source.is_robust(robust):
        rho = source.robust(rho)
    return _ljung_box(rho, fitted)
