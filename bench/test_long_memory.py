"""How well `long_memory` measures d, and when `identify` notes it."""

import numpy as np
import pytest
from scipy.signal import lfilter

import armaid as ai
import recipes
import wide_recipe
from conftest import in_parallel, report

pytestmark = pytest.mark.filterwarnings("ignore")


def has_note(case):
    x, options = case
    return any("long memory" in note for note in ai.identify(x, threads=1, **options).notes)


def share_noted(series, **options):
    return f"{np.mean(in_parallel(has_note, [(x, options) for x in series])):.1%}"


@pytest.mark.parametrize("n", [200, 800, 10_000])
def test_estimates(n):
    rng, figures = np.random.default_rng(n), []
    for d in (-0.4, 0, 0.25, 0.45, 0.6, 0.75, 1):
        found = [ai.long_memory(recipes.fractional_noise(rng, d, n)) for _ in range(1000)]
        bias = np.mean([each.d for each in found]) - d
        covered = np.mean([each.interval[0] <= d <= each.interval[1] for each in found])
        figures.append(f"d = {d}: {bias:+.3f}, {covered:.1%}")
    report(f"`long_memory`, n = {n:,}: bias and 95% coverage", "; ".join(figures))


@pytest.mark.parametrize("n", [200, 800, 5000])
def test_true_notes(n):
    rng = np.random.default_rng(n)
    noises = [recipes.fractional_noise(rng, rng.uniform(0.25, 0.45), n) for _ in range(1000)]
    with_ar = [lfilter([1], [1, -rng.uniform(-0.5, 0.5)], x) for x in noises]
    report(
        f"Noted as long memory, d from 0.25 to 0.45, n = {n:,}",
        f"{share_noted(noises)}; told d = 0, {share_noted(noises, d=0)};"
        f" with an AR term, {share_noted(with_ar)}",
    )


def test_false_notes():
    figures = []
    for n in (60, 120, 200, 1000):
        series = [x for x, _ in recipes.known_orders(n, 3200)]
        figures.append(f"the recipe at n = {n:,}: {share_noted(series)}")
    figures.append(f"plain: {share_noted(case.values for case in recipes.plain(3200))}")
    monthly = (case.values for case in recipes.monthly(2000))
    figures.append(f"monthly: {share_noted(monthly, period=12)}")
    wide = [case for family in wide_recipe.FAMILIES for case in wide_recipe.cases(family, 100)]
    noted = in_parallel(has_note, [(case.x, case.options) for case in wide])
    figures.append(f"wide: {np.mean(noted):.1%}")
    report("Noted as long memory in error", "; ".join(figures))
