"""Threads, memory and growth. Each memory figure comes from a process of its own."""

import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import armaid as ai
from conftest import duration, least_seconds, report
from memory import MEGABYTES, seconds_and_megabytes
from recipes import known_orders

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads peak memory from /proc")


@pytest.fixture(scope="module")
def panel():
    return np.array([x for x, _ in known_orders(200, 4000)])


def test_extra_memory():
    setup = "x = ai.Arma([0.5], mean=20).simulate(10**7, seed=1)"
    jobs = {"acf": "ai.acf(x, max_lag=40)"} | {
        name: f"ai.{name}(x)" for name in ("eacf", "scan", "minic", "subsets", "adf", "kpss")
    }
    report(
        "Extra memory on a series of 80 MB",
        ", ".join(
            f"{name} {seconds_and_megabytes(setup, job)[1]:.0f} MB" for name, job in jobs.items()
        ),
    )


@pytest.mark.parametrize("call", ["identify(x)", "fit(x, (1, 1, 1))"])
def test_memory_of_a_model(call):
    setup = "x = ai.Arma([0.7], [0.4]).simulate(10**7, seed=1).cumsum()"
    shares = [
        seconds_and_megabytes(f"{setup}; x.flags.writeable = {flag}", f"ai.{call}")[1] / MEGABYTES
        for flag in (True, False)
    ]
    report(f"Memory of {call}, over the series'", "{:.2f}; {:.2f} if read-only".format(*shares))


def test_threads(panel, timed):
    one, two = (ai.identify_many(panel, threads=t).to_pandas() for t in (1, 2))
    assert one.equals(two)
    both = timed(lambda: ai.identify_many(panel, threads=2))
    report(
        "identify_many, two threads",
        f"{least_seconds(lambda: ai.identify_many(panel, threads=1), 12) / both:.2f}× one",
    )


def test_growth_of_identify_many(panel, tmp_path):
    np.save(tmp_path / "panel.npy", panel)
    for count in (10_000, 100_000):
        seconds, megabytes = seconds_and_megabytes(
            f"x = np.resize(np.load({str(tmp_path / 'panel.npy')!r}), ({count}, 200))",
            "ai.identify_many(x)",
        )
        report(
            f"identify_many, {count:,} series of 200",
            f"{duration(seconds)}, {megabytes:.0f} MB extra",
        )


def test_growth_of_forecast_many(panel, tmp_path):
    np.save(tmp_path / "panel.npy", panel[:, :60])
    for count in (3_000, 30_000):
        seconds, megabytes = seconds_and_megabytes(
            f"x = np.resize(np.load({str(tmp_path / 'panel.npy')!r}), ({count}, 60))",
            "ai.forecast_many(x, 12, period=1)",
        )
        figure = f"{duration(seconds)}, {megabytes:.0f} MB extra"
        report(f"forecast_many, {count:,} series of 60, 12 steps", figure)


TENFOLD = {
    "regressors": (
        "n = 200 * k; X = np.random.default_rng(1).normal(size=(n, 10 * k))",
        "x = ai.Arma([0.6]).simulate(n, seed=2) + X.sum(axis=1)",
        "ai.identify(x, period=1, exog=X, threads=1)",
    ),
    "outliers": (
        "n = 200 * k; x = ai.Arma([0.6], [], [0.4], period=12).simulate(n, seed=1)",
        "x[25::50] += 8",
        "assert len(ai.identify(x, period=12, outliers=True, threads=1).outliers) >= 4 * k",
    ),
    "several seasons": (
        "n = 1000 * k; t = np.arange(n); x = ai.Arma([0.6], mean=50).simulate(n, seed=1)",
        "x += 5 * np.sin(t * np.pi / 12) + 3 * (t % 168 > 120)",
        "assert ai.identify(x, period=(24, 168), threads=1).periods == (24, 168)",
    ),
    "backtest": (
        "n = 150 * k; x = ai.Arma([0.6], [], [0.4], period=12).simulate(n, seed=1)",
        "",
        "ai.backtest(x, 12, windows=5 * k, period=12, threads=1)",
    ),
}


@pytest.mark.parametrize("job", TENFOLD)
def test_ten_times_the_usual_size(job):
    *setup, call = TENFOLD[job]
    runs = [seconds_and_megabytes("\n".join([f"k = {k}", *setup]), call) for k in (1, 10)]
    figures = [f"{duration(seconds)} and {megabytes:.0f} MB" for seconds, megabytes in runs]
    report(f"The usual size and ten times it, {job}", "; ".join(figures))


def test_a_billion_points():
    setup = (
        "chunk, stream = ai.Arma([0.5], mean=1e6).simulate(10**6, seed=1), ai.AcfAccumulator(40)"
    )
    for chunks in (100, 1000):
        job = f"for _ in range({chunks}): stream.update(chunk)\n"
        job += "assert abs(stream.acf()[1] - 0.5) < 0.01"
        seconds, megabytes = seconds_and_megabytes(setup, job)
        report(
            f"AcfAccumulator, {chunks * 10**6:,} points",
            f"{duration(seconds)}, {megabytes:.1f} MB extra",
        )


def test_import_time():
    code = "import time; start = time.perf_counter(); import {}; print(time.perf_counter() - start)"
    runs = [
        [
            float(subprocess.check_output([sys.executable, "-c", code.format(name)]))
            for name in ("armaid", "numpy")
        ]
        for _ in range(25)
    ]
    ours, numpy = np.min(runs, axis=0)
    report("import armaid", f"{duration(ours)}; {ours / numpy:.2f}× the time of import numpy")


def test_ctrl_c(panel):
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    sent = time.perf_counter() + 0.5
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        ai.identify_many(panel, exhaustive=True)
    report("Ctrl-C during identify_many", f"stops in {duration(time.perf_counter() - sent)}")
    signal.signal(signal.SIGINT, handler)
