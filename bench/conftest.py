"""`pytest bench` prints every published figure as one table. No timing makes it fail."""

import os
import pickle
import platform
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from armaid import _core

BENCH = Path(__file__).parent
REFERENCE = BENCH.parents[1] / "shared" / "reference"
RELEASES = {"0.2.0": "778ab1c", "0.3.0": "8c11b4f"}  # their commits
FIGURES: list[tuple[str, str]] = []


def least_seconds(job: Callable[[], Any], budget: float = 2.0) -> float:
    """The best of as many runs as fit in the budget, and at least one."""
    best, deadline = float("inf"), time.perf_counter() + budget
    while best == float("inf") or time.perf_counter() < deadline:
        start = time.perf_counter()
        job()
        best = min(best, time.perf_counter() - start)
    return best


def least_in_turns(timers: list[Callable[[], Any]], rounds: int) -> np.ndarray:
    """The least seconds that each timer gives. They take turns, to meet the same machine."""
    seconds = [[timer() for timer in timers] for _ in range(rounds)]
    return np.min(seconds, axis=0)


def seconds_of(*jobs: Callable[[], Any], rounds: int = 3) -> np.ndarray:
    """The least seconds of each job, which runs for a moment in each round."""
    return least_in_turns([partial(least_seconds, job, 0.15) for job in jobs], rounds)


def in_parallel(job, items):
    with ProcessPoolExecutor(initializer=warnings.simplefilter, initargs=["ignore"]) as pool:
        return list(pool.map(job, items, chunksize=4))


def duration(seconds: float) -> str:
    unit, scale = next(
        pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= pair[1]
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def report(job: str, figure: str) -> None:
    FIGURES.append((job, figure))


@pytest.fixture(autouse=True)
def one_blas_thread() -> Iterator[None]:
    """Idle BLAS threads spin, and no peer's matrices are large enough to gain from them."""
    with threadpool_limits(1):
        yield


@pytest.fixture
def timed(benchmark: Any) -> Callable[[Callable[[], Any]], float]:
    def run(job: Callable[[], Any]) -> float:
        benchmark(job)
        return float(benchmark.stats.stats.min)

    return run


@pytest.fixture
def beside_peers(timed: Any) -> Callable[..., float]:
    """Our best run against each peer's, for `count` units of work."""

    def run(
        title: str,
        ours: Callable[[], Any],
        peers: dict[str, Callable[[], Any]],
        count: int = 1,
        peer_count: int = 0,
    ) -> float:
        mine = timed(ours) / count
        theirs = {name: least_seconds(job) / (peer_count or count) for name, job in peers.items()}
        ratios = [
            f"{seconds / mine:,.{1 if seconds < 20 * mine else 0}f}× {name}"
            for name, seconds in theirs.items()
        ]
        report(title, "; ".join([duration(mine), *ratios]))
        return float(mine)

    return run


def under_release(version: str, scratch: pytest.TempPathFactory) -> Callable[..., Any]:
    """A `call(function, *arguments)` that runs a bench module's function under that release.

    It is built from this repository, unless ARMAID_RELEASES names a folder that holds it already,
    in a subfolder named for its version.
    """
    if built := os.environ.get("ARMAID_RELEASES"):
        folder = str(Path(built, version).resolve(strict=True))
    else:
        folder = str(scratch.mktemp("release"))
        source = f"git+{BENCH.parent.as_uri()}@{RELEASES[version]}"
        install = ["pip", "install", "--quiet", "--no-deps", "--target", folder, source]
        subprocess.run([sys.executable, "-m", *install], check=True)
    return in_a_process(folder)


def in_a_process(folder: str) -> Callable[..., Any]:
    """Likewise, with the armaid that is in `folder`."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([folder, str(BENCH)])}
    program = (
        "import pickle, sys\n"
        "function, arguments = pickle.load(sys.stdin.buffer)\n"
        "pickle.dump(function(*arguments), sys.stdout.buffer)"
    )

    def call(function: Callable[..., Any], *arguments: Any) -> Any:
        request = pickle.dumps((function, arguments))
        command = [sys.executable, "-c", program]
        return pickle.loads(subprocess.check_output(command, input=request, env=environment))

    return call


@pytest.fixture(scope="session")
def fresh_process() -> Callable[..., Any]:
    return in_a_process(str(Path(_core.__file__).parents[1]))


@pytest.fixture(scope="session")
def release_0_2(tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Any]:
    return under_release("0.2.0", tmp_path_factory)


@pytest.fixture(scope="session")
def release_0_3(tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Any]:
    return under_release("0.3.0", tmp_path_factory)


def pytest_terminal_summary(terminalreporter: Any) -> None:
    machine = f"{platform.machine()}, {os.cpu_count()} cores, {_core.simd_level()}"
    terminalreporter.section(f"figures ({machine})")
    for job, figure in FIGURES:
        terminalreporter.write_line(f"| {job} | {figure} |")
