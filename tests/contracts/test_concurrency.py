"""Python threads, fork and Ctrl-C."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_equal

import armaid as ai
from calls import CALLS, leaves

X = ai.Arma([0.6], [0.3], mean=20).simulate(400, seed=1)
LONG = ai.Arma([0.6], [0.3], mean=20).simulate(400_000, seed=2)


def everything(_=None):
    return leaves([ai.acf(LONG, threads=3), *(call(X) for call in CALLS.values())])


def test_python_threads_get_the_same_answers():
    wanted = everything()
    with ThreadPoolExecutor(4) as pool:
        for actual in pool.map(everything, range(12)):
            assert_equal(actual, wanted)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_gets_the_same_answers():
    wanted = everything()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_equal(pool.apply_async(everything).get(timeout=60), wanted)


# Each would run for minutes. Another Python thread sends the signal, so the GIL must be free too.
@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT to this process")
@pytest.mark.parametrize(
    "call",
    [
        lambda: ai.vector.eccm(LONG.reshape(-1, 4), max_p=150, max_q=150),
        lambda: ai.identify(LONG[:20_000], period=288, exhaustive=True),
        lambda: ai.identify_many(np.tile(X, (20_000, 1)), exhaustive=True, threads=2),
        lambda: ai.identify_many([LONG[:20_000]] * 2, period=288, exhaustive=True, threads=2),
        lambda: ai.fit(LONG, (3, 0, 3), seasonal_order=(2, 0, 2, 1000)),
        lambda: ai.subsets(LONG, max_p=32, max_q=32, max_size=30),
        lambda: ai.gpac(ai.Arma([0.5], [0.3] * 2000), max_p=2000, max_q=2000),
        lambda: ai.pacf(np.tile(LONG[:50_001], (100, 1)), max_lag=50_000),
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    handler, start = signal.signal(signal.SIGINT, signal.default_int_handler), time.monotonic()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert time.monotonic() - start < 20  # bench/ measures how soon


EXIT_BESIDE_DAEMONS = """
import threading, time
import armaid as ai

x = ai.Arma([0.5]).simulate(200_000, seed=1)
jobs = [
    lambda: ai.gpac(x[:500]),
    lambda: ai.identify(x[:20_000], period=288, exhaustive=True, threads=2),
    lambda: ai.forecast_many(x.reshape(-1, 100), 2, threads=2),
    lambda: ai.acf(x, max_lag=150_000, threads=2),
]

def repeat(job):
    while True:
        job()

class SlowToFree:  # so that each thread asks for the GIL during the shutdown
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

time.slow_to_free = SlowToFree()
for job in jobs:
    threading.Thread(target=repeat, args=(job,), daemon=True).start()
time.sleep(0.2)
"""


def test_python_exits_cleanly_while_daemon_threads_are_in_the_core():
    command = [sys.executable, "-c", EXIT_BESIDE_DAEMONS]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
def test_a_forked_child_waits_for_no_thread_of_its_parent():
    program = """if True:
        import os, signal, sys, threading
        import numpy as np, armaid as ai
        from armaid import _core

        inside, leave = threading.Semaphore(0), threading.Event()
        def hold():
            if threading.current_thread() is not threading.main_thread():
                inside.release()
                leave.wait()
        class HeldChunk:
            def __array__(self, dtype=None, copy=None):
                hold()
                return np.arange(5.0)
        innovations = _core.innovations
        _core.innovations = lambda model: hold() or innovations(model)

        fit, stream = ai.fit(ai.example(), (1, 0, 0)), ai.AcfAccumulator(3)
        threading.Thread(target=lambda: fit.residuals).start()
        threading.Thread(target=lambda: stream.update(HeldChunk())).start()
        inside.acquire(), inside.acquire()
        if not (child := os.fork()):
            signal.alarm(20)
            os._exit(len(fit.residuals) != 178 or stream.update([1, 2, 4]).n != 3)
        leave.set()
        sys.exit(os.waitpid(child, 0)[1] != 0)
    """
    assert subprocess.run([sys.executable, "-c", program], timeout=60).returncode == 0


@pytest.mark.parametrize("by_merging", [False, True])
@pytest.mark.parametrize("width", [None, 4])
def test_threads_that_share_an_accumulator_lose_nothing(width, by_merging):
    chunk = LONG[:40_000] if width is None else LONG[:40_000].reshape(-1, width)
    new = ai.AcfAccumulator if width is None else ai.vector.CcmAccumulator
    shared, alone, part = new(60), new(60), new(60).update(chunk)

    def add(stream):
        return stream.merge(part) if by_merging else stream.update(chunk, threads=1)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, [shared] * 100))
    for _ in range(100):
        add(alone)
    assert shared.n == 100 * len(chunk)
    assert_equal(*((each.ccm() if width else each.acf()).values for each in (shared, alone)))


def test_the_settings_follow_os_environ(monkeypatch):
    monkeypatch.setenv("ARMAID_THREADS", "lots" * 200)
    with pytest.raises(ValueError, match="ARMAID_THREADS=(lots){200} must"):
        ai.acf(X)
    monkeypatch.delenv("ARMAID_THREADS")
    program = (
        "import os, armaid; os.environ['ARMAID_SIMD'] = 'scalar'; print(armaid._core.simd_level())"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "scalar"


@pytest.mark.skipif(os.name != "posix", reason="needs setitimer")
def test_signals_are_handled_throughout_the_intervals_of_a_table():
    table, handled = ai.gpac(LONG[:20_000], max_p=200, max_q=200), []
    handler = signal.signal(signal.SIGPROF, lambda *_: handled.append(time.process_time()))
    signal.setitimer(signal.ITIMER_PROF, 0.01, 0.01)
    try:
        start = time.process_time()
        table.interval(threads=1)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)
    # Finding the quantiles is most of the work, and must not be one stretch of it.
    assert np.diff([start, *handled]).max() < (handled[-1] - start) / 2
