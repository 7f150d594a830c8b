"""The search over orders on hard series, beside 0.2.0, which must be able to import this."""

import importlib
import inspect
import sys
import time
import warnings
from functools import partial

import numpy as np
import pytest

import armaid as ai
import wide_recipe
from conftest import REFERENCE, duration, least_in_turns, report
from wide_recipe import Case

COUNT, TIMED_COUNT = 200, 8
LONGEST_TIMED = 3000  # values; an exhaustive search of more can take minutes
HARD = REFERENCE / "identification"
needs_reference = pytest.mark.skipif(not HARD.is_dir(), reason="needs the stored hard series")


def hard_series():
    sys.path.append(str(HARD))
    return importlib.import_module("hard_series")


def stored_families():
    module, families = hard_series(), {}
    for name, family in module.FAMILIES.items():
        options = family.options | ({"robust": True} if name == "clustered variance" else {})
        families[name] = [Case(*case, options) for case in module.cases(family, 1, COUNT)]
    return families


def wide_families():
    return {name: wide_recipe.cases(name, COUNT) for name in wide_recipe.FAMILIES}


def identified(case, **more):
    known = inspect.signature(ai.identify).parameters  # 0.2.0 has no `robust`
    options = {name: value for name, value in case.options.items() if name in known}
    return ai.identify(case.x, threads=1, **options, **more)


def choices(cases):
    """The orders, the constant and the BIC of each."""
    warnings.simplefilter("ignore")
    found = map(identified, cases)
    return [(best.order, best.seasonal_order, best.constant, best.fit.bic) for best in found]


def seconds_each(cases, exhaustive=False):
    warnings.simplefilter("ignore")
    start = time.perf_counter()
    for case in cases:
        identified(case, exhaustive=exhaustive)
    return (time.perf_counter() - start) / len(cases)


def is_passed_over(case, choice):
    """Whether today's fit of the true order has a BIC more than 2 below that of the choice."""
    order, seasonal_order, constant, bic = choice
    if (order[1], seasonal_order[1]) != (case.order[1], case.seasonal_order[1]):
        return False  # the scores are of other values
    truth = ai.fit(case.x, case.order, seasonal_order=case.seasonal_order, constant=constant)
    return bic > truth.bic + 2


def shares(cases, found):
    """Of the right order, and of the true order passed over."""
    pairs = list(zip(cases, found, strict=True))
    right = [choice[:2] == (case.order, case.seasonal_order) for case, choice in pairs]
    return np.mean(right), np.mean([is_passed_over(*pair) for pair in pairs])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "families", [pytest.param(stored_families, marks=needs_reference), wide_families]
)
def test_families(families, release_0_2):
    rows = []
    for name, cases in families().items():
        now, before = shares(cases, choices(cases)), shares(cases, release_0_2(choices, cases))
        timed = sorted(cases, key=lambda case: len(case.x) > LONGEST_TIMED)[:TIMED_COUNT]
        timers = [partial(seconds_each, timed), partial(release_0_2, seconds_each, timed)]
        ours, theirs = least_in_turns(timers, rounds=3)
        speed_up = release_0_2(seconds_each, timed, True) / ours
        rows.append((*now, *before, speed_up))
        report(
            f"Search, {name}",
            f"right {now[0]:.1%} (0.2.0: {before[0]:.1%}); passed over {now[1]:.1%}"
            f" ({before[1]:.1%}); {duration(ours)}, {ours / theirs:.2f} of 0.2.0's time, and"
            f" {speed_up:.0f}× its exhaustive search",
        )
    right, passed_over, right_before, passed_over_before, speed_ups = np.transpose(rows)
    report(
        f"Search, all the {families.__name__.replace('_', ' ')}",
        f"right {right.mean():.1%} on average (0.2.0: {right_before.mean():.1%}); passed over"
        f" {passed_over.max():.1%} at worst ({passed_over_before.max():.1%}); at least"
        f" {speed_ups.min():.0f}× 0.2.0's exhaustive search",
    )


def regrets():
    module = hard_series()
    return module.regrets(module.real_series(), HARD / "best_known.csv").to_numpy()


@needs_reference
def test_real_series(release_0_2):
    now, before = regrets(), release_0_2(regrets)
    missed = [
        f"by {by}: {np.mean(now > by):.1%} (0.2.0: {np.mean(before > by):.1%})" for by in (2, 10)
    ]
    report(f"Search, {len(now)} real series that miss the best known BIC", "; ".join(missed))
