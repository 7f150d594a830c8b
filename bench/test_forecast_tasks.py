"""Forecasts on tasks of three public benchmarks, beside the published pretrained models."""

import importlib
import sys

import numpy as np
import pandas as pd
import pytest

from conftest import REFERENCE, report

TASKS = REFERENCE / "forecasting"

pytestmark = pytest.mark.skipif(not TASKS.is_dir(), reason="needs the benchmarks' data")


def geometric_mean(ratios):
    return np.exp(np.log(ratios).mean())


def scores_by_task():
    """One task after another, so that their times compare."""
    sys.path.insert(0, str(TASKS))
    tasks = importlib.import_module("tasks")
    return pd.DataFrame({name: tasks.scores(name, task) for name, task in tasks.TASKS.items()}).T


def test_the_tasks(release_0_2):
    now, before = scores_by_task(), release_0_2(scores_by_task)
    published = pd.read_csv(TASKS / "published.csv", index_col="task").loc[now.index]
    for measure, title in {"mase": "MASE", "loss": "Quantile loss"}.items():
        theirs = published[f"foundation_{measure}"]
        ours, old = (geometric_mean(scores[measure] / theirs) for scores in (now, before))
        report(f"{title} over the foundation model's", f"{ours:.3f}; 0.2.0 {old:.3f}")
        change = now[measure] / before[measure]
        report(f"{title} over 0.2.0's, at worst", f"{change.max():.3f}, on {change.idxmax()}")
    classical = geometric_mean(now["mase"] / published["statistical_mase"])
    report("MASE over the classical entry's", f"{classical:.3f}")
    coverage = now[["cover80", "cover95"]].mean()
    report("Coverage at 80% and 95%, mean of the tasks", "{:.1%} and {:.1%}".format(*coverage))
    report("Time over 0.2.0's", f"{geometric_mean(now['ms'] / before['ms']):.2f}")
    for name, row in now.iterrows():
        ratios = [
            row[each] / published.loc[name, f"foundation_{each}"] for each in ("mase", "loss")
        ]
        report(f"{name}, over the foundation model", "MASE {:.3f}, loss {:.3f}".format(*ratios))
