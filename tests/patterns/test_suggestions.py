"""The orders that the tables suggest. The right answer is the order that made the series."""

import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma_acf

import armaid as ai
from hard import arma, in_noise, polynomial

WOODWARD_GRAY = [1, -1.5, 1.21, -0.455], [1, 0.2, 0.9]
SHARP = {
    "slow cycle": (polynomial((0.96, 0.015)), [1], 1500),
    "twin peaks": (polynomial((0.97, 0.2), (0.97, 0.24)), [1], 400),
    "a peak and an MA root": (polynomial((0.98, 0.08)), polynomial(-0.8), 400),
    # The ends of this one move its mean by many standard errors.
    "fast cycles": (polynomial((0.99, 0.42), -0.98), polynomial(0.7), 1000),
    "Woodward and Gray": (*WOODWARD_GRAY, 300),
}


def paths(ar, ma, n, count=60):
    return np.array([arma(ar, ma, n, seed) for seed in range(count)])


def share_first(table, ar, ma):
    return np.mean([orders == [(len(ar) - 1, len(ma) - 1)] for orders in table.suggest(top=1)])


@pytest.mark.parametrize("name", SHARP)
@pytest.mark.parametrize("table", [ai.gpac, ai.three_patterns, ai.s_array])
def test_sharp_series(table, name):
    ar, ma, n = SHARP[name]
    assert share_first(table(paths(ar, ma, n)), ar, ma) >= 0.85


def test_every_level_finds_a_faint_drift_and_a_deep_trough(simd):
    drift = in_noise(arma([1, -0.99], [1], 40_000, 1), 0.15, 1)
    assert ai.gpac(drift).suggest(top=1) == [(1, 1)]
    # The table's lags are far too few for an autoregression to stand for this one.
    assert ai.gpac(arma([1, -0.4], [1, 0.98], 300_000, 1)).suggest(top=1) == [(1, 1)]


@pytest.mark.parametrize("name", SHARP)
def test_the_theta_test_holds_its_level_on_them(name):
    ar, ma, n = SHARP[name]
    p, q = len(ar) - 1, len(ma) - 1
    panel = paths(ar, ma, n, 400)
    assert 0.02 <= np.mean(ai.theta_test(panel, p=p, q=q).pvalue < 0.05) <= 0.1
    assert np.mean(ai.theta_test(panel, p=p - 1, q=q).pvalue < 0.05) > 0.95


@pytest.mark.parametrize("table", [ai.eacf, ai.scan, ai.minic])
def test_the_regression_tables_are_right_on_long_series(table):
    models = [
        WOODWARD_GRAY,
        (polynomial(0.8), polynomial(-0.9)),
        ([1], polynomial((0.9, 0.3), 0.6)),
        (polynomial((0.85, 0.1)), [1]),
    ]
    for seed, (ar, ma) in enumerate(3 * models):
        assert table(arma(ar, ma, 50_000, seed)).suggest(top=1) == [(len(ar) - 1, len(ma) - 1)]


def test_a_small_table_suggests_from_more_lags_than_it_shows():
    table = ai.gpac(paths(*WOODWARD_GRAY, 300), max_p=3, max_q=2)
    assert table.acf.shape == (60, 6)
    assert share_first(table, *WOODWARD_GRAY) >= 0.95


@pytest.mark.parametrize("table", [ai.gpac, ai.eacf, ai.minic])
@pytest.mark.parametrize("rule", ["likelihood", "pattern"])
def test_a_longer_list_only_adds_to_a_shorter_one(table, rule):
    found = table(arma(*WOODWARD_GRAY, 200, 1), max_p=4, max_q=3)
    every = found.suggest(top=100, rule=rule)
    assert len(set(every)) == len(every) > 3
    assert all(found.suggest(top=top, rule=rule) == every[:top] for top in (1, 3, 12))


def test_the_pattern_rule_of_minic_is_its_minimum():
    table = ai.minic(arma(*WOODWARD_GRAY, 5000, 1))
    assert table.suggest(top=1, rule="pattern") == [np.unravel_index(np.argmin(table), (6, 6))]


@pytest.mark.parametrize(
    ("region", "wanted"), [("rectangle", [(2, 1), (0, 3)]), ("triangle", [(1, 0), (0, 2)])]
)
def test_sas_rule_takes_the_largest_clear_regions(region, wanted):
    rows = {"rectangle": ["xxxo", "oxxo", "xooo", "xooo"], "triangle": ["xxoo", "oooo", "xooo"]}
    significant = np.array([[mark == "x" for mark in row] for row in rows[region]])
    values = significant.astype(float)
    table = ai.SignificanceTable(values, "", ("p", "q"), (0, 0), None, values, significant, region)
    assert table.suggest(rule="sas") == wanted


def test_an_unknown_rule():
    with pytest.raises(ValueError, match="choose from 'likelihood', 'pattern'"):
        ai.gpac(ai.example()).suggest(rule="sas")


ROUNDINGS = {
    "four decimals": lambda rho: rho.round(4),
    "four digits": lambda rho: [float(f"{value:.4g}") for value in rho],
    "eight decimals": lambda rho: rho.round(8),
    "single precision": lambda rho: rho.astype(np.float32),
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize(
    ("ar", "ma"),
    [WOODWARD_GRAY, (polynomial(0.37), [1]), (polynomial((0.95, 0.07)), polynomial(-0.6))],
)
def test_a_typed_acf_is_read_within_its_rounding(rounding, ar, ma):
    table = ai.gpac(ai.Correlogram.from_values(ROUNDINGS[rounding](arma_acf(ar, ma, 16))))
    order = len(ar) - 1, len(ma) - 1
    assert f"suggested order, {order}" in str(table)
    if rounding.startswith("four"):
        with pytest.warns(ai.ArmaidWarning, match="few digits"):
            assert table.suggest(top=1) == [order]
    else:
        assert table.suggest(top=1) == [order]


@pytest.mark.parametrize(
    ("rho", "order"), [(0.5 ** np.arange(9), (1, 0)), ([1, 0.1] + [0] * 8, (0, 1))]
)
def test_short_values_that_are_exact_do_not_warn(rho, order):
    assert ai.gpac(ai.Correlogram.from_values(rho)).suggest(top=1) == [order]


@pytest.mark.parametrize("decimals", [5, 17])
def test_a_sample_acf_without_its_n_fits_no_order(decimals):
    table = ai.gpac(ai.Correlogram.from_values(ai.acf(ai.example()).values.round(decimals)))
    assert "suggested" not in str(table)
    with pytest.warns(ai.ArmaidWarning, match="No order in this table.*the n of a sample"):
        table.suggest()


def test_gaps_that_leave_a_further_lag_without_pairs_do_no_harm():
    x = np.where(np.arange(3000) % 30 < 8, arma([1, -0.6], [1], 3000, 1), np.nan)
    assert ai.gpac(x, max_p=2, max_q=2, missing="skip").suggest(top=1) == [(1, 0)]
