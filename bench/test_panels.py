"""What follows the order: fits of a panel, predictions over a test set, and Burg's coefficients."""

from functools import partial

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import burg

import armaid as ai
import recipes
from conftest import duration, report, seconds_of

COUNT = 640
SEED = 34
pytestmark = pytest.mark.filterwarnings("ignore")


def of_order(p, q, n):
    rng = np.random.default_rng([SEED, p, q, n])
    return np.array([recipes.random_model(rng, p, q).simulate(n, seed=rng) for _ in range(COUNT)])


def of_any_order(n):
    return np.array([x for x, _ in recipes.known_orders(n, COUNT, SEED)])


def vibration(n):
    """Two modes at 47 and 130 Hz in a signal at 1 kHz, and sensor noise."""
    model = ai.Arma(sigma2=1)
    for hertz, damping in ((47, 0.02), (130, 0.005)):
        pole = np.exp(2 * np.pi * hertz * complex(-damping, 1) / 1000)
        model += ai.Arma([2 * pole.real, -(abs(pole) ** 2)])
    return model.simulate(n, seed=SEED)


def months():
    return np.array([case.values for case in recipes.monthly(COUNT, SEED)])


# The series, the order and seasonal order that are fitted, and the period that is searched.
PANELS = {
    "AR(2), 200 values": lambda: (of_order(2, 0, 200), (2, 0, 0), (0, 0, 0, 0), None),
    "ARMA(1, 1), 200 values": lambda: (of_order(1, 1, 200), (1, 0, 1), (0, 0, 0, 0), None),
    "ARMA(2, 2), 200 values": lambda: (of_order(2, 2, 200), (2, 0, 2), (0, 0, 0, 0), None),
    "ARMA(2, 1), 2,000 values": lambda: (of_order(2, 1, 2000), (2, 0, 1), (0, 0, 0, 0), None),
    "(1, 1) to orders up to (3, 3)": lambda: (of_any_order(200), (1, 0, 1), (0, 0, 0, 0), None),
    "(2, 2) to orders up to (3, 3)": lambda: (of_any_order(200), (2, 0, 2), (0, 0, 0, 0), None),
    "the airline model to 180 months": lambda: (months(), (0, 1, 1), (0, 1, 1, 12), 12),
    "(4, 4) to windows of 1,000 on two modes": lambda: (
        sliding_window_view(vibration(100 * COUNT + 900), 1000)[::100],
        (4, 0, 4),
        (0, 0, 0, 0),
        None,
    ),
}


@pytest.mark.parametrize("name", PANELS)
def test_fit_many_beside_identify_many(name):
    panel, order, seasonal_order, period = PANELS[name]()
    fit = partial(ai.fit_many, panel, order, seasonal_order=seasonal_order, threads=1)
    search = partial(ai.identify_many, panel, threads=1)
    fitting, searching, told = seconds_of(
        fit, partial(search, period=period), partial(search, period=period or 1)
    )
    shortfall = fit(exhaustive=True).to_pandas()["loglik"] - fit().to_pandas()["loglik"]
    report(
        f"fit_many, {name}",
        f"{duration(fitting / COUNT)} a series; {searching / fitting:.1f}× identify_many, and"
        f" {told / fitting:.1f}× if that is told the period; log L below fit's by 0.1 in"
        f" {np.mean(shortfall > 0.1):.1%}, and by 2 in {np.mean(shortfall > 2):.1%}",
    )


def test_predictions_beside_statsmodels():
    x = ai.Arma([1.3, -0.6], [0.4]).simulate(101_000, seed=SEED)
    fit = ai.fit(x[:1000], (2, 0, 1), constant=False)
    peer = fit.to_statsmodels().filter([*fit.coefficients.values(), fit.model.sigma2])
    one_step = partial(fit.predict, x[1000:])

    def by_statsmodels():
        return peer.extend(x[1000:]).fittedvalues

    assert_allclose(one_step().mean, by_statsmodels(), atol=1e-8)
    ours, far, theirs = seconds_of(one_step, partial(one_step, h=500), by_statsmodels)
    report(
        "predict, 100,000 values of an ARMA(2, 1)",
        f"{duration(ours)}; {theirs / ours:.0f}× statsmodels; {duration(far)} at h = 500",
    )


def test_burg_beside_statsmodels():
    x = vibration(100_000)
    ours, theirs = (
        partial(ai.yule_walker, x, p=400, method="burg", threads=1),
        partial(burg, x, 400),
    )
    assert_allclose(ours().ar, theirs()[0], atol=1e-8)
    mine, peer = seconds_of(ours, theirs)
    report("Burg's AR(400) of 100,000 values", f"{duration(mine)}; {peer / mine:.0f}× statsmodels")
