"""How often and how quickly `identify` finds the order of a long, sharp signal."""

import importlib
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import pytest

import armaid as ai
import signal_recipe
from conftest import REFERENCE, duration, least_seconds, report
from wide_recipe import Case

pytestmark = pytest.mark.filterwarnings("ignore")
COUNT = 100
STORED = REFERENCE / "identification"
needs_reference = pytest.mark.skipif(not STORED.is_dir(), reason="needs the stored recipe")


def stored_signals():
    sys.path.append(str(STORED))
    module = importlib.import_module("long_signals")
    for name, family in module.FAMILIES.items():
        yield name, [Case(*case, family.options) for case in module.cases(family, 1, COUNT)]


def wide_signals():
    for name in signal_recipe.FAMILIES:
        yield name, signal_recipe.cases(name, COUNT)


def outcome(case):
    start = time.perf_counter()
    best = ai.identify(case.x, threads=1, **case.options)
    seconds = time.perf_counter() - start
    truth = ai.fit(case.x, case.order, constant=best.constant or bool(best.order[1]), threads=1)
    has_season = any(best.seasonal_order[:3])
    is_comparable = best.order[1] == best.seasonal_order[1] == 0
    return {
        "right": best.order == case.order and not has_season,
        "season": has_season,
        "passed over": is_comparable and best.fit.bic > truth.bic + 2,
        "with errors": truth.converged and np.isfinite(list(truth.se.values())).all(),
        "seconds": seconds,
    }


def in_words(means, acf_seconds):
    shares = "; ".join(f"{name} {share:.1%}" for name, share in means.drop("seconds").items())
    return f"{shares}; {duration(means.seconds)}, or {means.seconds / acf_seconds:.1f} ACFs of 10⁷"


@pytest.mark.parametrize(
    "families", [pytest.param(stored_signals, marks=needs_reference), wide_signals]
)
def test_families(families):
    x = ai.Arma([0.5]).simulate(10**7, seed=1)
    acf_seconds = least_seconds(partial(ai.acf, x, max_lag=40, threads=1))
    rows = []
    for name, cases in families():
        rows.append(pd.DataFrame(map(outcome, cases)).astype(float).mean())
        report(f"Long signals, {name}", in_words(rows[-1], acf_seconds))
    title = f"Long signals, all the {families.__name__.replace('_', ' ')}"
    report(title, in_words(pd.DataFrame(rows).mean(), acf_seconds))
