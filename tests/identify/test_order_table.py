"""The table of exact fits over p and q."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import arma_order_select_ic

import armaid as ai
from hard import arma

X = 4 + arma([1, -0.7], [1, 0.5], 150, 1)


def logliks(aic):
    """Less a constant."""
    return np.add.outer(aic.rows, aic.columns) - aic.values / 2


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("criterion", ["aic", "bic"])
def test_against_statsmodels(criterion):
    theirs = arma_order_select_ic(X, 2, 2, ic=criterion)[criterion].to_numpy()
    table = ai.order_table(X, max_p=2, max_q=2, criterion=criterion)
    assert isinstance(table, ai.CriterionTable)
    assert (table.values < theirs + 1e-3).all()  # theirs has one start, and may stop short
    assert_allclose(table.values[:2, :2], theirs[:2, :2], atol=1e-3)
    assert_allclose(table.values[:, 0], theirs[:, 0], atol=1e-3)
    assert table.suggest(top=1) == [(1, 1)]


@pytest.mark.parametrize("seed", range(6))
def test_no_cell_falls_below_one_nested_in_it(seed):
    pattern = np.random.default_rng(seed).standard_normal(7)
    x = arma([1, -0.4], [1], 140, seed) + 2 * np.resize(pattern, 140)
    found = logliks(ai.order_table(x, criterion="aic"))
    assert min(np.diff(found, axis=0).min(), np.diff(found, axis=1).min()) > -1e-3


GAPPED = np.where(np.arange(150) % 13 == 6, np.nan, X)


@pytest.mark.filterwarnings("ignore:The fit of")
@pytest.mark.parametrize(
    ("x", "d", "options"),
    [
        (X.cumsum(), 1, {"constant": True}),
        (X, 0, {"seasonal_order": (1, 1, 1, 4)}),
        (GAPPED, 0, {"missing": "skip"}),
        (np.exp(X / 9), 0, {"transform": "log", "exog": np.cos(np.arange(150))}),
    ],
)
def test_each_cell_is_the_fit_of_its_order(x, d, options):
    table = ai.order_table(x, max_p=2, max_q=1, d=d, criterion="aicc", **options)
    fits = [[ai.fit(x, (p, d, q), **options).aicc for q in range(2)] for p in range(3)]
    assert_allclose(table.values, fits, atol=1e-3)


def test_roots_on_the_circle_are_marked():
    table = ai.order_table(arma([1], [1], 200, 0), max_p=1, max_q=1, d=1)  # overdifferenced
    assert table.on_circle.tolist() == [[False, True], [False, True]]
    title, _, first_row, *_, note = str(table).splitlines()
    assert title == "BIC of ARIMA(p,1,q)"
    assert first_row.endswith(f"[{table.at(p=0, q=1):.2f}*]") and "unit circle" in note
    assert f"{table.at(p=0, q=1):.1f}*" in [text.get_text() for text in table.plot().texts]


def test_the_default_sizes_shrink_but_chosen_ones_raise():
    assert ai.order_table(X).shape == (6, 6)
    assert ai.order_table(X[:15]).shape == (3, 3)
    with pytest.raises(ValueError, match="too short: this order needs at least 20"):
        ai.order_table(X[:15], max_p=9, max_q=9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"criterion": "hq"}, "criterion='hq' is unknown"),
        ({"max_p": 31}, "max_p=31"),
        ({"seasonal_order": ([2], 0, 0, 4)}, "a table takes whole orders"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        ai.order_table(X, **options)


def test_large_criteria_keep_their_digits():
    x = 1e4 * arma([1, -0.5], [1], 9000, 0)
    best, table = ai.identify(x), ai.order_table(x, max_p=1, max_q=1)
    assert best.fit.bic > 1e5
    for result in (best.fit, best, ai.identify_many([x])):
        assert f"{best.fit.bic:.2f}" in str(result)
    assert f"{best.candidates[1].score:.2f}" in str(best)
    assert f"{table.at(p=1, q=1):.2f}" in str(table)
    orders = ai.ar_order(arma([1, -0.99], [1], 50_000, 0), max_p=2)
    assert orders.bic[1] < -1e5 and f"{orders.bic[1]:.2f}" in str(orders)
