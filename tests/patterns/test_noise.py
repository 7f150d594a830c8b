"""Intervals for the cells, and the marks that show pattern and noise."""

import dataclasses

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from hard import arma, polynomial

MODEL = ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9])
X = MODEL.simulate(3000, seed=1)
TABLES = {
    "gpac": ai.gpac,
    "theta": lambda source: ai.three_patterns(source).theta,
    "lambda": lambda source: ai.three_patterns(source).lam,
    "eta": lambda source: ai.three_patterns(source).eta,
    "s": lambda source: ai.s_array(source, alternate=True),
    "r": lambda source: ai.r_array(source, max_p=4, max_lag=4),
    "corner": ai.corner,
}


def marked(table):
    """The cells that print in brackets."""
    lines = str(table).splitlines()[2 : 2 + table.shape[0]]
    return np.array([[cell.startswith("[") for cell in line.split()[1:]] for line in lines])


@pytest.mark.parametrize("name", TABLES)
def test_the_marks_are_on_the_models_constants_and_zeros(name):
    table = TABLES[name](X)
    true_sizes = np.abs(TABLES[name](MODEL).values[marked(table)])
    constants = {"gpac": 0.455, "lambda": 0.9 / ai.acf(MODEL).variance}
    wanted = [4.165, 4.165 / 0.455] if name == "s" else [0, constants.get(name, 0)]
    assert len(true_sizes) > 1 and np.isclose(true_sizes[:, None], wanted).any(axis=1).all()
    assert "suggested order, (3, 2)" in str(table)


@pytest.mark.parametrize("name", TABLES)
def test_intervals_hold_their_level_on_the_pattern(name):
    table = TABLES[name]
    low, high = table(MODEL.simulate(500, size=20 if name == "r" else 100, seed=2)).interval(
        level=0.8
    )
    truth = table(MODEL).values
    covered = ((low <= truth) & (truth <= high))[:, marked(table(X))]
    assert 0.74 <= covered.mean() <= 0.94  # a ratio of noise to noise has a cautious interval


@pytest.mark.parametrize("gaps", [False, True])
def test_intervals_hold_it_where_the_cells_have_leaked_or_have_gaps(gaps, rng):
    ar = polynomial((0.7, 0.15) if gaps else (0.97, 0.03))
    panel = np.array([arma(ar, [1], 800, seed) for seed in range(200)])
    panel[rng.random(panel.shape) < 0.03 * gaps] = np.nan
    low, high = ai.gpac(panel, max_p=4, max_q=2, missing="skip").interval(level=0.9)
    column = (low[:, :, 1] <= -ar[2]) & (-ar[2] <= high[:, :, 1])
    row = (low[:, 0, 2:] <= 0) & (high[:, 0, 2:] >= 0)
    assert 0.84 <= column.mean() <= 0.97 and 0.84 <= row.mean() <= 0.97


def test_in_a_long_sample_they_are_those_of_kim_and_chois_errors():
    table = ai.gpac(MODEL.simulate(200_000, seed=3))
    low, high = table.interval(level=0.9)
    error = ai.pattern_errors(MODEL, p=3, q=2, n=200_000).gpac
    # A quantile of 1,000 draws is good to about 3%.
    assert_allclose((high - low)[2, 3:], 2 * 1.645 * error, rtol=0.12)
    assert ((low <= table.values) & (table.values <= high)).all()


def test_intervals_repeat_and_nest():
    table = ai.gpac(X)
    (low, high), (lower, higher) = table.interval(level=0.5), table.interval(level=0.95, threads=2)
    assert (lower <= low).all() and (high <= higher).all()
    assert_array_equal(table.interval(level=0.95, threads=1), (lower, higher))


def test_what_has_no_interval():
    with pytest.raises(ValueError, match="interval needs a sample"):
        ai.gpac(MODEL).interval()
    with pytest.raises(ValueError, match="for 95% pass 0.95"):
        ai.gpac(X).interval(level=95)
    with pytest.raises(ValueError, match="draws of the table would hold"):
        ai.gpac(X).interval(level=1 - 1e-9)
    with pytest.warns(ai.ArmaidWarning, match="not positive definite"):
        bounds = ai.gpac(ai.Correlogram.from_values([1, 0.9, 0.1, 0], n=50)).interval()
    assert np.isnan(bounds).all()


def test_a_plot_fades_the_noise_and_outlines_the_pattern():
    ax = ai.gpac(X).plot()
    is_faded = ax.images[0].get_alpha() < 1
    assert not is_faded[2:, 2].any() and is_faded[2:, 3:].mean() > 0.9
    assert ax.patches[0].get_xy() == (2.5, 1.5)
    edges = np.concatenate([lines.get_segments() for lines in ax.collections])
    assert len(edges) == 2 * (6 + 4)  # round an L of six columns and four rows
    assert edges.min(axis=(0, 1)).tolist() == [2.5, 1.5]
    plt.close(ax.figure)


def test_a_models_table_has_no_noise_and_no_marks():
    ax = ai.gpac(MODEL).plot()
    assert ax.images[0].get_alpha() is None and ax.patches[0].get_xy() == (2.5, 1.5)
    assert "[" not in str(ai.gpac(MODEL))
    plt.close(ax.figure)


def test_a_table_with_another_title_still_prints_and_draws():
    table = dataclasses.replace(ai.gpac(X), title="Sales")
    assert str(table).startswith("Sales") and "[" not in str(table)
    ax = table.plot()
    assert ax.get_title() == "Sales"
    plt.close(ax.figure)
