"""Best subset regressions, against trying them all and against R's TSA."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from oracles import (
    expected,
    lagged,
    least_squares,
    series_of,
)


@pytest.mark.parametrize("seed", range(4))
def test_subsets_against_trying_them_all(seed):
    x = ai.Arma([0.4, 0, 0, 0.3], [0, 0.7]).simulate(120, seed=seed)
    result = ai.subsets(x, max_p=6, max_q=5)
    k, first = result.long_order, 120 - result.n
    errors = np.append(
        np.zeros(k),
        least_squares(np.column_stack([np.ones(120 - k), lagged(x, range(1, k + 1), k)]), x[k:])[1],
    )
    columns = np.hstack([lagged(x, range(1, 7), first), lagged(errors, range(1, 6), first)])
    columns, y = columns - columns.mean(0), x[first:] - x[first:].mean()
    for model in result.models:
        size = len(model.ar_lags + model.ma_lags)
        least = min(
            np.sum(least_squares(columns[:, chosen], y)[1] ** 2)
            for chosen in combinations(range(11), size)
        )
        assert model.bic == pytest.approx(
            result.n * np.log(least / (y @ y)) + (size + 1) * np.log(result.n)
        )
    assert len(result.models) == min(8, np.linalg.matrix_rank(columns, 1e-8))


def test_subsets_against_tsa():
    for case in expected("armasubsets")["cases"].values():
        result = ai.subsets(series_of(case), max_p=case["nar"], max_q=case["nma"])
        assert (result.long_order, result.n) == (case["long_ar_order"], case["n_rows"])
        assert_allclose(
            [m.bic for m in result.models], [m["bic"] for m in case["models"]], atol=1e-8
        )
        best = case["models"][0]
        assert result.models[0][:2] == (tuple(best["ar_lags"]), tuple(best["ma_lags"]))
