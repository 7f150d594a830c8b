"""The weights of the candidates, and the plausible sets."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import armaid as ai

TOLD = {"d": 0, "period": 1}
MODELS = [
    ai.Arma(ar, ma, mean=5)
    for ar, ma in [
        ([], []),
        ([0.6], []),
        ([], [-0.5]),
        ([0.7], [-0.3]),
        ([1.0, -0.5], []),
        ([0.5], [0.2, 0.4]),
        ([-0.4, -0.5], [0.5]),
        ([0.9, -0.6], [-0.2, 0.4]),
        ([0.3, 0.1, -0.4], [0.6]),
        ([0.2], [0.5, -0.3, -0.4]),
    ]
]


def searches(n, **options):
    for seed, model in enumerate(MODELS):
        for x in model.simulate(n, size=40, seed=seed):
            yield ai.identify(x, **TOLD, **options), (len(model.ar), 0, len(model.ma))


@pytest.mark.parametrize(("n", "criterion"), [(60, "bic"), (300, "bic"), (300, "aic")])
def test_weights_and_sets_mean_what_they_say(n, criterion):
    """400 series give a share to within 0.025, and these are not the models that were tuned on."""
    found = list(searches(n, criterion=criterion))
    weight = np.mean([best.candidates[0].weight for best, _ in found])
    assert weight == pytest.approx(np.mean([best.order == truth for best, truth in found]), abs=0.1)
    held = [truth in [each.order for each in best.plausible(level=0.9)] for best, truth in found]
    assert 0.85 <= np.mean(held) <= 0.98


def test_a_short_series_is_never_sure():
    assert max(best.candidates[0].weight for best, _ in searches(60)) < 0.8


def test_a_set_is_the_fewest_candidates_that_reach_its_level():
    best = ai.identify(ai.example())
    for level in (0.01, 0.5, 0.9, 0.99):
        weights = [each.weight for each in best.plausible(level)]
        assert sum(weights[:-1]) < level <= sum(weights)
        assert (
            weights
            == sorted((each.weight for each in best.candidates), reverse=True)[: len(weights)]
        )
    assert best.plausible()[0] == best.candidates[0]
    with pytest.raises(ValueError, match="for 95% pass 0.95"):
        best.plausible(90)


def test_an_order_is_weighed_once_whatever_its_constant():
    best = ai.identify(ai.Arma([0.5], mean=0.25).simulate(200, seed=1).cumsum(), d=1, period=1)
    orders = [each.order for each in best.candidates if each.weight]
    assert len(orders) == len(set(orders))
    assert any("only in the constant" in each.rejected for each in best.candidates)


def test_the_added_orders_have_about_the_scores_of_their_fits():
    x = ai.Arma([0.6], mean=3).simulate(400, seed=2)
    exog = {"wave": np.sin(np.arange(400))}
    best = ai.identify(x + exog["wave"], exog=exog, **TOLD)
    pure = [each for each in best.candidates if 0 in each.order[::2] and each.weight]
    assert len(pure) > 4
    for each in pure:  # mixed models have several optima
        assert each.score == pytest.approx(
            ai.fit(x + exog["wave"], each.order, exog=exog).bic, abs=0.5
        )


@pytest.mark.parametrize(
    "x", [np.full(30, 2.0), np.arange(30.0), np.r_[np.zeros(40), 3, np.zeros(9)]]
)
def test_a_series_without_a_choice_has_one_plausible_order(x):
    assert [each.weight for each in ai.identify(x, period=1).plausible(0.99)] == [1]


def test_an_infinite_aicc_leaves_the_weights_defined():
    best = ai.identify([1.0, 4.0, 2.0], criterion="aicc")
    assert best.fit.aicc == np.inf and [each.weight for each in best.plausible()] == [1]


def test_weights_survive_a_pickle_and_old_ones_warn():
    best = ai.identify(ai.example())
    assert pickle.loads(pickle.dumps(best)).plausible() == best.plausible()
    stored = pickle.loads((Path(__file__).parents[1] / "stored" / "format_2.pickle").read_bytes())
    with pytest.warns(ai.ArmaidWarning, match="too sure"):
        assert stored["identify"].plausible()[0] == stored["identify"].candidates[0]
