"""The Ljung-Box test. test_gaps.py has its form for series with gaps."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox

import armaid as ai


@pytest.mark.parametrize(("lags", "fitted"), [(10, 0), (15, 3), (1, 0)])
def test_ljung_box_against_statsmodels(lags, fitted):
    x = np.diff(ai.example())
    test = ai.ljung_box(x, lags=lags, fitted=fitted)
    assert_allclose(
        [test.statistic, test.pvalue], acorr_ljungbox(x, [lags], model_df=fitted).iloc[0], rtol=1e-9
    )
