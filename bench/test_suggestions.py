"""What the tables suggest and what their tests and intervals hold, beside 0.2.0.

That release must be able to import this.
"""

import warnings
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from statsmodels.tsa.stattools import pacf_burg

import armaid as ai
import wide_recipe
from conftest import REFERENCE, duration, least_in_turns, least_seconds, report
from recipes import ARMA_3_2, known_orders
from test_search import hard_series, needs_reference

COUNT = 400
TABLES = ["gpac", "s_array", "three_patterns", "eacf", "scan", "minic", "subsets"]


def cycle(modulus, frequency):
    return [1, -2 * modulus * np.cos(2 * np.pi * frequency), modulus**2]


SHARP_CYCLES = {
    "a slow cycle, n = 1,000": (ai.Arma(-np.array(cycle(0.97, 0.02)[1:])), 1000),
    "twin peaks, n = 300": (ai.Arma(-np.convolve(cycle(0.98, 0.11), cycle(0.98, 0.14))[1:]), 300),
    "a peak and an MA root, n = 500": (ai.Arma(-np.array(cycle(0.98, 0.07)[1:]), [0.8]), 500),
}


def drawn(source, *arguments):
    """Series, each with its (p, q) and the size of table that holds it."""
    if source == "recipe":
        return [(x, order, {}) for x, order in known_orders(*arguments)]
    if source == "Woodward and Gray":
        return [(x, (3, 2), {}) for x in ARMA_3_2.simulate(300, size=2000, seed=1)]
    (name,) = arguments
    if source == "wide":
        cases = [(case.x, case.order, case.options) for case in wide_recipe.cases(name, COUNT)]
    else:
        family = hard_series().FAMILIES[name]
        cases = [
            (x, order, family.options) for x, order, _ in hard_series().cases(family, 1, COUNT)
        ]
    return [(x, order[::2], sizes_for(options)) for x, order, options in cases]


def sizes_for(options):
    return {"max_p": max(8, options.get("max_p", 0)), "max_q": max(5, options.get("max_q", 0))}


def share_right(table, *source):
    warnings.simplefilter("ignore")
    cases = drawn(*source)
    return np.mean(
        [getattr(ai, table)(x, **sizes).suggest(top=1) == [order] for x, order, sizes in cases]
    )


def beside(release, job, *arguments):
    return job(*arguments), release(job, *arguments)


def in_words(now, before):
    return f"{now:.1%} (0.2.0: {before:.1%})"


@pytest.mark.parametrize("table", ["gpac", "three_patterns"])
@pytest.mark.parametrize("source", [pytest.param("stored", marks=needs_reference), "wide"])
def test_families(source, table, release_0_2):
    names = wide_recipe.FAMILIES if source == "wide" else hard_series().FAMILIES
    plain = [name for name in names if "season" not in name and "quarters" not in name]
    shares = {name: beside(release_0_2, share_right, table, source, name) for name in plain}
    worst = min(shares, key=shares.get)
    report(
        f"`{table}` suggests the true order first, the {source} families",
        f"{in_words(*np.mean(list(shares.values()), axis=0))}; {worst}: {in_words(*shares[worst])}",
    )


def test_woodward_and_gray(release_0_2):
    report(
        "`gpac` suggests Woodward and Gray's ARMA(3,2) first, n = 300",
        in_words(*beside(release_0_2, share_right, "gpac", "Woodward and Gray")),
    )


@pytest.mark.parametrize("table", TABLES)
def test_recipe(table, release_0_2):
    counts = {60: 3200, 200: 3200, 1000: 3200} | ({} if table == "subsets" else {100_000: 480})
    figures = [
        f"n = {n:,}: {in_words(*beside(release_0_2, share_right, table, 'recipe', n, count))}"
        for n, count in counts.items()
    ]
    report(f"`{table}` suggests the true order first, the recipe", "; ".join(figures))


@pytest.mark.parametrize("table", ["gpac", "eacf", "scan", "minic"])
def test_patterns_alone(table):
    figures = []
    for n, count in {60: 3200, 200: 3200, 1000: 3200, 100_000: 480}.items():
        cases = [(getattr(ai, table)(x), order) for x, order in known_orders(n, count)]
        is_right = np.array([each.suggest(top=1, rule="pattern") == [o] for each, o in cases])
        is_clear = np.array(["not clear" not in str(each) for each, _ in cases])
        figures.append(
            f"n = {n:,}: {is_right.mean():.1%}; clear in {is_clear.mean():.0%}, and then"
            f" {is_right[is_clear].mean():.0%}"
        )
    report(f"The pattern of `{table}` alone is right, the recipe", "; ".join(figures))


def share_rejected(name):
    model, n = SHARP_CYCLES[name]
    test = ai.theta_test(model.simulate(n, size=10_000, seed=1), p=len(model.ar), q=len(model.ma))
    return np.mean(test.pvalue < 0.05)


@pytest.mark.parametrize("name", SHARP_CYCLES)
def test_theta_test_on_sharp_cycles(name, release_0_2):
    report(
        f"θ test rejects the true order, {name}",
        in_words(*beside(release_0_2, share_rejected, name)),
    )


@pytest.mark.parametrize("name", [*SHARP_CYCLES, "Woodward and Gray's, n = 300"])
def test_intervals(name):
    model, n = SHARP_CYCLES.get(name, (ARMA_3_2, 300))
    p, q = len(model.ar), len(model.ma)
    low, high = ai.gpac(model.simulate(n, size=1000, seed=2)).interval(level=0.9)
    truth = ai.gpac(model).values
    covered = (low <= truth) & (truth <= high)
    report(
        f"90% intervals of the GPAC cover, {name}",
        f"the column {covered[:, q:, p - 1].mean():.1%}, the row {covered[:, q, p:].mean():.1%}",
    )


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="needs the metals series")
def test_metals():
    x = np.loadtxt(REFERENCE / "series" / "metals_wg.csv", skiprows=1)
    ranks = ai.gpac(x, max_p=15, max_q=4).suggest(top=80)
    exact = ai.order_table(x)
    report(
        "Metals series",
        f"`gpac` has {ranks[0]} first, (1, 1) at {ranks.index((1, 1)) + 1} and (13, 1) at"
        f" {ranks.index((13, 1)) + 1}; `eacf` has {ai.eacf(x).suggest()[0]}; the exact BIC of"
        f" (1, 1) is {exact[1, 1] - exact[2, 0]:.1f} above that of (2, 0)",
    )


@pytest.mark.parametrize("threads", [1, 2])
def test_burg(threads):
    x = ARMA_3_2.simulate(10**6, seed=1)
    jobs = [
        partial(ai.pacf, x, max_lag=100, method="burg", threads=threads),
        partial(ai.acf, x, max_lag=100, threads=threads),
        partial(pacf_burg, x, 100),
    ]
    assert_allclose(jobs[0]()[1:], pacf_burg(x, 100)[0][1:], atol=1e-10)
    ours, plain, peer = least_in_turns([partial(least_seconds, job, 0.3) for job in jobs], rounds=5)
    report(
        f"Burg's PACF, n = 10⁶, 100 lags, threads={threads}",
        f"{duration(ours)}; {peer / ours:.0f}× statsmodels;"
        f" {ours / plain:.2f} of the plain ACF's time",
    )


def test_time_of_reading_a_table():
    table = ai.gpac(ARMA_3_2.simulate(300, seed=1))
    report(
        "An 8×6 GPAC's `suggest`; its `interval`",
        "; ".join(duration(least_seconds(job, 0.5)) for job in (table.suggest, table.interval)),
    )


def test_order_of_a_stream():
    rng, stream = np.random.default_rng(1), ai.AcfAccumulator(40)
    ar, ma = np.r_[1, -ARMA_3_2.ar], np.r_[1, ARMA_3_2.ma]
    state, figures = np.zeros(3), []
    for n in (10**5, 10**7, 10**9):
        while stream.n < n:
            shocks = rng.standard_normal(min(n - stream.n, 10**6))
            chunk, state = lfilter(ma, ar, shocks, zi=state)
            stream.update(chunk)
        job = partial(ai.order_table, stream.acf())
        figures.append(f"n = {n:,}: {job().suggest()[0]} in {duration(least_seconds(job, 0.5))}")
    report("`order_table` of a stream's 40 lags, an ARMA(3,2)", "; ".join(figures))
