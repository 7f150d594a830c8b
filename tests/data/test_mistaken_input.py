"""Input that can be read, but is probably not what the caller meant, gets a warning."""

import pytest
from numpy.testing import assert_array_equal

import armaid as ai

X = ai.Arma([0.7]).simulate(400, seed=5)
RESULTS = {
    "Correlogram": ai.pacf(X, max_lag=60),
    "CrossCorrelogram": ai.ccf(X, X[::-1], max_lag=30),
    "Periodogram": ai.periodogram(X),
}


@pytest.mark.parametrize("kind", RESULTS)
@pytest.mark.parametrize(
    "call",
    [ai.identify, ai.adf, lambda x: ai.fit(x, (1, 0, 0)), lambda x: ai.identify_many({"a": x})],
)
def test_a_result_is_not_silently_a_series(call, kind):
    with pytest.warns(ai.ArmaidWarning, match=rf"is a result \({kind}\)"):
        call(RESULTS[kind])


def test_an_acf_is_still_an_acf_where_one_is_wanted():
    rho = ai.acf(X, max_lag=9)
    assert_array_equal(ai.Correlogram.from_values(rho).values, rho.values)


@pytest.mark.parametrize("result", [ai.fit(X, (1, 0, 0)), ai.identify(X), ai.adf(X)], ids=type)
@pytest.mark.parametrize("call", [ai.pacf, ai.identify, ai.identify_many, ai.eacf])
def test_a_result_without_values_is_refused_by_name(call, result):
    with pytest.raises(TypeError, match=rf"is a result \({type(result).__name__}\)"):
        call(result)
