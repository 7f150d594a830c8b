"""A fitted vector ARMA model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import (
    MAX_LAG,
    Array,
    checked_horizon,
    choice,
    normal_quantile,
    require_room,
    sampling_rate,
    whole,
)
from armaid._cached import cached_property
from armaid._correlation.arma import as_coefficients
from armaid._correlation.hypotheses import HypothesisTest, default_lags
from armaid._data.sample import kept_matrix
from armaid._model.inference import coefficient_frame
from armaid._model.prediction import recent
from armaid._present.display import Section
from armaid._present.result import ArrayResult, Result, frozen
from armaid._vector.ccm_result import CrossCorrelations, correlations_from
from armaid._vector.export import statsmodels_results
from armaid._vector.forecast_result import VectorForecast
from armaid._vector.matrices import by_equation
from armaid._vector.names import SeriesNames, places_of
from armaid._vector.source import Source
from armaid._vector.spectrum_result import VectorSpectrum
from armaid._vector.summary import coefficient_section, model_name, term_names
from armaid._vector.tables import ccm

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DEFAULT_FREQUENCIES = 257


class VarmaErrors(ArrayResult):
    """The standard errors of a fit's `constant`, `ar` and `ma`.

    As an array they are those of the AR matrices and then the MA ones, of shape (p + q, k, k).
    They are NaN where the model is too large for its coefficients to be told apart.
    """

    constant: Array
    _p: int

    @property
    def ar(self) -> Array:
        return self.values[: self._p]

    @property
    def ma(self) -> Array:
        return self.values[self._p :]

    def _frame_columns(self) -> dict[Any, Any]:
        return {"se": by_equation(self)}

    def _frame_labels(self) -> dict[str, Any]:
        return {
            "equation": range(len(self.constant)),
            "term": term_names(self, range(len(self.constant))),
        }

    def _sections(self) -> list[Section]:
        parts = [f"{name}: {getattr(self, name)!r}" for name in ("constant", "ar", "ma")]
        return [Section("Standard errors", notes="\n".join(parts).splitlines())]


class VarmaFit(Result):
    """z(t) = constant + Σ ar[i] z(t − 1 − i) + e(t) + Σ ma[j] e(t − 1 − j).

    Attributes
    ----------
    constant : ndarray of shape (k,)
        The intercepts, which are not the means.
    ar, ma : ndarray of shapes (p, k, k) and (q, k, k)
        Row i of each matrix is the equation of series i.
    sigma : ndarray of shape (k, k)
        The covariance of the residuals, with the divisor `n`. Standard errors and forecast
        intervals use n less the coefficients of one equation, as statsmodels does.
    se : VarmaErrors
        The standard errors.
    n : int
        The number of residuals, which is p fewer than the rows.
    loglik, aic, bic : float
        The conditional log-likelihood and its criteria. Fits with different p use different rows,
        so compare orders by `identify` or `var_order`.
    converged : bool
        Whether the descent reached a minimum.
    method : str
        "ls" or "burg".
    names : tuple
        The names of the series.
    series : ndarray or None
        The rows that were fitted; None for a fit to correlations.
    notes : tuple of str
        They give any reason to doubt the fit.
    """

    constant: Array
    ar: Array
    ma: Array
    sigma: Array
    se: VarmaErrors
    n: int
    loglik: float
    aic: float
    bic: float
    converged: bool
    method: str
    names: SeriesNames
    series: Array | None
    notes: tuple[str, ...]
    _last_values: Array
    _last_residuals: Array
    _var_order: int
    _correlations: CrossCorrelations

    @property
    def order(self) -> tuple[int, int]:
        return len(self.ar), len(self.ma)

    @cached_property
    def residuals(self) -> Array | None:
        """The one-step errors from row p on; None for a fit to correlations."""
        return None if self.series is None else _core.varma_residuals(self, self.series)

    @cached_property
    def ljung_box(self) -> HypothesisTest | None:
        """The portmanteau test at its default lags; None for a fit to correlations."""
        return None if self.series is None else self.portmanteau()

    def portmanteau(self, lags: int | None = None) -> HypothesisTest:
        """Test that the residuals are white, by Hosking's (1980) form of the Ljung-Box test.

        Parameters
        ----------
        lags : int, optional
            The last lag. By default it is min(10, n/5), and at least p + q + 3.

        Returns
        -------
        HypothesisTest
            It has k² (lags − p − q) degrees of freedom.
        """
        fitted = sum(self.order)
        lags = default_lags(self.n, 1, fitted) if lags is None else whole(lags, "lags", 1, MAX_LAG)
        self._needed_series("The portmanteau test")
        assert self.residuals is not None
        found = _core.vector_portmanteau(self.residuals, lags, fitted)
        return _test("Ljung-Box", "the residuals are white noise", found, lags)

    def granger(
        self, cause: Any, effect: Any, *, kind: Literal["f", "wald"] = "f"
    ) -> HypothesisTest:
        """Test whether the past of some series helps to predict others, given all the rest.

        The test is of the least-squares VAR(p). With an MA part, zero coefficients would not mean
        that there is no cause, so it is of the VAR that AIC chooses for the same series.

        Parameters
        ----------
        cause, effect : name, position or list of them
            The series whose lags are tested, and those in whose equations they stand.
        kind : {"f", "wald"}
            Wald's chi-square statistic, or that over its degrees of freedom as an F statistic.

        Returns
        -------
        HypothesisTest
            Its null is that there is no such help, and its `lags` are the order of the VAR.
        """
        chosen = choice(kind, "kind", ("f", "wald"))
        causes = places_of(cause, self.names, "cause")
        effects = places_of(effect, self.names, "effect")
        source = Source(self.names, self.series, self._correlations, threads=1)
        found = _core.granger_test(source, self._var_order, causes, effects, chosen)
        earlier, later = (", ".join(source.labels[i] for i in each) for each in (causes, effects))
        name = f"Granger F({found.df}, {found.denominator_df})" if kind == "f" else "Granger Wald"
        null = f"the past of {earlier} does not help to predict {later}"
        return _test(name, null, found, self._var_order)._with(notes=self._correlations.notes)

    def forecast(self, h: int, *, level: float = 0.95) -> VectorForecast:
        """Forecast every series.

        Parameters
        ----------
        h : int
            The number of steps.
        level : float
            The coverage of each interval. The intervals take the coefficients as known.

        Returns
        -------
        VectorForecast
            It is dated if the series were.
        """
        h = checked_horizon(h)
        width = normal_quantile(level)
        require_room(4 * h * len(self.names), "The forecast")
        mean, se = _core.varma_forecast(self, h)
        if not (np.isfinite(mean).all() and np.isfinite(se).all()):
            raise ValueError(f"The model is explosive, and overflows within h={h} steps; lower h.")
        axis = self._correlations._axis
        return VectorForecast(
            mean=mean,
            se=se,
            lower=frozen(mean - width * se),
            upper=frozen(mean + width * se),
            level=level,
            names=self.names,
            _axis=None if axis is None else axis.following(h),
            _history=None if self.series is None else recent(self.series, h),
            _past_axis=axis,
        )

    def spectrum(
        self, frequencies: ArrayLike | None = None, *, fs: float | None = None
    ) -> VectorSpectrum:
        """Return the model's spectral matrices, with their coherences and phases.

        Parameters
        ----------
        frequencies : array_like, optional
            In cycles a step. By default there are 257, from 0 to ½.
        fs : float, optional
            The samples a second. Frequencies are then in hertz, and the values are per hertz.

        Returns
        -------
        VectorSpectrum
        """
        fs = sampling_rate(fs)
        rate = fs or 1
        given = (
            np.linspace(0, rate / 2, _DEFAULT_FREQUENCIES)
            if frequencies is None
            else np.ravel(frequencies)
        )
        at = as_coefficients(given, "frequencies")
        if not len(at):
            raise ValueError("frequencies is empty; pass some, or leave it out.")
        require_room(2 * len(at) * self.sigma.size, "The spectrum")
        values = frozen(_core.varma_spectrum(self, at / rate) / rate)
        return VectorSpectrum(
            frequencies=at, values=values, names=self.names, notes=self.notes, fs=fs
        )

    def to_statsmodels(self) -> Any:
        """Hand these coefficients and the series over to statsmodels.

        Returns
        -------
        VARResults or VARMAXResults
            The first is for an autoregression, and has impulse responses and variance
            decompositions. The second is for a model with an MA part, and has its exact likelihood.
        """
        return statsmodels_results(self, self._needed_series("statsmodels"))

    def to_pandas(self, level: float = 0.95) -> Any:
        """Return a row for each term of each equation, with the columns of `Fit.to_pandas`.

        Parameters
        ----------
        level : float
            The coverage of each interval.

        Returns
        -------
        pandas.DataFrame
        """
        labels = {"equation": self.names, "term": term_names(self, self.names)}
        return coefficient_frame(by_equation(self), by_equation(self.se), level, labels)

    def plot(self, *, series: Any = None) -> Figure:
        """Draw the cross-correlations of the residuals.

        Parameters
        ----------
        series : list, optional
            The names or positions of those to draw. By default they are the first six.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from armaid._vector.drawing import correlogram_grid

        self._needed_series("The plot")
        correlations = ccm(self.residuals)._with(names=self.names)
        return correlogram_grid(correlations, series, f"Residuals of the {model_name(self.order)}")

    def _needed_series(self, what: str) -> Array:
        if self.series is None:
            raise ValueError(
                f"{what} needs the series, but this is a fit to correlations; refit it."
            )
        return self.series

    def _sections(self) -> list[Section]:
        return [coefficient_section(self)]


def _test(name: str, null: str, found: _core.VectorTestRecord, lags: int) -> HypothesisTest:
    return HypothesisTest(
        name=name,
        null=null,
        statistic=found.statistic,
        pvalue=found.pvalue,
        lags=lags,
        n=found.n,
        df=found.df,
    )


def fit_from(found: _core.VarmaFitRecord, source: Source, method: str) -> VarmaFit:
    return VarmaFit(
        constant=found.constant,
        ar=found.ar,
        ma=found.ma,
        sigma=found.sigma,
        se=VarmaErrors(values=found.errors, constant=found.constant_errors, _p=len(found.ar)),
        n=found.n,
        loglik=found.loglik,
        aic=found.aic,
        bic=found.bic,
        converged=found.converged,
        method=method,
        names=source.names,
        series=None if source.values is None else kept_matrix(source.values),
        notes=found.notes,
        _last_values=found.last_values,
        _last_residuals=found.last_residuals,
        _var_order=found.var_order,
        _correlations=correlations_from(found.correlations, source.names, source.axis),
    )
