"""One monthly series, written in the ways in which people save and publish such things."""

import csv
import gzip
import io
import re
import zipfile

import numpy as np
import pandas as pd
import xlwt

import armaid as ai

X = np.round(ai.example()[:60] * 3210 - 300, 2)  # on both sides of 1,000
MONTHS = pd.date_range("2001-01-01", periods=60, freq="MS")
FRAME = pd.DataFrame({"date": MONTHS, "sales": X})
COLUMN = "\n".join(map(str, X)) + "\n"
YEARS = list(enumerate(X.reshape(5, 12).tolist(), 2001))
NAMES = list(MONTHS[:12].strftime("%b"))
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def lines(rows, delimiter=",", end="\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=end).writerows(rows)
    return stream.getvalue()


def spelled(time, pattern):
    """On Windows, strftime takes only the letters of the code page."""
    return re.sub("%.", lambda field: time.strftime(field[0]), pattern)


def dated(number=str, date="%Y-%m-%d", header=("date", "Größe"), step=1, **dialect):
    rows = [
        (date(t) if callable(date) else spelled(t, date), number(x))
        for t, x in zip(MONTHS, X, strict=True)
    ]
    return lines([header] * bool(header) + rows[::step], **dialect)


def table(header, cells, step=1, **dialect):
    rows = [cells(t, x) for t, x in zip(MONTHS, X, strict=True)]
    return lines([header.split(",")] * bool(header) + rows[::step], **dialect)


def aligned(rows):
    return "".join("".join(f"{cell!s:>10}" for cell in row) + "\n" for row in rows)


def continental(x):
    return f"{x:,.2f}".translate(str.maketrans(",.", ".,"))


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def workbook(engine="openpyxl", **sheets):
    def write(stream):
        with pd.ExcelWriter(stream, engine=engine) as book:
            for name, frame in sheets.items():
                frame.to_excel(book, sheet_name=name, index=False)

    return saved(write)


def old_workbook():
    book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    sheet = book.add_sheet("data")
    for i, (time, x) in enumerate(zip(MONTHS, X, strict=True)):
        sheet.write(i, 0, time.to_pydatetime(), style)
        sheet.write(i, 1, x)
    return saved(book.save)


def zipped(**members):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return saved(write)


READ_ME = pd.DataFrame({"About": ["Source", "Version", "Rows"], "": ["Our ledger", 3, 60]})
TOTALS = [(year, round(sum(row), 2)) for year, row in YEARS]
GRID = [(year, *row) for year, row in YEARS]
HEAD, *ROWS = dated().splitlines(keepends=True)
SPELLINGS = [
    *("%m/%d/%Y", "%d/%m/%y", "%y/%m/%d", "%Y-%m", "%YM%m", "%b-%y", "%y-%b", "%B %Y", "%Y %b"),
    *("%d %b %Y", "%d-%b-%y", "%b %d, %Y", "%A, %B %d, %Y", "%Y%m%d", "%Y%m", "%m/%Y", "%Y.%m"),
    *("%m.%Y", "%Y年%m月%d日", "%d%b%Y:00:00:00", "%a %b %d 00:00:00 %Y", "%m/%d/%Y 12:00 AM"),
    *("%Y-%m-%dT00:00:00+02:00", "%Y%m%dT0000"),
]
DATED_FILES = {
    "clean": dated(),
    **{
        name: dated().encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "Windows lines": dated(end="\r\n"),
    "old Mac lines": dated(end="\r"),
    "tabs": dated(delimiter="\t"),
    "spaces": dated(delimiter=" "),
    "continental": dated(continental, "%d.%m.%Y", delimiter=";"),
    "quoted decimal commas": dated(continental),
    "decimal commas and spaces": dated(lambda x: str(x).replace(".", ","), delimiter=" "),
    "thousands": dated("{:,.2f}".format),
    "thin spaces": dated(lambda x: continental(x).replace(".", "\u202f"), delimiter=";"),
    "currency": dated("${:,.2f}".format),
    "flags": dated(lambda x: f"{x}{['', ' p', ' be', '*', '(r)', 'E', ' [e]'][int(x) % 7]}"),
    "declared delimiter": "sep=;\n" + dated(delimiter=";"),
    "title": "Monthly sales, 2001 to 2005\n\n" + dated(),
    "comments with numbers": '# v3, 14 shops\n# 1.5,2.5\n# a 5" disk\n'
    + dated().replace("\n2003", "\n#\n2003"),
    "header in a comment": "# Sales\n# " + dated(),
    "long preamble": "This is what the publisher has to say, at length.\n" * 300 + dated(),
    "metadata": "Station,10384\nLatitude,52.5\nUpdated,2024-05-17\n" + dated(),
    "date of export": "2024-05-17\n" + dated(),
    "small table above": "lat,lon,height\n52.5,13.4,38\n\n" + dated(),
    "totals above": lines([("year", "total"), *TOTALS, ()]) + dated(),
    "units row": dated().replace("\n", "\n,tonnes\n", 1),
    "row of formats": dated().replace("\n", "\n20d,14n\n", 1),
    "footer": dated() + "Total,60000\n\nSource: our ledger\n",
    "footnotes": dated() + "\nNotes\n2003,Break in series\n1) Provisional\n© 2024\n2024-05-17\n",
    "subtotals": dated().replace("\n2003-01", "\nTotal,12000\nSecond part\n2003-01"),
    "repeated header": dated().replace("\n2003-01", "\n\n" + HEAD + "2003-01"),
    "totals below": dated() + lines([("year", "total"), *TOTALS]),
    "the same table below": dated() + "\nAdjusted\n" + dated(lambda x: x + 1),
    "another below a comment": dated(header=None) + "% Adjusted\n" + dated(abs, header=None),
    "years below months": dated(date="%Y%m", header=("", "v"))
    + lines([("Annual",), ("", "v"), *TOTALS]),
    "three-month seasons": table(
        "SEAS,YR,v", lambda t, x: ("DJFMAMJJASONDJ"[t.month - 1 :][:3], t.year, x)
    ),
    "prose, units and remarks": "Lat 51.5 Lon -0.4, 25 metres up\n"
    + aligned([("yyyy", "mm", "sales"), ("", "", "tonnes")])
    + aligned(
        (t.year, t.month, x, "Unsure" * (t.year > 2004)) for t, x in zip(MONTHS, X, strict=True)
    ),
    "numbers that touch": aligned([("Year", *NAMES), *GRID]) + "      2006" + "-9999.9000" * 12,
    "no header": dated(header=None),
    "blank rows": dated().replace("\n2003", "\n\n,\n2003"),
    "newest first": dated(step=-1),
    "repeated rows": "".join([HEAD, *ROWS[:30], *ROWS[25:]]),
    **{spelling: dated(date=spelling, step=-1) for spelling in SPELLINGS},
    "German months": dated(date=lambda t: f"{GERMAN.split()[t.month - 1]} {t.year}"),
    "serial dates": dated(date=lambda t: (t - pd.Timestamp("1899-12-30")).days, step=-1),
    "seconds since 1970": dated(date=lambda t: int(t.timestamp())),
    "decimal years": dated(date=lambda t: f"{t.year + (t.month - 1) / 12:.2f}", header=None),
    "year and month": table("Year,Month,sales", lambda t, x: (t.year, t.month, x), step=-1),
    "month's name and year": table("month,year,sales", lambda t, x: (f"{t:%B}", t.year, x)),
    "year on its first row": table(
        "Jahr,Monat,v", lambda t, x: (t.year * (t.month == 1) or "", t.month, x)
    ),
    "year, month and day": table("", lambda t, x: (t.year, t.month, 1, x), delimiter=" "),
    "month and year with a space": table("", lambda t, x: (f"{t:%b}", t.year, x), delimiter=" "),
    "a 13th month": table("Year,Period,Value", lambda t, x: (t.year, f"M{t:%m}", x)) + "2005,M13,9",
    "spare columns": table(
        ",station,updated,year,date,decimal date,sales",
        lambda t, x: (int(x), 7, "2024-05-17", t.year, f"{t:%Y-%m}", t.year + t.month / 13, x),
    ),
    "years, quarters and months": lines(
        [*TOTALS, *((f"{y} Q{q}", 1) for y, _ in YEARS for q in range(1, 5))]
    )
    + dated(date="%Y %b", header=None),
    "a row a year": lines([("Year", *NAMES, "Total"), *((*row, 1) for row in GRID[::-1])]),
    "a row a year, numbered months": "Title\n" + lines([("Year", *range(1, 13)), *GRID]),
    "a row a year, bare": " 2001 2005\n" + aligned(GRID) + "  -99.99\n An index, version 2\n",
    "a row a year, aligned": aligned([("YR", *NAMES), *GRID[:3], ("YR", *NAMES), *GRID[3:]]),
    "a row a month": lines(
        [("Month", *range(2001, 2006)), *zip(NAMES, *(row for _, row in YEARS), strict=True)]
    ),
    "months across": lines([("shop", *MONTHS.strftime("%Y-%m")), ("a", *X)]),
    "gzip": gzip.compress(dated().encode()),
    "zip": zipped(about="Sales", data=dated()),
    "xlsx": saved(lambda stream: FRAME.to_excel(stream, index=False, startrow=2)),
    "xlsx with a read-me": workbook(about=READ_ME, data=FRAME),
    "ods": workbook("odf", about=READ_ME, data=FRAME),
    "xls": old_workbook(),
    "Parquet": saved(FRAME[::-1].to_parquet),
    "Parquet with row labels": saved(FRAME.set_axis(np.arange(60) ** 2 % 61).to_parquet),
    "Parquet with periods": saved(FRAME.set_index("date").to_period().to_parquet),
}
PLAIN_FILES = {
    "bare": COLUMN,
    "header": "x\n" + COLUMN,
    "title and blank ends": "\nSales\n\nvalue\n" + COLUMN + "\n\n",
    "decimal commas": "value\n" + COLUMN.replace(".", ","),
    "bare decimal commas": COLUMN.replace(".", ","),
    "double spaced": COLUMN.replace("\n", "\n\n"),
    "comments": "# made by us\n" + COLUMN.replace("\n", "\n# halfway\n", 1),
    "across": ",".join(map(str, X)),
    "across, with blank ends": "," + ",".join(map(str, X)) + ",",
    "full-width digits": COLUMN.replace("1", "１"),
    "row numbers without a name": '"x"\n' + "".join(f'"{i}" {x}\n' for i, x in enumerate(X, 1)),
    "row numbers": pd.Series(X, name="sales").to_csv(),
    "row labels": saved(FRAME[["sales"]].set_axis(np.arange(60) ** 3 % 997).to_parquet),
    "wrapped": "Sales by month\n" + aligned(X[i : i + 8] for i in range(0, 60, 8)),
    "wrapped, with commas": lines(X[i : i + 7] for i in range(0, 60, 7)),
    "npy": saved(lambda stream: np.save(stream, X)),
}
YEARLY_FILES = {
    "years, newest first": lines([("year", "sales"), *reversed(list(enumerate(X, 1950)))]),
    "years without a header": aligned(enumerate(X, 1950)),
    "years under a title": lines([("Title", "Sales"), *reversed(list(enumerate(X, 1950)))]),
    "fiscal years": lines((f"{year}/{(year + 1) % 100:02}", x) for year, x in enumerate(X, 1950)),
    "years across": "Updated,2024-05-17\n\n" + lines([("", *range(1950, 2010)), ("a", *X)]),
    "coded years across": lines(
        [("land", *map("{0} [YR{0}]".format, range(1950, 2010))), ("a", *X)]
    ),
}
