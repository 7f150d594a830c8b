"""What the façade costs: undated calls beside release 0.1.0, and dates beside a bare array."""

import time
from collections.abc import Callable
from typing import Any

import pandas as pd

import armaid as ai
from conftest import duration, report

ROUNDS = 3


def cpu_seconds(job: Callable[[], Any], calls: int) -> float:
    """A call's share of the best of five batches."""
    batches = []
    for _ in range(5):
        start = time.process_time()
        for _ in range(calls):
            job()
        batches.append(time.process_time() - start)
    return min(batches) / calls


def undated_times() -> dict[str, float]:
    x = ai.example()
    f = ai.fit(x, (1, 1, 1), threads=1)
    return {
        "fit, AR(1)": cpu_seconds(lambda: ai.fit(x, (1, 0, 0), threads=1), 200),
        "fit, ARIMA(1,1,1)": cpu_seconds(lambda: ai.fit(x, (1, 1, 1), threads=1), 100),
        "forecast": cpu_seconds(lambda: f.forecast(12), 1000),
        "update": cpu_seconds(lambda: f.update(x[:2]), 400),
        "identify": cpu_seconds(lambda: ai.identify(x, period=5, threads=1), 10),
    }


def test_undated_calls_beside_the_release(release: Callable[..., Any]) -> None:
    rounds = [(undated_times(), release(undated_times)) for _ in range(ROUNDS)]
    for job in rounds[0][0]:
        now, then = (min(pair[side][job] for pair in rounds) for side in (0, 1))
        report(f"Undated {job}, 178 values", f"{duration(now)}; {now / then:.2f} times 0.1.0's")


def test_dates_beside_a_bare_array() -> None:
    x = ai.Arma([0.5], seasonal_ma=[0.6], period=12, mean=100).simulate(180, seed=1)
    times = pd.date_range("2005-01-01", periods=180, freq="MS")
    dated = pd.Series(x, pd.DatetimeIndex(times.to_numpy()))  # with no freq to lean on
    assert ai.identify(dated).fit.coefficients == ai.identify(x, period=12).fit.coefficients
    bare = cpu_seconds(lambda: ai.identify(x, period=12, threads=1), 20)
    with_dates = cpu_seconds(lambda: ai.identify(dated, threads=1), 20)
    report(
        "Dated monthly identify",
        f"{duration(with_dates)}; {with_dates / bare:.2f} times the bare array's",
    )
