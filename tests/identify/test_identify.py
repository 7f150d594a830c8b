"""The automatic choice of order."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.seasonal import STL

import armaid as ai
from oracles import expected, series, series_of

MODELS = [
    ai.Arma([0.7], mean=10),
    ai.Arma(ma=[-0.6, 0.5], mean=10),
    ai.Arma([0.5, -0.6], [0.7], mean=10),
    ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9], mean=10),
]
NO_SEARCH = {"max_p": 0, "max_q": 0, "max_P": 0, "max_Q": 0}


def top(best, count):
    return [candidate[:2] for candidate in best.candidates[:count]]


def seasonal_series(period, n, seed=1):
    rng = np.random.default_rng(seed)
    return 50 + 2 * np.resize(rng.normal(size=period), n) + ai.Arma([0.5]).simulate(n, seed=rng)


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
        weights = np.exp([(kept[0].score - c.score) / 2 for c in kept])
        assert_allclose([c.weight for c in kept], weights / weights.sum())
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


def test_differencing_against_r():
    for case in expected("auto_arima")["cases"].values():
        best = ai.identify(series_of(case), period=case["period"], **NO_SEARCH)
        assert (best.order[1], best.seasonal_order[1]) == (
            case["order"][1],
            case["seasonal_order"][1],
        )
        if case["seasonal_strength"] is not None:
            assert best.evidence.seasonal_strength == pytest.approx(
                case["seasonal_strength"], abs=0.01
            )


@pytest.mark.parametrize("period", [4, 7, 12])
def test_seasonal_strength_against_statsmodels(period):
    x = seasonal_series(period, 150) + ai.Arma().simulate(150, seed=3).cumsum()
    parts = STL(x, period, seasonal=11, seasonal_deg=0).fit(inner_iter=2)
    wanted = 1 - parts.resid.var() / (parts.resid + parts.seasonal).var()
    assert ai.identify(x, period=period).evidence.seasonal_strength == pytest.approx(
        wanted, abs=0.015
    )


@pytest.mark.parametrize("d", [0, 1, 2])
def test_the_order_of_integration(d):
    panel = ai.Arma(ma=[0.3]).simulate(300, size=100, seed=d)
    for _ in range(d):
        panel = panel.cumsum(axis=1)
    assert (ai.identify_many(panel, period=1, **NO_SEARCH).orders[:, 1] == d).mean() >= 0.9


@pytest.mark.parametrize("period", [2, 4, 7, 12, 24, 52, 168])
def test_it_finds_a_period(period):
    x = seasonal_series(period, max(120, 8 * period))
    assert ai.identify(x, **NO_SEARCH).period == period
    assert ai.identify(x + 0.3 * np.arange(len(x)), **NO_SEARCH).period == period


@pytest.mark.parametrize("n", [40, 300])
def test_few_false_periods(n, rng):
    def polynomial():
        count = rng.integers(4)
        return np.atleast_1d(np.poly(rng.uniform(0.4, 0.9, count) * rng.choice([-1, 1], count)))[1:]

    for make in (
        lambda: rng.normal(size=n).cumsum(),
        lambda: ai.Arma(-polynomial(), polynomial()).simulate(n, seed=rng),
    ):
        assert np.mean([ai.identify(make(), **NO_SEARCH).period > 1 for _ in range(400)]) <= 0.05


@pytest.mark.parametrize(
    ("freq", "period"),
    [
        ("MS", 12),
        ("ME", 12),
        ("BME", 12),
        ("QS", 4),
        ("YS", 1),
        ("W", 52),
        ("D", 7),
        ("B", 5),
        ("h", 24),
        ("30min", 48),
    ],
)
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_the_period_of_a_date_index(freq, period, zone):
    x = pd.Series(ai.example(), pd.date_range("2001-03-24", periods=178, freq=freq, tz=zone))
    best = ai.identify(x, **NO_SEARCH)
    assert (best.period, best.evidence.reasons["period"]) == (period, "the spacing of the dates")
    assert ai.identify(x, period=1).period == 1


def test_a_faulty_date_index_is_reported():
    x = pd.Series(ai.example(), pd.period_range("2001-01", periods=178, freq="M"))
    with pytest.warns(ai.ArmaidWarning, match="missing between 2001-03-01 and 2001-05-01"):
        ai.identify(x.drop(x.index[3]))


def test_the_users_limits_hold():
    x = seasonal_series(12, 144).cumsum()
    best = ai.identify(
        x, period=12, max_d=0, max_D=0, max_p=0, max_q=1, max_P=0, max_Q=0, constant=False
    )
    assert {c[:3] for c in best.candidates} <= {((0, 0, q), (0, 0, 0, 0), False) for q in (0, 1)}
    given = ai.identify(x, period=12, d=2, D=1)
    assert (given.order[1], given.seasonal_order[1]) == (2, 1)


@pytest.mark.parametrize("value", [0.0, 0.1, -3e9])
def test_a_constant(value):
    best = ai.identify(np.full(50, value), period=12)
    assert (best.order, best.constant, best.fit.model.mean) == ((0, 0, 0), True, value)
    assert "constant" in best.notes[0]
    assert best.forecast(3).upper.tolist() == [value] * 3


@pytest.mark.parametrize("n", [4, 8, 100])
@pytest.mark.parametrize("period", [None, 12])
def test_an_exact_ramp(n, period):
    best = ai.identify(5 + 0.1 * np.arange(n), period=period)
    assert (best.order, best.seasonal_order, best.constant) == ((0, 1, 0), (0, 0, 0, 0), True)
    assert_allclose(best.forecast(5).lower, 5 + 0.1 * np.arange(n, n + 5), rtol=1e-13)


@pytest.mark.parametrize(
    "x",
    [
        np.tile([3.0, 1, 4, 1, 5], 20),
        np.arange(100.0) ** 2,
        np.tile([1.0, 7, 2, 4], 25) + np.arange(100),
    ],
)
def test_other_exact_series_are_forecast_exactly(x):
    assert_allclose(ai.identify(x[:90]).forecast(10).mean, x[90:], rtol=1e-9)


def test_a_pure_sinusoid_is_forecast_closely():
    x = np.sin(0.7 * np.arange(210))
    assert_allclose(ai.identify(x[:200], period=1).forecast(10).mean, x[200:], atol=0.01)


@pytest.mark.parametrize("position", [0, 30, 59])
def test_all_zeros_but_one(position):
    best = ai.identify(np.eye(60)[position] * 7, period=12)
    assert (best.order, best.seasonal_order) == ((0, 0, 0), (0, 0, 0, 0))
    assert "All but one or two" in best.notes[0]


def test_27_monthly_points():
    best = ai.identify(seasonal_series(12, 27), period=12)
    assert all(c.seasonal_order[0] == c.seasonal_order[2] == 0 for c in best.candidates)
    assert any("Seasonal AR and MA terms are left out" in note for note in best.notes)


@pytest.mark.parametrize("n", [3, 4, 5, 8])
def test_a_handful_of_points(n, rng):
    for x in rng.normal(size=(50, n)):
        assert np.isfinite(ai.identify(x, period=4, criterion="aicc").forecast(3).upper).all()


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


@pytest.mark.parametrize("power", [3, 5])
def test_a_failed_candidate_is_listed_and_the_search_goes_on(power):
    """No stationary model fits a power of t, so nearly every candidate fails in some way."""
    best = ai.identify(np.arange(300.0) ** power, d=0, period=1, exhaustive=True)
    assert len(best.candidates) == 6 * 6
    assert sum(bool(c.rejected) for c in best.candidates) > 25
    for c in best.candidates:
        assert np.isfinite(c.score) != (c.rejected == "the likelihood is not finite")
        assert not (c.rejected and c.weight)
    assert best.forecast(1).mean[0] == pytest.approx(300.0**power, rel=1e-3)
    assert best.fit.converged != ("did not converge" in "".join(best.notes))


def test_gaps(rng):
    x = MODELS[2].simulate(600, seed=rng)
    x[1:-1][rng.random(598) < 0.05] = np.nan
    assert ai.identify(x, missing="skip").order == (2, 0, 1)
    with pytest.raises(ValueError, match='missing="skip"'):
        ai.identify(x)


def test_a_long_series():
    assert ai.identify(MODELS[3].simulate(300_000, seed=1), d=0).order == (3, 0, 2)


@pytest.mark.parametrize("period", [12, 24])
def test_with_a_few_gaps_the_winner_is_at_the_peak_of_the_true_likelihood(period, rng):
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    x = ai.Arma([0.6], seasonal_ma=[0.5], period=period, mean=9).simulate(20 * period, seed=2)
    x[rng.choice(np.arange(1, len(x) - 1), 6, replace=False)] = np.nan
    fit = ai.identify(x, period=period, missing="skip").fit
    assert (fit.order, fit.seasonal_order) == ((1, 0, 0), (0, 0, 1, period))
    theirs = SARIMAX(x - fit.model.mean, order=fit.order, seasonal_order=fit.seasonal_order)
    ours = [*fit.model.ar, *fit.model.seasonal_ma, fit.model.sigma2]
    assert fit.loglik == pytest.approx(theirs.loglike(ours), abs=1e-6)
    assert theirs.fit(ours, disp=False).llf < fit.loglik + 1e-3


@pytest.mark.parametrize("period", [52, 168, 288])
def test_a_long_season_keeps_its_difference(period):
    steps = ai.Arma([0.5], seasonal_ma=[-0.6], period=period).simulate(10 * period, seed=2)
    best = ai.identify(steps.reshape(10, period).cumsum(axis=0).ravel(), period=period)
    assert (best.order, best.seasonal_order) == ((1, 0, 0), (0, 1, 1, period))


def test_demand_that_dies_down_is_not_forecast_below_zero():
    demand = [4, 0, 0, 6, 0, 8, 0, 0, 3, 0, 2, 0, 0, 0, 0, 0, 5] + [0] * 22
    best = ai.identify(demand, period=1)
    assert best.order[1] == 0 and best.forecast(24).mean[-1] == pytest.approx(np.mean(demand), 0.2)


@pytest.mark.parametrize("seed", range(6))
def test_several_roots_by_the_unit_circle_converge(seed):
    rng = np.random.default_rng(seed)
    roots = rng.uniform(0.985, 0.998, 3) * np.exp(1j * rng.uniform([2.2, 2.5, 2.8], [2.4, 2.7, 3]))
    truth = ai.Arma(-np.poly([*roots, *roots.conj()]).real[1:], [-0.4])
    fit = ai.fit(truth.simulate(300, seed=seed), (6, 0, 1))
    assert fit.converged and fit.loglik > fit._with(model=truth).update([]).loglik
