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
from recipes import known_orders

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads peak memory from /proc")

MEASURE = """
import time, numpy as np, armaid as ai
def megabytes(field):
    return int(open("/proc/self/status").read().split(field + ":")[1].split()[0]) / 1000
{setup}
open("/proc/self/clear_refs", "w").write("5")
before, start = megabytes("VmRSS"), time.perf_counter()
{job}
print(time.perf_counter() - start, megabytes("VmHWM") - before)
"""


def seconds_and_megabytes(setup, job):
    output = subprocess.check_output([sys.executable, "-c", MEASURE.format(setup=setup, job=job)])
    return tuple(map(float, output.split()))


@pytest.fixture(scope="module")
def panel():
    return np.array([x for x, _ in known_orders(200, 4000)])


def test_extra_memory():
    setup = "x = ai.Arma([0.5], mean=20).simulate(10**7, seed=1)"
    jobs = {"acf": "ai.acf(x, max_lag=40)"} | {
        name: f"ai.{name}(x)"
        for name in ("eacf", "scan", "minic", "subsets", "adf", "kpss", "identify")
    }
    report(
        "Extra memory on a series of 80 MB",
        ", ".join(
            f"{name} {seconds_and_megabytes(setup, job)[1]:.0f} MB" for name, job in jobs.items()
        ),
    )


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
