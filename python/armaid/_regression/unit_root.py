"""Tests for a unit root and for stationarity."""

from __future__ import annotations

import math
from collections.abc import Iterable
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
_LEVEL_NAMES = {0.01: "1%", 0.025: "2.5%", 0.05: "5%", 0.1: "10%"}
_MOST_ROWS_FOR_DOUBT = 100  # beyond them the ADF's choice of lags adds little to its size
_CHOSEN_LAGS_NOTE = (
    "Choosing the lags from so few values can double the rate of false rejections; fix lags to"
    " check."
)
_PERSISTENCE_NOTE = (
    "It also rejects many stationary series that change slowly; raise lags, or compare with adf."
)


def _by_level(pairs: Iterable[tuple[float, float]]) -> dict[str, float]:
    return {_LEVEL_NAMES[level]: value for level, value in pairs}


def adf_result(raw: _core.TestRecord, trend: int = 1) -> HypothesisTest:
    null = f"the series has a unit root, and is not stationary {_ABOUT[trend]}"
    critical = _by_level(_core.adf_critical_values(trend, raw.n))
    return HypothesisTest(**raw._asdict(), name="ADF", null=null, critical=critical)


def kpss_result(raw: _core.TestRecord, trend: int = 1) -> HypothesisTest:
    null = f"the series is stationary {_ABOUT[trend]}"
    critical = _by_level(_core.kpss_critical_values(trend))
    return HypothesisTest(**raw._asdict(), name="KPSS", null=null, critical=critical)


def _defined(test: HypothesisTest) -> HypothesisTest:
    if math.isnan(test.statistic):
        raise SeriesError(
            "x",
            f"has no {test.name} statistic. Either it is flat for nearly all its length, which"
            " makes the regression singular, or the regression fits it exactly, as it does a line"
            " or a sinusoid; remove its deterministic part, or lower lags.",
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

    The result has his (2010) `critical` values for its length. Under 50 values the p-value is
    corrected to agree with them.

    Parameters
    ----------
    x : series without gaps
    trend : {"c", "n", "ct"}
        A constant, no deterministic term, or a constant and a linear trend.
    lags : int, optional
        Of the differences. By default `criterion` chooses from 0..`max_lags`, which is
        12 (n/100)^¼ unless given, but at most (n − 16)/4.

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
    test = _defined(adf_result(found, terms))
    is_doubtful = test.rejected and lags is None and test.lags > 0 and test.n < _MOST_ROWS_FOR_DOUBT
    return test._with(notes=(_CHOSEN_LAGS_NOTE,)) if is_doubtful else test


def kpss(
    x: ArrayLike, *, trend: Literal["c", "ct"] = "c", lags: int | None = None
) -> HypothesisTest:
    """The KPSS test of stationarity about a level ("c") or a linear trend ("ct").

    `lags` of Bartlett weights is 3 √n / 13 by default. The p-value is interpolated in the table of
    Kwiatkowski, Phillips, Schmidt and Shin (1992), which runs from 0.01 to 0.1. The result has
    that table's `critical` values.

    Examples
    --------
    >>> kpss(Arma().simulate(500, seed=1).cumsum()).rejected
    True
    """
    choice(trend, "trend", _TRENDS[1:])
    terms = _TRENDS.index(trend)
    window = _DEFAULT_LAGS if lags is None else whole(lags, "lags", 0, MAX_LAG)
    test = _defined(kpss_result(_core.kpss(as_series(x), terms, window), terms))
    return test._with(notes=(_PERSISTENCE_NOTE,)) if test.rejected else test
