"""Impulse responses, and their G-GPAC and corner tables."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, signal

import armaid as ai
from driven import coloured, driven

Y, X = driven(1, 1000)
G = ai.impulse_response(Y, X)


def weights_of(b, a, count=21):
    return signal.lfilter(b, a, np.eye(count)[0])


def matrix_of(weights, row, size):
    padded = np.r_[weights, np.zeros(size)]  # negative lags wrap round to the zeros
    return padded[row + np.subtract.outer(np.arange(size), np.arange(size))]


def test_the_tables_by_their_definitions():
    gpac, corner = ai.gpac(G, max_p=6, max_q=9), ai.corner(G, max_p=6, max_q=9)
    for row, size in np.ndindex(10, 6):
        matrix = matrix_of(G.values, row, size + 1)
        last = np.linalg.solve(matrix, G.values[row + 1 : row + size + 2])[-1]
        assert gpac.at(q=row, p=size + 1) == pytest.approx(last, rel=1e-6)
        assert corner[row, size] == pytest.approx(np.linalg.det(matrix), rel=1e-6)


@pytest.mark.parametrize("unit", [1, 1e-12, 1e9])
@pytest.mark.parametrize(
    ("delay", "b", "a"),
    [
        (0, [1], [1, -0.6]),
        (3, [-0.53, -0.37, -0.51], [1, -0.57]),
        (2, [1, 0.7], [1, -1.1, 0.5]),
        (5, [0.3, 1], [1, -1.5, 1.21, -0.455]),
        (1, [2, -1, 0.4], [1]),
    ],
)
def test_theoretical_weights_show_the_exact_pattern(delay, b, a, unit):
    g = ai.ImpulseResponse.from_values(unit * weights_of([0] * delay + b, a))
    gpac, corner = (table(g, max_p=6, max_q=10).values for table in (ai.gpac, ai.corner))
    row, r = delay + len(b) - 1, len(a) - 1
    assert np.isnan(gpac[: max(delay - 1, 0)]).all() and not corner[:delay].any()
    if r:
        assert_allclose(gpac[row:, r - 1], -a[-1], rtol=1e-9)
    assert not gpac[row, r:].any() and np.isnan(gpac[row + 1 :, r:]).all()
    assert not corner[row + 1 :, r:].any() and corner[row].all() and corner[row:, :r].all()
    assert g.suggest(top=1) == [(delay, len(b) - 1, r)]


def test_zeros_among_the_weights_are_passed_exactly():
    weights = [0, 1, 0, 0, 2, 0, -1, 0, 0, 0, 3, 1, 0, 5]
    corner = ai.corner(ai.ImpulseResponse.from_values(weights), max_p=6, max_q=7)
    for row, size in np.ndindex(8, 6):
        assert corner[row, size] == pytest.approx(
            round(np.linalg.det(matrix_of(weights, row, size + 1)))
        )


def test_the_weights_are_generalised_least_squares():
    # With white noise and the true filter unknown, they are within a little of ordinary ones.
    y, x = driven(2, 3000, ar=(1,))
    g = ai.impulse_response(y, x, max_lag=8)
    lags = len(y) - len(g.noise) + 1
    design = np.c_[linalg.toeplitz(x[lags - 1 :], x[lags - 1 :: -1]), np.ones(len(g.noise))]
    found = np.linalg.lstsq(design, y[lags - 1 :], rcond=None)[0]
    errors = np.sqrt(np.linalg.inv(design.T @ design).diagonal())
    assert (np.abs(g.values - found[:9]) < 0.3 * errors[:9]).all()
    assert_allclose(g.se, errors[:9], rtol=0.06)
    assert np.corrcoef(g.noise, y[lags - 1 :] - design @ found)[0, 1] > 0.999


def moving_together(seed):
    shared = coloured([seed, 4], 400)
    y, x = driven(seed, 400, x=shared + coloured([seed, 5], 400))
    return y, {"x": x, "idle": (shared + coloured([seed, 6], 400))[-400:]}, {}


def trending(seed):
    y, x = driven(seed, 300, x=np.cumsum(1 + coloured([seed, 4], 300)), ar=(1, -1))
    return y, x, {"d": seed % 2}


def gapped(seed):
    y, x = driven(seed, 400)
    return (
        np.where(np.random.default_rng(seed).random(400) < 0.1, np.nan, y),
        x,
        {"missing": "skip"},
    )


@pytest.mark.parametrize("make", [moving_together, trending, gapped])
def test_the_standard_errors_hold(make):
    truth = weights_of((0, 0, 2, 1), (1, -0.7))
    misses = []
    for seed in range(100):
        y, x, options = make(seed)
        g = ai.impulse_response(y, x, **options)
        misses.append(
            np.abs(g.values - ([truth, 0 * truth] if len(g.names) > 1 else truth)) > 1.96 * g.se
        )
    assert np.mean(misses) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("table", [ai.gpac, ai.corner])
def test_the_intervals_of_cells_hold(table):
    truth = table(
        ai.ImpulseResponse.from_values(weights_of((0, 0, 2, 1), (1, -0.7))), max_p=2
    ).values
    hits = []
    for seed in range(400):
        low, high = table(ai.impulse_response(*driven(seed)), max_p=2).interval(level=0.8)
        hits.append(((low < truth) & (truth < high))[2:4])
    assert_allclose(np.mean(hits, axis=0), 0.8, atol=0.08)  # four standard errors


def test_the_zeros_of_the_corner_table_are_seldom_marked():
    truth = ai.corner(ai.ImpulseResponse.from_values(weights_of((0, 0, 2, 1), (1, -0.7))), max_p=4)
    marks = []
    for seed in range(200):
        low, high = ai.corner(ai.impulse_response(*driven(seed)), max_p=4).interval()
        marks.append((low > 0) | (high < 0))
    assert np.mean(marks, axis=0)[truth.values == 0].max() < 0.1


def test_suggestions_and_the_h_gpac():
    found = [ai.impulse_response(*driven(seed, 500)).suggest(top=1) for seed in range(20)]
    assert found.count([(2, 1, 1)]) >= 17
    assert ai.gpac(G).suggest(top=3) == G.suggest(top=3) and len(G.suggest(top=3)) == 3
    assert ai.gpac(G.noise).suggest()[0] == (1, 0)
    assert ai.impulse_response(Y, coloured(7, 1000)[:1000]).suggest() == []


def test_a_long_delay_is_suggested_from_many_weights():
    g = ai.impulse_response(*driven(1, 4000, b=(0,) * 300 + (2, 1)), max_lag=400)
    assert g.suggest(top=1) == [(300, 1, 1)]


def test_units_names_and_forms():
    y, inputs, _ = moving_together(1)
    g = ai.impulse_response(y, pd.DataFrame(inputs), max_lag=12)
    assert g.suggest(top=1) == {"x": [(2, 1, 1)], "idle": []}
    assert_array_equal(g.to_pandas()["idle"], g["idle"].values)
    scaled = ai.impulse_response(
        y * 1e70, {name: x * 1e-70 + 1e-66 for name, x in inputs.items()}, max_lag=12
    )
    assert_allclose([scaled.values, scaled.se], [g.values * 1e140, g.se * 1e140], rtol=1e-5)
    for result in (g, ai.gpac(g["x"]), ai.corner(g["x"])):
        assert str(pickle.loads(pickle.dumps(result))) == str(result)
    titles = [ax.get_title() for ax in g.plot().axes]
    assert titles.count("G-GPAC") == 2 and "H-GPAC, of the noise" in titles
    assert (
        ai.corner(G).plot().has_data()
        and len(ai.ImpulseResponse.from_values([0, 1, 0.5]).plot().axes) == 3
    )


def test_default_sizes_shrink():
    g = ai.impulse_response(Y[:40], X[:40])
    assert len(g.values) == 9 and ai.gpac(g).shape == (5, 4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.impulse_response(Y, np.ones(1000)), "is constant"),
        (lambda: ai.impulse_response(0 * Y, X), "y is constant"),
        (lambda: ai.impulse_response(Y, {"a": X, "b": 2 * X}), "'b' .* collinear"),
        (lambda: ai.impulse_response(Y, np.sin(np.arange(1000))), "cannot be told apart"),
        (lambda: ai.impulse_response(Y[:40], X[:40], max_lag=20), "too short: max_lag=20"),
        (lambda: ai.impulse_response(Y, X[1:]), "999 rows"),
        (lambda: ai.impulse_response(Y, None), "at least one input"),
        (lambda: ai.impulse_response(Y, np.c_[X, Y], max_lag=2000), "past the limit"),
        (lambda: ai.impulse_response(Y, X, D=1), "needs a period"),
        (lambda: ai.gpac(G, max_p=15, max_q=6), "raise max_lag"),
        (lambda: ai.gpac(G, method="burg"), "is for an ACF"),
        (
            lambda: ai.gpac(ai.impulse_response(*moving_together(1)[:2])),
            r"pass one, as in g\['x'\]",
        ),
        (lambda: ai.s_array(G), "ImpulseResponse"),
        (lambda: G["gas"], "no input"),
        (lambda: ai.ImpulseResponse.from_values([1, np.nan]), "nan at lag 1"),
        (lambda: ai.ImpulseResponse.from_values([[1, 2]]), "in a row"),
        (lambda: ai.gpac(ai.ImpulseResponse.from_values([1, 0.5])).interval(), "no sampling error"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError, KeyError), match=message):
        call()
