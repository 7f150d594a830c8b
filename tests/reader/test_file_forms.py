"""Files as people save and publish them give the series that was written, or a message."""

import gzip

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from files import (
    COLUMN,
    DATED_FILES,
    FRAME,
    MONTHS,
    PLAIN_FILES,
    YEARLY_FILES,
    X,
    aligned,
    dated,
    lines,
    saved,
    workbook,
)

EVERY_FILE = DATED_FILES | PLAIN_FILES | YEARLY_FILES
ACROSS = lines([("land", "code", *range(1950, 2010)), ("A, Rep.", "AR", *X), ("B", "BB", *-X)])


@pytest.mark.parametrize("name", EVERY_FILE)
def test_every_form_gives_the_same_series(name, read):
    series, summary, *_ = read(EVERY_FILE[name])
    assert_array_equal(series.values[:60], X)
    assert (summary.steps, summary.gaps, summary.oldest, summary.newest) == (60, 0, X[0], X[-1])
    if name in DATED_FILES:
        assert_array_equal(series.axis.plain()[:60], MONTHS)
    else:
        assert summary.end == ("2009" if name in YEARLY_FILES else None)


@pytest.mark.parametrize(
    "name",
    [
        *("clean", "continental", "thousands", "flags", "utf-16", "Windows lines", "%b %d, %Y"),
        *("footnotes", "subtotals", "repeated header", "the same table below", "blank rows"),
        *("year and month", "%m/%d/%Y 12:00 AM", "comments", "double spaced", "decimal commas"),
    ],
)
def test_a_long_file_reads_as_a_short_one(name, chunked, read):
    assert_array_equal(read(EVERY_FILE[name]).data.values, X)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (f",{X[50]}\n", ",12O.5\n", "Line 52: '12O.5' is not a number"),
        (f",{X[50]}\n", ",1.2k\n", "Line 52: '1.2k' is not a number"),
        (f",{X[50]}\n", ",1e999\n", "Line 52: the value is infinite"),
        (f",{X[50]}\n", ",1,234.5\n", "Line 52 has more cells"),
        ("2005-03-01", "2005-02-30", "Line 52: '2005-02-30' is not a date"),
        ("2005-03-01", "soon", "Line 52: 'soon' is not a date"),
        ("2005-03-01", "", "Line 52 has no date"),
        ("2001-01-01", "2OO1-01-01", "Line 2: '2OO1-01-01' is not a date"),
        ("2005-03-01", "2005-02-01", "2005-02-01 occurs twice.*--id"),
        ("2005-03-01", "2905-03-01", "2905-03-01 lies"),
    ],
)
def test_a_mistake_is_named_wherever_it_lies(old, new, cause, chunked, read):
    content = dated().splitlines(keepends=True)
    row = 1 if "2001" in old else 51
    content[row] = content[row].replace(old, new)
    with pytest.raises(ValueError, match=cause):
        read("".join(content))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "is empty"),
        ("a,b\nc,d\n", "no column of numbers"),
        ("value\nca. 3.5\n" + COLUMN, "Line 2"),
        ("value\n#DIV/0!\n" + COLUMN, "Line 2"),
        (COLUMN + "12O.5\n", "Line 61"),
        ("1.5\n2.5\noops\n" + COLUMN, "Line 3"),
        ("year,month,day,v\n" + lines((2023, 2, day, 1.5) for day in range(20, 30)), "Line 11"),
        (b"PK\x03\x04 not really", "xlsx"),
        (b"\xd0\xcf\x11\xe0 not really", "workbook"),
        (gzip.compress(COLUMN.encode(), mtime=0)[:-20], "compressed"),  # workers compare ids
        (b"PAR1", "Parquet"),
        ('```json\n[{"y": 1}, {"y": 2}]\n```', "JSON below a comment or a Markdown fence"),
        ('// By us\r\n\r\n[\n {"y": 1}, {"y": 2}]', "JSON below a comment"),
        (saved(lambda stream: np.save(stream, np.array([{}]))), ".npy"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_other_mistakes(content, cause, read):
    with pytest.raises(ValueError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (lines(zip(X, X[::-1], strict=True)), ["--column", "1"]),
        (aligned(X.reshape(10, 6)), ["--wrapped"]),
        (dated(date=lambda t: f"{t.month} Mois {t.year}"), ["--time", "none"]),
        (workbook(old=FRAME[:9], new=FRAME), ["--sheet", "new"]),
        (ACROSS, ["--column", "a, rep."]),
        (ACROSS, ["--column", "AR"]),
        (
            "Title,First,Second\nCode,AB,CD\n" + lines(zip(MONTHS, -X, X, strict=True)),
            ["--column", "CD"],
        ),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_what_is_ambiguous_names_its_flag(content, flags, read):
    with pytest.raises(ValueError, match=flags[0]):
        read(content)
    assert_array_equal(read(content, *flags).data.values, X)


def test_what_was_read_and_skipped_is_summed_up(read, capsys):
    read("# note\n" * 200 + dated() + "Source: us\n" * 30)
    skipped, summary = capsys.readouterr().err.splitlines()
    assert "230 lines" in skipped
    assert summary == (
        f"armaid: read 'Größe': 60 steps, no gaps, from {X[0]} (2001-01-01) to {X[-1]}"
        " (2005-12-01)."
    )
