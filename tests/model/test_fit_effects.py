"""Regressors, transforms and chosen lags in a fit, against dense GLS, statsmodels and R."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

import armaid as ai
from gaussian import dense_loglik, future_law, joint_law
from oracles import REFERENCE, expected, series

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")

N, H = 96, 6
TIMES = pd.date_range("2015-01-01", periods=N + H, freq="MS")
X = pd.DataFrame(
    {"price": ai.Arma([0.7]).simulate(N + H, seed=1), "law": np.arange(N + H) >= 60}, TIMES
).astype(float)
WHOLE = 50 + X @ [2, -6] + ai.Arma([0.6], [0.3]).simulate(N + H, seed=2)
Y, PAST, FUTURE = WHOLE[:N], X[:N], X[N:]
ORDERS = {
    "mean": {"order": (1, 0, 1)},
    "drift": {"order": (1, 1, 0), "constant": True},
    "seasonal": {"order": (1, 0, 0), "seasonal_order": (1, 1, 0, 4)},
}


def plain_fit(y=Y, exog=PAST, **options):
    return ai.fit(y, (1, 0, 1), exog=exog, **options)


def assert_same(fit, other):
    assert_allclose(list(fit.coefficients.values()), list(other.coefficients.values()), atol=1e-5)


@pytest.mark.parametrize("name", ORDERS)
@pytest.mark.parametrize("gaps", [[], [20, 21, 70, 94]])
def test_the_regression_is_dense_gls(name, gaps):
    y = Y.to_numpy().copy()
    y[gaps] = np.nan
    f = ai.fit(y, **ORDERS[name], exog=PAST.to_numpy(), missing="skip")
    beta = np.array([f.coefficients["x1"], f.coefficients["x2"]])

    def errors(coefficients):
        values, mean, covariance = joint_law(f, y - PAST.to_numpy() @ coefficients)
        seen = ~np.isnan(values)
        return np.linalg.solve(np.linalg.cholesky(covariance[seen][:, seen]), (values - mean)[seen])

    white = np.column_stack([errors(np.zeros(2)) - errors(unit) for unit in np.eye(2)])
    assert_allclose(beta, np.linalg.lstsq(white, errors(np.zeros(2)), rcond=None)[0], atol=1e-4)
    rest = y - PAST.to_numpy() @ beta
    assert f.loglik == pytest.approx(dense_loglik(f, rest), abs=1e-5)
    mean, covariance = future_law(f, rest, H)
    forecast = f.forecast(H, exog=FUTURE.to_numpy())
    assert_allclose(forecast.mean, mean + FUTURE.to_numpy() @ beta, rtol=1e-6)
    assert_allclose(forecast.se**2, np.diag(covariance), rtol=1e-5)


@pytest.mark.parametrize("order", [(1, 0, 1), ([1, 3], 0, [2])])
def test_statsmodels_gets_the_same_model_and_finds_the_same_maximum(order):
    y = Y.copy()
    y.iloc[[30, 31]] = np.nan
    f = ai.fit(y, order, exog=PAST.where(y.notna()), missing="skip")
    model = f.to_statsmodels()
    names = ["mean", "price", "law", *list(f.coefficients)[:-3]]
    ours = [*(f.coefficients[name] for name in names), f.model.sigma2]
    theirs = model.fit(start_params=ours, cov_type="approx")
    assert theirs.llf == pytest.approx(f.loglik, abs=1e-3)
    assert theirs.aic == pytest.approx(f.aic, abs=1e-2)
    assert_allclose([f.se[name] for name in names], theirs.bse[:-1], rtol=0.02)
    at_ours = model.filter(ours)
    assert_allclose(f.fitted, np.where(y.isna(), np.nan, at_ours.fittedvalues), rtol=1e-6)
    ahead = np.column_stack(list(f.columns(H, exog=FUTURE).values()))
    assert_allclose(f.forecast(H, exog=FUTURE).mean, at_ours.forecast(H, exog=ahead), rtol=1e-6)


@pytest.mark.filterwarnings("ignore:some AR parameters")
def test_statsforecast_gets_the_chosen_lags_and_takes_the_regressors():
    f = ai.fit(Y, ([1, 3], 0, 0), exog=PAST)
    theirs = f.to_statsforecast().fit(f.series, PAST.to_numpy())
    assert theirs.model_["coef"]["ar2"] == 0
    ahead = theirs.predict(H, FUTURE.to_numpy())["mean"]
    assert_allclose(f.forecast(H, exog=FUTURE).mean, ahead, atol=0.02)


@pytest.mark.filterwarnings("ignore:Maximum Likelihood", "ignore:Non-")
def test_statsmodels_does_not_explode_on_chosen_lags_near_the_unit_circle():
    t = np.arange(150)
    y = t / 2 + 10 * np.sin(np.pi * t / 6) + ai.Arma([0.5]).simulate(150, seed=2)
    f = ai.fit(y, ([2, 6], 1, 1), constant=True)
    assert_allclose(f.to_statsmodels().fit().forecast(3), f.forecast(3).mean, atol=0.3)


def test_what_a_target_cannot_express_is_said():
    for hand_over in (ai.Fit.to_statsmodels, ai.Fit.to_statsforecast):
        with pytest.raises(ValueError, match="cannot express a transform, here the log"):
            hand_over(plain_fit(transform="log"))
    with pytest.warns(ai.ArmaidWarning, match="has gaps"):
        plain_fit(Y.mask(Y.index == TIMES[9]), missing="skip").to_statsforecast()


@pytest.mark.parametrize("power", [0.0, 0.5, -1.0])
def test_a_transform_is_undone(power):
    f, inner = plain_fit(transform=power), plain_fit(special.boxcox(Y, power))
    assert (f.transform, f.loglik) == (power, pytest.approx(inner.loglik, abs=1e-6))
    assert_array_equal(f.series, Y)
    assert_allclose(f.fitted, special.inv_boxcox(inner.fitted, power), rtol=1e-5)
    ours, theirs = f.forecast(H, exog=FUTURE), inner.forecast(H, exog=FUTURE)
    for name in ("mean", "lower", "upper"):
        assert_allclose(getattr(ours, name), special.inv_boxcox(getattr(theirs, name), power), 1e-5)


def r_cases():
    belts = pd.read_csv(REFERENCE / "series" / "seatbelts.csv")
    gappy = belts["value"].mask(belts.index.isin([19, 20, 76, 149]))
    airline = {"x": series("airpass"), "order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}
    causes, years = belts[["petrol", "law"]], np.arange(-45, 61)
    return [
        ({"x": series("lake_huron"), "order": (2, 0, 0), "exog": {"t": years[:98]}}, years[98:]),
        (
            {"x": series("nile"), "order": (0, 0, 0), "exog": {"shift": np.arange(100) >= 28}},
            [1] * 3,
        ),
        (
            airline
            | {
                "x": belts["value"][:180],
                "order": (1, 0, 1),
                "transform": "log",
                "exog": causes[:180],
            },
            causes[180:],
        ),
        (airline | {"transform": "log"}, None),
        (airline | {"transform": 0.5}, None),
        (
            airline
            | {"order": (0, 1, [1, 12]), "seasonal_order": (0, 1, 0, 12), "transform": "log"},
            None,
        ),
        ({"x": series("hare", "sqrt"), "order": ([1, 3], 0, 0)}, None),
        (
            {
                "x": gappy,
                "order": (1, 0, 0),
                "seasonal_order": (1, 0, 0, 12),
                "exog": belts["law"],
                "missing": "skip",
            },
            "ones",
        ),
    ]


@pytest.mark.parametrize("case", range(8))
def test_against_r(case):
    r = expected("regression")["fits"][case]
    (options, future), h = r_cases()[case], len(r["mean"])
    f = ai.fit(**options)
    wanted = {
        name.replace("intercept", "mean"): value for name, value in r["coef"].items() if value
    }
    assert list(f.coefficients) == list(wanted)
    errors = np.array([r["se"][name.replace("mean", "intercept")] for name in wanted])
    # R stops its optimiser within about a hundredth of a standard error.
    assert_allclose(
        list(f.coefficients.values()) / errors, list(wanted.values()) / errors, atol=0.02
    )
    assert_allclose(list(f.se.values()), errors, rtol=0.02)
    assert_allclose(np.sqrt(f.covariance.diagonal()), errors, rtol=0.02)
    t = np.abs(list(wanted.values()) / errors)
    assert_allclose(list(f.pvalues.values()), special.erfc(t / np.sqrt(2)), atol=0.01)
    assert f.loglik == pytest.approx(r["loglik"], abs=0.01)
    # R's bounds use a variance corrected for degrees of freedom, which is a wider level here.
    level = special.erf(1.959964 * np.sqrt(r["sigma2_used"] / f.model.sigma2 / 2))
    forecast = f.forecast(h, level=level, exog=np.ones(h) if isinstance(future, str) else future)
    assert_allclose(forecast.mean, r["mean"], rtol=1e-3)
    assert_allclose([forecast.lower, forecast.upper], [r["lower95"], r["upper95"]], rtol=2e-3)
    assert_allclose(f.fitted[-5:], r["fitted_last_5"], rtol=2e-3)


def test_lags_are_named_or_marked():
    f = ai.fit(Y, ([3, 1], 0, ()), seasonal_order=([2], 0, 0, 4))
    assert list(f.coefficients) == ["ar1", "ar3", "sar2", "mean"]
    assert (f.order, f.model.ar[1], f.model.seasonal_ar[0]) == ((3, 0, 0), 0, 0)
    assert f.ljung_box.df == f.ljung_box.lags - 3
    assert str(f).startswith("ARIMA([1,3],0,0)([2],0,0)[4] with mean")
    assert_same(f, ai.fit(Y, ([1, 0, 1], 0, 0), seasonal_order=(np.array([0, 1]), 0, 0, 4)))
    assert_same(ai.fit(Y, ([1, 2], 0, 0)), ai.fit(Y, (2, 0, 0)))


@pytest.mark.parametrize(
    ("y", "exog"),
    [
        (Y[::-1], PAST),
        (Y, X.sample(frac=1, random_state=1)),
        (Y[::-1], PAST.to_numpy()[::-1]),
        (Y[::-1], {"price": X["price"], "law": list(PAST["law"][::-1])}),
        (Y, pl.from_pandas(X[::-1].reset_index(names="ds"))),
        (Y.to_numpy(), PAST.to_numpy().tolist()),
    ],
    ids=["newest first", "shuffled", "with the rows", "dict", "polars", "lists"],
)
def test_regressors_are_matched_by_date_or_else_by_row(y, exog):
    assert_same(plain_fit(y, exog), plain_fit(Y.to_numpy(), PAST.to_numpy()))


def test_future_values_are_matched_by_name_and_date():
    f = plain_fit()
    wanted = f.forecast(H, exog=FUTURE.to_numpy()).mean
    assert_array_equal(f.forecast(H, exog=X[::-1][["law", "price"]].assign(idle=0)).mean, wanted)
    assert f.forecast(1, exog=FUTURE.to_numpy()[0]).mean == wanted[0]


def test_blank_rows_at_the_ends_keep_the_regressors_in_step():
    f = plain_fit(WHOLE.where(TIMES.isin(TIMES[5:N])), X)
    inner = plain_fit(Y[5:], PAST[5:])
    assert_same(f, inner)
    assert_allclose(f.fitted, inner.fitted, rtol=1e-6)
    assert_allclose(f.forecast(H).mean, inner.forecast(H, exog=FUTURE).mean, rtol=1e-6)
    assert_allclose(f.update(WHOLE[N:-2]).forecast(2).se, inner.forecast(2, exog=FUTURE).se, 1e-5)


@pytest.mark.parametrize("exog", [X, FUTURE.to_numpy()[::-1]], ids=["dated", "with the rows"])
def test_update_carries_the_regression_forward(exog):
    f = plain_fit(transform="log")
    later = f.update(WHOLE[N:][::-1], exog=exog)
    assert later.coefficients == f.coefficients
    rest = np.log(WHOLE) - X @ [f.coefficients["price"], f.coefficients["law"]]
    assert later.loglik == pytest.approx(dense_loglik(f, rest.to_numpy()))
    assert later.fitted[N] == pytest.approx(f.forecast(1, exog=X).mean[0])


def test_a_column_cannot_hide_a_coefficient():
    f = plain_fit(exog=PAST.set_axis(["mean", "ar1"], axis=1))
    assert list(f.coefficients) == ["ar1", "ma1", "mean", "exog.mean", "exog.ar1"]


def test_the_fit_keeps_its_own_copy():
    exog = PAST.to_numpy()[:, 0].copy()
    f = plain_fit(exog=exog)
    before = f.forecast(1, exog=0.5).mean
    exog[:] = 0
    assert f.forecast(1, exog=0.5).mean == before


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plain_fit(exog=PAST.to_numpy()[1:]), "95 rows.*96"),
        (lambda: plain_fit(exog=PAST.to_numpy().T), "transpose"),
        (lambda: plain_fit(exog=PAST.drop(TIMES[7])), r"'price'.*position 7 \(2015-08-01\)"),
        (lambda: plain_fit(exog=PAST.replace(1, np.inf)), "'law'.*infinite at position 60"),
        (lambda: plain_fit(exog=PAST.assign(one=1)), "'one' of exog is constant"),
        (lambda: plain_fit(exog=PAST.assign(both=PAST.sum(axis=1))), "'both'.*collinear"),
        (lambda: plain_fit(exog=PAST[["law", "law"]]), "two columns called 'law'"),
        (lambda: plain_fit(exog=np.ones((N, 101))), "limit of 100"),
        (
            lambda: ai.fit(Y, (0, 1, 1), constant=True, exog={"t": np.arange(N)}),
            "'t' of exog is constant after differencing",
        ),
        (lambda: plain_fit().forecast(3), "future values.*price, law"),
        (lambda: plain_fit().simulate(3), "future values"),
        (lambda: plain_fit().update([50]), "each new value"),
        (lambda: plain_fit().forecast(H + 1, exog=X), r"'price'.*\(2023-07-01\)"),
        (lambda: plain_fit().forecast(H, exog=X.to_numpy()), "102 rows"),
        (lambda: plain_fit().forecast(H, exog=X[["price"]]), "column 'law'"),
        (lambda: plain_fit().forecast(H, exog=np.ones(H)), "the model has 2"),
        (lambda: plain_fit(exog=None).forecast(H, exog=FUTURE), "no regressors"),
        (lambda: plain_fit(Y.mask(Y.index == TIMES[4], 0), transform="log"), "position 4"),
        (lambda: plain_fit(exog=None, transform="log").update([1, -1]), "position 1.*positive"),
        (lambda: plain_fit(transform="auto"), "let identify choose"),
        (lambda: plain_fit(transform=9), "limit"),
        (lambda: ai.fit(Y, ([2, 2], 0, 0)), "each lag once"),
        (lambda: ai.fit(Y, (0, 0, [1, 64])), "limit of 63"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
