import sys

import matplotlib
import numpy as np
import pytest

from armaid import _core

matplotlib.use("Agg")


@pytest.fixture(params=_core.usable_simd_levels())
def simd(request):
    """Runs a test at every SIMD level that the processor has."""
    before = _core.simd_level()
    _core.use_simd_level(request.param)
    yield request.param
    _core.use_simd_level(before)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture
def rng():
    return np.random.default_rng(20261220)
