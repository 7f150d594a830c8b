"""The automatic choice of order."""

import json

import numpy as np
import pytest

import armaid as ai
from oracles import series
from seasonal import seasonal_series

MODELS = [
    ai.Arma([0.7], mean=10),
    ai.Arma(ma=[-0.6, 0.5], mean=10),
    ai.Arma([0.5, -0.6], [0.7], mean=10),
    ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9], mean=10),
]


def top(best, count):
    return [candidate[:2] for candidate in best.candidates[:count]]


@pytest.mark.parametrize("model", MODELS)
def test_it_finds_the_true_order(model, simd):
    many = ai.identify_many(model.simulate(1000, size=30, seed=1), d=0, period=1)
    assert (many.orders == (len(model.ar), 0, len(model.ma))).all(axis=1).mean() >= 0.8
    assert many.constants.all()


def test_it_matches_its_exhaustive_search():
    panel = np.vstack([model.simulate(200, size=15, seed=2) for model in MODELS])
    quick, full = (
        ai.identify_many(panel, d=0, period=1, exhaustive=e).orders for e in (False, True)
    )
    assert (quick == full).all(axis=1).mean() >= 0.95
    assert (
        len({c.order for c in ai.identify(panel[0], d=0, period=1, exhaustive=True).candidates})
        == 36
    )


def test_scores_are_those_of_fits_on_one_sample():
    x = ai.example()
    for criterion in ("bic", "aicc", "aic"):
        best = ai.identify(x, period=5, max_p=2, max_q=2, criterion=criterion)
        kept = [c for c in best.candidates if not c.rejected]
        for c in kept[:3]:
            refit = ai.fit(x, c.order, seasonal_order=c.seasonal_order, constant=c.constant)
            assert c.score == pytest.approx(getattr(refit, criterion), abs=0.1)
        assert sum(c.weight for c in kept) == pytest.approx(1)
        assert kept[0].score == pytest.approx(getattr(best.fit, criterion))


def test_caffeine():
    best = ai.identify(ai.example())
    assert best.period == 5
    assert ((1, 1, 0), (0, 0, 1, 5)) in top(best, 3)
    assert best.evidence.kpss[0].rejected and not best.evidence.adf[0].rejected
    assert len(best.evidence.suggestions) == 4
    assert json.loads(json.dumps(best.to_dict(), allow_nan=False))["seasonal_order"] == [0, 0, 1, 5]


def test_the_airline_model():
    assert ((0, 1, 1), (0, 1, 1, 12)) in top(ai.identify(series("airpass", "log")), 3)


def test_the_users_limits_hold():
    x = seasonal_series(12, 144).cumsum()
    best = ai.identify(
        x, period=12, max_d=0, max_D=0, max_p=0, max_q=1, max_P=0, max_Q=0, constant=False
    )
    assert {c[:3] for c in best.candidates} <= {((0, 0, q), (0, 0, 0, 0), False) for q in (0, 1)}
    given = ai.identify(x, period=12, d=2, D=1)
    assert (given.order[1], given.seasonal_order[1]) == (2, 1)


def test_the_order_is_the_same_in_any_units():
    panel = np.vstack(
        [ai.Arma([0.5], [0.4], mean=m).simulate(120, size=40, seed=m) for m in (0, 10)]
        + [[seasonal_series(12, 120, s).cumsum() for s in range(20)]]
    )
    wanted = ai.identify_many(panel)
    for moved in map(ai.identify_many, (panel * 1e-9, panel * 1e12, panel + 1e8)):
        assert (moved.orders == wanted.orders).all() and (
            moved.seasonal_orders == wanted.seasonal_orders
        ).all()


@pytest.mark.parametrize("n", [300, 3000, 100_000])
@pytest.mark.parametrize("seed", range(3))
def test_noise_about_a_line_keeps_its_drift(n, seed):
    x = ai.Arma().simulate(n, seed=seed) + 0.01 * np.arange(n)
    best = ai.identify(x, period=1)
    assert (best.order, best.constant, best.fit.converged) == ((0, 1, 1), True, True)
    assert best.fit.coefficients["drift"] == pytest.approx(
        np.polyfit(np.arange(n), x, 1)[0], rel=0.1
    )
    assert ("overdifferenced" in "".join(best.notes)) == (best.fit.coefficients["ma1"] < -0.99)


def test_gaps(rng):
    x = MODELS[2].simulate(600, seed=rng)
    x[1:-1][rng.random(598) < 0.05] = np.nan
    assert ai.identify(x, missing="skip").order == (2, 0, 1)
    with pytest.raises(ValueError, match='missing="skip"'):
        ai.identify(x)


def test_a_long_series():
    assert ai.identify(MODELS[3].simulate(300_000, seed=1), d=0).order == (3, 0, 2)


@pytest.mark.parametrize("period", [12, 24])
def test_with_a_few_gaps_the_winner_is_at_the_maximum_of_the_true_likelihood(period, rng):
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    x = ai.Arma([0.6], seasonal_ma=[0.5], period=period, mean=9).simulate(20 * period, seed=2)
    x[rng.choice(np.arange(1, len(x) - 1), 6, replace=False)] = np.nan
    fit = ai.identify(x, period=period, max_q=0, missing="skip").fit
    assert (fit.order, fit.seasonal_order) == ((1, 0, 0), (0, 0, 1, period))
    theirs = SARIMAX(x - fit.model.mean, order=fit.order, seasonal_order=fit.seasonal_order)
    ours = [*fit.model.ar, *fit.model.seasonal_ma, fit.model.sigma2]
    assert fit.loglik == pytest.approx(theirs.loglike(ours), abs=1e-6)
    assert theirs.fit(ours, disp=False).llf < fit.loglik + 1e-3
