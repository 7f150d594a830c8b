"""Large-sample errors and tests for the ACF and the pattern tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid import _core
from armaid._arguments import (
    MAX_COUNT,
    MAX_REGRESSION_ORDER,
    MAX_TABLE_ORDER,
    Array,
    Default,
    Missing,
    Names,
    warn,
    warn_of_series,
    whole,
)
from armaid._correlation.arma import Arma
from armaid._correlation.correlogram import LEAK_NOTE
from armaid._correlation.hypotheses import HypothesisTest
from armaid._correlation.source import AcfMethod, AcfSource, Source, by_method
from armaid._present.display import Section, general
from armaid._present.result import PanelResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TERMS = Default(4)
_TABLES = ("theta", "lambda", "GPAC")


class PatternErrors(PanelResult):
    """Standard errors, under ARMA(p, q), of the cells that should be zero.

    `theta` is that of θ(p, q + j) and θ(p + j, q) for j ≥ 0, `lam` that of λ(p, i) for i > q,
    and `gpac` that of the GPAC's row q after column p. For a panel each is an array.
    """

    theta: Any
    lam: Any
    gpac: Any
    p: int
    q: int
    names: Names

    _main_field = "theta"
    _series_ndim = 0

    def plot(self, ax: Axes | None = None, *, series: int | None = None) -> Axes:
        """Draw the three errors as bars."""
        from armaid._present.plots import BLUE, axes

        errors = self._of(self._plotted_row(series))
        ax = axes(ax, width=5, height=2)
        ax.barh(_TABLES, errors, color=BLUE)
        ax.set_title(self._title)
        return ax

    @property
    def _title(self) -> str:
        return f"Standard errors under ARMA({self.p}, {self.q})"

    def _frame_columns(self) -> dict[Any, Any]:
        return {name: np.ravel(getattr(self, name)) for name in ("theta", "lam", "gpac")}

    def _frame_labels(self) -> dict[str, Any]:
        return self._series_labels() | {"p": [self.p], "q": [self.q]}

    def _of(self, row: Any) -> list[float]:
        return [np.asarray(value)[row].item() for value in (self.theta, self.lam, self.gpac)]

    def _section(self, row: Any) -> Section:
        return Section(self._title, [_TABLES, [general(error, 4) for error in self._of(row)]])


class ThetaTest(PanelResult):
    """A chi-square test, on `df` degrees, that the θ array has the zeros of an ARMA(p, q).

    For a panel `statistic` and `pvalue` are arrays. NaN means that the equations are singular.
    """

    statistic: Any
    pvalue: Any
    df: int
    p: int
    q: int
    names: Names

    _main_field = "pvalue"
    _series_ndim = 0

    def plot(self, ax: Axes | None = None, *, series: int | None = None) -> Axes:
        """Draw the p-value against 5%."""
        return self._of(self._plotted_row(series)).plot(ax)

    def _frame_columns(self) -> dict[Any, Any]:
        return {
            "statistic": np.ravel(self.statistic),
            "pvalue": np.ravel(self.pvalue),
            "df": self.df,
        }

    def _frame_labels(self) -> dict[str, Any]:
        return self._series_labels() | {"p": [self.p], "q": [self.q]}

    def _of(self, row: Any) -> HypothesisTest:
        last = self.p + self.q + self.df
        return HypothesisTest(
            name="Theta test",
            null=f"the series is ARMA({self.p}, {self.q}), by its ACF up to lag {last}",
            statistic=np.asarray(self.statistic)[row].item(),
            pvalue=np.asarray(self.pvalue)[row].item(),
            df=self.df,
        )

    def _section(self, row: Any) -> Section:
        return self._of(row)._sections()[0]


def _checked_orders(p: int, q: int) -> tuple[int, int]:
    return whole(p, "p", 0, MAX_REGRESSION_ORDER), whole(q, "q", 0, MAX_REGRESSION_ORDER)


def _columns(values: Array, p: int, q: int) -> list[Any]:
    """Floats for one series, and arrays for a panel."""
    if np.isnan(values).any():
        warn(
            f"The equations of p={p}, q={q} are singular for this source, so results are NaN; lower"
            " p or q."
        )
    return list(values.T) if values.ndim == 2 else values.tolist()


def pattern_errors(
    source: Source,
    *,
    p: int,
    q: int,
    n: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternErrors:
    """Standard errors of the θ, λ and GPAC zeros under ARMA(p, q): Kim and Choi's Property 3.1.

    `n` is the sample size, which a model or a theoretical ACF needs. With gaps the errors
    differ a little from cell to cell, and these are of the first.

    Examples
    --------
    >>> round(pattern_errors(Arma(ar=[0.5]), p=1, q=0, n=100).gpac, 3)
    0.1
    """
    checked = AcfSource(source, missing, threads)
    p, q = _checked_orders(p, q)
    checked.require(p=p, q=q)
    rho = checked.correlogram(p + q)
    if n is None and rho.n is None:
        raise ValueError("n=None, but source is theoretical; pass the sample size as n.")
    size = 0 if n is None else whole(n, "n", 1, MAX_COUNT)
    theta, lam, gpac = _columns(_core.pattern_errors(rho, p, q, size, checked.threads), p, q)
    return PatternErrors(theta=theta, lam=lam, gpac=gpac, p=p, q=q, names=rho.names)


def theta_test(
    source: Source,
    *,
    p: int,
    q: int,
    terms: int = _TERMS,
    method: AcfMethod = None,
    robust: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> ThetaTest:
    """Test that `terms` cells of the θ array's row p and column q are zero from (p, q) on.

    θ(p + j, q) and θ(p, q + j) estimate the same variable, so one test serves both.
    The statistic is our own, from Kim and Choi's Property 3.1; it is not Choi's E or J.

    By default it works from Burg's ACF if p > 0 and the source allows, and otherwise from the
    sample ACF. `method` insists on one of them.

    Where the variance changes over time, the test rejects too often. With `robust` it allows for
    that, by the squared errors of an autoregression, and so needs the series itself.

    Examples
    --------
    >>> x = Arma(ar=[0.5], ma=[0.85]).simulate(500, seed=1)
    >>> theta_test(x, p=1, q=1).pvalue > 0.05, theta_test(x, p=1, q=0).pvalue > 0.05
    (True, False)
    """
    terms = whole(terms, "terms", 1, MAX_REGRESSION_ORDER)
    checked = AcfSource(source, missing, threads)
    p, q = _checked_orders(p, q)
    sizes = checked.shrunk_to_fit({"p": p, "q": q, "terms": terms}, positive="terms")
    terms = int(sizes[-1])
    rho = checked.correlogram(p + q + terms)
    rho._require_sample("theta_test")
    rho = by_method(rho, method, p + q + terms, checked.threads)
    if method == "sample":
        warn_of_series(rho._leaks(checked.threads), LEAK_NOTE)
        rho = rho._with(_ends=None)
    elif p:
        rho = rho._fullest
    inflation = None
    if checked.is_robust(robust):
        order, max_lag = _core.theta_inflation_span(p, q, terms, checked.available + 1)
        inflation = checked.inflation(max_lag, order)
    elif rho._inflation is not None:
        warn("A robust ACF does not make this test robust; pass the series, and robust=True.")
    statistics = _core.theta_statistic(rho, p, q, terms, inflation, checked.threads)
    (statistic,) = _columns(statistics, p, q)
    pvalue = _core.chi_square_tail(statistic, terms)
    return ThetaTest(statistic=statistic, pvalue=pvalue, df=terms, p=p, q=q, names=rho.names)


def bartlett_covariance(model: Arma, *, max_lag: int, n: int = 1) -> Array:
    """Bartlett's covariance matrix of the sample autocorrelations r(1)..r(max_lag) of a model.

    This is Cryer and Chan's (6.1.2) over `n`, with its infinite sum taken exactly.

    Examples
    --------
    >>> bartlett_covariance(Arma(ar=[0.5]), max_lag=1, n=100)
    array([[0.0075]])
    """
    if not isinstance(model, Arma):
        raise TypeError(f"model is a {type(model).__name__}; pass an Arma, such as a fit's .model.")
    max_lag = whole(max_lag, "max_lag", 1, MAX_TABLE_ORDER)
    n = whole(n, "n", 1, MAX_COUNT)
    return _core.bartlett_covariance(model, max_lag) / n
