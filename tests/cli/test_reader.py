"""Files as people save and publish them give the series that was written."""

import gzip
import re
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from armaid._cli.flags import command_parser
from armaid._cli.loading import load
from armaid._cli.reader import limits
from armaid._cli.reader.formats import decoding, delimited, workbooks
from files import (
    COLUMN,
    DATED_FILES,
    FRAME,
    GRID,
    MONTHS,
    NAMES,
    PLAIN_FILES,
    YEARLY_FILES,
    X,
    aligned,
    dated,
    lines,
    saved,
    workbook,
    zipped,
)

EVERY_FILE = DATED_FILES | PLAIN_FILES | YEARLY_FILES
WITH_GAP = np.where(np.arange(60) == 20, np.nan, X)


@pytest.fixture
def read(tmp_path):
    def read(content, *flags):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(command_parser().parse_args(["identify", str(path), *flags]))

    return read


@pytest.fixture(params=["whole", "in bulk", "in chunks, without Arrow"])
def chunked(request, monkeypatch):
    """Makes a small file go the way of a large one."""
    if request.param != "whole":
        monkeypatch.setattr(decoding, "_SAMPLE_CHARACTERS", 400)
        monkeypatch.setattr(decoding, "_CHUNK_CHARACTERS", 150)
    if "without" in request.param:
        monkeypatch.setattr(delimited, "find_spec", lambda name: None)


def timed(times, spelling, header="time,load"):
    values = np.resize(X, len(times))
    cells = times.map(spelling) if callable(spelling) else times.strftime(spelling)
    return header + "\n" + "".join(map("{},{}\n".format, cells, values)), values


@pytest.mark.parametrize("name", EVERY_FILE)
def test_every_spelling_gives_the_same_series(name, read):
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
        ("", "no column of numbers"),
        ("value\nca. 3.5\n" + COLUMN, "Line 2"),
        ("value\n#DIV/0!\n" + COLUMN, "Line 2"),
        (COLUMN + "12O.5\n", "Line 61"),
        ("1.5\n2.5\noops\n" + COLUMN, "Line 3"),
        ("year,month,day,v\n" + lines((2023, 2, day, 1.5) for day in range(20, 30)), "Line 11"),
        (b"PK\x03\x04 not really", "xlsx"),
        (b"\xd0\xcf\x11\xe0 not really", "workbook"),
        (gzip.compress(COLUMN.encode())[:-20], "compressed"),
        (b"PAR1", "Parquet"),
        (saved(lambda stream: np.save(stream, np.array([{}]))), ".npy"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_other_mistakes(content, cause, read):
    with pytest.raises(ValueError, match=cause):
        read(content)


ACROSS = lines([("land", "code", *range(1950, 2010)), ("A, Rep.", "AR", *X), ("B", "BB", *-X)])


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


def test_a_thousands_separator_or_a_decimal_mark(read):
    content = 'value\n"1,250"\n"3,500"\n"2,125"\n"1,750"\n'
    with pytest.raises(ValueError, match="Line 2.*--decimal"):
        read(content)
    assert read(content, "--decimal", ".").data.values.tolist() == [1250, 3500, 2125, 1750]
    assert read(content, "--decimal", ",").data.values.tolist() == [1.25, 3.5, 2.125, 1.75]
    assert read(content + "980\n").data.values.tolist() == [1250, 3500, 2125, 1750, 980]


def test_one_number_or_two_columns(read):
    content = "1,25\n2,5\n3,75\n4,5\n"
    with pytest.raises(ValueError, match="--delimiter"):
        read(content)
    assert read(content, "--decimal", ",").data.values.tolist() == [1.25, 2.5, 3.75, 4.5]
    assert read(content, "--delimiter", ",").data.values.tolist() == [25, 5, 75, 5]


def test_spaces_between_numbers_or_between_thousands(read):
    whole = X.astype(int) - 500
    assert_array_equal(read(lines(enumerate(whole, 1), " ")).data.values, whole)
    assert_array_equal(
        read(lines((whole[i : i + 8] for i in range(0, 60, 8)), " ")).data.values, whole
    )
    assert_array_equal(read("".join(f"{x} 250\n" for x in whole)).data.values, 1000 * whole + 250)


def test_the_day_or_the_month_first(read):
    content = lines((f"01/{month:02}/2024", x) for month, x in enumerate(X[:12], 1))
    with pytest.raises(ValueError, match="--date-order"):
        read(content)
    ends = [read(content, "--date-order", order).summary.end for order in ("dmy", "mdy")]
    assert ends == ["2024-12-01", "2024-01-12"]


HOURS = pd.date_range("2024-02-27", periods=96, freq="h")
HALF_HOURS = pd.date_range("2024-02-27", periods=96, freq="30min")
DAYS = pd.date_range("2024-02-20", periods=70)


@pytest.mark.parametrize(
    ("times", "spelling", "header"),
    [
        (HOURS, "%d/%m/%Y %H:%M", "time"),
        (HOURS, "%m/%d/%y %I:%M:%S %p", "time"),
        (HOURS, "%Y-%m-%d,%H:%M", "date,time"),
        (HOURS, "%Y%m%d,%H", "date,hour"),
        (HOURS, "%Y%m%d%H", "date"),
        (HOURS, "%y,%m,%d,%H,00", "#YY,MM,DD,hh,mm"),
        (HOURS, "%Y,%j,%H", "YEAR,DOY,HR"),
        (HOURS, lambda t: f"{t:%d.%m.%Y %H:%M} - {t:%d.%m.%Y %H}:59", "span"),
        (HOURS, lambda t: f"{t - pd.Timedelta('1h'):%F},{t.hour or 24}", "Date,Hour Ending"),
        (HOURS, lambda t: f"{t - pd.Timedelta('1h'):%F} {t.hour or 24}:00", "time"),
        (HOURS[72:].union(HOURS[72:] + pd.Timedelta("1D")), "%d.%m.%Y %H:%M", "time"),
        (
            HALF_HOURS,
            lambda t: f"{t:%F},{2 * t.hour + t.minute // 30 + 1}",
            "date,settlement period",
        ),
        (DAYS, "%y/%m/%d", "date"),
        (DAYS, "%Y,%m,%d", "year,month,day"),
        (DAYS, lambda t: f"{t.year + (t.dayofyear - 0.5) / 366:.4f}", "time"),
        (pd.date_range("2020-11-02", periods=30, freq="W-MON"), "%G-W%V", "week"),
        (pd.date_range("2020-11-02", periods=30, freq="W-MON"), "%G,%V", "year,week"),
        (pd.date_range("1965", periods=40, freq="QS"), lambda t: f"{t.quarter}Q{t:%y}", "when"),
        (
            pd.date_range("1965", periods=40, freq="QS"),
            lambda t: f"{t.year},{t.quarter}",
            "year,qtr",
        ),
        (pd.date_range("1940", periods=300, freq="MS"), "%b-%y", "month"),
    ],
)
def test_the_times_are_those_that_were_written(times, spelling, header, read):
    content, values = timed(times, spelling, header + ",load")
    series = read(content).data
    assert_array_equal(series.values, values)
    assert_array_equal(series.axis.plain(), times)


def test_offsets_that_change_are_one_run_of_hours(chunked, read):
    hours = pd.date_range("2024-10-26 12:00", periods=40, freq="h", tz="Europe/Berlin")
    content, values = timed(hours, pd.Timestamp.isoformat)
    series, summary, *_ = read(content)
    assert_array_equal(series.values, values)
    assert summary.end == "2024-10-28T02:00:00+01:00"


def test_parquet_keeps_its_zone(read):
    hours = pd.date_range("2024-03-29", periods=40, freq="h", tz="Europe/Berlin")
    axis = read(saved(pd.DataFrame({"load": X[:40]}, hours).to_parquet)).data.axis
    assert axis.following(24).iso()[-1] == "2024-03-31T16:00:00+02:00"


@pytest.mark.parametrize(
    ("times", "spelling", "period"),
    [
        (MONTHS, lambda t: f"{t.year - 2000}-{t:%m}", 12),
        (pd.date_range("2023-12-01", periods=100), "%d-%b", 7),
        (pd.date_range("2024-01-01", periods=90, freq="min"), "%H:%M", 60),
    ],
)
def test_times_without_a_real_date_give_the_order_and_the_period(times, spelling, period, read):
    header, *rows = timed(times, spelling)[0].splitlines(keepends=True)
    loaded = read("".join([header, *rows[::-1]]))
    assert_array_equal(loaded.data.values, np.resize(X, len(times)))
    assert (loaded.period, loaded.summary.end) == (period, None)


def test_a_row_a_day_and_a_column_an_hour(read):
    values = np.resize(X, (4, 24))
    rows = [(f"{day:%F}", *row, 9) for day, row in zip(HOURS[::24], values, strict=True)]
    series = read(lines([("Date", *map("HE{:02}".format, range(1, 25)), "Total"), *rows])).data
    assert_array_equal(series.values, values.ravel())
    assert_array_equal(series.axis.plain(), HOURS + pd.Timedelta("1h"))


def test_a_fiscal_year_and_quarters_across(read):
    rows = [(f"{year}/{year - 1999:02}", *row) for year, *row in GRID]
    summary = read(lines([("Season", *NAMES[6:], *NAMES[:6]), *rows])).summary
    assert (summary.start, summary.end, summary.newest) == ("2001-07-01", "2006-06-01", X[-1])
    rows = [(year, *row) for year, row in enumerate(X.reshape(15, 4), 1990)]
    series = read(lines([("Year", "Q1", "Q2", "Q3", "Q4"), *rows])).data
    assert_array_equal(series.values, X)
    assert series.axis.period == 4


def test_blanks_in_aligned_columns_keep_their_place(read):
    rows = [list(row) for row in GRID]
    rows[0][1:3], rows[1][9] = ["", ""], ""
    assert_array_equal(read(aligned([("Year", *NAMES), *rows])).data.values[2:], WITH_GAP[2:])


def test_a_named_column_of_a_grid_is_still_a_column(read):
    values = read(lines([("Year", *NAMES), *GRID]), "--column", "Mar").data.values
    assert_array_equal(values, X[2::12])


def test_every_row_across_is_a_series_with_an_id(read):
    batch = read(ACROSS, "--id", "code").data
    assert batch.ids.tolist() == ["AR", "BB"]
    assert_array_equal(batch.values, [*X, *-X])


@pytest.mark.parametrize(
    "content",
    [
        *("\n".join(map(str, [*X[:20], blank, *X[21:]])) for blank in ("", "#N/A", "-999")),
        dated().replace(f"2002-09-01,{X[20]}\n", ""),
        *(
            dated().replace(f"2002-09-01,{X[20]}", f"2002-09-01,{blank}")
            for blank in ("", "n/a", ".", ":", ": c", "***", "(NA)", "-99.99", "99999", "-1e30")
        ),
    ],
    ids=range(14),
)
def test_a_blank_is_a_gap(content, chunked, read):
    series, summary, *_ = read(content)
    assert_array_equal(series.values, WITH_GAP)
    assert summary.gaps == 1
    with pytest.raises(ValueError, match="(Line 2[12] has no|2002-08-01 and).*--missing skip"):
        read(content, "--missing", "raise")


def test_blank_rows_may_be_spacing(chunked, read, capsys):
    content = COLUMN.replace(f"{X[-2]}\n{X[-1]}", f"{X[-2]}\n\n{X[-1]}")
    assert read(content).summary.gaps == 1 and "--drop-blank-rows" in capsys.readouterr().err
    assert_array_equal(read(content, "--drop-blank-rows").data.values, X)


@pytest.mark.parametrize(
    ("others", "odd", "flags", "is_gap"),
    [
        (X, -99.99, ["--na", "none"], False),
        (X, 999, [], False),  # among the data
        (X - 1050, -99, [], False),  # near them
        (X / 11, 99.9, [], False),
        (X, -500, [], False),  # far, but no convention
        (X, -500, ["--na", "-500"], True),
        (X, "off", ["--na", "off"], True),
        (X - X.min(), -99.9, [], True),
        (X.astype(np.float32), np.float32(-999.9).item(), [], True),
    ],
)
def test_a_sentinel_is_conventional_and_far_away(others, odd, flags, is_gap, read):
    cells = [*others[:20].tolist(), odd, *others[21:].tolist()]
    values = read(lines(zip(MONTHS, cells, strict=True)), *flags).data.values
    assert_array_equal(values, [*others[:20], np.nan if is_gap else odd, *others[21:]])


def test_no_advice_leads_to_a_series_read_backwards(read, capsys):
    uneven = pd.Timestamp("2001") + pd.to_timedelta(np.cumsum(X.astype(int) % 97 + 1), "h")
    header, *rows = timed(uneven, "%F %H:%M")[0].splitlines(keepends=True)
    with pytest.raises(ValueError, match="spaced, pass --time none"):
        read("".join([header, *rows]))
    assert_array_equal(read("".join([header, *rows]), "--time", "none").data.values, X)
    assert "warning" not in capsys.readouterr().err
    with pytest.raises(ValueError, match="sort them oldest first"):
        read("".join([header, *rows[::-1]]))
    assert_array_equal(read("".join([header, *rows[::-1]]), "--time", "none").data.values, X[::-1])
    assert "run backwards" in capsys.readouterr().err


def test_what_was_read_and_skipped_is_summed_up(read, capsys):
    read("# note\n" * 200 + dated() + "Source: us\n" * 30)
    skipped, summary = capsys.readouterr().err.splitlines()
    assert "230 lines" in skipped
    assert summary == (
        f"armaid: read 'Größe': 60 steps, no gaps, from {X[0]} (2001-01-01) to {X[-1]}"
        " (2005-12-01)."
    )


def test_ids_that_differ_by_spaces_are_one(chunked, read, capsys):
    ids = np.resize(["New York", "New\xa0York", "New York\xa0", "New York "], 60)
    batch = read(lines([("id", "t", "v"), *zip(ids, MONTHS, X, strict=True)]), "--id", "id").data
    assert batch.ids.tolist() == ["New York"] and "differ only" in capsys.readouterr().err
    assert_array_equal(batch.values, X)


def test_a_series_may_be_called_total(read):
    rows = [(name, t, x) for name in ("a", "Total") for t, x in enumerate(X)]
    batch = read(lines([("shop", "t", "v"), *rows]), "--id", "shop").data
    assert_array_equal(batch.values, [*X, *X])


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    return saved(book.save)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("ROWS", "1\n" * 1001),
        ("ROWS", gzip.compress(b"1\r" * 1001)),
        ("ROWS", saved(pd.DataFrame({"v": range(1001)}).to_parquet)),
        ("BYTES", gzip.compress(b"1\n" * 501)),
        ("BYTES", zipped(data="1\n" * 501)),
        ("LINE_BYTES", "1," * 501),
        ("COLUMNS", ("1," * 1001 + "\n") * 2),
        ("WORKBOOK_BYTES", DATED_FILES["xlsx"]),
        (None, far_corner()),
    ],
    ids=lambda value: repr(value)[:16],
)
def test_limits(limit, content, read, monkeypatch):
    if limit:
        monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(ValueError, match="past the limit of " + ("1,000 " if limit else "")):
        read(content)


@pytest.mark.skipif(sys.platform != "linux", reason="caps the memory of a process")
def test_an_endless_line_is_refused_in_little_memory():
    program = (
        "import resource, sys; from armaid._cli.main import main;"
        "resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30));"
        "sys.exit(main(['identify', '/dev/zero']))"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60
    )
    assert run.returncode == 2 and re.search("limit of .* bytes in a line", run.stderr)


def test_without_calamine_an_xlsx_file_is_read_by_openpyxl(read, monkeypatch):
    monkeypatch.setattr(workbooks, "find_spec", lambda name: name == "openpyxl")
    assert_array_equal(read(DATED_FILES["xlsx with a read-me"]).data.values, X)
