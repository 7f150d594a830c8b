"""Moving a stored forecast on by three values, beside searching again."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import armaid as ai
import recipes
from conftest import duration, least_in_turns, least_seconds, report
from test_release import hours, monthly_values

NEW = 3
pytestmark = pytest.mark.filterwarnings("ignore")


def dated(values, freq):
    return pd.Series(values, pd.date_range("2000-01-03", periods=len(values), freq=freq))


def dated_months(size):
    return [dated(y[:size], "MS") for y in monthly_values(20)]


def compare(title, update, search):
    timers = [partial(least_seconds, job, 0.3) for job in (update, search)]
    updating, searching = least_in_turns(timers, 3)
    report(title, f"{duration(updating)}; {searching / updating:.0f}× a new search")


SERIES = {
    "20 series of 180 months": lambda: (monthly_values(20), 12, {"period": 12}),
    "the same with dates": lambda: (dated_months(180), 12, {}),
    "20 of 120 months, with dates": lambda: (dated_months(120), 12, {}),
    "20 of 60 months, with dates": lambda: (dated_months(60), 12, {}),
    "1,000 days": lambda: ([dated(hours(1000), "D")], 28, {}),
    "2,000 hours": lambda: ([dated(hours(2000), "h")], 48, {}),
}


@pytest.mark.parametrize("name", SERIES)
def test_the_speed_of_an_averaged_forecast(name):
    series, h, options = SERIES[name]()
    stored = [(ai.forecast(y[:-NEW], h, **options), y[-NEW:]) for y in series]
    compare(
        f"update, {name}",
        lambda: [ahead.update(new) for ahead, new in stored],
        lambda: [ai.forecast(y, h, threads=1, **options) for y in series],
    )


@pytest.mark.parametrize("form", ["an array", "a long frame"])
def test_the_speed_of_a_panel(form):
    whole = np.array(monthly_values(1000))
    old, new, options = whole[:, :-NEW], whole[:, -NEW:], {"period": 12}
    if form == "a long frame":
        wide = pd.DataFrame(whole.T, dated(whole[0], "MS").index)
        whole = (
            wide.rename_axis(index="ds", columns="unique_id").unstack().rename("y").reset_index()
        )
        is_new = whole["ds"] >= wide.index[-NEW]
        old, new, options = whole[~is_new], whole[is_new], {}
    many = ai.identify_many(old, **options)
    search = partial(ai.identify_many, whole, threads=1, **options)
    compare(f"update, 1,000 monthly models, {form}", partial(many.update, new), search)


def test_the_error_on_m3():
    errors = []
    for case in recipes.m3():
        x, future, period = case
        h = len(future)
        averaged = ai.forecast(x[:-NEW], h, period=period).update(x[-NEW:])
        models = ai.identify_many([x[:-NEW]], period=period).update([x[-NEW:]])
        points = [
            averaged.mean,
            ai.forecast(x, h, period=period).mean,
            models.forecast(h).mean[0],
            ai.identify(x, period=period).forecast(h).mean,
        ]
        scale = np.abs(x[period:] - x[:-period]).mean()
        errors.append([period, *np.abs(points - future).mean(axis=1) / scale])
    table = pd.DataFrame(errors).set_index(0)
    kinds = {
        "all": table,
        "monthly": table.loc[12],
        "quarterly": table.loc[4],
        "others": table.loc[1],
    }
    for kind, rows in kinds.items():
        moved, searched, models_moved, models_searched = rows.mean()
        figure = (
            f"forecast {moved / searched:.3f}, identify_many {models_moved / models_searched:.3f}"
        )
        report(f"MASE after an update over a new search's, M3, {kind}", figure)
