"""The pattern sweep at each SIMD level, beside 0.1.0, which must be able to import this."""

import pytest
from numpy.testing import assert_allclose

import armaid as ai
from armaid import _core
from conftest import duration, least_seconds, report
from recipes import ARMA_3_2


def seconds_a_cell(level, rho):
    """Of the 1024×1024 GPAC, and its last column."""
    widest, correlogram = _core.simd_level(), ai.Correlogram.from_values(rho, n=100_000)

    def job():
        return ai.gpac(correlogram, max_p=1024, max_q=1023, threads=1)

    _core.use_simd_level(level)
    found = least_seconds(job, 0.5) / 1024**2, job().values[:, -1]
    _core.use_simd_level(widest)
    return found


@pytest.mark.parametrize("level", _core.usable_simd_levels()[1:])
def test_sweep(level, release_0_1):
    rho = ai.acf(ARMA_3_2.simulate(100_000, seed=1), max_lag=2047).values
    ours, theirs = [], []
    for _ in range(3):  # in turns, so that both meet the same machine
        seconds, column = seconds_a_cell(level, rho)
        released_seconds, released_column = release_0_1(seconds_a_cell, level, rho)
        assert_allclose(column, released_column, rtol=1e-15)
        ours.append(seconds)
        theirs.append(released_seconds)
    report(
        f"1024×1024 GPAC, a cell, {level}",
        f"{duration(min(ours))}; {min(theirs) / min(ours):.2f}× armaid 0.1.0",
    )
