"""How often the true order is found, and how good the forecasts are."""

from functools import partial

import numpy as np
import pytest
import tsorder
from statsforecast.models import AutoARIMA

import armaid as ai
from conftest import in_parallel, report
from recipes import ARMA_3_2, hit_rate, known_orders

COUNT, EXHAUSTIVE_COUNT, PEER_COUNT = 16_000, 3_200, 320
LENGTHS = (60, 200, 1000)


def statsforecast_hits(case):
    return AutoARIMA(d=0, ic="bic").fit(case[0]).model_["arma"][:2] == case[1]


def tsorder_order(x):
    try:
        found = tsorder.hannan_rissanen(x)
    except ValueError:  # it refuses short series
        return ()
    return found["p"], found["q"]


@pytest.mark.parametrize("n", LENGTHS)
def test_true_orders(n):
    cases = known_orders(n, COUNT)
    panel, orders = np.array([x for x, _ in cases]), [order for _, order in cases]

    def percent_hits(count, **options):
        found = ai.identify_many(panel[:count], d=0, period=1, **options)
        return 100 * (found.orders[:, ::2] == orders[:count]).all(axis=1)

    quick, full = percent_hits(COUNT), percent_hits(EXHAUSTIVE_COUNT, exhaustive=True)
    report(
        f"True order, n = {n:,}",
        f"{quick.mean():.1f}% of {COUNT:,}; of the first {EXHAUSTIVE_COUNT:,},"
        f" {quick[:EXHAUSTIVE_COUNT].mean():.1f}% and exhaustive {full.mean():.1f}%;"
        f" of the first {PEER_COUNT}, {quick[:PEER_COUNT].mean():.0f}%",
    )


@pytest.mark.parametrize("n", LENGTHS)
def test_true_orders_by_peers(n):
    few = known_orders(n, PEER_COUNT)
    theirs = 100 * np.mean(in_parallel(statsforecast_hits, few))
    report(
        f"True order, the first {PEER_COUNT}, n = {n:,}",
        f"statsforecast by BIC {theirs:.0f}%, tsorder {hit_rate(tsorder_order, few):.0f}%",
    )


def test_false_periods():
    find = partial(ai.identify, max_p=0, max_q=0, max_P=0, max_Q=0)
    for title, paths in {
        "random walks": lambda n: ai.Arma().simulate(n, size=1600, seed=n).cumsum(axis=1),
        "ARMA with real roots": lambda n: [x for x, _ in known_orders(n, 1600, complex_share=0)],
    }.items():
        report(
            f"False periods, {title}",
            ", ".join(
                f"n = {n:,}: {np.mean([find(x).period > 1 for x in paths(n)]):.1%}" for n in LENGTHS
            ),
        )


@pytest.mark.parametrize(
    "model",
    [ai.Arma([ar], [ma]) for ar, ma in [(0.95, -0.4), (0.95, 0.85), (0.5, 0.85), (0.5, -0.85)]]
    + [ARMA_3_2],
)
def test_theta_test(model):
    rho, p, q = ai.acf(model.simulate(500, size=20_000, seed=2)), len(model.ar), len(model.ma)
    rates = [
        f"{order}: {np.mean(ai.theta_test(rho, p=order[0], q=order[1]).pvalue < 0.05):.1%}"
        for order in [(p, q), (p - 1, q), (p, q - 1), (p + 1, q - 1), (p - 1, q + 1)]
    ]
    report(f"θ test rejects, ar = {model.ar.tolist()}, ma = {model.ma.tolist()}", ", ".join(rates))
