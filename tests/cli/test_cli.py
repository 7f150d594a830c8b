"""The commands, their output and their messages. test_reader.py has the reading of files."""

import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import pacf_burg

import armaid as ai
from armaid_cli import main as cli
from files import COLUMN, DATED_FILES, FRAME, MONTHS, X, dated, lines
from hard import volatile
from oracles import plain_acf

SERIES = pd.Series(X, MONTHS)
NEXT_MONTHS = ["2006-01-01", "2006-02-01", "2006-03-01"]
SHOPS = pd.concat([FRAME.assign(shop="a"), FRAME[:-1].assign(shop="b")])[::-1].to_csv(
    index=False, lineterminator="\n"
)


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *flags, command="identify"):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        code = cli.main([command, str(path), *flags])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def as_json(run):
    def as_json(content, *flags, command="identify"):
        code, output, errors = run(content, "--format", "json", *flags, command=command)
        assert code in (0, 3), errors
        return json.loads(output, parse_constant=lambda name: pytest.fail(f"bare {name}"))

    return as_json


@pytest.fixture
def as_csv(run):
    def as_csv(content, *flags, command="identify"):
        return pd.read_csv(io.StringIO(run(content, "--format", "csv", *flags, command=command)[1]))

    return as_csv


def test_json_and_csv_of_one_series(as_json, as_csv):
    best = ai.identify(SERIES)
    document = as_json(dated(step=-1), "--forecast", "3")
    assert (document["format"], document["order"]) == (1, list(best.order))
    assert document["forecast"]["upper"] == best.forecast(3).upper.tolist()
    assert document["forecast"]["times"] == NEXT_MONTHS
    assert document["input"] == {
        **{"column": "Größe", "steps": 60, "gaps": 0, "oldest": X[0], "newest": X[-1]},
        **{"start": "2001-01-01", "end": "2005-12-01", "series": 1},
    }
    table = as_csv(dated(), "--forecast", "3")
    assert list(table) == ["step", "mean", "se", "lower", "upper", "ds"]
    assert_allclose(table["mean"], best.forecast(3).mean)
    assert table["ds"].tolist() == NEXT_MONTHS
    assert list(as_csv(COLUMN, "--forecast", "3")) == ["step", "mean", "se", "lower", "upper"]
    assert len(as_csv(dated())) == len(best.candidates)
    assert as_json("3\n" * 20)["fit"]["loglik"] is None


def test_a_gap_is_kept_unless_that_is_forbidden(run, as_json):
    content = dated().replace(f"2002-09-01,{X[20]}\n", "")
    expected = ai.identify(SERIES.mask(np.arange(60) == 20), missing="skip").forecast(1).mean
    assert as_json(content, "--forecast", "1")["forecast"]["mean"] == expected.tolist()
    assert run(content, "--missing", "raise")[:2] == (2, "")


def test_counted_months_give_the_period(as_json):
    document = as_json(dated(date=lambda t: f"{t.year - 2000}-{t:%m}"), "--forecast", "1")
    assert (document["period"], document["forecast"]["times"]) == (12, None)


def test_the_options_of_the_whole_model(as_json):
    spiked = FRAME.assign(sales=X + 400 * (np.arange(60) == 30)).to_csv(index=False)
    document = as_json(spiked, "--outliers", "--transform", "log", "--calendar")
    assert document["transform"] == 0
    assert ("spike", "2003-07-01") in [
        (each["kind"], each["time"]) for each in document["outliers"]
    ]
    assert as_json(dated(), "--transform", "0.5")["transform"] == 0.5
    t = np.arange(300)
    waves = (
        np.sin(t * np.pi / 2) + np.sin(t * 2 * np.pi / 10.5) + ai.Arma().simulate(300, seed=1) / 9
    )
    assert as_json(lines(zip(waves)), "--period", "4,10.5")["periods"] == [4, 10.5]


def priced(**others):
    """Sales that fall by 20 for each unit of price, and three more prices."""
    price = np.random.default_rng(1).uniform(1, 9, 63).round(2)
    sales = np.append(500 - 20 * price[:60] + ai.Arma().simulate(60, seed=1), [np.nan] * 3)
    months = pd.date_range("2001", periods=63, freq="MS")
    return pd.DataFrame({"month": months, "sales": sales, "price": price, **others})


def test_forecast_and_backtest(run, as_json, tmp_path):
    y = pd.Series(FRAME.iloc[:, 1].to_numpy(), pd.to_datetime(FRAME.iloc[:, 0]))
    ahead = as_json(FRAME[::-1].to_csv(index=False), command="forecast")["forecast"]
    wanted = ai.forecast(y, 12)
    assert_allclose(ahead["mean"], wanted.mean)
    assert list(pd.to_datetime(ahead["times"])) == list(wanted.times)
    found = as_json(FRAME.to_csv(index=False), "--windows", "2", command="backtest")["backtest"]
    assert found["mase"] == pytest.approx(ai.backtest(y, 12, windows=2).mase)
    assert len(as_json(COLUMN, command="forecast")["forecast"]["mean"]) == 10


@pytest.mark.parametrize("command", ["forecast", "backtest"])
@pytest.mark.parametrize("style", ["text", "json", "csv"])
def test_forecast_and_backtest_in_every_format(command, style, run, tmp_path):
    flags = ["--horizon", "3", "--level", "0.8", "--format", style]
    code, output, _ = run(SHOPS, "--id", "shop", *flags, command=command)
    assert code == 0 and ("upper" in output or "mase" in output.lower())
    image = tmp_path / "figure.png"
    code, output, _ = run(dated(), "--plot", str(image), *flags, command=command)
    assert code == 0 and output and image.stat().st_size


def test_a_quote_that_swallows_rows_is_refused(run):
    lines = dated().splitlines()
    lines[30] = lines[30].replace(",", ',"')
    code, _, errors = run("\n".join(lines))
    assert code == 2 and "Line 31" in errors


def test_regressors_take_their_future_from_the_last_rows(run, as_json):
    frame = priced()
    content, expected = frame[::-1].to_csv(index=False), 500 - 20 * frame["price"][60:]
    ahead = as_json(content, "--exog", "price", "--forecast", "3")["forecast"]
    assert_allclose(ahead["mean"], expected, atol=1.5)
    averaged = as_json(content, "--exog", "price", command="forecast")["forecast"]
    assert_allclose(averaged["mean"], expected, atol=1.5)
    code, output, errors = run(content, "--exog", "price", "--forecast", "4")
    assert (code, output) == (2, "") and "add rows" in errors


@pytest.mark.parametrize("usual", ["none", "", "plain day"])
@pytest.mark.parametrize("kind", ["csv", "parquet", "panel"])
def test_a_regressor_of_words_is_a_category(kind, usual, rng, run):
    events = np.resize([usual, "sale", usual, usual, "fair"], 65)
    course = 100 + 30 * (events == "sale") - 10 * (events == "fair")
    events[-1] = "Fair"
    sales = np.append(course[:60] + 0.3 * rng.normal(size=60), [np.nan] * 5)
    frame = pd.DataFrame({"sales": sales, "event": pd.Categorical(events)})
    if kind == "panel":
        frame["unique_id"] = "a"
    content = frame.to_parquet() if kind == "parquet" else frame.to_csv(index=False)
    flags = ["--exog", "event", "--na", "none", "--period", "1", "--format", "csv"]
    _, output, errors = run(content, *flags, command="forecast")
    assert_allclose(pd.read_csv(io.StringIO(output))["mean"], course[60:], atol=1)
    assert f"categories {usual!r}, 'fair', 'sale'." in errors


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["yes", "no"] * 60 + ["yse"], "Line 122: 'yse' is not a number"),
        (["1.5", "2.5"] * 60 + ["high"], "Line 122: 'high' is not a number"),
        ([f"shop {i}" for i in range(121)], "121 categories"),
    ],
    ids=range(3),
)
def test_words_that_are_no_categories(cells, cause, rng, run):
    frame = pd.DataFrame({"sales": rng.normal(size=121), "event": cells})
    code, _, errors = run(frame.to_csv(index=False), "--exog", "event")
    assert code == 2 and cause in errors


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        ("value\n1.5\n2.5\n", "", "too short"),
        (COLUMN, "--forecast 0", "horizon"),
        (COLUMN, "--calendar", "dates"),
        (COLUMN + "-5\n", "--transform log", "positive"),
        (dated(), "--exog price", "--exog price is not one column"),
        (SHOPS.replace(",b\n", "1,b\n"), "", "--id"),
        (SHOPS, "--id shop --plot x.png", "--plot draws one series"),
    ],
    ids=range(7),
)
def test_mistakes_get_a_message(content, flags, cause, run):
    code, output, errors = run(content, *flags.split())
    assert (code, output) == (2, "") and cause in errors


def test_a_long_file(run, as_json):
    rows = [(name, t, x) for t, x in enumerate(X) for name in ("007", "=1+1")] + [("short", 0, 1.5)]
    content = lines([("shop", "t", "sales"), *rows])
    code, output, errors = run(content, "--id", "shop", "--format", "csv")
    assert code == 3 and "short: the series is too short" in errors
    ids = [line.split(",")[0] for line in output.splitlines()[1:]]
    assert ids == ['"007"', '"\'=1+1"', '"short"']
    document = as_json(content, "--id", "shop", "--forecast", "2")
    assert [row["unique_id"] for row in document["series"]] == ["007", "=1+1", "short"]
    means = [row["mean"] for row in document["forecasts"]]
    assert means == 2 * ai.identify(X).forecast(2).mean.tolist()
    assert (document["input"]["series"], document["input"]["steps"]) == (3, 121)


def test_each_series_of_a_long_file_has_its_own_dates_and_gaps(run, as_csv):
    content = SHOPS.replace(f"2002-09-01,{X[20]},b\n", "")
    table = as_csv(content, "--id", "shop", "--forecast", "1")
    assert table[["unique_id", "ds"]].values.tolist() == [["b", "2005-12-01"], ["a", "2006-01-01"]]
    code, _, errors = run(content, "--id", "shop", "--missing", "raise")
    assert code == 3 and "b: timestamps are missing between 2002-08-01" in errors


@pytest.mark.parametrize("style", ["text", "csv", "json"])
def test_users_text_cannot_drive_the_terminal(style, run, capsys):
    odd = "a\x1b[2J\x07\x9b\u202e"
    rows = [(odd, x) for x in X] + [(odd + "short", 1)]
    content = lines([(odd + " title",), ("shop", odd), *rows])
    shown = "".join(run(content, "--id", "shop", "--forecast", "1", "--format", style)[1:])
    shown += "".join(run(content, "--column", "none" + odd)[1:])
    shown += "".join(run(priced().rename(columns={"price": odd}).to_csv(), "--exog", odd)[1:])
    cli.main(["identify", odd])
    with pytest.raises(SystemExit):
        cli.main(["identify", "file", odd])
    shown += capsys.readouterr().err
    assert shown.count(r"a\x1b[2J") > 5 and not set(shown) & set("\x1b\x07\x9b\u202e")


def test_tables(as_json, as_csv):
    document = as_json(COLUMN, "--d", "1", "--max-p", "3", command="tables")
    assert_allclose(document["acf"][:5], plain_acf(np.diff(X), 4))
    assert document["gpac"]["columns"] == [1, 2, 3]
    assert document["iacf"] == ai.iacf(np.diff(X)).values.tolist()
    assert {"r_array", "overfit", "eacf", "input"} <= set(document)
    table = as_csv(COLUMN, command="tables")
    assert list(table) == ["table", "p", "q", "lag", "value"]
    first = table.query("table == 'gpac' and p == 1 and q == 0")["value"].item()
    assert first == pytest.approx(plain_acf(X, 1)[1])


def test_tables_show_a_cycle_and_a_leading_regressor(run, as_json):
    (cycle,) = as_json(
        lines(zip(ai.Arma(ar=[1.4, -0.99]).simulate(500, seed=1))), command="tables"
    )["overfit"]["factors"]
    assert cycle["period"] == pytest.approx(8, abs=0.2)
    content = priced()[:60].to_csv(index=False)
    ccf = as_json(content, "--exog", "price", command="tables")["ccf price"]
    assert ccf["values"][ccf["lags"].index(0)] < -0.99
    code, output, errors = run(dated().replace(str(X[20]), ""), command="tables")
    assert code == 0 and "GPAC" in output and "EACF is left out" in errors


@pytest.mark.parametrize(
    ("command", "example", "shown"),
    [
        ("identify", "caffeine", "(0,0,1)[5]"),
        ("tables", "caffeine", "S array"),
    ],
)
def test_the_examples_print_and_draw(command, example, shown, tmp_path, capsys):
    assert cli.main([command, "--example", example, "--plot", str(tmp_path / "out.png")]) == 0
    assert shown in capsys.readouterr().out
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_as_a_program_with_no_extras(tmp_path):
    extras = ["pandas", "pyarrow", "matplotlib", "narwhals", "python_calamine", "openpyxl"]
    start = (
        f"import runpy, sys; sys.modules.update(dict.fromkeys({extras}));"
        "runpy.run_module('armaid', run_name='__main__')"
    )

    def program(*arguments, content=b""):
        command = [sys.executable, "-c", start, *arguments]
        done = subprocess.run(command, capture_output=True, input=content)
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    long_enough = dated(header=None) + "\n" * 100_000
    code, output, errors = program("identify", "-", "--forecast", "1", content=long_enough.encode())
    assert code == 0 and "2006-01-01" in output and len(errors.splitlines()) == 1
    code, _, errors = program("tables", "-", content=DATED_FILES["xlsx"])
    assert code == 2 and "'cli' extra" in errors
    code, _, errors = program("identify", tmp_path / "absent.csv")
    assert code == 2 and "absent.csv" in errors and "Traceback" not in errors


def column_of(values):
    return "\n".join(["y", *map(str, values)])


def test_tables_shows_the_exact_fits(run, as_json):
    x = ai.Arma([0.7]).simulate(120, seed=1).cumsum()
    flags = ["--d", "1", "--max-p", "2", "--max-q", "1", "--criterion", "aic"]
    found = as_json(column_of(x), *flags, command="tables")["order_table"]
    assert_allclose(
        found["values"], [[ai.fit(x, (p, 1, q)).aic for q in (0, 1)] for p in (0, 1, 2)], atol=1e-3
    )
    assert np.shape(found["on_circle"]) == (3, 2)
    assert "AIC of ARIMA(p,1,q)" in run(column_of(x), *flags, command="tables")[1]


def test_tables_fits_only_the_end_of_a_long_series(run):
    x = ai.Arma([0.7]).simulate(10_500, seed=1)
    _, output, _ = run(column_of(x), "--max-p", "1", "--max-q", "0", command="tables")
    assert "on the last 10,000 values" in output
    assert f"{ai.fit(x[500:], (1, 0, 0)).bic:.2f}" in output


def test_the_robust_flag(run):
    content = column_of(volatile(1000, 0))
    assert "variance changes" in run(content)[1]
    assert "Robust Ljung-Box" in run(content, "--robust")[1]
    assert run(content, "--robust", command="tables")[1].count("robust to a changing variance") == 2


def test_tables_names_the_flag_that_mends_a_leak(run, as_json):
    x = ai.Arma([1.93, -0.96]).simulate(400, seed=1)
    assert "--method burg" in run(column_of(x), "--max-q", "1", command="tables")[2]
    flags = ["--max-q", "1", "--method", "burg"]
    code, output, errors = run(column_of(x), *flags, command="tables")
    assert code == 0 and "leaked" not in output + errors
    found = as_json(column_of(x), *flags, command="tables")
    assert_allclose(found["gpac"]["values"][0], pacf_burg(x, 8)[0][1:], atol=1e-8)


@pytest.mark.parametrize("flags", [(), ("--id", "shop")])
def test_a_blank_regressor_makes_a_gap_unless_gaps_are_refused(run, flags):
    price = np.where(np.arange(len(X)) == 20, np.nan, X[::-1])
    content = pd.DataFrame({"shop": "a", "date": MONTHS, "y": X, "price": price}).to_csv(
        index=False
    )
    flags = (*flags, "--column", "y", "--exog", "price")
    code, _, messages = run(content, *flags)
    assert code == 0 and "regressors are blank are left out: 1" in messages
    code, _, messages = run(content, *flags, "--missing", "raise")
    assert code != 0 and "'price'" in messages


def test_tables_lead_with_the_verdict_the_gpac_and_the_criteria(capsys, tmp_path, monkeypatch):
    from matplotlib.figure import Figure

    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, path: saved.append(figure))
    assert (
        cli.main(["tables", "--example", "co2", "--d", "1", "--plot", str(tmp_path / "a.png")]) == 0
    )
    verdict, *tables = capsys.readouterr().out.split("\n\n")
    assert "is ARIMA(0,1,1)(0,1,1)[12]" in verdict and "pass --d 1 --D 1 --period 12" in verdict
    assert "KPSS does not reject stationarity" in verdict
    assert [table.split()[0] for table in tables[:4]] == ["GPAC", "BIC", "ACF", "PACF"]
    (figure,) = saved
    assert figure.get_suptitle() == "Identification tables of co2, after d = 1"
    series, differences = (ax.lines[0].get_ydata() for ax in figure.axes[:2])
    assert list(series) == list(ai.example("co2")) and list(differences) == list(np.diff(series))
    cli.main(["tables", "--example", "nile", "--d", "1"])
    assert "for those, pass" not in capsys.readouterr().out
