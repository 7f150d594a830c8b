"""Transfer functions: speed beside their peers, and how often they are right."""

import contextlib
import importlib
import io
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares
from scipy.signal import lfilter

import armaid as ai
import transfer_recipe
from conftest import REFERENCE, duration, in_parallel, least_seconds, report, seconds_of
from memory import seconds_and_megabytes
from transfer_recipe import Case, coloured, trending

pytestmark = pytest.mark.filterwarnings("ignore")
COUNT = 200
STORED = REFERENCE / "transfer"
needs_reference = pytest.mark.skipif(not STORED.is_dir(), reason="needs the stored recipe")

B, A, ORDER = [0, 0, 0, 1, 0.6], [1, -0.7], (3, 1, 1)
TIMED_SERIES = 5


def timed_series(n, seed):
    """Return an output and an input of the order (3, 1, 1), with ARMA(1, 1) noise."""
    shocks = np.random.default_rng(seed).standard_normal((2, n + 500))
    x = lfilter([1], [1, -0.6], shocks[0])
    y = 5 + lfilter(B, A, x) + lfilter([1, 0.4], [1, -0.6], shocks[1])
    return y[-n:], x[-n:]


# Each of the next four returns its estimate of the pole.


def by_armaid(y, x):
    return -ai.fit(y, (1, 0, 1), exog=x, transfer=ORDER, threads=1).transfers["x1"].a[1]


def by_scipy(y, x, method):
    def residuals(values):
        mean, b0, b1, pole, ar, ma = values
        return lfilter([1, -ar], [1, ma], y - mean - lfilter([0, 0, 0, b0, b1], [1, -pole], x))

    return least_squares(residuals, [y.mean(), 0.1, 0.1, 0.1, 0.1, 0.1], method=method).x[3]


def by_fue(y, x):
    import fue

    delayed = np.r_[np.zeros(3), x[:-3]]
    effect = fue.Intervention("custom", omega=[0.1, 0.1], delta=[0.1], data=delayed)
    model = fue.Model(
        fue.TimeSeries(y),
        ar=[[0.1]],
        ma=[[-0.1]],
        interventions=[effect],
        mu=y.mean(),
        estimate_mu=True,
    )
    return model.fit().params[2]


def by_toolbox(y, x):
    from TimeSeriesSRC.Model.estimate import estimate
    from TimeSeriesSRC.Model.model import pmodel

    np.random.seed(1)  # noqa: NPY002 (it starts at random)
    model = pmodel("bjtf", nb=[1], nf=[1], nc=[1], nd=[1], delay=[3], diff=[0], per=[])
    with contextlib.redirect_stdout(io.StringIO()):
        found = estimate(model, y - y.mean(), x - x.mean(), show_plot=False, show_output=False)[0]
    return -found.f[0][0]


@pytest.mark.parametrize("n", [300, 10_000])
def test_speed(n):
    seconds = []
    for seed in range(TIMED_SERIES):
        y, x = timed_series(n, seed)
        ours, *scipys = jobs = [
            partial(by_armaid, y, x),
            partial(by_scipy, y, x, "lm"),
            partial(by_scipy, y, x, "trf"),
        ]
        others = [partial(by_fue, y, x), partial(by_toolbox, y, x)]
        for peer in scipys + others:
            assert peer() == pytest.approx(ours(), abs=1.5 / np.sqrt(n))  # 2 standard errors
        search = partial(ai.identify, y, exog=x, transfer="auto", threads=1)
        seconds.append([*seconds_of(search, *jobs), *(least_seconds(job, 0.3) for job in others)])
    search, ours, lm, trf, fue, toolbox = np.mean(seconds, axis=0)
    scipy = min(lm, trf)
    peers = {"SciPy": scipy, "fue": fue, "timeseries-toolbox": toolbox}
    ratios = "; ".join(f"{theirs / ours:,.1f}× {name}" for name, theirs in peers.items())
    report(f"One transfer fit, n = {n:,}", f"{duration(ours)}; {ratios}")
    report(f"The whole search, n = {n:,}", f"{duration(search)}; {search / scipy:.1f} SciPy fits")


@pytest.mark.parametrize(
    ("name", "job"),
    [
        ("impulse_response", "ai.impulse_response(y, x)"),
        ("fit", "ai.fit(y, (1, 0, 1), exog=x, transfer=(3, 1, 1), threads=1)"),
        ("identify", "ai.identify(y, exog=x, transfer='auto', threads=1)"),
    ],
)
def test_long_series(name, job):
    figures = []
    for n in (10**5, 10**6):
        setup = (
            "from scipy.signal import lfilter\n"
            f"x = ai.Arma([0.6]).simulate({n}, seed=1)\n"
            f"y = lfilter({B}, {A}, x) + ai.Arma([0.6], [0.4]).simulate({n}, seed=2)"
        )
        seconds, megabytes = np.min([seconds_and_megabytes(setup, job) for _ in range(3)], axis=0)
        figures.append(f"{duration(seconds)} and {megabytes:.0f} MB")
    report(f"{name} with an input, n = 10⁵ and 10⁶", "; ".join(figures))


def stored_families():
    sys.path.append(str(STORED))
    module = importlib.import_module("input_series")
    for name, family in module.FAMILIES.items():
        yield name, [Case(*case[:5], family.options) for case in module.cases(family, 3, COUNT)]


def wide_families():
    for name in transfer_recipe.FAMILIES:
        yield name, transfer_recipe.cases(name, COUNT, seed=3)


def outcome(case):
    start = time.process_time()
    best = ai.identify(case.y, exog=case.inputs, transfer="auto", threads=1, **case.options)
    seconds = time.process_time() - start
    is_passed_over = False
    if case.transfer and (best.order[1], best.seasonal_order[1]) == (
        case.order[1],
        case.seasonal_order[1],
    ):
        acting = {name: case.inputs[name] for name in case.transfer}
        truth = ai.fit(
            case.y,
            case.order,
            seasonal_order=case.seasonal_order,
            constant=best.constant,
            exog=acting,
            transfer=case.transfer,
            missing="skip",
        )
        is_passed_over = best.fit.bic > truth.bic + 2
    return {
        "right": {name: each.order for name, each in best.fit.transfers.items()} == case.transfer,
        "passed over": is_passed_over,
        "feedback": any("feedback" in note for note in best.notes),
        "seconds": seconds,
    }


def in_words(means):
    shares = "; ".join(f"{name} {share:.1%}" for name, share in means.drop("seconds").items())
    return f"{shares}; {duration(means.seconds)}"


@pytest.mark.parametrize(
    "families", [pytest.param(stored_families, marks=needs_reference), wide_families]
)
def test_orders(families):
    rows = []
    for name, cases in families():
        rows.append(pd.DataFrame(map(outcome, cases)).mean())
        report(f"Inputs' orders: {name}", in_words(rows[-1]))
    report(f"Inputs' orders: all of {families.__name__}", in_words(pd.DataFrame(rows).mean()))


STEPS = [1, 4, 12]


def forecast_hits(n_and_seed):
    """Tell whether the 95% intervals hold the series, with its inputs given and then forecast."""
    n, seed = n_and_seed
    rng = np.random.default_rng([n, seed])
    h = STEPS[-1]
    shared = coloured(rng, n + h + 500)
    inputs = {name: shared + coloured(rng, len(shared)) for name in "ab"}
    y = lfilter(B, A, inputs["a"]) + lfilter([0, 2], [1], inputs["b"]) + coloured(rng, len(shared))
    past, future = (
        {name: x[rows] for name, x in inputs.items()} for rows in (slice(500, -h), slice(-h, None))
    )
    best = ai.identify(y[500:-h], exog=past, transfer="auto", period=1)
    forecasts = [best.forecast(h, exog=exog) for exog in (future, "forecast")]
    return [(each.lower < y[-h:]) & (y[-h:] < each.upper) for each in forecasts]


@pytest.mark.parametrize("n", [150, 1000])
def test_coverage_of_forecasts(n):
    hits = np.mean(in_parallel(forecast_hits, [(n, seed) for seed in range(2000)]), axis=0)
    for name, shares in zip(("given", "forecast"), hits, strict=True):
        figures = ", ".join(f"{shares[step - 1]:.1%}" for step in STEPS)
        report(f"95% intervals at steps {STEPS}, inputs {name}, n = {n:,}", figures)


def test_coverage_of_weights():
    truth = lfilter(B, A, np.eye(21)[0])
    found = (ai.impulse_response(*timed_series(300, seed)) for seed in range(1000))
    hits = [np.abs(g.values - truth) < 1.96 * g.se for g in found]
    report("95% intervals of the weights, n = 300", f"{np.mean(hits):.1%}")


def test_unrelated_trends():
    starred, significant = [], []
    for seed in range(1000):
        rng = np.random.default_rng(seed)
        y, x = trending(rng, 200), trending(rng, 200)
        found = ai.ccf(y, x)
        starred.append(np.mean(np.abs(found) > found.band()))
        best = ai.identify(y, exog={"x": x}, period=1)
        is_noted = any("spurious" in note for note in best.notes)
        significant.append(best.fit.pvalues["x"] < 0.05 and not is_noted)
    report("Unrelated trends: lags that the CCF stars", f"{np.mean(starred):.1%}")
    report(
        "Unrelated trends: a significant regressor without a note", f"{np.mean(significant):.1%}"
    )
