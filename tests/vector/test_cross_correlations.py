"""The one pass over several series, whole and in chunks."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from armaid import vector
from vector_models import correlations, random_model

Z = random_model(3, 1, 1).sample(700) * [1, 1e3, 1e-4] + [5, -2e4, 0]
DATED = pd.DataFrame(Z, pd.date_range("1950-01-01", periods=700, freq="MS"), ["a", "b", "c"])
ROUNDING = 1e-13  # of a sum of some thousands of products below 1


@pytest.mark.parametrize("k", [1, 2, 3, 5, 7, 8, 9, 13, 33])
@pytest.mark.parametrize(("n", "max_lag"), [(40, 39), (127, 0), (513, 1), (1100, 7)])
def test_against_numpy(simd, rng, k, n, max_lag):
    z = rng.standard_normal((n, k)).cumsum(axis=0)
    found = vector.ccm(z, max_lag=max_lag)
    assert_allclose(found.values, correlations(z, max_lag), atol=ROUNDING)
    assert_allclose(found.mean, z.mean(axis=0), atol=1e-12)
    assert_allclose(found.deviation, z.std(axis=0))


def test_a_row_follows_its_column(rng):
    x = rng.standard_normal(500)
    found = vector.ccm(np.column_stack([x[2:], x[:-2] + 0.1 * x[2:]])).values
    assert found[2, 1, 0] > 0.95 and abs(found[2, 0, 1]) < 0.2


def test_one_series_has_its_acf():
    assert_allclose(vector.ccm(Z[:, 0]).values[:, 0, 0], ai.acf(Z[:, 0], max_lag=12), atol=ROUNDING)


def test_threads_change_no_bit(rng):
    z = rng.standard_normal((60_000, 9))
    alone = vector.ccm(z, threads=1).values
    assert_allclose(alone, correlations(z, 12), atol=ROUNDING)
    assert_array_equal(vector.ccm(z, threads=3).values, alone)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("layout", [np.asarray, np.asfortranarray, lambda z: z[::-2, 1:]])
def test_an_array_is_read_where_it_lies(rng, dtype, layout):
    z = layout(rng.standard_normal((200_000, 4)).astype(dtype))
    tracemalloc.start()
    found = vector.ccm(z)
    vector.var_order(z)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < z.nbytes / 10
    assert_array_equal(found.values, vector.ccm(np.array(z, float, order="C")).values)


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_extreme_units(unit):
    assert_allclose(vector.ccm(Z * unit).values, correlations(Z, 12), atol=1e-11)


def test_a_high_level_costs_no_digits(rng):
    z = rng.integers(-100, 100, (5000, 2)).astype(float)
    assert_allclose(vector.ccm(z + 2.0**50).values, correlations(z, 12), atol=ROUNDING)


@pytest.mark.parametrize("size", [1e-200, 1, 1e200])
def test_a_lone_spike_between_the_sampled_rows(rng, size):
    z = np.column_stack([rng.standard_normal(5000), np.arange(5000) == 1001])
    assert_allclose(vector.ccm(z * [1, size]).values, correlations(z, 12), atol=ROUNDING)


@pytest.mark.parametrize("cuts", [[350], [1, 2, 3, 3, 10, 699], range(1, 700)])
def test_chunks_give_all_that_the_whole_does(cuts):
    stream = vector.CcmAccumulator()
    for chunk in np.split(Z, cuts):
        stream = pickle.loads(pickle.dumps(stream)).update(chunk)
    found = stream.ccm()
    assert stream.n == found.n == 700
    assert_allclose(found.values, correlations(Z, 12), atol=ROUNDING)
    assert_allclose(vector.var_order(found).bic, vector.var_order(Z).bic)
    assert_allclose(vector.eccm(found).pvalues, vector.eccm(Z).pvalues, atol=1e-8)
    forecasts = [vector.fit(each, (2, 0)).forecast(3).upper for each in (found, Z)]
    assert_allclose(*forecasts)


def test_chunks_that_start_constant_and_then_jump(rng):
    z = np.vstack([np.full((50, 2), 0.1), 1e9 + 1e6 * rng.standard_normal((50, 2))])
    first, second = (vector.CcmAccumulator(60).update(part) for part in (z[:50], z[50:]))
    with pytest.raises(ValueError, match="'z1' and 'z2' of z are constant"):
        first.ccm()
    assert_allclose(first.merge(second).ccm().values, correlations(z, 60), atol=ROUNDING)


def test_dated_chunks_are_put_in_order():
    stream = vector.CcmAccumulator().update(DATED[300:500][::-1]).update(DATED[:300])
    stream.merge(vector.CcmAccumulator().update(DATED[500:699])).update(DATED[699:])
    assert stream.ccm().names == ("a", "b", "c")
    assert_allclose(stream.ccm().values, correlations(Z, 12), atol=ROUNDING)


@pytest.mark.filterwarnings("ignore:In the stream timestamps are missing")
@pytest.mark.parametrize(
    ("chunk", "message"),
    [
        (DATED[100:110].mask(Z[103, 1] == DATED), "'b' of z has a missing value .* position 103"),
        (DATED[101:], "lacks some dates"),
        (DATED[100:][["b", "a", "c"]], "same columns, in the same order"),
        (Z[100:, :2], "new part has 2"),
        (Z[100], "1-D"),
    ],
)
def test_a_bad_chunk_leaves_the_stream_as_it_was(chunk, message):
    stream = vector.CcmAccumulator().update(DATED[:100])
    with pytest.raises(ValueError, match=message):
        stream.update(chunk)
    assert_allclose(stream.update(DATED[100:]).ccm().values, correlations(Z, 12), atol=ROUNDING)


def test_correlations_can_be_cut_short():
    cut = vector.ccm(vector.ccm(Z), max_lag=3)
    assert len(cut) == 4
    assert_allclose(vector.var_order(cut).aic, vector.var_order(Z, max_p=3).aic)
    with pytest.raises(ValueError, match="max_p=4 needs 4 lags, but .* end at lag 3"):
        vector.var_order(cut, max_p=4)
