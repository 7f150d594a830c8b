"""Whatever the input, every function gives the right result or a clear error."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_equal

import armaid as ai
from awkward import awkward_series, outcome
from calls import CALLS, leaves
from oracles import exact_acf
from property_settings import quick

# Results in which NaN is a documented value: an undefined cell, a failed series, a missing input.
MAY_HOLD_NAN = {
    "gpac",
    "s_array",
    "r_array",
    "three_patterns",
    "eacf",
    "scan",
    "minic",
    "seasonal_pacf",
    "box_cox",
    "overdifferencing",
    "difference",
    "prefilter",
    "identify_many",
    "forecast_many",
    "averaged_many",
    "backtest",
    "vector_gpac",
    "eccm",
    "vector_fit",
    "vector_identify",
}
LAYOUTS = [
    lambda x: x[::-1].copy()[::-1],
    lambda x: np.repeat(x, 3)[::3],
    lambda x: x.astype(x.dtype.newbyteorder()),
    lambda x: np.frombuffer(b"\0" + x.tobytes(), x.dtype, offset=1),  # read-only and misaligned
    np.ma.masked_invalid,
    np.ndarray.tolist,
]


@pytest.mark.parametrize("name", CALLS)
@quick
@given(awkward_series(), st.sampled_from(LAYOUTS))
def test_layout_changes_nothing_and_nan_is_never_silent(name, x, layout):
    before = x.copy()
    result, warned = outcome(CALLS[name], x)
    assert_equal(x, before)
    if layout is not np.ma.masked_invalid or not np.isinf(x).any():
        assert_equal(leaves(outcome(CALLS[name], layout(x))[0]), leaves(result))
    if name in ("fit", "identify", "robust") and result:
        result = result.forecast(2)
    if name in ("transfer", "transfer_search") and result:
        result = result.forecast(2, exog="forecast")
    if result is not None and not warned and name not in MAY_HOLD_NAN:
        assert not any(
            np.isnan(leaf).any() for leaf in leaves(result) if np.asarray(leaf).dtype.kind == "f"
        )


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("dtype", ["?", "u1", "i2", "i8", "f2", "f4", "g", "O"])
def test_every_real_dtype(name, dtype, rng):
    x = (rng.integers(0, 2, 90) if dtype == "?" else rng.integers(2, 99, 90)).astype(dtype)
    results = [leaves(outcome(CALLS[name], each)[0]) for each in (x, x.astype(float))]
    for actual, wanted in zip(*results, strict=True):
        if np.asarray(wanted).dtype.kind == "f":
            assert_allclose(actual, wanted, rtol=1e-9, atol=1e-12)
        else:
            assert_equal(actual, wanted)


@settings(quick, max_examples=300)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=4, max_size=40).filter(
        lambda x: len(set(x)) > 1
    ),
    st.integers(0, 40),
)
@pytest.mark.filterwarnings("ignore::armaid.ArmaidWarning")
def test_the_acf_of_any_finite_doubles_is_right(x, cut):
    wanted = exact_acf(x, 3)
    assert_allclose(ai.acf(x, max_lag=3), wanted, atol=1e-13)
    assert_allclose(ai.AcfAccumulator(3).update(x[:cut]).update(x[cut:]).acf(), wanted, atol=1e-13)


@settings(quick, max_examples=200)
@given(st.lists(st.floats(-2, 2), max_size=3), st.lists(st.floats(-1e3, 1e3), max_size=3))
def test_any_model_is_refused_or_usable(ar, ma):
    model, _ = outcome(lambda _: ai.Arma(ar, ma), None)
    if model is None:
        assert np.abs(np.roots([1, *-np.array(ar)])).max() > 1 - 1e-4
        return
    assert np.abs(ai.acf(model)).max() == 1
    for values in (
        model.simulate(40, seed=1),
        model.psi(9),
        model.ma_roots,
        model.ar_roots,
        ai.bartlett_covariance(model, max_lag=3),
        (model + ai.Arma()).ma,
    ):
        assert not np.isnan(values).any()
