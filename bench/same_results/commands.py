"""Runs of the command, on the files of the tests and on any others, with varied flags."""

import io
import runpy
import tempfile
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from command import run_command
from same_results import inputs
from same_results.calls import Case

_TEST_FILES = Path(__file__).parents[2] / "tests" / "support" / "files.py"
_FOR_EVERY_FILE = ("identify --format json --forecast 2", "tables --missing raise")
_FOR_OWN_FILES = (
    "identify",
    "identify --format csv --forecast 3 --outliers --transform auto",
    "identify --missing raise --period all",
    "identify --calendar --format json",
    "identify --transform log --period 1000",
    "identify --exog price --column sales --forecast 2",
    "identify --forecast 99999999",
    "forecast",
    "forecast --format json --horizon 3 --level 0.5",
    "forecast --format csv --exog price --column sales --horizon 2",
    "forecast --horizon 99999999",
    "backtest --horizon 3 --windows 2 --format json",
    "backtest --horizon 300",
    "tables --d 1 --max-p 40",
    "tables --format json --time none",
    "tables --format csv --period 4 --D 1",
)


def _run(content: bytes, name: str, flags: str) -> tuple[int, str, str]:
    command, *options = flags.split()
    output, messages = io.StringIO(), io.StringIO()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path(name).write_bytes(content)
        with redirect_stdout(output), redirect_stderr(messages):
            status = run_command(command, name, *options)
    return status, output.getvalue(), messages.getvalue()


def _own_frames() -> Iterator[tuple[str, pd.DataFrame, str]]:
    """A name, a table, and the flags that it needs."""
    rng = np.random.default_rng(0)
    for period in (1, 4, 7, 12, 24):
        sales = inputs.sample(rng, gaps=False, length=70).values
        times = inputs.times_of(rng, period, len(sales))
        frame = pd.DataFrame({"date": times, "price": rng.normal(size=70), "sales": sales})
        with_future = frame.assign(sales=frame.sales[:-2])
        shops = pd.concat([with_future.assign(shop="a"), frame[:3].assign(shop="b")])
        yield f"whole {period}", with_future, "--column sales"
        yield f"absent {period}", frame.drop([9, 30]), "--column sales"
        yield f"blank {period}", frame.assign(sales=frame.sales.drop(9)), "--column sales"
        yield f"shops {period}", shops, "--column sales --id shop"
    yield "twice", pd.concat([frame, frame[5:6].assign(sales=0)]), "--column sales"
    yield "irregular", frame.iloc[np.arange(9) ** 2], "--column sales"
    yield "short", frame[["sales"]][:3], ""
    yield "constant", frame[["date"]].assign(sales=1), ""


def command_cases(more_files: list[Path]) -> Iterator[Case]:
    groups = runpy.run_path(str(_TEST_FILES))
    contents = groups["DATED_FILES"] | groups["PLAIN_FILES"] | groups["YEARLY_FILES"]
    files = [(label, "data", content) for label, content in contents.items()]
    files += [(path.name, path.name, path.read_bytes()) for path in more_files]
    for label, name, content in files:
        encoded = content.encode() if isinstance(content, str) else content
        for flags in _FOR_EVERY_FILE:
            yield f"command {flags}: {label}", partial(_run, encoded, name, flags)
    for label, frame, needed in _own_frames():
        encoded = frame.to_csv(index=False).encode()
        for flags in _FOR_OWN_FILES:
            if flags.startswith("tables") and "--id" in needed:
                continue  # it takes one series
            run = partial(_run, encoded, "data.csv", f"{flags} {needed}")
            yield f"command {flags}: {label}", run
