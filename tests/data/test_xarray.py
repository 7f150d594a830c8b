"""An xarray's dimensions go by their names and labels, in whatever order they come."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import armaid as ai

N, H = 40, 3
WHITE = {"d": 0, "period": 1, "max_p": 0, "max_q": 0, "constant": True}
TIMES = pd.date_range("2001-01-01", periods=N + H, freq="QS")
RNG = np.random.default_rng(3)
CAUSES = xr.DataArray(
    RNG.normal(size=(3, N + H, 3)), {"site": [30, 10, 20], "time": TIMES, "cause": list("uvw")}
)
NOISE = CAUSES.sel(cause="u", drop=True).copy(data=1e-3 * RNG.normal(size=(3, N + H)))


def betas(many):
    return many.to_pandas().filter(like="beta").to_numpy()


@pytest.mark.parametrize("order", list(permutations(CAUSES.dims)), ids="-".join)
def test_each_series_gets_its_own_regressors(order):
    y = CAUSES.dot(xr.DataArray([1, 2, 3], dims="cause")) + NOISE
    exog = CAUSES.sortby("site").transpose(*order)
    many = ai.identify_many(y[:, :N], exog=exog.isel(time=slice(N)), **WHITE)
    assert_allclose(betas(many), [[1, 2, 3]] * 3, atol=0.01)
    assert_allclose(many.forecast(H, exog=exog.isel(time=slice(N, None))).mean, y[:, N:], atol=0.01)


@pytest.mark.parametrize("is_labelled", [True, False])
@pytest.mark.parametrize("order", [("site", "time"), ("time", "site")])
def test_one_regressor_for_each_series(order, is_labelled):
    exog = CAUSES.sel(cause="v", drop=True)
    y = 4 * exog + NOISE
    if not is_labelled:
        exog, y = exog.drop_vars("site"), y.drop_vars("site")
    assert_allclose(
        betas(ai.identify_many(y, exog=exog.transpose(*order), **WHITE)), [[4]] * 3, atol=0.01
    )


@pytest.mark.parametrize("order", [("cause", "time"), ("time", "cause")])
def test_as_many_shared_regressors_as_series(order):
    exog = CAUSES.sel(site=10, drop=True)
    y = NOISE + exog.dot(xr.DataArray([1, 2, 3], dims="cause"))
    many = ai.identify_many(y, exog=exog.transpose(*order), **WHITE)
    assert_allclose(betas(many), [[1, 2, 3]] * 3, atol=0.01)


def test_stacked_series_are_known_by_their_pairs_of_labels():
    many = ai.identify_many((CAUSES + CAUSES.site).stack(series=("site", "cause")), **WHITE)
    assert many.ids[4] == (10, "v")
    assert_allclose(many.forecast(1).mean[:, 0], np.repeat([30, 10, 20], 3), atol=0.6)


@pytest.mark.parametrize("labels", [{}, {"time": 1900 + np.arange(N + H)}, {"time": TIMES}])
def test_a_date_of_each_series_is_not_their_time(labels):
    built = {"built": ("site", TIMES[:3])}
    y = xr.DataArray(NOISE.to_numpy(), built | labels, ("site", "time"))
    assert len(ai.identify_many(y, **WHITE)) == len(ai.identify_many(y.T, **WHITE)) == 3


def test_cross_correlations_pair_the_series_by_label():
    x = CAUSES.sel(cause="u", drop=True)
    same = ai.ccf(x, x.sortby("site").T, max_lag=1, prewhiten=False)
    assert_allclose(same.values[:, 1], 1)
