"""Each mistake gets an error that names the cause."""

import subprocess
import sys

import numpy as np
import pytest

import armaid as ai
from calls import CALLS

X = ai.example()
ALONE = {name: call for name, call in CALLS.items() if not name.endswith("_many")}
DEFINED_ON_A_CONSTANT = {
    "acovf",
    "periodogram",
    "difference",
    "identify",
    "robust",
    "forecast",
    "transfer_search",
}
AVERAGED = {"averaged", "backtest"}  # which skip gaps, and forecast a constant


@pytest.mark.parametrize("name", ALONE)
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([], "empty"),
        ([1.5], "short|at least|one value"),
        (np.append(X, np.inf), r"infinite value \(inf\) at position 178"),
        (X + 1j, "complex"),
        (["1.5", "2"] * 50, "text"),
        (np.zeros((4, 5, 6)), r"\(4, 5, 6\)"),
        (None, "0-D|empty"),
        ({"a": 1}, "not a real number"),
        (np.arange(99).astype("M8[D]"), "dates"),
    ],
)
def test_data_that_is_no_series(name, data, cause):
    if name == "averaged" and cause.startswith("short"):
        data = [np.nan]  # one value is enough for it
        cause = "no values|missing|NaN"
    elif name == "backtest" and isinstance(data, dict):
        cause = "series 'a'"  # to it a dict is a panel
    with pytest.raises((ValueError, TypeError), match=cause):
        CALLS[name](data)


@pytest.mark.parametrize("name", sorted(ALONE.keys() - DEFINED_ON_A_CONSTANT - AVERAGED))
@pytest.mark.parametrize("n", [100, 5000])
def test_a_constant(name, n):
    with pytest.raises(ValueError, match="constant"):
        CALLS[name](np.full(n, 0.1))


@pytest.mark.parametrize("name", sorted(ALONE.keys() - {"difference", "forecast"} - AVERAGED))
def test_a_gap(name):
    with pytest.raises(ValueError, match="NaN.*position 40"):
        CALLS[name](np.where(np.isin(np.arange(178), (0, 40)), np.nan, X))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.acf(X, max_lag=-1), "max_lag=-1 must be at least 0"),
        (lambda: ai.acf(X, max_lag=2.5), "max_lag=2.5 must be a whole number"),
        (lambda: ai.acf(X, max_lag=True), "max_lag=True"),
        (
            lambda: ai.acf(X[:25], max_lag=40),
            "max_lag=40 needs at least 41 observations.*25; lower max_lag",
        ),
        (lambda: ai.acf(X, missing="drop"), "missing='drop' is unknown"),
        (lambda: ai.acf(X, threads=0), "threads=0"),
        (lambda: ai.acf(X).band(level=95), "level=95.*0.95"),
        (lambda: ai.acf(ai.Arma()).band(), "theoretical"),
        (lambda: ai.gpac(ai.acf(X, max_lag=5), max_p=8, max_q=5), "up to lag 13"),
        (lambda: ai.gpac(ai.pacf(X)), "is a PACF"),
        (lambda: ai.gpac(X).at(p=0, q=0), "p=0 must be at least 1"),
        (lambda: ai.gpac(X).at(p=1, lag=0), r"at\(q=, p=\)"),
        (lambda: ai.Correlogram.from_values([0.5, 0.2]), "starts at 0.5"),
        (lambda: ai.Correlogram.from_values([1, np.nan]), "nan at lag 1"),
        (lambda: ai.Arma([1.0]), "not stationary"),
        (lambda: ai.Arma([1.4, -0.4]), "not stationary"),
        (lambda: ai.Arma(seasonal_ar=[0.5]), "period=None"),
        (lambda: ai.Arma(sigma2=0), "sigma2=0"),
        (lambda: ai.ar_order(ai.Arma()), "needs a sample"),
        (lambda: ai.pattern_errors(ai.Arma([0.5]), p=1, q=0), "pass the sample size"),
        (lambda: ai.seasonal_pacf(X), "period=None"),
        (lambda: ai.adf(X, trend="linear"), "trend='linear'"),
        (lambda: ai.adf(X[:20], lags=12), "at least 28"),
        (lambda: ai.ljung_box(X, lags=2, fitted=2), "no degrees of freedom"),
        (lambda: ai.difference(X, D=1), "needs a period"),
        (lambda: ai.fit(X, (1, 1)), r"order=\(1, 1\) must be a tuple \(p, d, q\)"),
        (lambda: ai.fit(X, (1, -1, 0)), "d=-1"),
        (lambda: ai.fit(X, (1, 0, 0), seasonal_order=(1, 0, 0, 0)), "period=0"),
        (lambda: ai.fit(X[:5], (3, 0, 3)), "at least 8"),
        (lambda: ai.fit(X * 1e200, (1, 0, 0)), "rescale"),
        (lambda: ai.identify(X, D=1, period=1), "needs a period"),
        (lambda: ai.identify(X, criterion="hqic"), "criterion='hqic'"),
        (lambda: ai.identify(X).forecast(0), "h=0"),
        (lambda: ai.identify_many(X), "For one series, use identify"),
        (lambda: ai.identify_many([X], season=12), "'season' is not an option"),
        (lambda: ai.AcfAccumulator(3).merge(ai.AcfAccumulator(4)), "max_lag=4"),
    ],
)
def test_arguments(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize("method", [ai.gpac, ai.pacf, ai.eacf])
@pytest.mark.parametrize("mirrored", [False, True])
def test_an_acf_passed_as_a_series_warns(method, mirrored):
    rho = ai.acf(X).values
    with pytest.warns(ai.ArmaidWarning, match="Correlogram.from_values") as caught:
        method(np.append(rho[:0:-1], rho) if mirrored else rho)
    assert caught[0].filename == __file__


OVERSIZED = """
import resource
import numpy as np
import pandas as pd
import armaid as ai

x, model, panel = ai.example(), ai.Arma([0.5]), np.random.default_rng(1).normal(size=(2000, 1500))
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**28,) * 2)
for call in [
    "ai.acf(model, max_lag=10**10)",
    "ai.pacf(model, max_lag=10**6)",
    "ai.gpac(model, max_p=10**5, max_q=10**5)",
    "ai.three_patterns(panel, max_p=700, max_q=700)",
    "ai.s_array(model, max_lag=10**9)",
    "ai.yule_walker(model, p=10**6)",
    "ai.eacf(x, max_p=10**4)",
    "ai.subsets(x, max_p=99)",
    "ai.adf(x, lags=10**6)",
    "ai.theta_test(x, p=1, q=1, terms=10**5)",
    "ai.bartlett_covariance(model, max_lag=10**6)",
    "model.simulate(10**6, size=10**6)",
    "model.psi(10**12)",
    "ai.Arma(seasonal_ar=[0.1] * 9, period=4000)",
    "ai.fit(x, (10**4, 0, 0))",
    "ai.fit(x, (0, 0, 0), seasonal_order=(9, 0, 0, 1000))",
    "ai.identify(x, max_p=10**6)",
    "ai.identify(x, period=10**9)",
    "ai.identify(x).forecast(10**10)",
    "ai.identify_many(panel[:, :12]).forecast(10**6)",
    "ai.AcfAccumulator(10**10)",
    "ai.difference(x, d=10**9)",
    "ai.acf(panel.ravel(), max_lag=10**6, method='burg')",
    "ai.order_table(x, max_p=10**4)",
    "ai.order_table(ai.acf(x), max_q=10**4)",
    "ai.order_table(x, seasonal_order=(9, 0, 0, 1000))",
    "ai.gpac(panel.ravel(), max_p=1200, max_q=1200).interval()",
    "ai.forecast(x, 10**7)",
    "ai.forecast(x, 10**4).simulate(10**6)",
    "ai.fit(x, (1, 0, 0)).simulate(10**4, 10**6)",
    "ai.forecast_many(panel[:, :12], 10**6)",
    "ai.backtest(x, 2, windows=10**9)",
    "ai.identify(panel[0], exog=pd.DataFrame({'a': pd.Categorical(panel[1])}))",
]:
    try:
        eval(call)
        print("accepted:", call)
    except ValueError as error:
        if "past the limit" not in str(error):
            print(call, error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory the Linux way")
def test_oversized_requests_are_refused_under_a_memory_cap():
    run = subprocess.run(
        [sys.executable, "-c", OVERSIZED], capture_output=True, text=True, timeout=60
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")
