"""The choice of each input's order, for one series, a panel and a file, and the cross tests."""

import json
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

import armaid as ai
from armaid_cli.main import main
from driven import BURN_IN, coloured, driven

Y, X = driven(1, 400)
OTHER = coloured(99, 400)[-400:]


def search(y, inputs, **options):
    return ai.identify(y, exog=inputs, **{"transfer": "auto", "period": 1} | options)


def orders(best):
    return {name: each.order for name, each in best.fit.transfers.items()}


def share_right(make, truth, count=20, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # one series in 250 shows feedback by chance
        found = [orders(search(*make(seed), **options)) for seed in range(count)]
    return np.mean([each == truth for each in found])


def one_input(**model):
    def make(seed):
        y, x = driven(seed, **model)
        return y, {"x": x}

    return make


@pytest.mark.parametrize(
    ("model", "order"),
    [
        ({"b": (2,), "a": (1,)}, (0, 0, 0)),
        ({}, (2, 1, 1)),
        ({"b": (0,) * 11 + (1, -1.5, 1), "a": (1,)}, (11, 2, 0)),
        ({"b": (0, 1), "a": (1, 1.5, 0.9)}, (1, 0, 2)),
        ({"b": (0, 0, 0, 1, 0.8, 0.7), "a": (1, -1.2, 0.7), "noise": 1e-4}, (3, 2, 2)),
        ({"b": (0, 1), "a": (1, -0.98), "ar": (1, -1)}, (1, 0, 1)),
        ({"noise": 0}, (2, 1, 1)),
    ],
)
def test_orders_are_found(model, order, simd):
    assert share_right(one_input(**model), {"x": order}) >= 0.85


def test_inputs_that_move_together_are_told_apart_and_an_idle_one_is_dropped():
    def make(seed):
        shared = 2 * coloured([seed, 9], 600)
        x, z, idle = (shared + coloured([seed, 10 + i], 600) for i in range(3))
        y = driven(seed, 600, x=x)[0] + signal.lfilter([0] * 6 + [-3], [1, 0.5], z)[-600:]
        return y, {"idle": idle[-600:], "z": z[-600:], "x": x[-600:]}

    assert share_right(make, {"x": (2, 1, 1), "z": (6, 0, 1)}) >= 0.85


def test_an_unrelated_trend_is_dropped():
    def make(seed):
        y, x = (np.cumsum(1 + coloured([seed, i], 200)[-200:]) for i in range(2))
        return y, {"x": x}

    assert share_right(make, {}, count=40) >= 0.9


@pytest.mark.parametrize("own", [12 * 0.95 ** np.arange(300), (np.arange(300) / 60) ** 2])
def test_an_idle_input_gets_no_credit_for_a_transient_of_the_series(own):
    def make(seed):
        return own + coloured([seed, 1], 300, 0.4)[-300:], {"x": coloured([seed, 2], 300)[-300:]}

    assert share_right(make, {}, count=40) >= 0.9


def test_a_trend_that_the_input_explains_is_not_differenced():
    for seed in range(10):
        y, x = driven(seed, x=np.cumsum(0.3 + coloured(seed, 300)))
        assert search(y, x).order[1] == 0 < ai.identify(y, period=1).order[1]


def test_seasonal_noise_gaps_the_log_and_outliers():
    season = np.r_[1, np.zeros(11), -1]
    y, x = driven(1, ar=season, ma=np.r_[1, np.zeros(11), -0.6])
    y[[50, 51, 200]] = np.nan
    y[120] += 12
    best = search(
        np.exp(y / 20), {"x": x}, period=None, missing="skip", transform="auto", outliers=True
    )
    assert (orders(best), best.seasonal_order, best.transform) == (
        {"x": (2, 1, 1)},
        (0, 1, 1, 12),
        0,
    )
    assert [(each.kind, each.position) for each in best.outliers] == [("spike", 120)]


def test_an_intervention_is_no_outlier():
    step = (np.arange(200 + BURN_IN) >= BURN_IN + 90).astype(float)
    y, x = driven(4, 200, b=(0, 0, 9), x=step)
    best = search(y, {"law": x}, outliers=True)
    assert (orders(best), best.outliers) == ({"law": (2, 0, 1)}, ())


def test_the_result_is_the_fit_of_its_orders():
    best = search(Y, {"x": X, "other": OTHER})
    again = ai.fit(Y, best.order, exog={"x": X}, transfer=orders(best))
    assert best.fit.bic == pytest.approx(again.bic, abs=1e-3) == best.candidates[0].score
    assert best.fit.se == pytest.approx(again.se, rel=0.01)
    assert any("'other'" in note and "dropped" in note for note in best.notes)
    assert best.to_dict()["transfers"].keys() == {"x"} and best.plot().axes[0].has_data()
    assert str(pickle.loads(pickle.dumps(best))) == str(best)
    # The idle input may be given or not.
    ahead = best.forecast(5, exog={"x": X[:3]})
    assert_array_equal(best.forecast(5, exog=np.c_[X[:5], OTHER[:5]]), ahead)


def test_a_model_whose_inputs_are_all_idle_is_the_plain_one():
    best, plain = search(Y, {"other": OTHER}), ai.identify(Y, period=1)
    assert (best.order, best.fit.transfers) == (plain.order, {})
    assert_allclose(best.forecast(20).upper, plain.forecast(20).upper, rtol=1e-3)
    assert best.fit.interval(method="profile").keys() == plain.fit.coefficients.keys()


def test_inputs_by_name_with_orders_and_limits():
    inputs = {"x": X, "other": OTHER}
    for transfer in (["x"], "x", {"x": "auto"}):
        best = search(Y, inputs, transfer=transfer)
        assert orders(best) == {"x": (2, 1, 1)} and "other" in best.fit.coefficients
    given = search(Y, inputs, transfer={"x": "auto", "other": (20, 0, 1)})
    assert orders(given) == {"x": (2, 1, 1), "other": (20, 0, 1)}
    limited = search(Y, {"x": X}, max_delay=1, max_s=5, max_r=0)
    assert orders(limited) == {"x": (1, 5, 0)} and "raise max_delay" in str(limited)
    assert "30 values support a delay of at most 7" in str(search(Y[:30], X[:30]))


def in_a_loop(seed, strength, n=400):
    """Return an output, and an input that answers it a step later."""
    shocks = np.random.default_rng(seed).standard_normal((2, n))
    y, x = np.zeros((2, n))
    for t in range(2, n):
        x[t] = 0.5 * x[t - 1] + strength * y[t - 1] + shocks[0, t]
        y[t] = 0.8 * x[t - 2] + shocks[1, t]
    return y, x


def test_feedback_warns():
    with pytest.warns(ai.ArmaidWarning, match="feedback: column 'x'"):
        best = search(*(lambda y, x: (y, {"x": x}))(*in_a_loop(1, -0.4)))
    assert best.fit.cross_test(feedback=True).rejected and "feedback" in str(best)
    with pytest.warns(ai.ArmaidWarning, match="feedback"):
        search(X, Y)  # the output and the input are swapped


@pytest.mark.parametrize("feedback", [False, True])
@pytest.mark.parametrize("d", [0, 1])
def test_the_cross_tests_hold_their_level(d, feedback):
    pvalues = []
    for seed in range(400):
        x = coloured([seed, 3], 250)
        y, x = driven(seed, 250, x=np.cumsum(x + 1) if d else x, ar=np.poly([0.5] + [1] * d))
        fit = ai.fit(y, (1, d, 0), constant=True, exog=x, transfer=(2, 1, 1))
        pvalues.append(fit.cross_test(feedback=feedback).pvalue)
    assert 0.02 < np.mean(np.array(pvalues) < 0.05) < 0.085
    assert np.mean(pvalues) == pytest.approx(0.5, abs=0.06)


def test_the_cross_test_by_its_formula():
    fit = ai.fit(Y, (1, 0, 0), exog={"x": X}, transfer={"x": (2, 0, 1)})
    ar = ai.ccf(Y, X).ar
    white = signal.lfilter([1, *-ar], [1], X)[len(ar) :]
    residuals = fit.residuals[len(ar) :]
    white, residuals, n = stats.zscore(white), stats.zscore(residuals), len(white)
    statistic = sum((residuals[k:] @ white[: n - k]) ** 2 / (n - k) for k in range(16))
    test = fit.cross_test("x", lags=15)
    assert (test.statistic, test.df, test.n) == (pytest.approx(statistic), 14, n)
    assert test.pvalue == pytest.approx(stats.chi2.sf(statistic, 14)) and test.rejected


def shops():
    frames = []
    for seed, delay in enumerate([1, 4, 6]):
        y, x = driven(seed, 200, b=(0,) * delay + (3,))
        promo = np.zeros(200) if seed == 1 else coloured(seed + 50, 200)[-200:]
        days = pd.date_range("2020-01-01", periods=200)
        frames.append(
            pd.DataFrame({"unique_id": f"s{seed}", "ds": days, "y": y, "promo": promo, "x": x})
        )
    return pd.concat(frames)


def test_a_panel_has_the_models_of_its_series():
    data = shops()
    past, later = data[data.ds < "2020-07-10"], data[data.ds >= "2020-07-10"]
    many = ai.identify_many(past, exog=["promo", "x"], transfer="auto", period=1)
    many = pickle.loads(pickle.dumps(many))
    frame = many.to_pandas()
    assert frame[["delay_x", "s_x", "r_x"]].to_numpy().tolist() == [[1, 0, 1], [4, 0, 1], [6, 0, 1]]
    assert (frame.delay_promo == -1).all() and "x (4, 0, 1)" in str(many)
    assert_allclose(frame.gain_x, 10, rtol=0.1)
    given = many.forecast(9, exog=later[["unique_id", "ds", "x"]])
    updated = many.update(later)
    for i, (_, own) in enumerate(later.groupby("unique_id")):
        fit = many[i].fit
        assert_allclose(many.forecast(1).mean[i], fit.forecast(1).mean)
        assert_allclose(given.mean[i], fit.forecast(9, exog=own.set_index("ds")[["x"]]).mean)
        assert_allclose(
            many.forecast(9, exog="forecast").se[i], fit.forecast(9, exog="forecast").se
        )
        carried = fit.update(own.set_index("ds").y, exog=own.set_index("ds"))
        assert_allclose(updated.forecast(1).mean[i], carried.forecast(1).mean)
    with pytest.warns(ai.ArmaidWarning, match="step 1 ahead"):
        assert np.isnan(many.forecast(4).mean[:, 0]).tolist() == [True, False, False]


def test_a_panel_warns_of_feedback():
    y, x = np.swapaxes([in_a_loop(1, 0), in_a_loop(2, -0.4)], 0, 1)
    with pytest.warns(ai.ArmaidWarning, match="feedback in 1 of the series, such as 1"):
        ai.identify_many(y, exog=x, transfer="auto")


@pytest.mark.parametrize(
    "flag", [["--transfer"], ["--transfer", "auto"], ["--transfer", "x"], ["--transfer", "x=2,1,1"]]
)
def test_the_command(flag, tmp_path, capsys):
    pd.DataFrame({"y": Y, "x": X}).to_csv(path := tmp_path / "data.csv", index=False)
    flags = ["--exog", "x", "--forecast", "5", "--format", "json", *flag]
    assert main(["identify", str(path), *flags]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["transfers"]["x"]["order"] == [2, 1, 1]
    ahead = ai.identify(Y, exog=X, transfer="auto").forecast(5, exog="forecast")
    assert_allclose(document["forecast"]["upper"], ahead.upper, rtol=1e-4)


def test_the_command_on_a_panel_and_without_inputs(tmp_path, capsys):
    shops().to_csv(path := tmp_path / "data.csv", index=False)
    flags = ["identify", str(path), "--id", "unique_id", "--column", "y", "--transfer"]
    assert main([*flags, "--exog", "x", "--forecast", "8"]) == 0
    assert "x (4, 0, 1)" in capsys.readouterr().out
    assert main(flags) == 2
    assert "name their columns with --exog" in capsys.readouterr().err


FIT = ai.fit(Y, (1, 0, 0), exog={"x": X, "other": OTHER}, transfer={"x": (2, 1, 1)})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: search(Y, {"x": X, "flat": np.ones(400)}), "'flat' of exog is constant"),
        (lambda: search(Y, {"x": X, "z": 2 * X + 1}), "'z' of exog is collinear"),
        (lambda: search(Y, {"x": X}, transfer=["gas"]), "no column of exog"),
        (lambda: search(Y, None), "pass them in exog"),
        (lambda: search(Y, X, transfer=True), "no order"),
        (lambda: search(Y[:12], X[:12]), "too short"),
        (lambda: search(Y, X, transfer=(398, 0, 0)), "too short for the delay"),
        (lambda: search(Y, X, max_delay=10**6), "past the limit"),
        (lambda: search(Y, np.arange(400) > 5), "constant from position 14 on.* lower max_delay"),
        (lambda: FIT.cross_test(), "choose from x, other"),
        (lambda: FIT.cross_test("x", lags=3), "pass at least 5"),
        (lambda: FIT.cross_test("x", lags=500), "at least 501"),
        (lambda: ai.fit(Y, (1, 0, 0)).cross_test("x"), "no input"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
