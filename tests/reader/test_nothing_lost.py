"""Times are not dropped without a word, and values do not change on the way in."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from files import FRAME, MONTHS, NAMES, X, lines, workbook

YEARS = np.arange(1951, 2011)
DAYS = pd.date_range("2009-11-03", periods=60)
NUMBERED_TIMES = {
    "months": (MONTHS.strftime("%Y%m"), "2005-12-01"),
    "days": (DAYS.strftime("%Y%m%d"), "2010-01-01"),
    "years": (YEARS * 1.0, "2010"),
    "mid-years": (YEARS + 0.5, "2010"),
    "decimal months": (np.round(2001 + np.arange(60) / 12, 3), "2005-12-01"),
    "Unix time": (DAYS.as_unit("s").asi8, "2010-01-01"),
}


@pytest.mark.parametrize("header", [("Berichtsz.", "Wert"), ("", "Wert"), ()], ids=str)
@pytest.mark.parametrize("step", [1, -1], ids=["times first", "times last"])
@pytest.mark.parametrize("name", NUMBERED_TIMES)
def test_times_in_numbers_under_any_heading(read, name, step, header):
    times, end = NUMBERED_TIMES[name]
    rows = [header] * bool(header) + list(zip(times, X, strict=True))[::-1]
    loaded = read(lines(row[::step] for row in rows))
    assert_array_equal(loaded.data.values, X)
    assert loaded.summary.end == end


@pytest.mark.parametrize(
    "values",
    [1800 + np.round(X / 100) / 4, np.round(2e8 * 1.001 ** np.arange(60)), 2000 + X // 100],
    ids=["prices in quarters", "a population", "counts"],
)
def test_values_that_only_resemble_times_are_not_taken_for_them(read, values):
    with pytest.raises(ValueError, match="Which column"):
        read(lines([("a", "b"), *zip(X, values, strict=True)]))


@pytest.mark.parametrize("name", ["year", "Jahr", "vintage", None])
def test_the_range_index_of_parquet(read, name):
    frame = pd.DataFrame({"sales": X}, pd.RangeIndex(1951, 2011, name=name))[::-1]
    for flags in (), ("--column", "1"):
        loaded = read(frame.to_parquet(), *flags)
        assert_array_equal(loaded.data.values, X)
        assert loaded.summary.end == "2010"


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, pd.DataFrame.to_parquet])
def test_row_numbers_that_skip_make_no_gaps(read, capsys, write):
    frame = pd.DataFrame({"sales": X, "shop": ["a", "b"] * 30}, np.delete(range(63), [5, 6, 40]))
    assert_array_equal(read(write(frame[["sales"]])).data.values, X)
    assert "row numbers skip some" in capsys.readouterr().err
    assert_array_equal(read(write(frame), "--id", "shop").data.values, [*X[::2], *X[1::2]])


def test_uneven_fractions_are_said_to_give_only_the_order(read, capsys):
    content = lines([("t", "sales"), *zip(np.sqrt(np.arange(60))[::-1], X[::-1], strict=True)])
    assert_array_equal(read(content).data.values, X)
    assert "not evenly spaced" in capsys.readouterr().err


def test_labels_that_are_not_understood_are_named(read, capsys):
    content = lines([("wave", "sales"), *((f"round {60 - i}", x) for i, x in enumerate(X))])
    read(content)
    assert "such as 'round 60', are not understood as times" in capsys.readouterr().err
    read(content, "--time", "none")
    assert "warning" not in capsys.readouterr().err


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
@pytest.mark.parametrize(
    ("text", "flags", "value"),
    [
        ("n/a", (), np.nan),
        ("7,5", (), 7.5),
        ("7,5", ("--decimal", ","), 7.5),
        ("1,204.5", (), 1204.5),
    ],
)
def test_number_cells_stay_as_they_are_beside_text(read, engine, text, flags, value):
    cells = [*range(900, 956), 1.125, 2.375, 12.5, text]
    content = workbook(engine, data=FRAME.assign(sales=pd.Series(cells, dtype=object)))
    assert_array_equal(read(content, *flags).data.values, [*cells[:-1], value])


def test_number_cells_of_a_grid(read):
    cells = np.array([*range(900, 958), 1.125, "-"], object).reshape(5, 12)
    grid = pd.DataFrame(cells, range(2001, 2006), NAMES).reset_index(names="Year")
    assert read(workbook(data=grid)).summary.newest == 1.125


def test_decimals_and_text_in_parquet(read):
    frame = FRAME.assign(
        sales=[Decimal(f"{x:.3f}") for x in X], text=[f"{x}".replace(".", ",") for x in X]
    )
    for column in "sales", "text":
        loaded = read(frame.to_parquet(), "--column", column, "--decimal", ",")
        assert_array_equal(loaded.data.values, X)


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize("mark", ["-", "—", "nil"])
def test_a_mark_may_mean_zero(chunked, read, mark, dated):
    values = np.where(np.arange(60) % 59 % 3 == 0, 0, X)  # at both ends too
    frame = FRAME.assign(sales=[x or mark for x in values])
    content = (frame if dated else frame[["sales"]]).to_csv(index=False)
    assert_array_equal(read(content, f"--zero={mark}").data.values, values)


def test_a_dash_that_is_taken_for_a_gap_is_named(chunked, read, capsys):
    content = FRAME.assign(sales=[*X[:50], "-", "-", *X[52:]]).to_csv(index=False)
    assert read(content).summary.gaps == 2
    assert "'-' is taken as missing in 2 cells" in capsys.readouterr().err
    assert read(content, "--na=-").summary.gaps == 2
    assert "--zero" not in capsys.readouterr().err


@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.to_csv(index=False),
        lambda frame: frame.assign(promo=np.where(frame["promo"], "YES", "no")).to_csv(index=False),
        lambda frame: frame.to_json(orient="records", date_format="iso"),
        lambda frame: workbook(data=frame),
        pd.DataFrame.to_parquet,
    ],
)
def test_truth_values_are_a_regressor(chunked, read, write):
    content = write(FRAME.assign(promo=X > 900))
    assert_array_equal(read(content, "--exog", "promo").exog["promo"], X > 900)
    assert_array_equal(read(content).data.values, X)


def test_periods_past_2262_in_parquet(read):
    frame = FRAME.assign(date=pd.period_range("2260-01", periods=60, freq="M"))
    assert read(frame.to_parquet()).summary.end == "2264-12-01"
