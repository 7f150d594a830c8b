"""Several series: speed beside their peers, and how often they are right."""

import importlib
from functools import partial

import numpy as np
import pytest
from statsmodels.tsa.api import VAR, VARMAX

import vector_recipe
from armaid import vector
from conftest import REFERENCE, duration, in_parallel, least_seconds, report, seconds_of
from vector_recipe import dense, simulate

pytestmark = pytest.mark.filterwarnings("ignore")
SEED, COUNT = 2027, 200  # nothing was tuned on this seed
STORED = REFERENCE / "vector"
TIMED_FITS = 9


def sample(seed, k, n, p, q):
    rng = np.random.default_rng(seed)
    ar, ma = dense(rng, k, p, (0.7, 0.9)), -dense(rng, k, q, (0.5, 0.7))
    return simulate(ar, ma, rng.standard_normal((n + 500, k)))[500:]


def ratios(ours, peers):
    parts = (f"{seconds / ours:,.0f}× {name}" for name, seconds in peers.items())
    return "; ".join([duration(ours), *parts])


def test_var_order():
    from drvarma.identification_mv import stepwise_ar

    z = sample(0, 10, 10_000, 2, 0)
    ours = partial(vector.var_order, z, max_p=12, threads=1)
    theirs = partial(VAR(z).select_order, 12)
    assert ours().best["bic"] == theirs().bic == 2
    own, statsmodels, drvarma = seconds_of(ours, theirs, partial(stepwise_ar, z, 12))
    peers = {"statsmodels": statsmodels, "drvarma": drvarma}
    report("var_order, 10 series of 10,000", ratios(own, peers))


def test_gpac():
    from drvarma.identification_mv import q_partial_corr_matrices

    z = sample(0, 10, 10_000, 2, 0)

    def ours():
        return vector.gpac(z, max_p=6, max_q=5, threads=1).values

    def theirs():
        return [q_partial_corr_matrices(z, 6, q)[0] for q in range(6)]

    assert np.allclose(ours(), theirs(), atol=1e-6)
    own, drvarma = seconds_of(ours, theirs)
    report("6×6 matrix GPAC, 10 series of 10,000", ratios(own, {"drvarma": drvarma}))


# Each of the next three returns its estimate of the shocks' covariance.


def by_armaid(z):
    return vector.fit(z, (1, 1), threads=1).sigma


def by_statsmodels(z):
    found = VARMAX(z, order=(1, 1)).fit(disp=False, cov_type="none")
    return found.filter_results.state_cov[:, :, 0]


def by_drvarma(z, method):
    from drvarma import Model, MultiSeries

    settings = {"lam": 1, "d": 0, "scale": 1, "include_mean": True, "twostep": True}
    return Model(MultiSeries(z), p=1, q=1, method=method, **settings).fit().sigma


def test_fit():
    fits = {
        "armaid": by_armaid,
        "statsmodels": by_statsmodels,
        "drvarma, exact": partial(by_drvarma, method=1),
        "drvarma, approximate": partial(by_drvarma, method=2),
    }
    seconds = {name: [] for name in fits}
    for seed in range(TIMED_FITS):
        z = sample(seed, 3, 300, 1, 1)
        for name, fit in fits.items():
            # A peer's fit that goes astray is left out, since its time would mean little.
            if np.abs(fit(z) - by_armaid(z)).max() < 0.1:
                seconds[name].append(least_seconds(partial(fit, z), 0.3))
    assert min(map(len, seconds.values())) > TIMED_FITS / 2
    medians = {f"{name} ({len(each)} fits)": np.median(each) for name, each in seconds.items()}
    own = medians.pop(next(iter(medians)))
    report("VARMA(1,1), 3 series of 300", ratios(own, medians))


@pytest.mark.parametrize("max_lag", [1, 12])
def test_the_pass(max_lag):
    z = np.random.default_rng(0).standard_normal((1_000_000, 64))
    square = z[:65_536].reshape(2048, 2048)
    own, on_two, tall, large = seconds_of(
        partial(vector.ccm, z, max_lag=max_lag, threads=1),
        partial(vector.ccm, z, max_lag=max_lag, threads=2),
        lambda: z[1:].T @ z[:-1],
        lambda: square @ square,
    )
    each_lag = 2 * z.size * 64 / 1e9
    ours, theirs = (max_lag + 1) * each_lag / own, max(each_lag / tall, 2 * 2048**3 / 1e9 / large)
    figure = f"{duration(own)}; {ours:.0f} GFLOP/s, {ours / theirs:.2f} of NumPy's best product"
    report(
        f"ccm to lag {max_lag}, 64 series of 10⁶", f"{figure}; {duration(on_two)} on two threads"
    )


def is_found(case):
    z, order = case
    return vector.identify(z, threads=1).order == order


def is_found_in(name, index):
    return is_found(vector_recipe.case(name, SEED, index))


def test_orders():
    shares = []
    for name in vector_recipe.FAMILIES:
        shares.append(np.mean(in_parallel(partial(is_found_in, name), range(COUNT))))
        report(f"Vector order, {name}", f"{shares[-1]:.1%}")
    report("Vector order, all families", f"{np.mean(shares):.1%}")


@pytest.mark.skipif(not STORED.is_dir(), reason="needs the stored recipe")
def test_stored_orders(monkeypatch):
    monkeypatch.syspath_prepend(STORED)
    stored = importlib.import_module("vector_series")
    shares = [
        np.mean(in_parallel(is_found, stored.cases(family, SEED, COUNT)))
        for family in stored.FAMILIES.values()
    ]
    each = ", ".join(f"{share:.1%}" for share in shares)
    report("Vector order, stored families†", f"{np.mean(shares):.1%} ({each})")


def outcomes(n, q, seed):
    """Fit a true model of three series, in which the first does not depend on the others."""
    rng = np.random.default_rng([SEED, seed])
    ar, ma = np.tril(rng.uniform(-0.3, 0.3, (2, 1, 3, 3)), -1) + np.diag([0.7, -0.6, 0.5])
    z = simulate(ar, ma[:q], rng.standard_normal((n + 204, 3)))[200:]
    fit = vector.fit(z[:n], (1, q), threads=1)
    forecast = fit.forecast(4)
    drifting = np.column_stack([z[:n, 0].cumsum(), z[:n, 1:]])
    return {
        "Granger rejects": fit.granger(1, 0).rejected,
        "portmanteau rejects": fit.ljung_box.rejected,
        "ECCM rejects": vector.eccm(z[:n]).at(p=1, q=q) < 0.05,
        "coefficients covered": (np.abs(fit.ar - ar) < 1.96 * fit.se.ar).mean(),
        "forecasts covered": ((forecast.lower < z[n:]) & (z[n:] < forecast.upper)).mean(),
        "false note of a unit root": any("unit root" in note for note in fit.notes),
        "true note": any("unit root" in note for note in vector.var_order(drifting).notes),
    }


@pytest.mark.parametrize("q", [0, 1])
@pytest.mark.parametrize("n", [100, 1000])
def test_levels(n, q):
    found = in_parallel(partial(outcomes, n, q), range(2000))
    shares = (f"{name} {np.mean([each[name] for each in found]):.1%}" for name in found[0])
    report(f"Vector levels, (1, {q}), n = {n}", "; ".join(shares))
