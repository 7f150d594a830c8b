"""The accuracy and the speed of forecasts, on competition series."""

import time

import numpy as np
import pytest
from statsforecast.models import MSTL, AutoARIMA

import armaid as ai
from conftest import REFERENCE, duration, in_parallel, report
from recipes import forecast_scores, m3

pytestmark = pytest.mark.filterwarnings("ignore")


def averaged(case):
    x, future, period = case
    ahead = ai.forecast(x, len(future), period=period, threads=1)
    return forecast_scores(case, *ahead.quantile([0.5, 0.025, 0.975, 0.1, 0.9]))


def one_model(case, criterion="bic"):
    x, future, period = case
    best = ai.identify(x, period=period, criterion=criterion, threads=1)
    wide, narrow = (best.forecast(len(future), level=level) for level in (0.95, 0.8))
    return forecast_scores(case, wide.mean, wide.lower, wide.upper, narrow.lower, narrow.upper)


def of_each(method, cases, *options):
    return np.array([method(case, *options) for case in cases])


def peer_scores(case, model):
    ahead = model.forecast(case[0], len(case[1]), level=[80, 95])
    columns = ("mean", "lo-95", "hi-95", "lo-80", "hi-80")
    return forecast_scores(case, *(np.asarray(ahead[name]) for name in columns))


def auto_arima(case):
    return peer_scores(case, AutoARIMA(season_length=case[2]))


def mstl(case):
    return peer_scores(case, MSTL([24, 168]))


def summary(scores):
    assert np.isfinite(scores).all()
    return "MASE {:.3f}, coverage {:.1%} and {:.1%}, MSIS {:.1f}".format(*np.mean(scores, axis=0))


def test_m3():
    cases = list(m3())
    found = {
        "forecast": of_each(averaged, cases),
        "identify": of_each(one_model, cases),
        "identify by AICc": of_each(one_model, cases, "aicc"),
    }
    for name, scores in found.items():
        report(f"M3, all {len(cases):,}, {name}", summary(scores))
    untuned = np.delete(found["forecast"], slice(None, None, 3), axis=0)
    report("M3, the other two thirds, forecast", summary(untuned))
    for name in ("forecast", "identify"):
        report(f"M3, every tenth, {name}", summary(found[name][::10]))
    if REFERENCE.is_dir():
        theirs = np.loadtxt(REFERENCE / "expected" / "m3_auto_arima.csv", delimiter=",", skiprows=1)
        figure = "MASE {:.3f}, coverage {:.1%}".format(*theirs[:, 2:].mean(axis=0))
        report("M3, every tenth, R's auto.arima (stored)", figure)


def test_m3_by_statsforecast():
    report("M3, every tenth, statsforecast", summary(in_parallel(auto_arima, list(m3(10)))))


def test_speed_on_monthly_m3(beside_peers):
    cases = [case for case in m3(90) if case[2] == 12]
    auto_arima(cases[0])  # pays for the peer's imports
    peers = {"statsforecast": lambda: of_each(auto_arima, cases)}
    beside_peers(
        "forecast, monthly M3, a series", lambda: of_each(averaged, cases), peers, len(cases)
    )


def m4_hourly():
    def rows(part):
        lines = (REFERENCE / "series" / f"m4_hourly_{part}.csv").read_text().splitlines()
        return [np.array(list(filter(None, line.split(",")[1:])), float) for line in lines]

    return [(x, future, 24) for x, future in zip(rows("train"), rows("test"), strict=True)]


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="needs the M4 series")
def test_m4_hourly():
    cases = m4_hourly()
    report("M4 hourly, forecast", summary(of_each(averaged, cases)))
    report("M4 hourly, statsforecast's MSTL", summary(in_parallel(mstl, cases)))

    def seconds(case):
        x = np.concatenate(case[:2])[:1000]
        start = time.perf_counter()
        ai.forecast(x, 48, period=24, threads=1)
        return time.perf_counter() - start

    times = [seconds(case) for case in cases if len(case[0]) > 950]
    figure = f"mean {duration(np.mean(times))}, slowest {duration(max(times))}"
    report(f"forecast, {len(times)} hourly M4 series of 1,000 points", figure)
