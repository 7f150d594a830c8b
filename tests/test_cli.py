"""The command line, and files as people save them."""

import csv
import io
import json
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from armaid._cli import main as cli
from oracles import plain_acf

X = np.round(ai.example()[:60] * 3210 - 300, 2)  # on both sides of 1,000
MONTHS = pd.date_range("2001-01-01", periods=60, freq="MS")


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *flags, command="identify"):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        code = cli.main([command, str(path), *flags])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def read(run, monkeypatch):
    """The series and the period that the command hands to the library."""

    def read(content, *flags):
        seen, identify = [], ai.identify
        with monkeypatch.context() as patch:
            patch.setattr(
                ai,
                "identify",
                lambda x, **options: seen.append((x, options["period"])) or identify(x, **options),
            )
            code, _, errors = run(content, *flags)
        assert code == 0, errors
        return seen[0]

    return read


def lines(rows, delimiter=",", end="\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, lineterminator=end).writerows(rows)
    return stream.getvalue()


def dated(number=str, date="%Y-%m-%d", header=("date", "Größe"), step=1, **dialect):
    rows = [
        (date(t) if callable(date) else t.strftime(date), number(x))
        for t, x in zip(MONTHS, X, strict=True)
    ]
    return lines([header] * bool(header) + rows[::step], **dialect)


def continental(x):
    return f"{x:,.2f}".translate(str.maketrans(",.", ".,"))


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


FRAME = pd.DataFrame({"date": MONTHS, "sales": X})
COLUMN = "\n".join(map(str, X)) + "\n"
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
    "thousands": dated("{:,.2f}".format),
    "thin spaces": dated(lambda x: continental(x).replace(".", "\u202f"), delimiter=";"),
    "currency": dated("${:,.2f}".format),
    "declared delimiter": "sep=;\n" + dated(delimiter=";"),
    "title": "Monthly sales, 2001 to 2005\n\n" + dated(),
    "units row": dated().replace("\n", "\n,tonnes\n", 1),
    "footer": dated() + "Total,60000\n\nSource: our ledger\n",
    "no header": dated(header=None),
    "blank rows": dated().replace("\n2003", "\n\n,\n2003"),
    "newest first": dated(step=-1),
    **{
        spelling: dated(date=spelling, step=-1)
        for spelling in (
            "%m/%d/%Y",
            "%d/%m/%y",
            "%Y-%m",
            "%YM%m",
            "%b-%y",
            "%B %Y",
            "%d %b %Y",
            "%b %d, %Y",
            "%Y%m%d",
            "%Y%m",
            "%m/%Y",
            "%Y-%m-%dT00:00:00+02:00",
        )
    },
    "serial dates": dated(date=lambda t: (t - pd.Timestamp("1899-12-30")).days, step=-1),
    "xlsx": saved(lambda stream: FRAME.to_excel(stream, index=False, startrow=2)),
    "Parquet": saved(FRAME[::-1].to_parquet),
}
PLAIN_FILES = {
    "bare": COLUMN,
    "header": "value\n" + COLUMN,
    "title and blank ends": "\nSales\n\nvalue\n" + COLUMN + "\n\n",
    "decimal commas": "value\n" + COLUMN.replace(".", ","),
    "bare decimal commas": COLUMN.replace(".", ","),
    "double spaced": COLUMN.replace("\n", "\n\n"),
    "comments": "# made by us\n" + COLUMN.replace("\n", "\n# halfway\n", 1),
    "across": ",".join(map(str, X)),
    "across, with blank ends": "," + ",".join(map(str, X)) + ",",
    "full-width digits": COLUMN.replace("1", "１"),
    "row numbers": pd.Series(X, name="sales").to_csv(),
    "years, newest first": lines([("year", "sales"), *reversed(list(enumerate(X, 1950)))]),
    "npy": saved(lambda stream: np.save(stream, X)),
}


@pytest.mark.parametrize("name", DATED_FILES | PLAIN_FILES)
def test_every_spelling_gives_the_same_series(name, read):
    values, period = read((DATED_FILES | PLAIN_FILES)[name])
    assert_array_equal(values, X)
    assert period == (12 if name in DATED_FILES else None)


@pytest.mark.parametrize(
    ("content", "cause", "flags"),
    [
        (lines(zip(X, X[::-1], strict=True)), "--column", ["--column", "1"]),
        (
            "value\n" + COLUMN.replace("\n", "\n\n", 1),
            "Line 3 has no value.*--missing skip",
            ["--drop-blank-rows"],
        ),
        (dated(date=lambda t: f"{t.month} Mois {t.year}"), "--time none", ["--time", "none"]),
        (dated().replace("2001-02", "2001-01"), "2001-01-01 occurs twice", ["--time", "none"]),
    ],
)
def test_what_is_ambiguous_names_its_flag(content, cause, flags, run, read):
    code, output, errors = run(content)
    assert (code, output) == (2, "") and re.search(cause, errors)
    assert_array_equal(read(content, *flags)[0], X)


def test_several_sheets(run, read):
    stream = io.BytesIO()
    with pd.ExcelWriter(stream) as book:
        FRAME[:9].to_excel(book, sheet_name="old", index=False)
        FRAME.to_excel(book, sheet_name="new", index=False)
    assert "--sheet" in run(stream.getvalue())[2]
    assert_array_equal(read(stream.getvalue(), "--sheet", "new")[0], X)


def test_a_thousands_separator_or_a_decimal_mark(run, read):
    content = 'value\n"1,250"\n"3,500"\n"2,125"\n"1,750"\n'
    assert "Line 2" in run(content)[2] and "--decimal" in run(content)[2]
    assert read(content, "--decimal", ".")[0].tolist() == [1250, 3500, 2125, 1750]
    assert read(content, "--decimal", ",")[0].tolist() == [1.25, 3.5, 2.125, 1.75]


def test_one_number_or_two_columns(run, read):
    content = "1,25\n2,5\n3,75\n4,5\n"
    assert "--delimiter" in run(content)[2]
    assert read(content, "--decimal", ",")[0].tolist() == [1.25, 2.5, 3.75, 4.5]
    assert read(content, "--delimiter", ",")[0].tolist() == [25, 5, 75, 5]


def test_the_day_or_the_month_first(run, read):
    content = lines((f"01/{month:02}/2024", x) for month, x in enumerate(X[:12], 1))
    assert "--date-order" in run(content)[2]
    assert [read(content, "--date-order", order)[1] for order in ("dmy", "mdy")] == [12, 7]


@pytest.mark.parametrize(
    "content",
    [
        *("\n".join(map(str, [*X[:20], blank, *X[21:]])) for blank in ("", "#N/A")),
        dated().replace(f"2002-09-01,{X[20]}", "2002-09-01,"),
        dated().replace(f"2002-09-01,{X[20]}\n", ""),
        dated().replace(f"2002-09-01,{X[20]}", "2002-09-01,n/a"),
    ],
)
def test_a_blank_is_a_missing_value(content, run, read):
    code, _, errors = run(content)
    assert code == 2 and "--missing skip" in errors
    assert_array_equal(
        read(content, "--missing", "skip")[0], np.where(np.arange(60) == 20, np.nan, X)
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no column of numbers"),
        ("value\nca. 3.5\n" + COLUMN, "Line 2"),
        ("value\n#DIV/0!\n" + COLUMN, "Line 2"),
        (COLUMN + "12O.5\n", "Line 61"),
        (COLUMN + "1e999\n", "Line 61"),
        (dated("{:,.2f}".format).replace('"', ""), "Line"),
        (b"PK\x03\x04 not really", "xlsx"),
        (b"PAR1", "Parquet"),
        (saved(lambda stream: np.save(stream, np.array([{}]))), ".npy"),
        ("value\n1.5\n2.5\n", "too short"),
    ],
)
def test_mistakes_get_a_message(content, cause, run):
    code, output, errors = run(content)
    assert (code, output) == (2, "") and cause in errors


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"bare {name}"))


def test_json_and_csv_of_one_series(run):
    best = ai.identify(X, period=12)
    document = strict_json(run(dated(), "--format", "json", "--forecast", "3")[1])
    assert (document["format"], document["order"]) == (1, list(best.order))
    assert document["forecast"]["upper"] == best.forecast(3).upper.tolist()
    assert_allclose(
        pd.read_csv(io.StringIO(run(dated(), "--format", "csv", "--forecast", "3")[1]))["mean"],
        best.forecast(3).mean,
    )
    assert len(pd.read_csv(io.StringIO(run(dated(), "--format", "csv")[1]))) == len(best.candidates)
    assert strict_json(run("3\n" * 20, "--format", "json")[1])["fit"]["loglik"] is None


def test_a_long_file(run):
    rows = [(name, t, x) for t, x in enumerate(X) for name in ("007", "=1+1")] + [("short", 0, 1.5)]
    content = lines([("shop", "t", "sales"), *rows])
    code, output, errors = run(content, "--id", "shop", "--format", "csv")
    assert code == 3 and "short: the series is too short" in errors
    assert [line.split(",")[0] for line in output.splitlines()[1:]] == [
        '"007"',
        '"\'=1+1"',
        '"short"',
    ]
    document = strict_json(run(content, "--id", "shop", "--format", "json", "--forecast", "2")[1])
    assert [row["unique_id"] for row in document["series"]] == ["007", "=1+1", "short"]
    assert [row["mean"] for row in document["forecasts"][:2]] == ai.identify(X).forecast(
        2
    ).mean.tolist()


def test_tables(run):
    document = strict_json(
        run(COLUMN, "--format", "json", "--d", "1", "--max-p", "3", command="tables")[1]
    )
    assert_allclose(document["acf"][:5], plain_acf(np.diff(X), 4))
    assert document["gpac"]["columns"] == [1, 2, 3]
    table = pd.read_csv(io.StringIO(run(COLUMN, "--format", "csv", command="tables")[1]))
    assert table.query("table == 'gpac' and p == 1 and q == 0")["value"].item() == pytest.approx(
        plain_acf(X, 1)[1]
    )


@pytest.mark.parametrize(("command", "shown"), [("identify", "(0,0,1)[5]"), ("tables", "S array")])
def test_the_example_prints_and_draws(command, shown, tmp_path, capsys):
    assert cli.main([command, "--example", "caffeine", "--plot", str(tmp_path / "out.png")]) == 0
    assert shown in capsys.readouterr().out
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_as_a_program(tmp_path):
    def program(*arguments, **options):
        return subprocess.run(
            [sys.executable, "-m", "armaid", "identify", *arguments],
            capture_output=True,
            text=True,
            **options,
        )

    piped, absent = program("-", input=COLUMN), program(tmp_path / "absent.csv")
    assert (piped.returncode, piped.stderr) == (0, "") and piped.stdout.startswith("ARIMA")
    assert (
        absent.returncode == 2
        and "absent.csv" in absent.stderr
        and "Traceback" not in absent.stderr
    )
