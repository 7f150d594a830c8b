"""Tables of exact fits beside statsmodels, and how well intervals and tests keep their level."""

import time

import numpy as np
import pytest
from statsmodels.tsa.stattools import arma_order_select_ic

import armaid as ai
import wide_recipe
from conftest import duration, least_seconds, report
from recipes import known_orders

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize("n", [100, 300, 1000])
def test_order_table(n):
    """On series of the orders (0, 0) to (3, 3) along the diagonal."""
    ours, theirs, excess = [], [], []
    for x, _ in known_orders(n, 16, seed=1)[::5]:
        start = time.perf_counter()
        their_bic = arma_order_select_ic(x, max_ar=4, max_ma=4).bic.to_numpy()
        theirs.append(time.perf_counter() - start)
        ours.append(least_seconds(lambda x=x: ai.order_table(x, max_p=4, max_q=4), 0.5))
        excess.append(ai.order_table(x, max_p=4, max_q=4).values - their_bic)
    ratios = np.divide(theirs, ours)
    lower, higher = np.mean(np.less(excess, -0.1)), np.mean(np.greater(excess, 0.1))
    report(
        f"order_table of 25 fits, n = {n:,}",
        f"{duration(np.mean(ours))}; {sum(theirs) / sum(ours):.0f}× statsmodels, from"
        f" {ratios.min():.0f} to {ratios.max():.0f}; BIC lower by over 0.1 in"
        f" {lower:.0%} of cells, higher in {higher:.0%}",
    )


def test_coverage():
    truth = {"ar1": 0.7, "ma1": -0.4}
    fits = [ai.fit(x, (1, 0, 1)) for x in ai.Arma([0.7], [-0.4]).simulate(100, size=2000, seed=1)]
    for method in ("wald", "profile"):
        intervals = [fit.interval(method=method) for fit in fits]
        covered = {
            name: np.mean([each[name][0] <= value <= each[name][1] for each in intervals])
            for name, value in truth.items()
        }
        shares = ", ".join(f"{name} {share:.1%}" for name, share in covered.items())
        report(f"95% {method} intervals of an ARMA(1,1), n = 100, cover", shares)


def test_changing_variance():
    rng = np.random.default_rng(1)
    panel = np.array([wide_recipe.clustered_shocks(rng, 2000) for _ in range(1000)])
    periods = [ai.identify(x, max_p=0, max_q=0, max_P=0, max_Q=0).period for x in panel]
    report("False periods, clustered variance", f"{np.mean(np.greater(periods, 1)):.1%}")
