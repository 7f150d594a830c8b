"""Merged cells, misleading headings and uneven spacing give the right series, or name the flag."""

import numpy as np
import pandas as pd
import pytest
import xlwt
from numpy.testing import assert_array_equal

from armaid_cli.flags import command_parser
from armaid_cli.loading import load
from files import FRAME, GRID, MONTHS, NAMES, X, aligned, lines, saved

WITH_GAP = np.where(np.arange(60) == 20, np.nan, X)
SHOPS = pd.concat(
    {("north", 7): FRAME, ("north", 8): FRAME.assign(sales=-X), ("south", 7): FRAME},
    names=["region", "shop", None],
).reset_index()


@pytest.mark.parametrize("keys", [["region", "shop", "date"], ["date", "shop", "region"]])
def test_merged_ids_and_dates_label_all_their_rows(read, keys):
    frame = SHOPS.set_index(keys)[["sales"]].sort_index()
    panel = read(saved(frame.to_excel), "--id", "region,shop").data
    assert list(panel.ids) == ["north,7", "north,8", "south,7"]
    assert_array_equal(panel.values, [*X, *-X, *X])


def test_a_merged_value_is_not_repeated(read):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write_merge(0, 59, 1, 1, "Bern")
    for row, (month, x) in enumerate(zip(MONTHS, X, strict=True)):
        sheet.write(row, 0, f"{month:%Y-%m}")
        if row != 21:
            sheet.write_merge(row, row + (row == 20), 2, 2, x)
    values = read(saved(book.save), "--id", "2").data.values
    assert_array_equal(values, np.where(np.arange(60) == 21, np.nan, X))


def test_merged_ids_in_ods_are_named(read):
    frame = SHOPS.set_index(["region", "shop", "date"])[["sales"]]
    with pytest.raises(ValueError, match="Line 3 has no id.*merged cell"):
        read(saved(lambda stream: frame.to_excel(stream, engine="odf")), "--id", "region,shop")


def test_a_folder_is_refused_by_name(tmp_path):
    SHOPS.to_parquet(tmp_path, partition_cols=["region"])
    with pytest.raises(ValueError, match="is a folder.*Parquet"):
        load(command_parser().parse_args(["identify", str(tmp_path)]))


@pytest.mark.parametrize("mark", ["#", "Normals:"])
def test_month_names_in_a_note_make_no_grid(read, mark):
    note = " ".join([mark, *NAMES]) + "\n"
    assert_array_equal(read(note + aligned([("year", "rain"), *enumerate(X, 1950)])).data.values, X)
    rows = [(t.year, t.month, *x + np.arange(12)) for t, x in zip(MONTHS, X.round(), strict=True)]
    with pytest.raises(ValueError, match="Which column"):
        read(note + aligned([("year", "month", *"ABCDEFGHIJKL"), *rows]))


def test_month_names_above_a_rule_still_make_a_grid(read):
    content = "# " + lines([("Year", *NAMES, "All"), ["# ----"], *((*row, 1) for row in GRID)])
    assert_array_equal(read(content).data.values, X)


@pytest.mark.parametrize(
    "header",
    ["Year, Month, Sales, Cost", "Year; Month; Sales; Cost", "# Year,Month,Sales,Unit cost"],
)
def test_commas_in_the_header_of_spaced_columns(read, header):
    rows = [(t.year, t.month, x, -x) for t, x in zip(MONTHS, X, strict=True)]
    loaded = read(f"{header}\n{aligned(rows[::-1])}", "--column", "Sales")
    assert_array_equal(loaded.data.values, X)
    assert loaded.summary.end == "2005-12-01"


def test_a_comment_mark_does_not_shift_the_names(read):
    content = "# t low high\n# in metres above the sea\n" + aligned(
        zip(range(60), X, -X, strict=True)
    )
    assert_array_equal(read(content, "--column", "low").data.values, X)


def test_a_column_that_starts_late_is_mentioned(read, capsys):
    days = pd.date_range("1990", periods=6000, name="date")
    frame = pd.DataFrame({"old": np.resize(X, 6000), "new": np.nan}, days)
    frame.iloc[-60:, 1] = X
    read(frame.to_csv())
    assert "passed over: 3 (new)" in capsys.readouterr().err
    assert_array_equal(read(frame.to_csv(), "--column", "new").data.values[-60:], X)
    with pytest.raises(ValueError, match=r"further down in 3 \(new\)"):
        read(frame.assign(other=-frame["old"]).to_csv())


@pytest.mark.parametrize("times", [MONTHS.strftime("%F"), range(1950, 2010)], ids=["days", "years"])
@pytest.mark.parametrize("spaced", [0, 30, 59])
def test_spaces_in_place_of_tabs_lose_no_row(chunked, read, times, spaced):
    header, *rows = lines([("date", "y"), *zip(times, X, strict=True)], "\t").splitlines(True)
    rows[spaced] = rows[spaced].replace("\t", "   ")
    content = "".join([header, *rows])
    try:
        values = read(content).data.values
    except ValueError as error:  # The spaces lie past the sample.
        assert spaced and f"Line {spaced + 2}" in str(error) and "--delimiter space" in str(error)
        values = read(content, "--delimiter", "space").data.values
    assert_array_equal(values, X)


def test_spaces_inside_cells_leave_tabs_the_delimiter(read):
    rows = [(f"{t:%b %Y}", "New York", f"{x:,.2f}".replace(",", " ")) for t, x in FRAME.to_numpy()]
    content = "Sales to May 2024\n" + lines([("month", "shop", "net sales"), *rows], "\t")
    assert_array_equal(read(content, "--column", "net sales").data.values, X)


def test_a_header_of_spaces_over_tabs_names_the_flag(read):
    content = "t  low  high\n" + lines(zip(range(60), X, -X, strict=True), "\t")
    with pytest.raises(ValueError, match="--delimiter space"):
        read(content, "--column", "low")
    assert_array_equal(read(content, "--column", "low", "--delimiter", "space").data.values, X)


@pytest.mark.parametrize(
    "settings", ["Axis,Time,Time\n", "Unit,V,A\nRate,2,2\n[Data]\n", "Unit,V,A\nRate,2,2\n"]
)
def test_rows_of_settings_do_not_hide_the_names(read, settings):
    content = settings + lines([("row", "Coil", "Motor"), *zip(range(60), X, -X, strict=True)])
    with pytest.raises(ValueError, match="Coil.*Motor"):
        read(content)
    assert_array_equal(read(content, "--column", "Coil").data.values, X)


def test_parquet_with_a_stored_index_and_nulls_among_categories(read):
    frame = SHOPS.astype({"region": "category"}).query("shop == 7")[["region", "date", "sales"]]
    assert_array_equal(read(frame.to_parquet(), "--id", "region").data.values, [*X, *X])
    frame.iloc[70, 0] = None
    with pytest.raises(ValueError, match="Line 72 has no id"):
        read(frame.to_parquet(), "--id", "region")
    text = pd.Categorical([*map(str, X[:20]), None, *map(str, X[21:])])
    values = read(FRAME.assign(sales=text).to_parquet()).data.values
    assert_array_equal(values, np.where(np.arange(60) == 20, np.nan, X))


def logged(minutes):
    """Return hourly readings with one blank, and events without a reading at these minutes."""
    start = pd.Timestamp("2024-03-04")
    readings = pd.DataFrame({"time": pd.date_range(start, periods=60, freq="h"), "y": WITH_GAP})
    events = pd.DataFrame({"time": start + pd.to_timedelta(minutes, "min"), "door": "open"})
    return pd.concat([readings, events]).sort_values("time")


@pytest.mark.parametrize("minutes", [[17], [-13, 200, 3590], range(7, 3500, 131)], ids=len)
def test_events_without_a_reading_leave_the_calendar_alone(read, minutes):
    assert_array_equal(read(logged(minutes).to_csv(index=False)).data.values, WITH_GAP)
    both = pd.concat([logged(minutes).assign(site="a"), logged([]).assign(site="b")])
    panel = read(both.to_csv(index=False), "--id", "site").data
    assert_array_equal(panel.values, [*WITH_GAP, *WITH_GAP])


def test_events_go_but_the_future_of_regressors_stays(read):
    frame = logged([17]).assign(load=range(61))
    frame.iloc[-2:, 1] = np.nan
    loaded = read(frame.to_csv(index=False), "--exog", "load")
    assert_array_equal(loaded.exog["load"][-3:], [58, 59, 60])


def test_a_reading_off_the_calendar_is_still_refused(read):
    content = FRAME.to_csv(index=False) + "2002-03-17,\n2003-05-14,7.5\n"
    with pytest.raises(ValueError, match="2003-05-14 is not evenly spaced"):
        read(content)


def test_blank_weekends_stay_on_the_calendar(read):
    days = pd.date_range("2024-01-01", periods=60, name="date")
    sales = pd.Series(X, days, name="sales").mask(days.day_of_week > 4)
    assert_array_equal(read(sales.drop(days[9]).to_csv()).data.values, sales.mask(days == days[9]))
