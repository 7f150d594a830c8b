"""The speed of each main job beside release 0.3.0, which must be able to import this."""

import contextlib
import io
from functools import partial

import numpy as np
import pandas as pd
import pytest

import armaid as ai
import recipes
from command import run_command
from conftest import duration, least_in_turns, least_seconds, report

ROUNDS = 5
SECONDS_A_ROUND = 0.4
MONTHS = pd.date_range("2000-01-01", periods=180, freq="MS")


def identify_each(cases, **options):
    def job():
        for case in cases:
            ai.identify(case.values, period=case.period, threads=1, **options)

    return job


def forecast_each(series, **options):
    return lambda: [ai.forecast(y, 12, threads=1, **options) for y in series]


def monthly_values(count):
    return [case.values for case in recipes.monthly(count, seed=1)]


def with_gaps(cases):
    is_gap = np.arange(180) % 50 == 25
    return [case._replace(values=np.where(is_gap, np.nan, case.values)) for case in cases]


def hours(n):
    angles = 2 * np.pi * np.arange(n) / 168
    return 50 + 9 * np.sin(7 * angles) + 4 * np.cos(angles) + ai.Arma([0.8]).simulate(n, seed=1)


def seasonal(period, periods, count):
    paths = [recipes.seasonal(period, periods, seed) for seed in range(count)]
    return [recipes.Known(x, (1, 0, 0, 0, 1, 1), period) for x in paths]


def arma(n):
    return recipes.ARMA_3_2.simulate(n, seed=1)


def on_one_thread(function, *arguments, **options):
    return partial(function, *arguments, threads=1, **options)


def command_on_a_file(rows, folder):
    path = folder / "minutes.csv"
    if not path.exists():
        times = pd.date_range("2020-01-01", periods=rows, freq="min", name="time")
        pd.Series(arma(rows), times, name="value").to_csv(path)

    def job():
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            assert run_command("tables", str(path)) == 0

    return job


# Each makes its data, and gives the job to time.
JOBS = {
    "identify, 40 monthly series with gaps": lambda: identify_each(
        with_gaps(recipes.monthly(40, seed=1)), missing="skip"
    ),
    "identify, 10 series of ten weeks of hours": lambda: identify_each(seasonal(168, 10, 10)),
    "identify, 4 years of hours, one by one": lambda: identify_each(seasonal(24, 365, 4)),
    "identify, 10⁶ points": lambda: on_one_thread(ai.identify, arma(10**6)),
    "identify_many, 400 monthly series, every core": lambda: partial(
        ai.identify_many, monthly_values(400), period=12
    ),
    "forecast, 20 monthly series": lambda: forecast_each(monthly_values(20), period=12),
    "forecast, the same with dates": lambda: forecast_each(
        [pd.Series(y, MONTHS) for y in monthly_values(20)]
    ),
    "forecast, 2,000 hours": lambda: forecast_each([hours(2000)], period=24),
    "fit, ARMA(3,2), 200 points": lambda: on_one_thread(ai.fit, arma(200), (3, 0, 2)),
    "acf, 200 points": lambda: on_one_thread(ai.acf, arma(200)),
    "acf, 10⁷ points, 40 lags": lambda: on_one_thread(ai.acf, arma(10**7), max_lag=40),
    "gpac, 200 points": lambda: on_one_thread(ai.gpac, arma(200)),
    "gpac, 10⁶ points": lambda: on_one_thread(ai.gpac, arma(10**6)),
    "gpac, 10,000 series of 200": lambda: on_one_thread(ai.gpac, arma(2 * 10**6).reshape(-1, 200)),
    "gpac, 1024×1024": lambda: on_one_thread(
        ai.gpac, ai.acf(arma(10**5), max_lag=2047), max_p=1024, max_q=1023
    ),
    "eacf, 1,000 points": lambda: on_one_thread(ai.eacf, arma(1000)),
    "adf, 10⁴ points": lambda: on_one_thread(ai.adf, arma(10**4)),
}


def job_seconds(name):
    return least_seconds(JOBS[name](), SECONDS_A_ROUND)


def command_seconds(folder):
    return least_seconds(command_on_a_file(500_000, folder), 5 * SECONDS_A_ROUND)


def compare(title, release, seconds, *arguments):
    timers = [partial(seconds, *arguments), partial(release, seconds, *arguments)]
    now, before = least_in_turns(timers, ROUNDS)
    report(title, f"{duration(now)}; {now / before:.2f} of 0.3.0's time")


@pytest.mark.parametrize("name", JOBS)
def test_a_job(name, release_0_3):
    compare(name, release_0_3, job_seconds, name)


def test_the_command(release_0_3, tmp_path):
    compare("armaid tables, 500,000 dated rows", release_0_3, command_seconds, tmp_path)
