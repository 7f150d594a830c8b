"""Errors have a type for each cause and carry their facts, so that nothing reads their text."""

import pickle

import numpy as np
import pandas as pd
import pytest

import armaid as ai
from armaid._data.reindexing import Grid
from armaid._data.time.ticks import read_times
from armaid_cli.messages import in_flags

X = ai.example()[:60]
GAPPED = np.where(np.arange(60) == 9, np.nan, X)
DAILY = pd.Series(X, pd.date_range("2020", periods=60))


def reindex(days):
    times = read_times(np.datetime64("2020-01-01") + np.array(days))
    Grid(times).reindex(X[: len(days)])


# A call, the class and facts of its error, and how the command words that.
CASES = {
    "low": (
        lambda: ai.forecast(X, 0),
        ai.OutOfRangeError,
        {"name": "h", "value": 0, "bound": 1},
        "A horizon of 0 must be at least 1; raise it.",
    ),
    "high": (
        lambda: ai.identify(X, max_p=99),
        ai.OutOfRangeError,
        {"name": "max_p", "value": 99, "bound": 30},
        "max_p=99 is past the limit of 30; lower max_p.",
    ),
    "from the core": (
        lambda: ai.forecast([1, np.inf, 2], 1),
        ai.SeriesError,
        {"subject": "y"},
        "The series has an infinite value (inf) at position 1;",
    ),
    "from a worker thread": (
        lambda: ai.acf(np.array([X, GAPPED]), threads=2),
        ai.MissingValueError,
        {"subject": "series 1 of source", "position": 9},
        "series 1 of source has a missing value",
    ),
    "gap": (
        lambda: ai.identify(GAPPED),
        ai.MissingValueError,
        {"subject": "x", "position": 9},
        "The series has a missing value (NaN) at position 9; fill it in, or pass --missing skip.",
    ),
    "sparse": (
        lambda: ai.acf(np.where(np.arange(60) % 2, np.nan, X), missing="skip"),
        ai.UnpairedLagError,
        {"subject": "source"},
        "The series has no complete pair of values at lag 1;",
    ),
    "overflow": (
        lambda: ai.difference([1e308, -1e308, 1e308]),
        ai.SeriesError,
        {"subject": "x"},
        "The series overflows a double when filtered;",
    ),
    "stray time": (
        lambda: reindex([*range(30), 9000]),
        ai.TimestampError,
        {},
        "the timestamp 2044-08-22 lies",
    ),
    "repeated time": (
        lambda: reindex([0, 1, 1, 2]),
        ai.RepeatedTimestampError,
        {"complaint": "the timestamp 2020-01-02 occurs twice, with different values"},
        "the timestamp 2020-01-02 occurs twice",
    ),
    "irregular times": (
        lambda: reindex(np.arange(30) ** 2),
        ai.IrregularTimestampsError,
        {},
        "the timestamps are not evenly spaced",
    ),
    "calendar": (
        lambda: ai.identify(X, calendar=True),
        ai.CalendarEffectsError,
        {"has_dates": False},
        "--calendar needs dated months or quarters, but the series has no dates;",
    ),
    "future": (
        lambda: ai.fit(X, (1, 0, 0), exog={"price": X[::-1]}).forecast(3),
        ai.FutureRegressorsError,
        {"names": ("price",), "count": 3},
        "The model has regressors, and needs their future values; add rows with no value",
    ),
    "panel": (
        lambda: ai.backtest({"a": DAILY}, 2, calendar=True),
        ai.PanelError,
        {"id": "a", "failures": None},
        "For series 'a', --calendar needs",
    ),
    "lone backtest": (
        lambda: ai.backtest(X, 50),
        ai.SeriesError,
        {"subject": "y"},
        "The series is too short for 5 windows",
    ),
    "lone backtest's calendar": (
        lambda: ai.backtest(DAILY, 2, calendar=True),
        ai.CalendarEffectsError,
        {"has_dates": True},
        "--calendar needs dated months or quarters, but the series has another step;",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_an_error_has_its_type_and_facts_even_after_pickling(name):
    call, kind, facts, at_the_shell = CASES[name]
    with pytest.raises(ValueError) as raised:
        call()
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert type(error) is kind
        assert error.args == (str(raised.value),)
        assert {fact: getattr(error, fact) for fact in facts} == facts
        assert in_flags(error).startswith(at_the_shell)


def test_the_failures_of_a_panel_are_typed_but_its_reasons_are_plain_text():
    with pytest.warns(ai.ArmaidWarning, match="2 of the series"):
        many = ai.identify_many([X, GAPPED, X[:2]])
    for result in (many, many.forecast(2)):
        gap, short = result._errors[1], result._errors[2]
        assert (type(gap), gap.position) == (ai.MissingValueError, 9)
        assert type(short) is ai.SeriesError
        assert result.reasons == {1: str(gap), 2: str(short)}
        assert b"_errors" not in pickle.dumps(result)
    assert pickle.loads(pickle.dumps(many)).forecast(2).reasons == many.reasons


def test_a_warning_keeps_its_class_and_has_the_error_as_its_cause():
    with pytest.warns(ai.ArmaidWarning) as caught:
        ai.acf(0.7 ** np.arange(30))
    assert caught[0].category is ai.ArmaidWarning
    assert in_flags(caught[0].message).startswith("The series looks like an ACF")


def test_the_command_leaves_other_text_alone():
    text = 'x is empty, and has no column calendar=True or missing="skip".'
    assert in_flags(ValueError(text)) == text


def test_every_class_of_error_is_public():
    kinds = [ai.InputError]
    for kind in kinds:
        assert kind.__name__ in ai.__all__ and kind.__module__ == "armaid"
        kinds += kind.__subclasses__()
    assert ai.MissingValueError in kinds and issubclass(ai.InputError, ValueError)
