"""`identify`, `forecast` and their panel forms share their options and their way to the core."""

import dataclasses
import datetime
import pickle
import sys
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import armaid as ai
from armaid import _core
from armaid._pipeline.options import KEYWORDS, SearchOptions

X = ai.example()[:60]


def test_the_options_have_the_keywords_and_defaults_of_identify():
    defaults = {k: v for k, v in ai.identify.__kwdefaults__.items() if k not in ("exog", "threads")}
    assert tuple(defaults) == KEYWORDS
    assert SearchOptions().keywords() == defaults


@pytest.mark.parametrize(
    ("call", "wanted"),
    [
        (lambda: ai.identify(X), ["identify", "observed_range"]),
        (lambda: ai.forecast(X, 3), ["observed_range", "average"]),
        (lambda: ai.identify_many([X]), ["identify_many"]),
        (lambda: ai.forecast_many([X], 3), ["average_many"]),
        (lambda: ai.backtest([X], 3, windows=1), ["backtest"]),
    ],
)
def test_one_call_of_the_core_does_the_work(call, wanted):
    called = []

    def profile(frame, event, function):
        if event == "c_call" and getattr(_core, function.__name__, None) is function:
            called.append(function.__name__)

    sys.setprofile(profile)
    try:
        call()
    finally:
        sys.setprofile(None)
    assert called == wanted


@pytest.mark.parametrize("result", [ai.identify(X), ai.forecast(X, 3)], ids=type)
def test_what_is_converted_lazily_is_stored_and_its_source_is_not(result):
    fields = {field.name for field in dataclasses.fields(result)}
    assert vars(pickle.loads(pickle.dumps(result))).keys() == fields
    assert len(vars(result).keys() - fields) == 1


def test_series_that_share_their_times_keep_their_own_zones():
    for zone in (ZoneInfo("UTC"), datetime.UTC):  # of one name, and two types
        y = pd.Series(X, pd.date_range("2020", periods=len(X), tz=zone))
        assert type(ai.fit(y, (1, 0, 0)).times.tz) is type(zone)
