"""Whoever adds the flags that a message advises gets the right series."""

import json
import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from armaid_cli.main import main
from armaid_cli.reader.formats import decoding
from files import FRAME, MONTHS, X, lines
from hard import volatile

SMALL = ["--max-p", "1", "--max-q", "0", "--max-P", "0", "--max-Q", "0"]
SECONDS = np.sort(np.random.default_rng(1).choice(40 * 86400, 300, replace=False))
LOG = pd.DataFrame({"at": MONTHS[0] + pd.to_timedelta(SECONDS, "s"), "paid": np.resize(X, 300)})
BY_DAY = LOG.assign(at=LOG["at"].dt.date, order=[f"no. {i}x" for i in range(300)])
STORES = pd.concat(
    FRAME.assign(**{"the store": store, "item": item, "sales": X + item + len(store)})
    for store in ("north", "east")
    for item in (1, 2, 3)
).rename(columns={"sales": "y"})
FLOWS = [(land, flow, *X + len(flow)) for land in "AB" for flow in ("in", "out")]


def csv(frame):
    return frame.to_csv(index=False)


# The file, the flags given, the flag advised, and what must then be read.
CASES = {
    "series in rows": (
        lines([[f"V{i}" for i in range(1, 62)], *((f"S{i}", *X + i) for i in range(5))]),
        "",
        "--id",
        {"series": 5, "steps": 300},
    ),
    "years across": (
        lines([("land", "flow", *range(1950, 2010)), *FLOWS]),
        "",
        "--id",
        {"series": 4, "end": "2009"},
    ),
    "no ids given": (csv(STORES), "", "--id", {"series": 6, "steps": 360}),
    "one id of two": (csv(STORES), "--id item", "--id", {"series": 6, "steps": 360}),
    "ids by date": (csv(STORES.sort_values("date")), "", "--id", {"series": 6}),
    "a log": (csv(LOG), "", "--every", {"steps": 40}),
    "a log by day": (csv(BY_DAY), "", "--every", {"steps": 40}),
    "a log of equal rows": (csv(BY_DAY.assign(paid=1.5)), "", "--every", {"steps": 40}),
    "a log of two shops": (
        csv(LOG.assign(shop=[*"ab"] * 150)),
        "--id shop",
        "--every",
        {"series": 2},
    ),
    "a log without numbers": (csv(BY_DAY[["at", "order"]]), "", "--every", {"steps": 40}),
    "a log in Unix time": (
        csv(LOG.assign(at=1.7e9 // 86400 * 86400 + SECONDS).rename(columns={"at": "ts"})),
        "",
        "--every",
        {"steps": 40},
    ),
    "uneven rows": (csv(LOG), "", "--time", {"steps": 300, "newest": X[-1]}),
    "dashes": (csv(FRAME.assign(sales=[*X[:-1], "–"])), "", "--zero", {"newest": 0}),
    "row numbers": (FRAME[["sales"]].drop([7, 9]).to_csv(), "", "--time", {"gaps": 2}),
    "part-filled": (csv(LOG), "--every week --aggregate sum", "--drop-part-filled", {"steps": 5}),
}


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, content, flags):
        (tmp_path / "data").write_text(content, "utf-8")
        return main([command, str(tmp_path / "data"), *flags]), *capsys.readouterr()

    return run


def advised(message, flag):
    """The flag with what follows it, up to the next punctuation or plain word."""
    value = r"(?:'[^']*'|(?!to |leaves |\()[^\s;]*[^\s;.])"
    found = re.search(rf"{flag}(?:[ =]{value})?(?: --[a-z]+ {value})*", message)
    assert found, message
    return shlex.split(found[0])


@pytest.mark.parametrize("sample", [2**16, 1500], ids=["short file", "long file"])
@pytest.mark.parametrize("name", CASES)
def test_advice_on_reading(run, monkeypatch, name, sample):
    monkeypatch.setattr(decoding, "_SAMPLE_CHARACTERS", sample)
    content, given, flag, wanted = CASES[name]
    flags = [*given.split(), *SMALL, "--format", "json"]
    _, _, messages = run("identify", content, flags)
    code, output, messages = run("identify", content, flags + advised(messages, flag))
    assert code == 0, messages
    assert json.loads(output)["input"].items() >= wanted.items()


@pytest.mark.parametrize(
    ("command", "values", "given", "flag"),
    [
        ("identify", np.where(np.arange(60) == 30, 9000, X), "", "--outliers"),
        ("identify", volatile(3000, 1), "--period 1", "--robust"),
        ("identify", np.exp(np.arange(180) / 40 + np.resize(X, 180) / 2000), "", "--transform"),
        ("backtest", X, "--horizon 12 --windows 90", "--windows"),
        ("backtest", X, "--horizon 58 --windows 1", "--horizon"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_advice_of_the_library_is_in_flags(run, command, values, given, flag):
    content = lines(zip(values))
    _, output, messages = run(command, content, given.split())
    advice = advised((output + messages).partition("pass ")[2].replace(" or ", ";"), flag)
    code, output, messages = run(command, content, given.split() + advice)
    assert code == 0, messages
    assert f"pass {flag}" not in output


@pytest.mark.parametrize("name", ["series in rows", "years across", "no ids given"])
def test_a_command_without_ids_does_not_advise_them(run, name):
    content = CASES[name][0]
    code, _, messages = run("tables", content, [])
    assert code == 2 and "--id" not in messages
    if name == "series in rows":
        assert run("tables", content, advised(messages, "--column"))[0] == 0


def test_the_parts_of_an_id_come_back_in_their_columns(run):
    flags = ["--id", "the store,item", "--horizon", "1", "--format", "csv"]
    header, first, *_ = run("forecast", csv(STORES), flags)[1].splitlines()
    assert header.startswith('"unique_id","the store","item","step"')
    assert first.startswith('"north,1","north","1",1,')


def test_a_pipe_gets_utf_8_whatever_the_code_page():
    content = csv(FRAME.assign(unique_id="Αθήνα")).encode()
    command = [sys.executable, "-m", "armaid", "identify", "-", "--format", "csv", *SMALL]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output(command, input=content, env=environment)
    assert "Αθήνα" in output.decode("utf-8")
