"""Tests for a unit root and for stationarity."""

from __future__ import annotations

import math
from typing import Literal

from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_ADF_LAG, MAX_LAG, choice, thread_request, whole
from armaid._correlation.hypotheses import HypothesisTest
from armaid._data.series import as_series
from armaid._errors import SeriesError

# As in the core's enum, the position of a trend is its count of terms.
_TRENDS = ("n", "c", "ct")
_ABOUT = ("about zero", "about a level", "about a trend")
_DEFAULT_LAGS = -1  # asks the core for its rule


def adf_result(raw: _core.TestRecord, trend: int = 1) -> HypothesisTest:
    null = f"the series has a unit root, and is not stationary {_ABOUT[trend]}"
    return HypothesisTest(**raw._asdict(), name="ADF", null=null)


def kpss_result(raw: _core.TestRecord, trend: int = 1) -> HypothesisTest:
    null = f"the series is stationary {_ABOUT[trend]}"
    return HypothesisTest(**raw._asdict(), name="KPSS", null=null)


def _defined(test: HypothesisTest) -> HypothesisTest:
    if math.isnan(test.statistic):
        raise SeriesError(
            "x",
            f"fits the {test.name} regression exactly, as a line or a sinusoid does, so there is "
            "no statistic; remove its deterministic part, or lower lags.",
        )
    return test


def adf(
    x: ArrayLike,
    *,
    trend: Literal["n", "c", "ct"] = "c",
    lags: int | None = None,
    max_lags: int | None = None,
    criterion: Literal["aic", "bic"] = "aic",
    threads: int | None = None,
) -> HypothesisTest:
    """The augmented Dickey-Fuller test, with MacKinnon's (1994) p-value.

    Parameters
    ----------
    x : series without gaps
    trend : {"c", "n", "ct"}
        A constant, no deterministic term, or a constant and a linear trend.
    lags : int, optional
        Of the differences. By default `criterion` chooses from 0..`max_lags`, which is
        12 (n/100)^¼ unless given.

    Examples
    --------
    >>> adf(Arma(ar=[0.5]).simulate(200, seed=1)).rejected
    True
    """
    series = as_series(x)
    terms = choice(trend, "trend", _TRENDS)
    choice(criterion, "criterion", ("aic", "bic"))
    if lags is not None and max_lags is not None:
        raise ValueError(f"lags={lags} is fixed, so max_lags={max_lags} has no use; pass only one.")
    if lags is not None:
        most = whole(lags, "lags", 0, MAX_ADF_LAG)
    elif max_lags is not None:
        most = whole(max_lags, "max_lags", 0, MAX_ADF_LAG)
    else:
        most = _DEFAULT_LAGS
    lag_choice = criterion if lags is None else "fixed"
    found = _core.adf(series, terms, most, lag_choice, thread_request(threads))
    return _defined(adf_result(found, terms))


def kpss(
    x: ArrayLike, *, trend: Literal["c", "ct"] = "c", lags: int | None = None
) -> HypothesisTest:
    """The KPSS test of stationarity about a level ("c") or a linear trend ("ct").

    `lags` of Bartlett weights is 3 √n / 13 by default. The p-value is interpolated in the table of
    Kwiatkowski, Phillips, Schmidt and Shin (1992), which runs from 0.01 to 0.1.

    Examples
    --------
    >>> kpss(Arma().simulate(500, seed=1).cumsum()).rejected
    True
    """
    choice(trend, "trend", _TRENDS[1:])
    terms = _TRENDS.index(trend)
    window = _DEFAULT_LAGS if lags is None else whole(lags, "lags", 0, MAX_LAG)
    return _defined(kpss_result(_core.kpss(as_series(x), terms, window), terms))
