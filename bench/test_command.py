"""The command on large dated files, beside pandas.read_csv. Each runs as a process of its own.

ARMAID_ROWS=200000 tries it at another size.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pytest

import armaid as ai
from conftest import duration, report

SIZES = [int(size) for size in os.environ.get("ARMAID_ROWS", "2000000,20000000").split(",")]
STEPS = 1000  # of each series of a long file
PANDAS = """
import sys, pandas as pd
frame = pd.read_csv(sys.argv[1], parse_dates=["time"], date_format="ISO8601")
assert frame["time"].dtype.kind == "M"
print(len(frame))
"""
READ_ALONE = """
import sys
from armaid_cli.flags import command_parser
from armaid_cli.loading import load
print(load(command_parser().parse_args(["identify", *sys.argv[1:]])).summary.steps)
"""
# A child's peak starts from the size of its parent, so a small process stands between.
MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


class Run(NamedTuple):
    result: Any
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def run(*arguments: Any) -> Run:
    start = time.perf_counter()
    command = [sys.executable, "-c", MEASURED, sys.executable, *map(str, arguments)]
    *result, usage = subprocess.check_output(command, text=True).splitlines()
    cpu_seconds, peak = usage.split()
    seconds = time.perf_counter() - start
    return Run(json.loads("".join(result)), seconds, float(cpu_seconds), int(peak))


def compare(job: str, ours: Run, theirs: Run) -> None:
    report(
        job,
        f"{duration(ours.seconds)} and {ours.peak_bytes / 1e6:,.0f} MB;"
        f" {ours.seconds / theirs.seconds:.2f} of the time"
        f" ({ours.cpu_seconds / theirs.cpu_seconds:.2f} of the CPU time) and"
        f" {ours.peak_bytes / theirs.peak_bytes:.2f} of the memory of pandas.read_csv",
    )


def write(path: Path, minutes: Any, **others: Any) -> None:
    values = ai.Arma(ar=[0.8], ma=[0.4], mean=100).simulate(len(minutes), seed=1).round(3)
    times = np.datetime64("1985-01-01", "s") + 60 * minutes
    table = pa.table(others | {"time": times, "value": values})
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_style="none"))


@pytest.mark.parametrize("rows", SIZES)
def test_tables_of_a_large_file(rows: int, tmp_path: Path) -> None:
    write(path := tmp_path / "one.csv", np.arange(rows))
    ours, theirs = run("-m", "armaid", "tables", path, "--format", "json"), run("-c", PANDAS, path)
    path.unlink()
    assert ours.result["n"] == theirs.result == rows
    compare(f"`armaid tables`, a dated CSV of {rows:,} rows", ours, theirs)


@pytest.mark.parametrize("order", ["shop", "time"])
@pytest.mark.parametrize("rows", SIZES)
def test_reading_a_long_file(rows: int, order: str, tmp_path: Path) -> None:
    count = rows // STEPS
    shops, steps = np.indices((count, STEPS)).reshape(2, -1, order="C" if order == "shop" else "F")
    names = pa.array([f"shop{i}" for i in range(count)]).take(shops)
    write(path := tmp_path / "long.csv", 60 * steps, shop=names)
    ours, theirs = run("-c", READ_ALONE, path, "--id", "shop"), run("-c", PANDAS, path)
    path.unlink()
    assert ours.result == theirs.result == count * STEPS
    compare(f"Reading {count:,} series with `--id`, {rows:,} rows sorted by {order}", ours, theirs)


@pytest.mark.parametrize("rows", SIZES)
def test_series_named_by_two_columns(rows: int, tmp_path: Path) -> None:
    count = rows // STEPS
    steps, series = np.indices((STEPS, count)).reshape(2, -1)
    shops = pa.array([f"shop{i // 50}" for i in range(count)]).take(series)
    write(path := tmp_path / "long.csv", 60 * steps, shop=shops, item=series % 50)
    ours, theirs = run("-c", READ_ALONE, path, "--id", "shop,item"), run("-c", PANDAS, path)
    path.unlink()
    assert ours.result == theirs.result == count * STEPS
    compare(f"Reading {count:,} series with `--id shop,item`, {rows:,} rows", ours, theirs)


LOG_DAYS = 700
# For each aggregate: how the times are written, and whether they are in order.
LOGS = {
    "sum": ("seconds", True),
    "mean": ("milliseconds in UTC", True),
    "last": ("seconds", False),
}


@pytest.mark.parametrize("aggregate", LOGS)
@pytest.mark.parametrize("rows", SIZES)
def test_forecasting_a_log(rows: int, aggregate: str, tmp_path: Path) -> None:
    precision, is_sorted = LOGS[aggregate]
    random = np.random.default_rng(1)
    moments = np.datetime64("2020-01-01", "ms") + random.integers(LOG_DAYS * 86_400_000, size=rows)
    moments = np.sort(moments) if is_sorted else moments
    unit, zone = ("s", "naive") if precision == "seconds" else ("ms", "UTC")
    times = np.datetime_as_string(moments, unit, zone)  # type: ignore[call-overload]
    table = pa.table({"time": times, "value": random.gamma(2, 10, rows).round(2)})
    path = tmp_path / "log.csv"
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_style="none"))
    flags = "--every", "day", "--aggregate", aggregate, "--format", "json"
    ours, theirs = run("-m", "armaid", "forecast", path, *flags), run("-c", PANDAS, path)
    path.unlink()
    assert (ours.result["input"]["steps"], theirs.result) == (LOG_DAYS, rows)
    log = f"{rows:,} events {'in order' if is_sorted else 'shuffled'}, in {precision}"
    compare(f"`armaid forecast --every day --aggregate {aggregate}`, {log}", ours, theirs)
