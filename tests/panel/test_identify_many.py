"""`identify_many`: the forms that a panel takes, its failures, and its progress bar."""

import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import armaid as ai
from panels import IDS, KINDS, MONTHS, PANEL, as_pandas, assert_each_alone, long_frame


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_an_array(dtype):
    panel = PANEL.astype(dtype)
    many = ai.identify_many(panel, period=12)
    panel[:] = 0  # the result must not depend on the caller's array any more
    assert_each_alone(many, PANEL.astype(dtype), period=12)


def test_series_of_different_lengths():
    members = [PANEL[0], PANEL[1, :20].tolist(), pd.Series([np.nan, *PANEL[2, :50], np.nan])]
    assert_each_alone(ai.identify_many(members), members)
    assert ai.identify_many(dict(zip("xyz", members, strict=True))).ids.tolist() == ["x", "y", "z"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_shuffled_long_frame(kind):
    many = ai.identify_many(KINDS[kind](long_frame().sample(frac=1, random_state=1)))
    assert_each_alone(many, [PANEL[IDS.index(name)] for name in many.ids], period=12)
    table, ahead = many.to_frame(), many.forecast(2).to_frame()
    assert type(table) is type(ahead) is kind
    assert sorted(as_pandas(table)["unique_id"]) == sorted(IDS)
    assert (
        as_pandas(ahead)["ds"].tolist() == pd.to_datetime(["2018-01-31", "2018-02-28"] * 5).tolist()
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_wide_frame(kind):
    wide = pd.DataFrame({"when": MONTHS, "label": "text", **dict(zip(IDS, PANEL, strict=True))})[
        ::-1
    ]
    with pytest.warns(ai.ArmaidWarning, match="1 of the series have no model.*'label'"):
        many = ai.identify_many(KINDS[kind](wide), time="when")
    assert many.status.tolist() == ["failed"] + ["ok"] * 5 and "text" in many.reasons["label"]
    assert_array_equal(many.orders[1:], ai.identify_many(PANEL, period=12).orders)
    assert type(many.to_frame()) is kind


@pytest.mark.parametrize("ids", [pd.Categorical(IDS, [*IDS, "unused"]), [5, 4, 3, 2, 1]])
@pytest.mark.parametrize("kind", KINDS)
def test_named_columns_and_other_ids(ids, kind):
    frame = pd.DataFrame(
        {"shop": pd.Series(ids).repeat(96), "t": np.tile(np.arange(96), 5), "sales": PANEL.ravel()}
    )
    many = ai.identify_many(KINDS[kind](frame), id="shop", time="t", value="sales")
    assert_each_alone(many, PANEL)
    assert as_pandas(many.forecast(1).to_frame())[["shop", "t"]].to_numpy().tolist() == [
        [name, 96] for name in ids
    ]
    with pytest.raises(ValueError, match="value='y' is not a column"):
        ai.identify_many(KINDS[kind](frame), id="shop")


def test_bad_series_fail_alone():
    members = [
        PANEL[0],
        [],
        [1.0, np.inf, 2, 3],
        ["a", "b"],
        [1, np.nan, 3, 4, 5],
        [np.nan] * 9,
        PANEL[1] * 1e300,
        PANEL[2],
    ]
    with pytest.warns(ai.ArmaidWarning, match="6 of the series have no model"):
        many = ai.identify_many(members)
    assert many.status.tolist() == ["ok", *["failed"] * 6, "ok"]
    for i, cause in enumerate(
        ["empty", "infinite", "text", "position 1", "all missing", "rescale"], 1
    ):
        assert cause in many.reasons[i]
    assert (many.orders[1:7] == -1).all() and np.isnan(many.forecast(2).mean[1:7]).all()
    assert many[-1].order == ai.identify(PANEL[2]).order
    with pytest.raises(ValueError, match="Series 2 failed.*infinite"):
        many[2]


@pytest.mark.parametrize("data", [[], np.zeros((0, 9)), long_frame()[:0]])
def test_no_series_at_all(data):
    many = ai.identify_many(data)
    assert many.orders.shape == (0, 3) and many.forecast(2).mean.shape == (0, 2)


def test_threads_change_nothing():
    panel = ai.Arma([0.5], [0.4]).simulate(80, size=200, seed=2)
    pd.testing.assert_frame_equal(
        *(ai.identify_many(panel, threads=t).to_pandas() for t in (1, 4)), check_exact=True
    )


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_at_a_terminal(terminal, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr("armaid._panel.progress._PATIENCE", 0)
    ai.identify_many(np.tile(PANEL, (400, 1)), threads=1)
    assert ("/2,000" in capsys.readouterr().err) == terminal


def test_a_fit_that_did_not_converge_is_marked():
    with pytest.warns(ai.ArmaidWarning, match="too short"):
        many = ai.identify_many([PANEL[0], np.sin(0.7 * np.arange(200)), [1.0]])
    assert many.converged.tolist() == many.to_pandas()["converged"].tolist() == [True, False, False]
    assert str(many).count("did not converge") == 1


PANEL_CALLS = {
    "identify_many": ai.identify_many,
    "fit_many": lambda data, **options: ai.fit_many(data, (2, 0, 2), **options),
    "forecast_many": lambda data, **options: ai.forecast_many(data, 2, **options),
    "backtest": lambda data, **options: ai.backtest(data, 2, **options),
}


@pytest.mark.parametrize("name", PANEL_CALLS)
def test_a_callback_hears_of_the_progress_and_can_cancel(name):
    signal = ai.Arma([0.5]).simulate(1_000_200, seed=1)
    windows = np.lib.stride_tricks.sliding_window_view(signal, 200)[:1_000_000]
    heard = []
    PANEL_CALLS[name](windows[:3], progress=lambda *counts: heard.append(counts))
    assert heard[0] == (0, 3) and heard[-1] == (3, 3)

    def cancel(done, total):
        if done:
            raise ValueError(done, total)  # the kind of error that fails one series alone

    with pytest.raises(ValueError) as raised:
        PANEL_CALLS[name](windows, progress=cancel, threads=2)
    done, total = raised.value.args
    assert 0 < done < total == 1_000_000
    with pytest.raises(TypeError, match="a function of"):
        PANEL_CALLS[name](windows[:3], progress="yes")
