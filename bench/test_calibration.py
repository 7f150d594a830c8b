"""Whether the weights of `identify`'s candidates, and its plausible sets, mean what they say."""

import numpy as np
import pytest

import armaid as ai
import recipes
import wide_recipe
from conftest import in_parallel, report

pytestmark = pytest.mark.filterwarnings("ignore")

COUNT = 3200
TOLD = {"d": 0, "period": 1}
BINS = [0, 0.3, 0.5, 0.7, 0.9, 1]


def of_recipe(n, **options):
    cases = recipes.known_orders(n, COUNT)
    return [(x, (p, 0, q, 0, 0, 0), TOLD | options) for x, (p, q) in cases]


def of_known(cases):
    return [(case.values, case.order, {"period": case.period}) for case in cases]


def of_wide_recipe(*families):
    cases = [case for family in families for case in wide_recipe.cases(family, 200)]
    return [(case.x, case.order + case.seasonal_order[:3], case.options) for case in cases]


def with_gaps(cases, share):
    rng = np.random.default_rng(1)
    return [(np.where(rng.random(len(x)) < share, np.nan, x), *rest) for x, *rest in cases]


def larger_seasonal_orders():
    """p and q reach 2, and so does P + Q, at the periods 4, 7 and 12 and for 100 to 400 values."""
    rng, cases = np.random.default_rng(1), []
    for _ in range(COUNT):
        p, q = rng.integers(3, size=2)
        P, Q = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)][rng.integers(6)]
        period = int(rng.choice([4, 7, 12]))
        regular, seasonal = recipes.random_model(rng, p, q), recipes.random_model(rng, P, Q)
        model = ai.Arma(regular.ar, regular.ma, seasonal.ar, seasonal.ma, period, mean=10)
        x = model.simulate(int(rng.integers(100, 400)), seed=rng)
        cases.append((x, (p, 0, q, P, 0, Q), {"period": period, "d": 0, "D": 0}))
    return cases


SERIES = {
    "the recipe, n = 60": lambda: of_recipe(60),
    "the recipe, n = 200": lambda: of_recipe(200),
    "the recipe, n = 1,000": lambda: of_recipe(1000),
    "n = 200, by AICc": lambda: of_recipe(200, criterion="aicc"),
    "n = 200, a fifth missing": lambda: with_gaps(of_recipe(200, missing="skip"), 0.2),
    "plain, with d chosen": lambda: of_known(recipes.plain(COUNT)),
    "monthly, with d and D chosen": lambda: of_known(recipes.monthly(COUNT)),
    "larger seasonal orders": larger_seasonal_orders,
    "the wide recipe": lambda: of_wide_recipe(*wide_recipe.FAMILIES),
    "its signals in noise": lambda: of_wide_recipe("signal in noise"),
}


def outcome(case):
    """The chosen order's weight, whether it is right, whether the 90% set is, and its size."""
    x, truth, options = case
    best = ai.identify(x, threads=1, **options)
    orders = [each.order + each.seasonal_order[:3] for each in best.plausible(level=0.9)]
    is_right = best.order + best.seasonal_order[:3] == truth
    return best.candidates[0].weight, is_right, truth in orders, len(orders)


@pytest.mark.parametrize("name", SERIES)
def test_weights(name):
    weights, is_right, is_held, sizes = np.array(in_parallel(outcome, SERIES[name]())).T
    bins = np.digitize(weights, BINS[1:-1])
    by_weight = [
        f"{BINS[i]} to {BINS[i + 1]}: {is_right[bins == i].mean():.0%} of {(bins == i).sum()}"
        for i in np.unique(bins)
    ]
    report(
        f"Weights, {name}",
        f"mean {weights.mean():.2f}, right {is_right.mean():.2f}; 90% sets hold"
        f" {is_held.mean():.1%} with {sizes.mean():.1f} orders; right at {', '.join(by_weight)}",
    )
