"""Series at the edges of what a double can hold, and what any call must do with them."""

import warnings

import numpy as np
from hypothesis import strategies as st

import armaid as ai

LENGTHS = st.sampled_from(
    [*range(20), 31, 32, 33, 63, 64, 65, 127, 129, 1023, 1025, 2047, 2048, 2049]
)


@st.composite
def awkward_series(draw):
    n, rng = draw(LENGTHS), np.random.default_rng(draw(st.integers(0, 99)))
    noise, t = rng.normal(size=n), np.arange(n)
    shapes = [
        noise,
        np.exp(noise),
        noise.cumsum().cumsum(),
        np.round(noise / 2),
        t * 1.0,
        (-1.0) ** t,
        np.sin(t),
        1.1 ** (t % 300),
        t // 9 * 1.0,
    ]
    x = shapes[draw(st.integers(0, len(shapes) - 1))] + draw(st.sampled_from([0, 0, 5, 1e15]))
    with np.errstate(all="ignore"):
        x = x * draw(st.sampled_from([1, 1, 1, 1, 5e-324, 1e-310, 1e-160, 1e160, 1e300, 1.7e308]))
    for position, value in draw(
        st.lists(st.tuples(st.integers(0, max(n - 1, 0)), st.floats()), max_size=2)
    ):
        x[position : position + 1] = value
    return x


def outcome(call, x):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call(x)
            assert str(result)
        except ValueError as error:
            assert ";" in str(error), "a message gives the cause, and then the way out"
            return None, False
    assert all(warning.category is ai.ArmaidWarning for warning in caught), [
        str(w.message) for w in caught
    ]
    return result, bool(caught)
