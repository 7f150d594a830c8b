"""The tables against determinants in rational arithmetic."""

import numpy as np
import pytest

import armaid as ai
from oracles import Determinants, as_float, assert_cells, model_acf

SERIES = {
    "white noise": lambda: ai.Arma().simulate(1000, seed=1),
    "ARMA(3,2)": lambda: ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9]).simulate(1000, seed=2),
    "AR root 0.999": lambda: ai.Arma([0.999]).simulate(5000, seed=3),
    "twice integrated": lambda: ai.Arma().simulate(5000, seed=4).cumsum().cumsum(),
}
MODELS = {
    "white noise": ai.Arma(),
    "MA(1)": ai.Arma(ma=[0.01]),
    "MA(3)": ai.Arma(ma=[0.4, -0.3, 0.2]),
    "ARMA(1,1)": ai.Arma([0.9], [0.05]),
    "Example 3": ai.Arma([0.5, -0.5], [-1.0]),
    "seasonal AR": ai.Arma(seasonal_ar=[0.6], period=4),
    "seasonal ARMA": ai.Arma(seasonal_ar=[0.6], seasonal_ma=[0.3], period=3),
    "airline": ai.Arma(ma=[-0.4], seasonal_ma=[-0.6], period=12),
    "mixed seasonal": ai.Arma([0.7], seasonal_ma=[-0.8], period=6),
    "gapped AR": ai.Arma([0, 0.3, 0, 0, 0, 0.4]),
    "gapped MA": ai.Arma(ma=[0, 0, 0.5, 0, 0, 0, 0.3]),
}


def assert_all_tables(source, rho, size):
    exact, orders = Determinants(rho), range(size + 1)
    tables = ai.three_patterns(source, max_p=size, max_q=size)
    for name in ("theta", "lam", "eta"):
        assert_cells(
            getattr(tables, name), [[getattr(exact, name)(p, q) for q in orders] for p in orders]
        )
    wanted = [[exact.gpac(p, q) for p in orders[1:]] for q in orders]
    assert_cells(tables.gpac, wanted)
    assert_cells(ai.gpac(source, max_p=size, max_q=size), wanted)
    for alternate in (False, True):
        wanted = [
            [exact.s(p, lag, alternate) for p in orders[1:]] for lag in range(-size - 1, size + 1)
        ]
        assert_cells(ai.s_array(source, max_p=size, max_lag=size, alternate=alternate), wanted)


@pytest.mark.parametrize("name", SERIES)
def test_sample_tables_of_64_by_64(name):
    rho = ai.acf(SERIES[name](), max_lag=129)
    exact, tables = Determinants(rho.values), ai.three_patterns(rho, max_p=64, max_q=63)
    # The last column depends on every cell before it; exact determinants of them all are slow.
    cells = [(p, q) for p in (1, 2, 7, 16, 33, 64) for q in range(64)]
    assert_cells([tables.gpac.at(p=p, q=q) for p, q in cells], [exact.gpac(*c) for c in cells])
    for table in ("theta", "lam", "eta"):
        actual = [getattr(tables, table).at(p=p, q=q) for p, q in cells[::7]]
        assert_cells(actual, [getattr(exact, table)(*c) for c in cells[::7]])
    s = ai.s_array(rho, max_p=64, max_lag=63)
    cells = [(p, lag) for p in (3, 64) for lag in (-64, -20, -1, 0, 31, 63)]
    assert_cells([s.at(p=p, lag=lag) for p, lag in cells], [exact.s(*c) for c in cells])


@pytest.mark.parametrize("name", SERIES)
def test_every_level_gives_the_exact_tables(name, simd):
    rho = ai.acf(SERIES[name](), max_lag=23)
    assert_all_tables(rho, rho.values, 11)


@pytest.mark.parametrize("name", MODELS)
def test_special_cells_of_models(name):
    assert_all_tables(MODELS[name], model_acf(MODELS[name], 33), 16)


@pytest.mark.parametrize("name", MODELS)
def test_a_rounded_theoretical_acf_has_the_models_special_cells(name):
    rho = model_acf(MODELS[name], 16)
    exact = Determinants(rho)
    table = ai.gpac(ai.Correlogram.from_values([as_float(v) for v in rho]), max_p=7, max_q=8)
    wanted = [[exact.gpac(p, q) for p in range(1, 8)] for q in range(9)]
    assert_cells(table, wanted, tolerance=1e-6)  # the input's rounding, times the conditioning


@pytest.mark.parametrize("tiny", [0.0, 1e-17, 1e-9, 1e-40, 1e-300])
@pytest.mark.parametrize("seed", range(6))
def test_acfs_with_exact_or_nearly_exact_zeros(seed, tiny):
    rng = np.random.default_rng(seed)
    rho = rng.choice([0.25, -0.25, 0.5], 20) if seed % 2 else rng.uniform(-0.5, 0.5, 20)
    holes = rng.random(20) < 0.45
    rho[holes] = tiny * rng.uniform(1, 2, holes.sum()) if tiny else 0
    rho[0] = 1
    assert_all_tables(ai.Correlogram.from_values(rho, n=100), rho, 9)


def test_a_samples_doubles_count_as_exact():
    rho = 0.9 ** np.arange(26)
    assert_all_tables(ai.Correlogram.from_values(rho, n=100), rho, 12)


def test_noise_in_a_theoretical_acf_counts_as_zero():
    noisy = ai.Correlogram.from_values([1, 0.4, *(1e-17 * np.cos(np.arange(12)))])
    exact = Determinants([1, 0.4] + [0] * 12)
    assert_cells(ai.gpac(noisy), [[exact.gpac(p, q) for p in range(1, 9)] for q in range(6)])


def test_a_singular_table_of_256_by_256():
    table = ai.gpac(ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9]), max_p=256, max_q=255).values
    assert_cells(table[2:, 2], np.full(254, 0.455))
    assert (table[2, 3:] == 0).all()
    assert np.isnan(table[3:, 3:]).all()
    assert np.isfinite(table[:2]).all()


@pytest.mark.parametrize("count", [1, 2, 7, 8, 9, 17])
@pytest.mark.parametrize(
    "table", [ai.gpac, ai.s_array, ai.corner, lambda x: ai.three_patterns(x).eta]
)
def test_a_panel_gives_each_series_its_own_table(table, count, simd, rng):
    panel = rng.normal(size=(count, 40))
    panel[count // 2] = np.tile([2, 0, -2, 0], 10)  # breaks the sweep down in one lane
    for actual, x in zip(table(panel).values, panel, strict=True):
        assert_cells(actual, table(x), tolerance=1e-15)


@pytest.mark.parametrize("source", [MODELS["airline"], SERIES["ARMA(3,2)"]()])
def test_corner_holds_roots_of_the_determinants(source):
    is_model = isinstance(source, ai.Arma)
    exact = Determinants(model_acf(source, 13) if is_model else ai.acf(source).values)
    d = np.array([[as_float(exact(p, q)) for p in range(1, 9)] for q in range(6)])
    assert_cells(ai.corner(source), np.sign(d) * np.abs(d) ** (1 / np.arange(1, 9)))


def test_corner_does_not_underflow():
    # For MA(1), D(p, 1) is triangular: ρ(1) to the power p.
    assert ai.corner(ai.Arma(ma=[0.01]), max_p=300, max_q=2).at(p=300, q=1) == pytest.approx(
        0.01 / 1.0001
    )
