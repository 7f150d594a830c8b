"""The matrix GPAC, the orders of a VAR and the ECCM."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.api import VAR

import armaid as ai
from armaid import vector
from oracles import REFERENCE
from vector_models import (
    Model,
    correlations,
    dense_gpac,
    iterated_eccm,
    lag_matrix,
    least_squares,
    log_spread,
    random_model,
    sharp_signal,
)

from_values = vector.CrossCorrelations.from_values
FURNACE = ai.example("gas_furnace").T


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("k", "p", "q"), [(2, 1, 1), (3, 2, 0), (5, 0, 0), (9, 1, 2)])
def test_the_gpac_agrees_with_dense_solves(simd, k, p, q, seed):
    z = random_model(k, p, q).sample(400, seed)
    wanted = dense_gpac(correlations(z, 14), 7, 7)
    errors = np.abs(vector.gpac(z, max_p=7, max_q=7).values - wanted).max(axis=(2, 3))
    assert (errors < 1e-8 * np.maximum(np.abs(wanted).max(axis=(2, 3)), 1)).all()


@pytest.mark.parametrize("k", [1, 2, 4])
@pytest.mark.parametrize(("p", "q"), [(1, 0), (3, 0), (0, 2), (1, 1), (2, 1), (1, 2)])
def test_a_model_shows_its_exact_pattern(simd, k, p, q):
    model = random_model(k, p, q)
    covariances = model.covariances(9)
    table = vector.gpac(from_values(covariances)).values
    deviations = np.sqrt(covariances[0].diagonal())
    if p:
        last = model.ar[-1] * deviations / deviations[:, None]
        assert_allclose(table[q:, p - 1] - last, 0, atol=1e-8)
    assert_allclose(table[q, p:], 0, atol=1e-8)
    assert np.isnan(table[q + 1 :, p:]).all()


def test_a_cell_is_found_beyond_a_singular_one():
    last = np.array([[0.5, 0.3], [-0.2, 0.4]])
    covariances = Model(np.array([0 * last, last]), [], np.eye(2)).covariances(9)
    deviations = np.sqrt(covariances[0].diagonal())
    table = vector.gpac(from_values(covariances))
    assert np.isnan(table.at(p=1, q=1)).all() and " u " in str(table)
    assert_allclose(table.at(p=2, q=1), last * deviations / deviations[:, None])


@pytest.mark.parametrize("size", [1e-3, 1e-6, 1e-9])
def test_a_nearly_singular_cell_does_not_spoil_its_row(size):
    c = correlations(random_model(3, 2, 1).sample(300), 9)
    left, values, right = np.linalg.svd(c[2])
    c[2] = left * [values[0], values[1], size] @ right
    found = vector.gpac(from_values(c, 300)).values[2, 1:]
    assert_allclose(found, dense_gpac(c, 5, 4)[2, 1:], atol=1e-8)


@pytest.mark.parametrize("x", [ai.example(), ai.example("nile"), FURNACE[:, 0]])
def test_one_series_has_the_scalar_gpac(x):
    found = vector.gpac(x, max_p=8, max_q=5).values[:, :, 0, 0]
    assert_allclose(found, ai.gpac(x).values, rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("z", [FURNACE, random_model(4, 2, 1).sample(200) * [1, 10, 1e3, 1e-3] + 7])
def test_var_orders_against_statsmodels(simd, z):
    n, k = z.shape
    table = vector.var_order(z, max_p=6)
    fits = [VAR(z[6 - p :]).fit(p) for p in range(7)]
    spreads = np.array([np.linalg.slogdet(fit.sigma_u_mle)[1] for fit in fits])
    orders = np.arange(7)
    assert_allclose(table.bic, spreads + np.log(n) * orders * k * k / n)
    assert_allclose(table.statistics, (n - 6 - k * orders[1:] - 1.5) * -np.diff(spreads))
    assert_allclose(table.partial, [fit.coefs[-1] for fit in fits[1:]], rtol=1e-6)
    assert_allclose(table.se, [fit.stderr[-k:].T for fit in fits[1:]], rtol=1e-6)


def test_given_correlations_have_yule_and_walkers_matrices():
    c = correlations(FURNACE, 6)
    assert_allclose(
        vector.var_order(from_values(c, 296)).partial, dense_gpac(c, 6, 0)[0], atol=1e-8
    )


def test_a_sharp_signal_keeps_its_digits():
    z = sharp_signal(20_000)
    table = vector.var_order(z, max_p=8, threads=3)
    spreads = [log_spread(least_squares(lag_matrix(z, p, 8), z[8:])[1]) for p in range(9)]
    assert_allclose(table.aic - 2 * 9 * np.arange(9) / 20_000, spreads, atol=1e-5)
    assert table.best["bic"] == 6
    assert_array_equal(table.aic, vector.var_order(z, max_p=8, threads=1).aic)
    with pytest.raises(ValueError, match="lack the digits.*pass the series"):
        vector.var_order(vector.ccm(z))


@pytest.mark.parametrize(("max_p", "max_q"), [(4, 5), (0, 3), (2, 0), (1, 6)])
@pytest.mark.parametrize("z", [FURNACE, random_model(3, 1, 1).sample(150) + 40])
def test_the_eccm_against_its_regressions(simd, z, max_p, max_q):
    found = vector.eccm(z, max_p=max_p, max_q=max_q).pvalues
    assert_allclose(found, iterated_eccm(z, max_p, max_q), atol=1e-6)  # the furnace's are ill-posed


@pytest.mark.parametrize("order", [(0, 0), (2, 0), (0, 2), (1, 1)])
def test_the_eccm_points_to_the_order(order):
    found = [vector.eccm(random_model(2, *order).sample(3000, seed)).order for seed in range(5)]
    assert found.count(order) >= 3


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="needs the stored output of R")
@pytest.mark.parametrize("name", ["gdp_growth", "series_j"])
def test_against_mts(name):
    wanted = json.loads((REFERENCE / "expected" / "vector.json").read_text("utf-8"))[name]
    gdp = pd.read_csv(REFERENCE / "series" / "qgdp.csv")[["uk", "ca", "us"]]
    z = FURNACE[:, ::-1] if name == "series_j" else 100 * np.log(gdp).diff()
    table, fit = vector.var_order(z, max_p=wanted["max_p"]), vector.fit(z, (2, 0))
    assert_allclose(table.statistics, wanted["M"], atol=1e-8)
    for criterion in ("aic", "bic", "hq"):
        assert_allclose(getattr(table, criterion), wanted[criterion], atol=1e-9)
    assert_allclose(vector.eccm(z).pvalues, wanted["eccm_pvalues_of_centred"], atol=1e-6)
    assert_allclose(np.hstack(fit.ar), wanted["var2"]["phi"], atol=1e-9)
    assert_allclose(fit.constant, wanted["var2"]["constant"], atol=1e-8)
    assert_allclose(fit.sigma, wanted["var2"]["sigma"], atol=1e-10)
