"""Ids in several columns, series in rows, JSON records, and formats that are refused."""

import gzip
import json
import pickle
import sqlite3

import numpy as np
import pandas as pd
import pyarrow.feather
import pytest
from numpy.testing import assert_array_equal

from files import FRAME, MONTHS, X, lines, saved

RAGGED = [(f"M{i}", *X[: 60 - 7 * i] + i) for i in range(6)]
RECORDS = [{"date": f"{t:%F}", "sales": x} for t, x in zip(MONTHS, X, strict=True)]


def series_of(panel):
    return dict(zip(panel.ids, np.split(panel.values, panel.offsets[1:-1]), strict=True))


def test_ids_in_several_columns(chunked, read):
    keys = [("a,b", "c", 1), ("a", "b,c", 1), ("a", "b,c", 2)]
    rows = [(*key, f"{t:%F}", x + i) for t, x in FRAME.to_numpy() for i, key in enumerate(keys)]
    content = lines([("shop", "item", "size", "date", "sold"), *rows])
    found = series_of(read(content, "--id", "shop,item,3").data)
    assert list(found) == ['"a,b",c,1', 'a,"b,c",1', 'a,"b,c",2']
    assert_array_equal(list(found.values()), [X, X + 1, X + 2])


def test_ids_in_several_columns_with_years_across(read):
    rows = [(land, kind, *X * sign) for land in "AB" for kind, sign in (("in", 1), ("out", -1))]
    content = lines([("land", "flow", *range(1950, 2010)), *rows])
    assert_array_equal(series_of(read(content, "--id", "land,flow").data)["B,out"], -X)


@pytest.mark.parametrize("padding", [True, False])
@pytest.mark.parametrize(
    "header",
    [
        [f"V{i}" for i in range(1, 62)],
        ["name", *(f"d_{i}" for i in range(1, 61))],
        ["name", *(f"t-{i}" for i in range(60, 0, -1))],
        ["name", *range(60)],
        [],
    ],
    ids=lambda header: str(header[1:2]),
)
def test_a_series_in_each_row(chunked, read, header, padding):
    rows = [(*row, *[""] * (61 - len(row)) * padding) for row in RAGGED]
    content = lines([header] * bool(header) + rows)
    found = series_of(read(content, "--id", header[0] if header else "1").data)
    assert {id: tuple(values) for id, values in found.items()} == {id: (*x,) for id, *x in RAGGED}
    assert tuple(read(content, "--column", "M4").data.values) == RAGGED[4][1:]


def test_only_the_numbered_columns_of_a_row_are_its_series(read):
    header = ["series", "n", "kind", *(f"w{i}" for i in range(60, 0, -1)), "total"]
    content = lines([header, *((f"S{i}", 60, "micro", *X[::-1] + i, 1e6) for i in range(4))])
    assert_array_equal(series_of(read(content, "--id", "series").data)["S3"], X + 3)


@pytest.mark.parametrize("row", [0, 3, 5])
def test_a_bad_cell_does_not_turn_its_row_into_a_heading(read, row):
    rows = [list(each) for each in RAGGED]
    rows[row][4] = "#DIV/0!"
    with pytest.raises(ValueError, match=f"Line {row + 2}: '#DIV/0!' is not a number"):
        read(lines([[f"V{i}" for i in range(1, 62)], *rows]), "--id", "V1")


def test_a_long_file_in_order_of_time_is_not_taken_for_rows(chunked, read):
    rows = [(f"shop {i}", t, *X[i : i + 4]) for t in range(3) for i in range(50)]
    with pytest.raises(ValueError, match="(P|p)ass --column"):
        read(lines([("shop", "t", "a", "b", "c", "d"), *rows]), "--id", "shop")


def test_reading_down_such_a_file_gets_a_warning(read, capsys):
    read(lines([[f"V{i}" for i in range(1, 62)], *RAGGED[::-1]]), "--column", "V2")
    assert "If each row is a series, pass --id V1." in capsys.readouterr().err


def nested(record):
    return {"when": {"date": record["date"]}, "sales": record["sales"], "tags": ["a"]}


JSON_FILES = {
    "a list": json.dumps(RECORDS),
    "newest first, indented": json.dumps(RECORDS[::-1], indent=2),
    "a record a line": "\n".join(map(json.dumps, RECORDS)),
    "under a key": json.dumps({"count": 60, "notes": [{"a": 1}, {"a": 2}], "rows": RECORDS}),
    "after its metadata": json.dumps([{"page": 1}, RECORDS]),
    "nested": json.dumps(list(map(nested, RECORDS))),
    "numbers as text": json.dumps([each | {"sales": str(each["sales"])} for each in RECORDS]),
    "milliseconds": FRAME.assign(date=MONTHS.as_unit("ms").asi8).to_json(orient="records"),
    "UTF-16": json.dumps(RECORDS).encode("utf-16"),
    "with a mark": json.dumps(RECORDS).encode("utf-8-sig"),
    "gzip": gzip.compress(json.dumps(RECORDS).encode()),
}


@pytest.mark.parametrize("name", JSON_FILES)
def test_json_records(read, name):
    series = read(JSON_FILES[name]).data
    assert_array_equal(series.values, X)
    assert_array_equal(series.axis.plain(), MONTHS)


def test_json_with_absent_and_mixed_values(read):
    records = [*RECORDS[:9], {"date": "2001-10-01"}, RECORDS[10] | {"sales": "1,5"}, *RECORDS[11:]]
    values = read(json.dumps(records), "--decimal", ",").data.values
    assert_array_equal(values, [*X[:9], np.nan, 1.5, *X[11:]])
    assert_array_equal(read(json.dumps(X.tolist())).data.values, X)


def test_dates_before_1970_in_milliseconds(read):
    months = pd.date_range("1967-01-01", periods=60, freq="MS", unit="ms")
    assert (
        read(FRAME.assign(date=months.asi8).to_json(orient="records")).summary.end == "1971-12-01"
    )


def test_text_may_start_like_another_format(read):
    for title in '{"unit": "kg"}', "[Sales]", "ORC", "<SALES>", "<html><body><pre>":
        assert_array_equal(read(f"{title}\n{FRAME.to_csv(index=False)}").data.values, X)


def database():
    connection = sqlite3.connect(":memory:")
    FRAME.to_sql("sales", connection)
    content = connection.serialize()
    connection.close()
    return content


OTHER_FORMATS = {
    "Arrow or Feather": lambda: saved(lambda stream: pyarrow.feather.write_feather(FRAME, stream)),
    "a Python pickle": lambda: pickle.dumps(FRAME),
    "a Stata file": lambda: saved(FRAME.to_stata),
    "an SQLite database": database,
    "HTML": FRAME.to_html,
    "XML": lambda: FRAME.to_xml(parser="etree"),
    "PDF": lambda: b"%PDF-1.7\n1 0 obj\n2 0 obj\n",
    "HDF5": lambda: gzip.compress(b"\x89HDF\r\n\x1a\n" + bytes(range(256))),
    "binary": X.tobytes,
    "JSON, but has no list of records": lambda: FRAME.to_json(date_format="iso"),
}


@pytest.mark.parametrize("name", OTHER_FORMATS)
def test_any_other_format_is_refused_by_name(read, name):
    with pytest.raises(ValueError, match=f"The file is {name}"):
        read(OTHER_FORMATS[name]())


def test_json_that_is_cut_short_is_refused(read):
    with pytest.raises(ValueError, match="Cannot read this as JSON"):
        read(json.dumps(RECORDS, indent=1)[:-40])
