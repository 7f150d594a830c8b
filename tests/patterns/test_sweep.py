"""The sweep works in tiles of 8 orders by 256 lags. Its tables show no seam."""

from functools import cache

import numpy as np
import pytest

import armaid as ai
from oracles import Determinants, as_float, assert_cells

MAX_P, MAX_Q = 10, 300
CELLS = [(p, q) for p in (1, 2, 8, 9, 10) for q in (0, 1, *range(190, 260), 299, 300)]
RHO = ai.acf(ai.Arma([0.9], [0.4]).simulate(2000, seed=1), max_lag=MAX_P + MAX_Q + 1)
EXACT = Determinants(RHO.values)


@cache
def exact(name):
    return [getattr(EXACT, name)(p, q) for p, q in CELLS]


def cells_of(table):
    return [table.at(p=p, q=q) for p, q in CELLS]


def test_gpac(simd):
    assert_cells(cells_of(ai.gpac(RHO, max_p=MAX_P, max_q=MAX_Q)), exact("gpac"))


@pytest.mark.parametrize("name", ["theta", "lam", "eta", "gpac"])
def test_three_patterns(name, simd):
    tables = ai.three_patterns(RHO, max_p=MAX_P, max_q=MAX_Q)
    assert_cells(cells_of(getattr(tables, name)), exact(name))


@pytest.mark.parametrize("lag_of", [int, lambda q: -q - 1])
def test_s_array(lag_of, simd):
    table = ai.s_array(RHO, max_p=MAX_P, max_lag=MAX_Q, alternate=False)
    wanted = [EXACT.s(p, lag_of(q), False) for p, q in CELLS]
    assert_cells([table.at(p=p, lag=lag_of(q)) for p, q in CELLS], wanted)


def test_corner(simd):
    determinants = np.array([as_float(EXACT(p, q)) for p, q in CELLS])
    roots = np.abs(determinants) ** [1 / p for p, _ in CELLS]
    table = ai.corner(RHO, max_p=MAX_P, max_q=MAX_Q)
    assert_cells(cells_of(table), np.sign(determinants) * roots)
