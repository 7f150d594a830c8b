"""The ACF, autocovariances and PACF."""

import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa import stattools

import armaid as ai
from oracles import complete_pair_acovf, exact_acf, expected, plain_acf, series_of

ROUNDING = 2e-14  # of sums of thousands of products


def test_every_length_round_the_vector_widths(simd, rng):
    for n in range(2, 100):
        x = rng.normal(5, 1, n)
        assert_allclose(ai.acf(x, max_lag=n - 1), plain_acf(x, n - 1), atol=ROUNDING)


@pytest.mark.parametrize(
    "n", [1023, 1024, 1025, 2047, 2048, 2049, 3072, 4097, 65535, 65536, 65537, 131080]
)
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_lengths_round_the_block_edges(n, dtype, simd, rng):
    x = rng.normal(5, 1, n).astype(dtype)
    wanted = plain_acf(x, 63)
    for max_lag in (0, 1, 7, 8, 9, 40, 41, 63):
        assert_allclose(ai.acf(x, max_lag=max_lag), wanted[: max_lag + 1], atol=ROUNDING)


def test_against_rational_arithmetic(rng):
    x = rng.normal(size=3000).cumsum()
    assert_allclose(ai.acf(x, max_lag=10), exact_acf(x, 10), atol=2e-15)


@pytest.mark.parametrize(
    ("n", "max_lag"),
    [(5000, 4999), (5000, 2000), (40_000, 900), (150_000, 3000), (300_001, 299_000)],
)
def test_lags_that_are_many_for_the_length(n, max_lag, rng, simd):
    x = ai.Arma([0.9], mean=100).simulate(n, seed=rng)
    wanted = stattools.acf(x, nlags=max_lag)
    assert_allclose(ai.acf(x, max_lag=max_lag), wanted, atol=ROUNDING, rtol=0)


def test_long_blocks_in_several_segments_whatever_the_threads(rng):
    x = ai.Arma([0.9], mean=100).simulate(5_000_000, seed=rng).astype(np.float32)
    wanted = stattools.acf(x.astype(float), nlags=70_000)
    found = ai.acf(x, max_lag=70_000, threads=1)
    assert_allclose(found, wanted, atol=ROUNDING, rtol=0)
    assert_array_equal(ai.acf(x, max_lag=70_000, threads=3), found)


@pytest.mark.parametrize("gaps", [[4321], slice(1, -1, 7)])
def test_many_lags_across_gaps(gaps, rng):
    """The quick look at the series that comes first misses a lone gap."""
    x = ai.Arma([0.9], mean=100).simulate(9000, seed=rng)
    x[gaps] = np.nan
    found = ai.acovf(x, max_lag=2000, missing="skip")
    assert_allclose(found, complete_pair_acovf(x, 2000), atol=10 * ROUNDING, rtol=0)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(
    ("n", "max_lag"),
    [(70_001, 128), (65_536, 129), (300_017, 511), (1_200_003, 256), (2**20, 2048)],
)
def test_the_cores_fft_against_plain_sums(n, max_lag, dtype, rng, simd):
    """The lengths give one segment and several, whole blocks and a ragged end."""
    x = ai.Arma([0.99], mean=100).simulate(n, seed=rng).astype(dtype)
    z = x.astype(np.longdouble) - x.mean(dtype=np.longdouble)
    lags = [1, 2, max_lag // 2, max_lag - 1, max_lag]
    wanted = np.array([np.sum(z[lag:] * z[:-lag]) / np.sum(z * z) for lag in lags], float)
    assert_allclose(np.asarray(ai.acf(x, max_lag=max_lag))[lags], wanted, atol=ROUNDING, rtol=0)


def test_the_cores_fft_across_gaps(rng):
    x = ai.Arma([0.9], mean=100).simulate(100_000, seed=rng)
    x[1:-1][rng.random(len(x) - 2) < 0.2] = np.nan
    few, many = (ai.acf(x, max_lag=lags, missing="skip") for lags in (30, 300))
    assert_allclose(np.asarray(many)[:31], few, atol=ROUNDING, rtol=0)


def test_against_r():
    for case in expected("acf_pacf")["cases"].values():
        x = series_of(case)
        assert_allclose(ai.acf(x, max_lag=20)[1:], case["acf"], atol=1e-13)
        assert_allclose(ai.pacf(x, max_lag=20)[1:], case["pacf"], atol=1e-12)
        assert_allclose(ai.acovf(x)[0], case["acvf0"], rtol=1e-13)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_against_statsmodels():
    x = ai.example()
    assert_allclose(ai.acovf(x, max_lag=30), stattools.acovf(x, nlag=30), rtol=1e-10)
    assert_allclose(ai.pacf(x, max_lag=30), stattools.pacf(x, 30, method="ldb"), atol=1e-12)
    values, interval = stattools.acf(x, nlags=30, alpha=0.1)
    assert_allclose(ai.acf(x, max_lag=30).band(level=0.9, kind="bartlett"), interval[:, 1] - values)
    assert_allclose(ai.acf(x).band()[1:], 1.959964 / np.sqrt(178), rtol=1e-6)


@pytest.mark.parametrize("n", [500, 200_000])
@pytest.mark.parametrize(
    ("scale", "shift"), [(1, 2**30), (1e150, 0), (1e-150, 0), (2.0**1010, 0), (2.0**-1060, 0)]
)
def test_level_and_units_do_not_matter(n, scale, shift, simd, rng):
    x = np.round(ai.Arma([0.8]).simulate(n, seed=rng) * 256) / 256  # so that the shift is exact
    assert_allclose(ai.acf(x * scale + shift), plain_acf(x, len(ai.acf(x)) - 1), atol=1e-12)


def test_one_wild_value_that_the_first_look_misses(rng):
    x = rng.normal(size=100_000)
    x[777] = 1e200
    assert_allclose(ai.acf(x, max_lag=3), plain_acf(x / 1e200, 3), atol=1e-15)


@pytest.mark.parametrize("max_lag", [40, 2000])
def test_the_thread_count_changes_no_bit(max_lag, rng):
    x = rng.normal(size=700_000)
    for threads in (2, 3, 8):
        assert_array_equal(
            ai.acf(x, max_lag=max_lag, threads=threads), ai.acf(x, max_lag=max_lag, threads=1)
        )


@pytest.mark.parametrize(
    ("variable", "value", "shown"),
    [
        ("ARMAID_SIMD", "scalar", "scalar"),
        ("ARMAID_SIMD", "mmx", "ARMAID_SIMD=mmx"),
        ("ARMAID_THREADS", "3", " 3"),
        ("ARMAID_THREADS", "lots", "ARMAID_THREADS=lots"),
    ],
)
def test_environment_variables(variable, value, shown):
    code = "from armaid import _core; print(_core.simd_level(), _core.thread_count(0))"
    run = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {variable: value},
        capture_output=True,
        text=True,
    )
    assert shown in run.stdout + run.stderr


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_contiguous_series_is_not_copied(dtype, rng):
    x = rng.normal(size=2_000_000).astype(dtype)
    tracemalloc.start()
    ai.acf(x, max_lag=40)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 20


def test_the_pacf_stays_within_one():
    for x in (np.arange(200.0), np.sin(np.arange(200)), np.arange(200.0) ** 3):
        assert np.abs(ai.pacf(x, max_lag=199)).max() <= 1


def test_an_acf_that_is_not_positive_definite_has_no_pacf():
    with pytest.warns(ai.ArmaidWarning, match="lag 2"):
        assert_array_equal(
            ai.pacf(ai.Correlogram.from_values([1, 0.9, 0, 0])), [1, 0.9, np.nan, np.nan]
        )


@pytest.mark.parametrize(
    "kind",
    [
        list,
        tuple,
        pd.Series,
        pl.Series,
        np.ma.array,
        lambda x: x.astype(">i2"),
        lambda x: np.repeat(x, 2)[::2],
        lambda x: pd.Series(x, dtype="Int64"),
    ],
)
def test_any_array_like_is_a_series(kind, rng):
    x = rng.integers(0, 100, 50)
    assert_allclose(ai.acf(kind(x), max_lag=5), plain_acf(x, 5), atol=ROUNDING)


@pytest.mark.parametrize(
    "kind",
    [np.asarray, lambda p: pd.DataFrame(p.T), lambda p: pl.DataFrame(p.T), np.ndarray.tolist],
)
def test_panels(kind, rng):
    panel = rng.normal(size=(5, 60))
    panel[1, :7] = np.nan
    result = ai.acf(kind(panel), max_lag=6)
    assert_allclose(result, [plain_acf(row[~np.isnan(row)], 6) for row in panel], atol=ROUNDING)
    assert result.n.tolist() == [60, 53, 60, 60, 60]


@pytest.mark.parametrize("n", [100, 70_000])
def test_gaps_use_complete_pairs(n, simd, rng):
    x = ai.Arma([0.5], mean=1e4).simulate(n, seed=rng)
    x[1:-1][rng.random(n - 2) < 0.1] = np.nan
    wanted = complete_pair_acovf(x, 5)
    assert_allclose(ai.acovf(x, max_lag=5, missing="skip"), wanted, atol=1e-10)
    assert_allclose(
        ai.acovf(np.ma.masked_invalid(x), max_lag=5, missing="skip"), wanted, atol=1e-10
    )


def test_a_gap_is_reported_at_the_callers_position():
    with pytest.raises(ValueError, match=r'position 3.*missing="skip"'):
        ai.acf([np.nan, 2, 5, np.nan, 3, 4, 7])
