"""A regressor that trends is not credited with a trend that the series has of its own."""

import numpy as np
import pytest

import armaid as ai

TIME = np.arange(150)


def searches(make):
    for seed in range(60):
        y, x = make(*np.random.default_rng(seed).standard_normal((2, len(TIME))))
        yield ai.identify(y, exog={"x": x}, period=1)


def is_credited(best):
    return best.fit.pvalues["x"] < 0.05 and not any("spurious" in note for note in best.notes)


@pytest.mark.parametrize(
    "make",
    [
        lambda e, u: ((0.25 + e).cumsum(), (2 + u).cumsum()),
        lambda e, u: (0.05 * TIME + e, (2 + u).cumsum()),
        lambda e, u: (0.05 * TIME + e, u - 0.2 * TIME),
    ],
)
def test_an_unrelated_regressor_is_seldom_significant_without_a_note(make):
    assert np.mean([is_credited(best) for best in searches(make)]) < 0.17


@pytest.mark.parametrize(
    "make",
    [
        lambda e, u: ((1 + u).cumsum() + e, (1 + u).cumsum()),
        lambda e, u: ((1 + u).cumsum() + e.cumsum(), (1 + u).cumsum()),
        lambda e, u: (0.05 * TIME + e, TIME),
    ],
)
def test_a_true_one_is_significant_without_a_note(make):
    assert np.mean([is_credited(best) for best in searches(make)]) > 0.95


def test_the_drift_is_kept_unless_the_caller_says_otherwise(rng):
    x = (1 + rng.standard_normal(150)).cumsum()
    y = x + rng.standard_normal(150).cumsum()
    best = ai.identify(y, exog=x, d=1)
    assert best.constant and "A drift is kept" in str(best)
    assert not ai.identify(y, exog=x, d=1, constant=False).constant
