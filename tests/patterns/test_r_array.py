"""The R array."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import plain_acf

X = ai.example()
EXAMPLE_2 = ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_r_array_by_its_recursion(sign):
    lags = np.arange(-12, 13)
    r, s = plain_acf(X, 12)[np.abs(lags)] * float(sign) ** lags, np.ones(26)
    table = ai.r_array(X, max_p=4, max_lag=3, alternate=sign < 0)
    for n in range(1, 5):
        assert_allclose(table[:, n - 1], r[12 + table.rows - n + 1], rtol=1e-6)
        s = s[1 : len(r)] * (r[1:] / r[:-1] - 1)
        r = r[1 : len(s)] * (s[1:] / s[:-1] - 1)


def test_the_zeros_of_the_r_array():
    table = ai.r_array(EXAMPLE_2)
    assert_array_equal(table[:, 3] == 0, np.abs(table.rows) > 2)
    assert table.suggest(top=1) == [(3, 2)]
    assert_array_equal(ai.r_array(np.stack([X**2, X]))[1], ai.r_array(X))


def test_too_large_a_table_is_refused():
    with pytest.raises(ValueError, match="past the limit"):
        ai.r_array(EXAMPLE_2, max_p=10**5)
