"""What must hold of intervals, suggestions, updates, bounds and gaps, whatever the series."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_equal

import armaid as ai
from awkward import awkward_series, outcome
from calls import leaves
from gaussian import dense_loglik, future_law
from property_settings import quick

SEEDS = st.integers(0, 999)
REFLECTIONS = st.floats(-0.95, 0.95)
LEVELS = [0.01, 0.1, 0.5, 0.9, 0.99]


@quick
@given(awkward_series(), st.sampled_from(["gpac", "s_array", "eacf", "scan", "minic"]))
def test_suggestions_are_distinct_orders(x, name):
    table, _ = outcome(getattr(ai, name), x)
    assume(table is not None)
    found, _ = outcome(lambda _: table.suggest(top=4), x)
    orders = [tuple(each[:2]) for each in found or ()]
    assert len(set(orders)) == len(orders) <= 4
    assert all(p >= 0 and q >= 0 for p, q in orders)


@quick
@given(awkward_series(), st.sampled_from(["sample", "burg"]))
def test_the_bounds_of_a_cell_are_in_order(x, method):
    bounds, _ = outcome(lambda x: ai.gpac(x, max_p=2, max_q=1, method=method).interval(), x)
    assume(bounds is not None)
    low, high = map(np.asarray, bounds)
    assert not (low > high).any()


@quick
@given(awkward_series(), st.sampled_from(["wald", "profile"]))
def test_an_interval_holds_its_estimate(x, method):
    fit, _ = outcome(lambda x: ai.fit(x[:200], (1, 0, 1)), x)
    assume(fit is not None)
    intervals, _ = outcome(lambda _: fit.interval(method=method), x)
    for name, (low, high) in (intervals or {}).items():
        assert not low > fit.coefficients[name] and not high < fit.coefficients[name]
    assert not any(p < 0 or p > 1 for p in fit.pvalues.values())


@quick
@given(awkward_series(), REFLECTIONS)
def test_a_fixed_coefficient_stays(x, value):
    fit, _ = outcome(lambda x: ai.fit(x, (1, 0, 1), fixed={"ma1": value}, start={"ar1": 0.3}), x)
    assume(fit is not None)
    assert fit.coefficients["ma1"] == pytest.approx(value, abs=1e-12) and fit.se["ma1"] == 0


@quick
@given(SEEDS, st.integers(30, 300))
def test_a_larger_order_is_never_less_likely(seed, n):
    x = ai.Arma([0.5], [0.4]).simulate(n, seed=seed)
    table, _ = outcome(lambda x: ai.order_table(x, max_p=2, max_q=2, criterion="aic"), x)
    deviance = table.values - 2 * np.add.outer(range(3), range(3))
    assert (np.diff(deviance, axis=0) < 1e-3).all() and (np.diff(deviance, axis=1) < 1e-3).all()


@quick
@given(awkward_series(), st.sampled_from(["median", "mean"]), st.sampled_from([1, 4, (3, 7.5)]))
def test_a_forecast_keeps_within_its_bounds(x, point, period):
    seen = x[np.isfinite(x)]
    assume(len(seen) and seen.min() < seen.max())
    bounds = float(seen.min()), float(seen.max())
    ahead, _ = outcome(lambda x: ai.forecast(x, 3, period=period, point=point, bounds=bounds), x)
    assume(ahead is not None)
    quantiles = ahead.quantile(LEVELS)
    resolution = 1e-12 * bounds[1] - 1e-12 * bounds[0]
    assert (quantiles[:-1] <= quantiles[1:] + resolution).all()
    for values in (quantiles, ahead.mean, ahead.simulate(5, seed=1)):
        assert ((bounds[0] <= values) & (values <= bounds[1])).all()


@quick
@given(awkward_series(), st.integers(1, 6), st.booleans())
def test_an_update_does_not_depend_on_how_the_values_arrive(x, first, is_dated):
    assume(len(x) > 12)
    y = pd.Series(x, pd.date_range("2020-01-01", periods=len(x))) if is_dated else x
    ahead, _ = outcome(lambda y: ai.forecast(y[:-7], 3), y)
    assume(ahead is not None and np.isfinite(x[-8:]).all())
    at_once, _ = outcome(lambda y: ahead.update(y[-7:]), y)
    in_parts, _ = outcome(lambda y: ahead.update(y[-7:-first]).update(y[-first:]), y)
    assert (at_once is None) == (in_parts is None)
    if at_once is not None:
        assert_equal(at_once.quantile(LEVELS), in_parts.quantile(LEVELS))
        assert np.isfinite([at_once.mean, at_once.se]).all()


@quick
@given(awkward_series())
def test_an_update_of_one_series_in_a_panel_changes_no_other(x):
    assume(len(x) > 12)
    other = ai.Arma([0.5]).simulate(len(x), seed=1)
    alone = ai.identify_many([other[:-3]], period=1).update([other[-3:]]).forecast(2)
    panel, _ = outcome(lambda x: ai.identify_many([x[:-3], other[:-3]], period=1), x)
    later, _ = outcome(lambda x: panel.update([x[-3:], other[-3:]]).forecast(2), x)
    assume(later is not None)
    assert_equal(leaves(later.mean[1]), leaves(alone.mean[0]))


@quick
@given(SEEDS, st.floats(0, 0.7), st.sampled_from([4, 12, 24]), st.tuples(*[REFLECTIONS] * 4))
def test_any_gaps_give_the_gaussian_law(seed, missing_share, period, values):
    rng = np.random.default_rng(seed)
    x = ai.Arma([0.7]).simulate(6 * period + 20, seed=rng)
    x[period:-1][rng.random(len(x) - period - 1) < missing_share] = np.nan
    fixed = dict(zip(["ar1", "ma1", "sar1", "sma1"], values, strict=True))
    seasonal_order = (1, seed % 2, 1, period)
    fit = ai.fit(x, (1, 0, 1), seasonal_order=seasonal_order, fixed=fixed, missing="skip")
    # With four roots by the circle, the dense covariance has a condition of 1e11 or more.
    assert fit.loglik == pytest.approx(dense_loglik(fit, x), abs=1e-3)
    mean, covariance = future_law(fit, x, 3 * period)
    ahead = fit.forecast(3 * period)
    assert_allclose(ahead.mean, mean, atol=1e-3 * ahead.se.max())
    assert_allclose(ahead.se, np.sqrt(np.diag(covariance)), rtol=1e-4)
