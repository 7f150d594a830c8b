"""A damaged accumulator ends in a result or a message, never in a traceback."""

import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import armaid as ai
from property_settings import quick

STATE = ai.AcfAccumulator(3, missing="skip").update(ai.example()).__getstate__()
JUNK = st.one_of(
    st.none(), st.integers(), st.floats(), st.text(max_size=2), st.lists(st.floats(), max_size=9)
)


@quick
@given(st.sampled_from(sorted(STATE["sums"])), st.none() | st.integers(0, 7), JUNK, st.floats())
def test_a_damaged_accumulator(field, position, junk, number):
    value = STATE["sums"][field]
    if position is not None and np.ndim(value) and np.size(value):
        junk = np.array(value, float)
        junk.flat[position % junk.size] = number
    stream = ai.AcfAccumulator.__new__(ai.AcfAccumulator)
    try:
        stream.__setstate__(STATE | {"sums": STATE["sums"] | {field: junk}})
        with warnings.catch_warnings(action="ignore", category=ai.ArmaidWarning):
            rho = stream.update([0.4, 0.5]).merge(stream).acf()
    except ValueError as error:
        assert ";" in str(error)
    else:
        assert np.isfinite(rho).all()


@pytest.mark.parametrize("field", ["products", "ends", "head", "tail"])
def test_a_sum_that_no_series_has_is_refused(field):
    value = np.array(STATE["sums"][field])
    value.flat[2] = 1e9
    stream = ai.AcfAccumulator.__new__(ai.AcfAccumulator)
    with pytest.raises(ValueError, match="damaged .* inconsistent"):
        stream.__setstate__(STATE | {"sums": STATE["sums"] | {field: value}})


@quick
@given(st.lists(st.lists(st.floats(allow_infinity=False), max_size=6), max_size=5))
def test_a_sound_accumulator_is_never_refused(chunks):
    stream = ai.AcfAccumulator(3, missing="skip")
    for chunk in chunks:
        stream = pickle.loads(pickle.dumps(stream.update(chunk)))
    assert stream.n == sum(np.isfinite(chunk).sum() for chunk in chunks)
