"""The table of orders from an ACF alone."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize
from statsmodels.tsa.arima_process import arma_acf

import armaid as ai
from hard import arma, polynomial
from oracles import plain_acf

X = 7 + 30 * arma([1, -0.7], [1, 0.5], 20_000, 1)


def test_a_cell_is_the_least_error_of_the_models_own_predictor(simd):
    """By dense solves and a general optimiser."""
    n, rho = 500, plain_acf(X[:500], 8)

    def deviance(coefficients):
        own = arma_acf([1, -coefficients[0]], [1, coefficients[1]], 9)
        errors = np.r_[1, -linalg.solve_toeplitz(own[:-1], own[1:])]
        return n * np.log(errors @ linalg.toeplitz(rho) @ errors)

    least = optimize.minimize(deviance, [0.7, 0.5], method="Nelder-Mead").fun
    table = ai.order_table(ai.Correlogram.from_values(rho, n), max_p=2, max_q=2, criterion="aic")
    assert table.at(p=1, q=1) == pytest.approx(least + n * np.log(2 * np.pi * np.e) + 8, abs=0.02)


def test_it_is_close_to_the_exact_table_and_says_that_it_is_not_that():
    exact, table = (ai.order_table(x, max_p=2, max_q=1) for x in (X, ai.acf(X)))
    assert_allclose(table[1:], exact[1:], atol=10)  # of 190,000: the ends' share
    assert table.approximate and not exact.approximate
    assert "approximate" in str(table) and "approximate" not in str(exact)


@pytest.mark.parametrize("method", [None, "burg"])
def test_a_stream_gets_the_order_of_a_sharp_series(method):
    x = arma(polynomial((0.99, 0.05), (0.98, 0.4)), polynomial(0.9), 3000, 2)
    stream = ai.AcfAccumulator(20)
    for chunk in np.array_split(x, 7):
        stream.update(chunk)
    assert ai.order_table(stream.acf(method=method)).suggest(top=1) == [(4, 1)]


def test_a_stream_with_gaps(rng):
    x = np.where(rng.random(len(X)) < 0.05, np.nan, X)
    rho = ai.AcfAccumulator(20, missing="skip").update(x).acf()
    assert ai.order_table(rho).suggest(top=1) == [(1, 1)]


@pytest.mark.parametrize("n", [10**6, 10**9, 10**12])
def test_few_lags_bring_no_bias_however_large_the_sample(n):
    rho = arma_acf(polynomial((0.9, 0.1)), polynomial(-0.97), 13)
    table = ai.order_table(ai.Correlogram.from_values(rho, n))
    assert table.suggest(top=1) == [(2, 1)]
    deviances = table.values - np.log(n) * np.add.outer(range(6), range(6))
    assert max(np.diff(deviances, axis=axis).max() for axis in (0, 1)) < 0.05  # they nest


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_accumulator_gets_its_table(version):
    stored = Path(__file__).parents[1] / "stored" / f"format_{version}.pickle"
    x = ai.example()
    stream = pickle.loads(stored.read_bytes())["stream"].update(x[100:])
    found, anew = (
        ai.order_table(rho, max_p=2, max_q=1)
        for rho in (stream.acf(method="burg"), ai.acf(x, max_lag=5))
    )
    assert_allclose(found, anew, atol=0.01)


def test_orders_past_a_positive_definite_acf_are_undefined():
    rho = ai.Correlogram.from_values([1, 0.5, 0.25, -0.9, 0, 0], n=100)
    with pytest.warns(ai.ArmaidWarning, match="positive definite"):
        table = ai.order_table(rho, max_p=2, max_q=2)
    assert np.isnan(table).tolist() == (np.add.outer(range(3), range(3)) > 2).tolist()


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (ai.acf(X, max_lag=10), {}, "up to lag 11, but x ends at lag 10.*pass more lags"),
        (ai.acf(ai.Arma([0.5])), {}, "needs a sample.*its n"),
        (ai.Correlogram.from_values(0.5 ** np.arange(20)), {}, "needs a sample.*its n"),
        (ai.pacf(X), {}, "x is a PACF"),
        (ai.acf([X, X]), {}, "one series, not a panel"),
        (ai.acf(X), {"d": 1}, "d needs the series itself"),
        (ai.acf(X), {"seasonal_order": (1, 0, 0, 4)}, "seasonal_order needs the series itself"),
        (ai.acf(X), {"constant": False}, "constant needs the series itself"),
        (ai.acf(X), {"exog": X}, "exog needs the series itself"),
        (ai.acf(X), {"transform": "log"}, "transform needs the series itself"),
    ],
)
def test_what_it_refuses(source, options, message):
    with pytest.raises(ValueError, match=message):
        ai.order_table(source, **options)
