"""The speed of identify on one thread: beside TRAMO, and with gaps and long periods."""

import time
from functools import partial

import numpy as np
import pytest

import armaid as ai
import recipes
from armaid import _core
from conftest import duration, least_in_turns, least_seconds, report

COUNT, WARMING_PASSES, PASSES, ROUNDS = 100, 10, 10, 4
WHOLE = {"outliers": True, "transform": "auto"}


def seconds_of_each(job, items):
    def seconds(item):
        start = time.perf_counter()
        job(item)
        return time.perf_counter() - start

    return np.array([seconds(item) for item in items])


def our_seconds(cases, options, level=None, read=False):
    def job(case):
        best = ai.identify(case.values, period=case.period, threads=1, **options)
        return (best.candidates, best.evidence, best.notes, best.fit.ljung_box) if read else best

    usual = _core.simd_level()
    _core.use_simd_level(level or usual)
    seconds = np.min([seconds_of_each(job, cases) for _ in range(PASSES)], axis=0)
    _core.use_simd_level(usual)
    return seconds


@pytest.mark.parametrize("row", ["monthly", "plain", "disturbed"])
def test_beside_tramo(row):
    import tramo

    cases, options = getattr(recipes, row)(COUNT, seed=1), WHOLE if row == "disturbed" else {}
    kernel, data = tramo.kernel(whole_model=bool(options)), list(map(tramo.series, cases))
    peer = partial(seconds_of_each, partial(tramo.order, kernel), data)
    for _ in range(WARMING_PASSES):
        peer()

    def warm_peer():
        seconds = np.minimum(peer(), peer())
        time.sleep(1)  # Java's compiler and collector go on for a while, and would slow the next
        return seconds

    jobs = {
        "TRAMO": warm_peer,
        "armaid": partial(our_seconds, cases, options),
        "with its evidence read": partial(our_seconds, cases, options, read=True),
    }
    if "avx2" in _core.usable_simd_levels():
        jobs["with AVX2"] = partial(our_seconds, cases, options, "avx2")
    least = least_in_turns(list(jobs.values()), ROUNDS)
    best = dict(zip(jobs, least, strict=True))
    theirs, ours = best.pop("TRAMO").mean(), best["armaid"]
    figures = [f"{name} {duration(t.mean())}, {theirs / t.mean():.1f}×" for name, t in best.items()]
    report(f"identify, {row}, beside TRAMO's {duration(theirs)}", "; ".join(figures))
    report(f"identify, {row}, the slowest", f"{ours.max() / np.median(ours):.1f}× the median")


@pytest.mark.parametrize("level", [each for each in _core.usable_simd_levels() if "avx" in each])
@pytest.mark.parametrize("row", ["monthly", "plain", "disturbed"])
def test_beside_the_release(row, level, fresh_process, release_0_3):
    """Each turn of either has a new process, since where memory falls moves a time by a tenth."""
    cases, options = getattr(recipes, row)(COUNT, seed=1), WHOLE if row == "disturbed" else {}
    timers = [
        partial(run, our_seconds, cases, options, level) for run in (fresh_process, release_0_3)
    ]
    now, before = least_in_turns(timers, ROUNDS)
    mean, median = (average(now) / average(before) for average in (np.mean, np.median))
    report(f"identify, {row}, {level}, over 0.3.0's", f"mean {mean:.2f}, median {median:.2f}")


def with_gaps(x, count, rng):
    gappy = x.copy()
    gappy[rng.choice(np.arange(1, len(x) - 1), count, replace=False)] = np.nan
    return gappy


def seconds_a_series(panel, period):
    def job():
        return [ai.identify(x, period=period, missing="skip", threads=1) for x in panel]

    return least_seconds(job) / len(panel)


@pytest.mark.parametrize(
    ("title", "period", "gaps"),
    [("180 months, 2 gaps", 12, 2), ("A year of hours, 1% gaps", 24, 88)],
)
def test_gaps(title, period, gaps):
    rng = np.random.default_rng(1)
    if period == 12:
        whole = [case.values for case in recipes.monthly(COUNT, seed=1)]
    else:
        whole = [recipes.seasonal(period, 365, seed) for seed in range(8)]
    gappy = seconds_a_series([with_gaps(x, gaps, rng) for x in whole], period)
    report(title, f"{duration(gappy)}; {gappy / seconds_a_series(whole, period):.2f}× without gaps")


@pytest.mark.parametrize("period", [24, 52, 168, 288])
def test_long_periods(period):
    panel = [recipes.seasonal(period, 10, seed) for seed in range(1, 6)]
    report(f"Ten periods of {period}", duration(seconds_a_series(panel, period)))
