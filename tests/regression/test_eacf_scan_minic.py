"""The EACF, SCAN and MINIC, against lag matrices solved directly, and R and SAS."""

import flint
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, stats

import armaid as ai
from oracles import (
    as_float,
    expected,
    lagged,
    least_squares,
    plain_acf,
    rational,
    series,
    series_of,
)

X = ai.Arma([0.7, -0.3], [0.5], mean=50).simulate(150, seed=3)
Z, N = X - X.mean(), len(X)


def iterated_filters(first_stage, steps):
    a = [np.append(-1, coefficients) for coefficients in first_stage]
    for _ in range(steps):
        a = [a[0]] + [
            a[k + 1][:-1] - np.append(0, a[k][:-1]) * a[k + 1][-1] / a[k][-1]
            for k in range(1, len(a) - 1)
        ]
    return a


def test_eacf_by_its_definition():
    first = [least_squares(lagged(Z, range(1, k + 1), k), Z[k:])[0] for k in range(9)]
    result = ai.eacf(X, max_p=3, max_q=4, threshold="bartlett")
    for p, q in np.ndindex(4, 5):
        r = plain_acf(np.convolve(Z, iterated_filters(first, q + 1)[p], "valid"), q + 1)
        assert result.at(p=p, q=q) == pytest.approx(r[-1], abs=1e-10)
        error = np.sqrt((1 + 2 * r[1:-1] @ r[1:-1]) / (N - p))
        assert result.pvalues[p, q] == pytest.approx(
            2 * stats.norm.sf(abs(r[-1]) / error), rel=1e-7
        )


def test_eacf_keeps_its_digits_on_a_twice_integrated_series():
    x = np.round(ai.Arma(ma=[0.5]).simulate(4000, seed=1) * 100).cumsum().cumsum()
    z = np.array([rational(v) for v in x])
    z -= z.sum() / len(z)

    def solved(k):
        lags = flint.fmpq_mat(lagged(z, range(1, k + 1), k).tolist())
        return (
            (lags.transpose() * lags)
            .solve(lags.transpose() * flint.fmpq_mat(z[k:, None].tolist()))
            .entries()
        )

    a = iterated_filters([np.array([], object), *map(solved, range(1, 7))], 3)[3]
    w = [as_float(value) for value in lagged(z, range(4), 3) @ a]
    assert ai.eacf(x, max_p=3, max_q=2).at(p=3, q=2) == pytest.approx(plain_acf(w, 3)[3], abs=1e-11)


def test_eacf_against_tsa():
    for case in expected("eacf")["cases"].values():
        result = ai.eacf(series_of(case), max_p=case["ar_max"], max_q=case["ma_max"])
        assert_allclose(result, case["eacf"], atol=1e-8)
        assert ["".join("ox"[int(cell)] for cell in row) for row in result.significant] == case[
            "symbols"
        ]


def test_scan_by_its_definition():
    result = ai.scan(X, max_p=3, max_q=3)
    for p, q in np.ndindex(4, 4):
        y, x = (lagged(Z, range(lag, lag + p + 1), p + q + 1) for lag in (0, q + 1))
        values, vectors = linalg.eigh(y.T @ x @ np.linalg.solve(x.T @ x, x.T @ y), y.T @ y)
        r = plain_acf(lagged(Z, range(p + 1), p + q) @ vectors[:, 0], q)
        statistic = -(N - p - q) * np.log1p(-values[0] / (2 * r @ r - 1))
        assert result.at(p=p, q=q) == pytest.approx(values[0], abs=1e-12)
        assert result.pvalues[p, q] == pytest.approx(stats.chi2.sf(statistic, 1), rel=1e-6)


def test_minic_by_its_definition():
    result = ai.minic(X, max_p=2, max_q=3)
    rho = plain_acf(X, 5)
    errors = {
        k: np.append(
            np.zeros(k),
            np.convolve(Z, np.append(1, -linalg.solve_toeplitz(rho[:k], rho[1 : k + 1])), "valid"),
        )
        for k in range(2, 6)
    }
    k = min(errors, key=lambda k: np.log(errors[k] @ errors[k]) + 2 * k / N)
    assert result.long_order == k
    for p, q in np.ndindex(3, 4):
        first = k + max(p, q)
        left = least_squares(
            np.hstack(
                [lagged(Z, range(1, p + 1), first), lagged(errors[k], range(1, q + 1), first)]
            ),
            Z[first:],
        )[1]
        assert result.at(p=p, q=q) == pytest.approx(
            np.log(left @ left / N) + (p + q) * np.log(N) / N
        )


def test_series_a_against_sas():
    wanted, x = expected("sas_series_a"), series("series_a")
    scan, textbook = ai.scan(x), wanted["scan"]["computed_textbook_form"]
    assert_allclose(scan, textbook["squared_canonical_correlation"], atol=1e-11)
    assert_allclose(scan.pvalues, textbook["p_value"], rtol=1e-6)
    assert scan.significant.tolist() == [
        [p is None or p < 0.05 for p in row] for row in wanted["scan"]["published"]["p_value"]
    ]
    assert scan.suggest()[0] == (1, 1) and scan.suggest(rule="sas") == [(1, 1)]
    assert_allclose(
        ai.eacf(x, max_p=5, max_q=5, threshold="bartlett").pvalues,
        wanted["esacf"]["computed"]["p_value"],
        rtol=1e-6,
    )
    minic = ai.minic(np.diff(x))
    assert_allclose(minic, wanted["minic"]["computed"]["bic"], atol=1e-10)
    assert (minic.long_order, minic.suggest()[0]) == (7, (0, 1))


@pytest.mark.parametrize("method", [ai.eacf, ai.scan, ai.minic, ai.gpac, ai.corner, ai.s_array])
@pytest.mark.parametrize("n", [9, 31, 35])
def test_defaults_shrink_to_a_short_series(method, n):
    assert np.isfinite(method(X[:n])).all()


def test_an_explicit_order_does_not_shrink():
    with pytest.raises(ValueError, match="max_p=7 with max_q=13 needs at least 44.*only 31"):
        ai.eacf(X[:31], max_p=7, max_q=13)


@pytest.mark.parametrize(
    "x",
    [
        np.arange(200) * 0.1 + 3,
        np.sin(0.7 * np.arange(200)),
        np.sin(np.arange(200), dtype=np.float32),
        np.tile([1.0, 5, 2], 70),
    ],
)
def test_exact_series_give_undefined_cells_and_not_noise(x):
    assert np.isnan(ai.eacf(x)[3:]).all() and np.isfinite(ai.eacf(x)[0]).all()
    assert np.isnan(ai.scan(x)[3:]).all()
    assert np.isnan(ai.minic(x)[3:]).all()
    with pytest.raises(ValueError, match="exactly"):
        ai.adf(x, trend="ct", lags=4)


@pytest.mark.parametrize("method", [ai.eacf, ai.scan])
def test_level_and_units_do_not_matter(method):
    x = np.round(X * 1024) / 1024
    assert_allclose(method(x + 2**30), method(x), atol=1e-9)
    assert_array_equal(method(x * 2.0**-700), method(x))


def test_cryer_chan_eacf_exhibits():
    for x, vertex, rows in [
        (series("arma11_s"), (1, 1), "xxxx x x xx xox x xooox xooox"),
        (series("oil_price", "diff_log"), (0, 1), "x xxoooooooox ox ox oxx oxox oxox xxox"),
    ]:
        result = ai.eacf(x)
        assert [
            "".join("ox"[int(cell)] for cell in row).rstrip("o") for row in result.significant
        ] == rows.split()
        assert result.suggest()[0] == vertex
