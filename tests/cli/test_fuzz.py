"""A damaged file ends in a result or a message, never in a traceback."""

import contextlib
import io
import json
import re
import sys
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from armaid_cli.flags import command_parser
from armaid_cli.loading import load
from armaid_cli.main import main
from armaid_cli.reader.formats import decoding
from files import DATED_FILES, FRAME, PLAIN_FILES, ROWS, YEARLY_FILES, X, dated, lines
from property_settings import quick

EVERY_FILE = DATED_FILES | PLAIN_FILES | YEARLY_FILES
EVERY_FILE["JSON"] = FRAME.to_json(orient="records", date_format="iso")
EVERY_FILE["a series a row"] = lines((f"S{i}", *X[i:]) for i in range(5))
PIECES = [
    *b'\0\n\r\t ",;|.-+#(e9\xff',
    *[
        b"inf",
        b"1e999",
        b"9" * 20,
        b"NA",
        b"0000",
        b"9999-",
        b"Q1",
        b"W99",
        b"sep=",
        b"Z",
        b"+25:00",
        *(b"-999", b"\x1b[2J", b"\n\nTotal\n", b"Jan", b"24:00", b"\xc2\xb2", b"\xd9\xa3"),
    ],
]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from([0, 0, 1, 2, 9, 300, 10**6]),
        st.sampled_from([bytes([p]) if isinstance(p, int) else p for p in PIECES])
        | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=4,
)
JUNK_BYTES = st.lists(
    st.sampled_from([*map(bytes, zip(b'\0\n ",;.-#e19x\xff')), b"abc"]), max_size=5
).map(b"".join)
FLAGS = ["", "--missing skip", "--time none", "--id 1", "--column 1", "--time 2", "--decimal ,"]
FLAGS += ["--missing raise", "--wrapped", "--time 1,2", "--exog 2", "--column a", "--na 1"]
FLAGS += ["--id 1,2", "--zero -", "--every week --aggregate last", "--every year --aggregate count"]
FLAGS += ["--every day --aggregate sum --drop-part-filled", "--every day --aggregate mean"]
FLAGS += ["--id 2 --every month --aggregate sum", "--exog 1", "--exog 3,2"]
IDENTIFY = "identify --forecast 2 --max-p 1 --max-q 0 --max-P 0 --max-Q 0"
COMMANDS = [IDENTIFY, IDENTIFY + " --robust", "tables --method burg --robust --criterion aic"]
COMMANDS += ["forecast --horizon 2 --point mean --bounds 0,none", "backtest --windows 1"]


def chunk_sizes(in_bulk):
    """A short sample makes a small file go the way of a large one."""
    sample = 400 if in_bulk else 2**16
    return mock.patch.multiple(decoding, _SAMPLE_CHARACTERS=sample, _CHUNK_CHARACTERS=200)


def assert_result_or_message(content, command, flags):
    out, errors = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(content))),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(errors),
    ):
        name, *own_flags = command.split()
        code = main([name, "-", "--format", "json", *own_flags, *flags.split()])
    assert "\x1b" not in out.getvalue() + errors.getvalue()
    if code == 2:
        message = errors.getvalue().split("\n")[-2]
        assert not out.getvalue() and any(remedy in message for remedy in (";", "ass --", "Check"))
    else:
        assert code in (0, 3) and json.loads(out.getvalue(), parse_constant=pytest.fail)


@pytest.mark.parametrize("command", COMMANDS)
@quick
@given(st.sampled_from(sorted(EVERY_FILE)), EDITS, st.sampled_from(FLAGS), st.booleans())
def test_a_damaged_file(command, name, edits, flags, in_bulk):
    assume(not (command.startswith("tables") and "--id" in flags))
    content = EVERY_FILE[name]
    content = content.encode() if isinstance(content, str) else content
    for share, removed, inserted in edits:
        at = int(share * len(content))
        content = content[:at] + inserted + content[at + removed :]
    with chunk_sizes(in_bulk):
        assert_result_or_message(content, command, flags)


EVENTS = st.lists(
    st.tuples(st.integers(0, 90 * 86400), st.integers(-99, 99), st.sampled_from(["a", "b", ""])),
    min_size=30,
    max_size=90,
)


@quick
@given(EVENTS, st.sampled_from(["hour", "day", "week", "month"]), st.booleans())
def test_sums_of_any_events_lose_nothing(events, step, in_bulk):
    start = np.datetime64("2024-01-01T00:00:00")
    rows = [("time", "amount", "shop"), *((start + t, value, shop) for t, value, shop in events)]
    flags = ["--time", "time", "--column", "amount", "--every", step, "--aggregate", "sum"]
    options = command_parser().parse_args(["identify", "-", *flags])
    with (
        chunk_sizes(in_bulk),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(lines(rows).encode()))),
    ):
        assert np.nansum(load(options).data.values) == sum(value for _, value, _ in events)


@quick
@given(st.sampled_from(ROWS), JUNK_BYTES, st.booleans())
@example(ROWS[20], b"", True)
@example(ROWS[0], b'"', False)
@example(ROWS[20], b'1,"', False)
@example(ROWS[20], b"91.9", False)
def test_damage_to_one_value_changes_no_other(row, junk, in_bulk):
    """No other row is lost, moved or rescaled, and only real damage is refused, by its line."""
    position = ROWS.index(row)
    junk = junk.replace(b"\n", b" ").replace(b"\r", b" ")  # a line of its own may be a header
    content = dated().encode().replace(row.encode(), row[:11].encode() + junk + b"\n")
    options = command_parser().parse_args(["identify", "-", "--encoding", "latin-1"])
    with (
        chunk_sizes(in_bulk),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(content))),
    ):
        try:
            values = load(options).data.values
        except ValueError as error:
            assert not re.fullmatch(rb" *(-?\d+(\.\d+)?)? *", junk)
            assert re.match(rf"Line {position + 2}\b", str(error))
            return
    if len(values) == 60:
        values = np.delete(values, position)
    assert values.tolist() == np.delete(X, position).tolist()
