"""Damaged files and damaged saved state end in a result or a message, never in a traceback."""

import contextlib
import io
import json
import pickle
import sys
import warnings
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import armaid as ai
from armaid._cli.flags import command_parser
from armaid._cli.loading import load
from armaid._cli.main import main
from armaid._cli.reader.formats import decoding
from files import DATED_FILES, PLAIN_FILES, ROWS, YEARLY_FILES, X, dated
from property_settings import quick

SPELLINGS = DATED_FILES | PLAIN_FILES | YEARLY_FILES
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


def assert_result_or_message(content, flags):
    out, errors = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(content))),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(errors),
    ):
        search = ["--max-p", "1", "--max-q", "0", "--max-P", "0", "--max-Q", "0"]
        code = main(
            ["identify", "-", "--forecast", "2", "--format", "json", *search, *flags.split()]
        )
    assert "\x1b" not in out.getvalue() + errors.getvalue()
    if code == 2:
        message = errors.getvalue().split("\n")[-2]
        assert not out.getvalue() and any(remedy in message for remedy in (";", "ass --", "Check"))
    else:
        assert code in (0, 3) and json.loads(out.getvalue(), parse_constant=pytest.fail)


@quick
@given(st.sampled_from(sorted(SPELLINGS)), EDITS, st.sampled_from(FLAGS), st.booleans())
def test_a_damaged_file(name, edits, flags, in_bulk):
    content = SPELLINGS[name]
    content = content.encode() if isinstance(content, str) else content
    for share, removed, inserted in edits:
        at = int(share * len(content))
        content = content[:at] + inserted + content[at + removed :]
    with mock.patch.multiple(decoding, _SAMPLE_CHARACTERS=400 if in_bulk else 2**16, _CHUNK_CHARACTERS=200):
        assert_result_or_message(content, flags)


@quick
@given(st.sampled_from(ROWS), JUNK_BYTES, st.booleans())
def test_damage_to_one_value_changes_no_other(row, junk, in_bulk):
    """The series comes whole or not at all: no row is lost, moved or rescaled."""
    position = ROWS.index(row)
    junk = junk.replace(b"\n", b" ").replace(b"\r", b" ")  # a line of its own may be a header
    content = dated().encode().replace(row.encode(), row[:11].encode() + junk + b"\n")
    options = command_parser().parse_args(["identify", "-", "--encoding", "latin-1"])
    with (
        mock.patch.multiple(decoding, _SAMPLE_CHARACTERS=400 if in_bulk else 2**16, _CHUNK_CHARACTERS=200),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(content))),
        contextlib.suppress(ValueError),
    ):
        values = load(options).data.values
        assert len(values) == 60 or position in (0, 59)
        assert set(np.delete(X, position)) <= set(values)


STATE = ai.AcfAccumulator(3, missing="skip").update(ai.example()).__getstate__()
JUNK = st.one_of(
    st.none(), st.integers(), st.floats(), st.text(max_size=2), st.lists(st.floats(), max_size=9)
)


@quick
@given(st.sampled_from(sorted(STATE["sums"])), st.none() | st.integers(0, 7), JUNK, st.floats())
def test_a_damaged_accumulator(field, position, junk, number):
    value = STATE["sums"][field]
    if position is not None and np.ndim(value) and np.size(value):
        junk = np.array(value, float)
        junk.flat[position % junk.size] = number
    stream = ai.AcfAccumulator.__new__(ai.AcfAccumulator)
    try:
        stream.__setstate__(STATE | {"sums": STATE["sums"] | {field: junk}})
        with warnings.catch_warnings(action="ignore", category=ai.ArmaidWarning):
            rho = stream.update([0.4, 0.5]).merge(stream).acf()
    except ValueError as error:
        assert ";" in str(error)
    else:
        assert np.isfinite(rho).all()


@pytest.mark.parametrize("field", ["products", "ends", "head", "tail"])
def test_a_sum_that_no_series_has_is_refused(field):
    value = np.array(STATE["sums"][field])
    value.flat[2] = 1e9
    stream = ai.AcfAccumulator.__new__(ai.AcfAccumulator)
    with pytest.raises(ValueError, match="damaged .* inconsistent"):
        stream.__setstate__(STATE | {"sums": STATE["sums"] | {field: value}})


@quick
@given(st.lists(st.lists(st.floats(allow_infinity=False), max_size=6), max_size=5))
def test_a_sound_accumulator_is_never_refused(chunks):
    stream = ai.AcfAccumulator(3, missing="skip")
    for chunk in chunks:
        stream = pickle.loads(pickle.dumps(stream.update(chunk)))
    assert stream.n == sum(np.isfinite(chunk).sum() for chunk in chunks)
