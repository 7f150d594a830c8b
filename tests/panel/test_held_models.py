"""The models that a panel holds: one of them, their coefficients, and ids that come and go."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from armaid import _core
from armaid_cli.main import main

N = 120
MONTHS = pd.date_range("2010-01-01", periods=N + 6, freq="MS")
RNG = np.random.default_rng(3)
PRICE = pd.Series(RNG.normal(size=N + 6), MONTHS)
NOISE = ai.Arma([0.6], [0.4]).simulate(N + 3, size=3, seed=1)
LAGGED = PRICE.shift(2, fill_value=0).ewm(alpha=0.5).mean()
WIDE = pd.DataFrame(
    {
        "a": 50 + NOISE[0] + 3 * PRICE[: N + 3] + 12 * (np.arange(N + 3) == 40),
        "b": 50 + np.cumsum(0.9 + NOISE[1] / 3) + 6 * LAGGED[: N + 3],
        "c": np.exp(2 + np.sin(MONTHS.month[: N + 3] * np.pi / 6) + NOISE[2] / 20),
    }
)
WIDE.iloc[:4, 0] = np.nan
EXOG = pd.DataFrame({"idle": 0.0, "price": PRICE})
SEARCHES = {
    "plain": {},
    "robust": {"robust": True},
    "whole": {"transform": "auto", "outliers": True, "exog": EXOG, "period": (12, 5.5)},
    "inputs": {"exog": EXOG, "transfer": "auto", "max_delay": 4},
}


def long_frame(wide):
    return wide.rename_axis("ds").reset_index().melt("ds", var_name="unique_id", value_name="y")


@pytest.mark.parametrize("updated", [False, True])
@pytest.mark.parametrize("search", SEARCHES)
def test_the_fit_of_an_id_is_that_of_a_search_but_needs_none(search, updated, monkeypatch):
    options = SEARCHES[search]
    many = ai.identify_many(WIDE[:N], **options)
    many = pickle.loads(pickle.dumps(many.update(WIDE[N:]) if updated else many))
    searched = [each.fit for each in many]
    ahead = many.forecast(3)
    monkeypatch.delattr(_core, "identify")
    for row, (id, wanted) in enumerate(zip(many.ids, searched, strict=True)):
        fit = many.fit(id)
        assert fit.coefficients == wanted.coefficients and fit.times.equals(wanted.times)
        assert fit.se == pytest.approx(wanted.se, rel=0.02, nan_ok=True)
        assert (fit.loglik, fit.bic, fit.n) == pytest.approx((wanted.loglik, wanted.bic, wanted.n))
        assert_allclose(fit.residuals, wanted.residuals)
        future = {"exog": EXOG[["price"]]} if "exog" in options else {}
        assert_allclose(fit.forecast(3, **future).upper, ahead.upper[row])
        for name, transfer in wanted.transfers.items():
            assert fit.transfers[name].gain_se == pytest.approx(transfer.gain_se, rel=0.02)


def test_awkward_series_and_those_of_earlier_releases_have_their_fits():
    gapped = np.where(np.arange(N) % 9 == 4, np.nan, NOISE[0, :N])
    many = ai.identify_many([np.ones(30), np.arange(30.0), gapped, NOISE[0, :5]], missing="skip")
    stored = pickle.loads((Path(__file__).parents[1] / "stored/format_1.pickle").read_bytes())
    for series, best in enumerate(many):
        assert many.fit(series).se == pytest.approx(best.fit.se, rel=0.02)
    old = stored["identify_many"]
    assert_allclose(old.fit(0).forecast(2).upper, old.forecast(2).upper[0])
    assert len(old.select([1]).merge(many.select([0]))) == 2


@pytest.mark.parametrize("search", SEARCHES)
def test_the_frame_has_every_coefficient_but_those_of_outliers(search):
    many = ai.identify_many(WIDE[:N], **SEARCHES[search])
    frame = many.to_frame(coefficients=True).set_index("unique_id")
    added = frame.columns.difference(many.to_frame().columns)
    for id, best in zip(many.ids, many, strict=True):
        outliers = [f"{each.kind}[{each.position}]" for each in best.outliers]
        wanted = {
            f"beta_{name}" if name in best.fit.columns() else name: value
            for name, value in best.fit.coefficients.items()
            if name not in outliers
        }
        assert frame.loc[id, list(wanted)].to_dict() == wanted
        assert frame.loc[id, added.difference(list(wanted))].isna().all()


def test_the_commands_json_has_the_coefficients(tmp_path, capsys):
    frame = long_frame(WIDE[:N].assign(short=WIDE["b"][:1])).dropna()
    frame.to_csv(tmp_path / "panel.csv", index=False)
    flags = ["--id", "unique_id", "--column", "y", "--format", "json"]
    assert main(["identify", str(tmp_path / "panel.csv"), *flags]) == 3
    printed = {each["unique_id"]: each for each in json.loads(capsys.readouterr().out)["series"]}
    assert printed["short"]["coefficients"] == {}
    for id in WIDE:
        assert printed[id]["coefficients"] == pytest.approx(
            ai.identify(WIDE[id][:N]).fit.coefficients
        )


def assert_same(many, wanted):
    assert many.to_pandas(coefficients=True).equals(wanted.to_pandas(coefficients=True))
    for new in (WIDE[:0], WIDE[N:]):
        ours, theirs = (each.update(new[list(many.ids)]).forecast(3) for each in (many, wanted))
        assert ours.to_frame().equals(theirs.to_frame())


@pytest.mark.parametrize("search", SEARCHES)
def test_select_and_merge_give_what_one_call_would(search):
    def identified(ids):
        return ai.identify_many(WIDE[:N][list(ids)], **SEARCHES[search])

    assert_same(identified("abc").select(["c", "a"]), identified("ca"))
    assert_same(identified("b").merge(identified("ca")), identified("bca"))


def test_merged_models_keep_the_options_of_their_own_calls():
    old = ai.identify_many(WIDE[:N][["a"]], max_p=1, max_q=0, max_P=0).update(WIDE[N:][["a"]])
    logs = ai.identify_many({7: np.r_[WIDE["c"][:N], np.nan]}, transform="log", period=12)
    given = ai.fit_many(WIDE[:N][["b"]], (2, 1, 0))
    many = pickle.loads(pickle.dumps(old.merge(logs.merge(given)).select(["b", 7, "a"])))
    many = many.update({7: WIDE["c"][N:].to_numpy()})
    parts = [given, logs.update({7: WIDE["c"][N:].to_numpy()}), old]
    assert many.ids.tolist() == ["b", 7, "a"]
    assert_array_equal(many.to_pandas()["transform"], [np.nan, 0, np.nan])
    for row, part in enumerate(parts):
        assert_array_equal(many.forecast(2).upper[row], part.forecast(2).upper[0])
        assert many[row].fit.coefficients == part[0].fit.coefficients


def test_an_id_that_both_have():
    with pytest.warns(ai.ArmaidWarning, match="no model"):
        old = ai.identify_many({"a": WIDE["a"], "b": [], "c": WIDE["c"]})
    assert list(old.select(old.status == "failed").reasons) == ["b"]
    mended = old.merge(ai.identify_many(WIDE[["b"]]))
    assert mended.ids.tolist() == ["a", "b", "c"] and not mended.reasons
    again = ai.fit_many(WIDE[["a"]], (3, 0, 0))
    with pytest.raises(ValueError, match="id 'a'; pass replace=True"):
        mended.merge(again)
    assert mended.merge(again, replace=True).orders[0].tolist() == [3, 0, 0]


def test_ids_may_be_dates():
    many = ai.identify_many(
        long_frame(WIDE.set_axis(MONTHS[:3], axis=1)).astype({"unique_id": "M8[ns]"})
    )
    assert many.fit(MONTHS[1]).loglik == many.fit(many.ids[1]).loglik == many[1].fit.loglik


def test_ids_of_a_polars_frame_come_and_go():
    frame = pl.from_pandas(long_frame(WIDE)).with_columns(pl.col("unique_id").cast(pl.Categorical))
    many = ai.identify_many(frame)
    rest = many.select(pl.Series(["a", "b"]))
    back = rest.select([]).merge(rest).merge(many.select("c"))
    assert back.forecast(2).to_frame().equals(many.forecast(2).to_frame())
    assert "0 series" in str(many.select([]))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda many: many.fit("z"), "No series has the id 'z'"),
        (lambda many: many.fit(["a"]), "No series has the id"),
        (lambda many: many.select(["a", "a"]), "twice"),
        (lambda many: many.select([True]), "1 booleans for 3 series"),
        (lambda many: many.merge(ai.identify_many([NOISE[0]], criterion="aic")), "criterion"),
        (lambda many: many.merge(ai.identify_many([NOISE[0]], exog=NOISE[1])), "regressors"),
    ],
)
def test_mistakes(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(ai.identify_many(WIDE))
