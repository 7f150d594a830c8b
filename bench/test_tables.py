"""The speed of the ACF, the sweep and the regression tables."""

import numpy as np
import pytest
import tsorder
from arch.unitroot import ADF
from numpy.testing import assert_allclose
from statsmodels.tsa import stattools

import armaid as ai
from conftest import duration, least_seconds, report
from peers import gpac_by_determinants, gpac_by_float64_sweep, gpac_in_many_bits, worst_error
from recipes import ARMA_3_2


@pytest.fixture(scope="module")
def long_series():
    return ARMA_3_2.simulate(10**7, seed=1)


@pytest.mark.parametrize(("n", "max_lag"), [(1000, 40), (10**7, 40), (10**7, 5000)])
def test_acf(n, max_lag, long_series, beside_peers):
    x = long_series[:n]

    def peer_seconds(fft):
        return least_seconds(lambda: stattools.acf(x, nlags=max_lag, fft=fft), 0.3)

    fft = min((True, False), key=peer_seconds) if n <= 1000 else True  # without it, O(n²)
    assert_allclose(ai.acf(x, max_lag=max_lag), stattools.acf(x, nlags=max_lag), atol=1e-12)
    beside_peers(
        f"ACF, n = {n:,}, {max_lag:,} lags",
        lambda: ai.acf(x, max_lag=max_lag),
        {"statsmodels": lambda: stattools.acf(x, nlags=max_lag, fft=fft)},
    )


def test_acf_beside_dgemm(long_series, timed):
    seconds = timed(lambda: ai.acf(long_series, max_lag=40, threads=1))
    a = np.random.default_rng(1).normal(size=(1536, 1536))
    rate, peak = 2 * 41 * 10**7 / seconds, 2 * 1536**3 / least_seconds(lambda: a @ a)
    tenth = least_seconds(lambda: ai.acf(long_series[: 10**6], max_lag=40, threads=1))
    report(
        "ACF, n = 10,000,000, 40 lags, one thread",
        f"{duration(seconds)}; {rate / 1e9:.1f} Gflop/s, {rate / peak:.0%} of dgemm;"
        f" {seconds / tenth:.1f}× the time of a tenth",
    )


def test_gpac_64(beside_peers):
    rho = ai.acf(ARMA_3_2.simulate(1000, seed=2), max_lag=127)
    peers = {
        "NumPy determinants": lambda: gpac_by_determinants(rho.values, 64, 63),
        "a float64 NumPy sweep": lambda: gpac_by_float64_sweep(rho.values, 64, 63),
    }
    jobs = {"armaid": lambda: ai.gpac(rho, max_p=64, max_q=63, threads=1)} | peers
    errors = {
        name: worst_error(np.asarray(job()), gpac_in_many_bits(rho.values, 64, 63))
        for name, job in jobs.items()
    }
    assert errors["armaid"] < 1e-13 and max(errors.values()) < 1e-3
    beside_peers("64×64 GPAC from a Correlogram, one thread", jobs["armaid"], peers)
    report(
        "Its worst relative error",
        "; ".join(f"{name} {error:.0e}" for name, error in errors.items()),
    )


def test_gpac_growth(long_series, timed):
    rho = ai.acf(long_series[:100_000], max_lag=2047)
    large = timed(lambda: ai.gpac(rho, max_p=1024, max_q=1023, threads=1))
    small = least_seconds(lambda: ai.gpac(rho, max_p=256, max_q=255, threads=1))
    report(
        "1024×1024 GPAC",
        f"{duration(large)}, {duration(large / 1024**2)} a cell; {large / small:.1f}× the time of"
        " 256×256",
    )


def test_singular_gpac(beside_peers):
    beside_peers(
        "256×256 GPAC of a model, mostly undefined",
        lambda: ai.gpac(ARMA_3_2, max_p=256, max_q=255),
        {},
    )


def test_gpac_of_a_panel(beside_peers):
    panel = ARMA_3_2.simulate(200, size=100_000, seed=3)

    def peer():
        return [
            gpac_by_determinants(stattools.acf(x, nlags=13, fft=False), 8, 5) for x in panel[:500]
        ]

    assert_allclose(ai.gpac(panel[:500]), peer(), rtol=1e-4)
    beside_peers(
        "8×6 GPAC of 100,000 series of 200, a series",
        lambda: ai.gpac(panel),
        {"statsmodels and NumPy determinants": peer},
        100_000,
        500,
    )


@pytest.mark.parametrize("n", [1000, 100_000])
def test_eacf(n, long_series, beside_peers):
    x = long_series[:n]
    assert_allclose(ai.eacf(x), tsorder.eacf(x, max_ar=7, max_ma=13)["table"], atol=1e-6)
    beside_peers(
        f"EACF 7×13, n = {n:,}",
        lambda: ai.eacf(x, threads=1),
        {"tsorder": lambda: tsorder.eacf(x, max_ar=7, max_ma=13)},
    )


def test_adf(long_series, beside_peers):
    x = long_series[:10_000].cumsum()
    assert_allclose(ai.adf(x).statistic, ADF(x).stat, rtol=1e-7)
    low_memory = min(
        (False, True), key=lambda low: least_seconds(lambda: ADF(x, low_memory=low).stat, 0.5)
    )
    beside_peers(
        "ADF with automatic lags, n = 10,000",
        lambda: ai.adf(x),
        {"arch": lambda: ADF(x, low_memory=low_memory).stat},
    )


def test_subsets(beside_peers):
    paths = [
        model.simulate(n, seed=4)
        for model in (ARMA_3_2, ai.Arma(), ai.Arma([], [], [0.8], [0.7], 12))
        for n in (120, 2000)
    ]
    slowest = max(
        paths, key=lambda x: least_seconds(lambda: ai.subsets(x, max_p=14, max_q=14), 0.1)
    )
    beside_peers(
        "Best subsets of 14 + 14 lags, the slowest of six series",
        lambda: ai.subsets(slowest, max_p=14, max_q=14),
        {},
    )
