"""Fits of transfer functions, against a dense likelihood and published estimates."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, optimize, signal

import armaid as ai
from driven import BURN_IN, coloured, dense_loglik, driven
from oracles import REFERENCE, expected

Y, X = driven(1)
CO2, GAS = ai.example("gas_furnace")


def fitted(y=Y, x=X, order=(1, 0, 0), transfer=(2, 1, 1), **options):
    return ai.fit(y, order, exog={"x": x}, transfer={"x": transfer}, **options)


def with_gaps(y, *places):
    return np.where(np.isin(np.arange(len(y)), places), np.nan, y)


def models():
    n = 140
    airline = {
        "ar": np.convolve([1, -1], [1, 0, 0, 0, -1]),
        "ma": np.convolve([1, -0.4], [1, 0, 0, 0, -0.6]),
    }
    seasonal = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 4)}
    y, x = driven(2, n, ma=(1, 0.4))
    yield "mixed noise", y, {"x": x}, {"x": (2, 1, 1)}, {"order": (1, 0, 1)}
    yield "gaps", with_gaps(y, 1, 2, 50, 51, 90), {"x": x}, {"x": (2, 1, 1)}, {"order": (1, 0, 1)}
    yield "no mean", y - 10, {"x": x}, {"x": (2, 1, 1)}, {"order": (1, 0, 1), "constant": False}
    y, x = driven(3, n, b=(2,), a=(1, -1.1, 0.6), x=20 + coloured(3, n))
    yield "no delay", y, {"x": x}, {"x": (0, 0, 2)}, {"order": (1, 0, 0)}
    y, x = driven(4, n, b=(0,) * 9 + (3, -2), a=(1,), ar=(1, -1), ma=(1, -0.5))
    drift = {"order": (0, 1, 1), "constant": True}
    yield "drift", y + 0.4 * np.arange(n), {"x": x}, {"x": (9, 1, 0)}, drift
    y, x = driven(5, n, **airline)
    yield "seasonal", y, {"x": x}, {"x": (2, 1, 1)}, seasonal
    yield "seasonal gaps", with_gaps(y, 30, 31, 77), {"x": x}, {"x": (2, 1, 1)}, seasonal
    y, x = driven(6, n)
    other, z = driven(7, n, b=(0, 0, 0, 0, -3), a=(1, 0.5), noise=0)
    plain = coloured(8, n)[-n:]
    inputs = {"x": x, "plain": plain, "z": z}
    transfer = {"z": (4, 0, 1), "x": (2, 1, 1)}
    yield "several", y + other + 2 * plain, inputs, transfer, {"order": (1, 0, 0)}


MODELS = {name: rest for name, *rest in models()}


@pytest.mark.parametrize("name", MODELS)
def test_the_likelihood_is_the_dense_one(name, simd):
    y, inputs, transfer, options = MODELS[name]
    fit = ai.fit(y, exog=inputs, transfer=transfer, missing="skip", **options)
    assert fit.converged
    assert fit.loglik == pytest.approx(dense_loglik(fit, y, inputs), abs=1e-4)


@pytest.mark.parametrize("name", MODELS)
def test_the_estimates_are_its_maximum_and_the_errors_its_curvature(name):
    y, inputs, transfer, options = MODELS[name]
    fit = ai.fit(y, exog=inputs, transfer=transfer, missing="skip", **options)
    top = dense_loglik(fit, y, inputs)
    for column, coefficient in zip(fit.covariance, fit.coefficients, strict=True):
        # A fifth of a standard error, with the other coefficients following, loses 0.02.
        move = dict(zip(fit.coefficients, 0.2 * column / fit.se[coefficient], strict=True))
        above, below = (
            top
            - dense_loglik(
                fit, y, inputs, {k: v + sign * move[k] for k, v in fit.coefficients.items()}
            )
            for sign in (1, -1)
        )
        # The first values add to the determinant but not to the estimates. That moves the maximum
        # by less than a twentieth of a standard error.
        assert abs(above - below) < 0.02
        assert above + below == pytest.approx(0.04, rel=0.2)  # the errors are within a tenth


def test_the_gas_furnace_beside_conditional_least_squares():
    def residuals(values):
        *ar, mean, b0, b1, b2, a1 = values
        noise = CO2 - mean - signal.lfilter([0, 0, 0, b0, b1, b2], [1, a1], GAS)
        return signal.lfilter([1, -ar[0], -ar[1]], [1], noise)[7:]

    peer = optimize.least_squares(residuals, [0.5, 0, 50, -0.1, -0.1, -0.1, -0.1])
    fit = fitted(CO2, GAS, (2, 0, 0), (3, 2, 1))
    errors = np.array(list(fit.se.values()))
    assert (np.abs(list(fit.coefficients.values()) - peer.x) < errors / 5).all()
    assert fit.model.sigma2 == pytest.approx(np.mean(peer.fun**2), rel=0.02)


def test_the_stored_fit_of_series_j():
    case = expected("transfer")["series_j"]
    fit = fitted(CO2, GAS, case["order"], case["transfer"])
    for part, names in {"b": ["x.b0", "x.b1", "x.b2"], "a": ["x.a1"], "ar": ["ar1", "ar2"]}.items():
        errors = np.array(case[f"{part}_se"])
        assert (
            np.abs([fit.coefficients[name] for name in names] - np.array(case[part])) < errors / 2
        ).all()
        assert_allclose([fit.se[name] for name in names], errors, rtol=0.03)


def test_the_stored_fit_of_series_m():
    case = expected("transfer")["bj_sales"]
    y, x = np.loadtxt(REFERENCE / "series" / "bj_sales.csv", delimiter=",", skiprows=1).T
    fit = fitted(y[:140], x[:140], case["order"], case["transfer"], constant=True)
    stored = {"x.b0": case["b"][0], "x.a1": case["a"][0]}
    for name, value in stored.items():
        assert abs(fit.coefficients[name] - value) < fit.se[name] / 2
    # The stored fit takes a backcast of the input as known, which moves its noise's coefficients.
    stored |= {"ma1": case["ma"][0], "drift": case["drift"]}
    assert 0 < fit.loglik - dense_loglik(fit, y[:140], {"x": x[:140]}, stored) < 2
    assert ai.identify(y, exog={"x": x}, transfer="auto").fit.transfers["x"].order == (3, 0, 1)


def test_the_order_of_zeros_is_a_plain_regressor():
    dynamic, plain = fitted(transfer=(0, 0, 0)), ai.fit(Y, (1, 0, 0), exog={"x": X})
    assert (dynamic.n, dynamic.bic) == (plain.n, pytest.approx(plain.bic, abs=1e-4))
    assert_allclose(dynamic.covariance, plain.covariance, rtol=0.02, atol=1e-5)


def test_criteria_compare_across_delays_in_any_unit():
    def gaps(unit):
        fits = [fitted(Y * unit, X / unit, transfer=(delay, 1, 1)) for delay in (0, 2, 20)]
        assert {each.n for each in fits} == {len(Y)}
        return np.diff([each.bic for each in fits])

    assert_allclose(gaps(1e60), gaps(1), atol=1e-3)
    assert_allclose(gaps(1e-60), gaps(1), atol=1e-3)


@pytest.mark.parametrize("level", [0, 1e5])
def test_the_unseen_past_does_not_bias_a_fit_with_little_noise(level):
    b, a = (0,) * 7 + (1, 0.5), (1, -1.8, 0.85)
    x = level + coloured(3, 2300)
    y, x = driven(3, b=b, a=a, noise=1e-5, x=x)
    found = fitted(y, x, transfer=(7, 1, 2)).transfers["x"]
    assert_allclose([*found.b, *found.a], [*b, *a], atol=1e-5)


def test_a_series_without_noise_is_fitted_exactly():
    y, x = driven(3, noise=0)
    fit = fitted(y, x, (0, 0, 0))
    assert (fit.model.sigma2, fit.loglik) == (0, np.inf)
    assert_allclose(list(fit.coefficients.values()), [10, 2, 1, -0.7], atol=1e-9)
    with pytest.raises(ValueError, match="explained exactly by its inputs"):
        fitted(y, x)


@pytest.mark.parametrize("frequency", [0.02, 0.13, 0.27, 0.4, 0.48])
def test_a_resonance_is_found_at_any_frequency(frequency):
    a = (1, -2 * 0.97 * np.cos(2 * np.pi * frequency), 0.97**2)
    fit = fitted(*driven(5, b=(0, 0.5), a=a), transfer=(1, 0, 2))
    assert_allclose(fit.transfers["x"].a, a, atol=0.03)


def test_wald_intervals_hold_their_level():
    truth = {"ar1": 0.5, "mean": 10, "x.b0": 2, "x.b1": 1, "x.a1": -0.7}
    hits = []
    for seed in range(300):
        fit = fitted(*driven(seed, 200, x=5 + coloured([seed, 2], 200)))
        gain = fit.transfers["x"]
        hits.append([low < truth[name] < high for name, (low, high) in fit.interval().items()])
        hits[-1].append(abs(gain.gain - 10) < 1.96 * gain.gain_se)
    assert_allclose(np.mean(hits, axis=0), 0.95, atol=0.04)  # three standard errors


@pytest.mark.parametrize("kind", ["step", "pulse"])
def test_an_intervention_builds_up_or_fades(kind):
    since = np.arange(200 + BURN_IN) - BURN_IN - 80
    x = (since >= 0 if kind == "step" else since == 0).astype(float)
    fit = fitted(*driven(9, 200, b=(0, 8), a=(1, -0.8), noise=0.5, x=x), transfer=(1, 0, 1))
    for name, value in {"x.b0": 8, "x.a1": -0.8, "mean": 10}.items():
        assert abs(fit.coefficients[name] - value) < 3 * fit.se[name] < 0.2 * abs(value)


def test_an_integrating_input_has_no_gain():
    x = coloured(1, 300)
    fit = fitted(*driven(1, b=(0, 1), a=(1, -1.001), x=x), transfer=(1, 0, 1))
    assert fit.transfers["x"].poles == pytest.approx([1], abs=1e-5) and "has no gain" in str(fit)


@pytest.mark.parametrize("name", ["ar1", "mean", "x.b1", "x.a1"])
def test_a_fixed_coefficient_leaves_the_others_at_their_maximum(name):
    free = fitted()
    value = free.coefficients[name] + free.se[name]
    fit = fitted(fixed={name: value})
    assert (fit.coefficients[name], fit.se[name]) == (pytest.approx(value), 0)
    assert fit.loglik == pytest.approx(dense_loglik(fit, Y, {"x": X}), abs=1e-4)
    assert free.loglik - fit.loglik == pytest.approx(0.5, abs=0.06)
    assert fit.aic - free.aic == pytest.approx(2 * (free.loglik - fit.loglik) - 2)


def test_a_fixed_pole_that_unsettles_the_first_start_loses_no_input():
    y, x = driven(3, b=(1,), a=(1, -1.6, 0.7))
    transfer = {"x": (0, 0, 2), "z": (1, 0, 1)}
    fit = ai.fit(y, (1, 0, 0), exog={"x": x, "z": X}, transfer=transfer, fixed={"x.a2": 0.1})
    assert {name: each.order for name, each in fit.transfers.items()} == transfer
    assert fit.loglik == pytest.approx(dense_loglik(fit, y, {"x": x, "z": X}), abs=1e-4)


def test_chosen_lags_a_start_and_a_transform():
    assert list(fitted(order=([2], 0, 0)).coefficients)[:2] == ["ar2", "mean"]
    assert fitted(start={"x.a1": 0.5, "ar1": -0.3}).loglik == pytest.approx(
        fitted().loglik, abs=1e-4
    )
    of_logs = fitted(np.exp(Y / 10), transform="log")
    assert_allclose(of_logs.forecast(2).mean, np.exp(fitted().forecast(2).mean / 10), rtol=1e-4)


def test_earlier_values_of_the_input_are_used():
    fit = fitted(with_gaps(Y, *range(10)), transfer=(2, 1, 0))
    lags = {"x2": X[8:-2], "x3": X[7:-3]}
    assert fit.loglik == pytest.approx(ai.fit(Y[10:], (1, 0, 0), exog=lags).loglik, abs=1e-4)


def test_an_input_that_starts_late_and_single_precision():
    late = fitted(x=with_gaps(X, *range(10)))
    assert late.loglik == pytest.approx(fitted(Y[10:], X[10:]).loglik)
    single = fitted(Y.astype(np.float32), X.astype(np.float32))
    assert single.loglik == pytest.approx(fitted().loglik, abs=1e-3)


def test_a_long_series_in_blocks_has_the_likelihood_of_its_filter():
    y, x = driven(4, 9000, ar=(1, -1))
    fit = fitted(y, x, (0, 1, 0), threads=1)
    found = fit.transfers["x"]
    shocks = np.diff(y - signal.lfilter(found.b, found.a, x))[200:]
    assert_allclose(fit.residuals[200:], shocks, atol=1e-8)
    assert_allclose([*found.b[2:], found.a[1]], [2, 1, -0.7], atol=0.04)
    assert fitted(y, x, (0, 1, 0), threads=2).coefficients == fit.coefficients


def test_a_long_distributed_lag_is_least_squares():
    y, x = driven(1, 1000)
    z = coloured(2, 1000)[-1000:]
    fit = ai.fit(y, (0, 0, 0), exog={"x": x, "z": z}, transfer=(0, 60, 0))
    lags = [linalg.toeplitz(each[60:], each[60::-1]) for each in (x, z)]
    wanted = np.linalg.lstsq(np.hstack([np.ones((940, 1)), *lags]), y[60:], rcond=None)[0]
    assert_allclose(list(fit.coefficients.values()), wanted, atol=1e-9)


def test_a_pulse_in_a_gap_shows_by_its_later_effect():
    x = np.eye(200 + BURN_IN)[BURN_IN + 80]
    y, x = driven(9, 200, b=(20,), a=(1, -0.8), noise=0.2, x=x)
    fit = fitted(with_gaps(y, 80), x, transfer=(0, 0, 1), missing="skip")
    assert fit.coefficients["x.b0"] == pytest.approx(20, abs=1)


def test_gain_poles_zeros_and_responses():
    found = fitted(*driven(2, b=(0, 2, 1, 0.8), a=(1, -1, 0.5)), transfer=(1, 2, 2)).transfers["x"]
    assert (found.b[0], found.a[0], found.gain) == (
        0,
        1,
        pytest.approx(found.b.sum() / found.a.sum()),
    )
    assert_allclose(np.poly(found.poles), found.a)
    assert_allclose(found.b[1] * np.poly(found.zeros), found.b[1:])
    assert_allclose(found.impulse(30), signal.lfilter(found.b, found.a, np.eye(30)[0]), atol=1e-12)
    assert_allclose(found.step(30), signal.lfilter(found.b, found.a, np.ones(30)), atol=1e-12)
    assert [ax.has_data() for ax in found.plot().axes] == [True] * 3


def test_printing_pickles_and_json():
    frame = pd.DataFrame({"<x>": X, "plain": np.cos(np.arange(300))})
    fit = ai.fit(Y, (1, 0, 0), exog=frame, transfer={"<x>": (2, 1, 1)})
    assert list(fit.coefficients) == ["ar1", "mean", "plain", "<x>.b0", "<x>.b1", "<x>.a1"]
    assert list(fit.columns()) == ["plain"] and np.isnan(fit.fitted[:2]).all()
    assert "<x>: delay 2, s = 1, r = 1" in str(fit) and "<x>" not in fit._repr_html_()
    opened = pickle.loads(pickle.dumps(fit))
    assert str(opened) == str(fit)
    assert_array_equal(
        opened.forecast(2, exog={"plain": [1, 0]}), fit.forecast(2, exog={"plain": [1, 0]})
    )
    stored = json.loads(json.dumps(fit.to_dict(), allow_nan=False))["transfers"]["<x>"]
    assert (stored["order"], stored["b"]) == ([2, 1, 1], fit.transfers["<x>"].b.tolist())
    assert fit.plot().axes[0].has_data()


def two(x, z, /, **orders):
    return ai.fit(Y, (1, 0, 0), exog={"x": x, "z": z}, transfer=orders)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fitted(x=np.ones(300)), "'x' of exog is constant"),
        (lambda: fitted(x=np.zeros(300), constant=False), "'x' of exog is constant"),
        (lambda: fitted(x=np.eye(300)[-1]), "at lags 2 to 3, constant or collinear"),
        (lambda: fitted(Y[:20], X[:20], transfer=(16, 0, 0)), "too short for the delay"),
        (lambda: fitted(transfer=(400, 0, 0)), "too short for the delay"),
        (lambda: two(X, 3 - 2 * X, x=(2, 1, 1), z=(0, 0, 1)), "'z' of exog is collinear"),
        (lambda: two(X[::-1], np.roll(X[::-1], 1), x=(2, 0, 0), z=(1, 0, 0)), "'z' .* collinear"),
        (lambda: two(X, -Y, gas=(2, 1, 1)), "'gas', which is no column of exog; choose from x, z"),
        (lambda: ai.fit(Y, (1, 0, 0), transfer={"x": (1, 0, 0)}), "pass them in exog"),
        (lambda: ai.fit(Y, (1, 0, 0), exog=X, transfer="auto"), "let identify choose"),
        (lambda: fitted(transfer=(1, 0)), r"pass \(delay, s, r\)"),
        (lambda: fitted(transfer=(-1, 0, 0)), "delay=-1"),
        (lambda: fitted(transfer=(1, 0, 9)), "r=9 .* limit"),
        (lambda: fitted(transfer=(1.5, 0, 0)), "whole number"),
        (
            lambda: fitted(with_gaps(Y, 40), with_gaps(X, 40), missing="skip"),
            "blank at position 40",
        ),
        (lambda: fitted(with_gaps(Y, 40)), 'missing="skip"'),
        (lambda: fitted(Y * 1e-170), "rescale"),
        (lambda: fitted(Y * 1e170), "rescale"),
        (lambda: fitted(method="css"), "exact likelihood"),
        (lambda: fitted(fixed={"x.a1": -1.2}), "unstable denominator"),
        (lambda: fitted(fixed={"ar1": 1.2}), "no stationary"),
        (lambda: fitted(fixed={"x": 1}), "no coefficient of this model"),
        (lambda: fitted().interval(method="profile"), "no profile intervals"),
        (lambda: fitted().to_statsmodels(), "cannot express a transfer function"),
        (lambda: fitted().to_statsforecast(), "cannot express a transfer function"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
