"""Calls of the library's public functions on varied inputs, with varied options."""

import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import armaid as ai
from same_results import inputs, rare_calls
from same_results.inputs import Rng, pick

Case = tuple[str, Callable[[], Any]]

_TAKE_GAPS = ("acf", "acovf", "pacf", "iacf", "gpac", "s_array", "r_array", "three_patterns")
_TAKE_GAPS += ("corner", "ar_order", "ljung_box", "prefilter")
_TAKE_ORDERS = ("yule_walker", "theta_test", "pattern_errors")
_PLAIN = ("eacf", "scan", "minic", "subsets", "overfit", "adf", "kpss", "box_cox", "periodogram")
_PLAIN += ("overdifferencing", "difference")
_HORIZON = 7


def _some_of(rng: Rng, share: float, **choices: tuple[Any, ...]) -> dict[str, Any]:
    return {name: pick(rng, *each) for name, each in choices.items() if rng.random() < share}


def _table(rng: Rng, x: Any) -> Any:
    name = pick(rng, *_TAKE_GAPS, *_TAKE_ORDERS, *_PLAIN, "ccf", "seasonal_pacf", "stream")
    if name in _PLAIN:
        return getattr(ai, name)(x)
    if name == "stream":
        return ai.AcfAccumulator(5, missing="skip").update(x).acf()
    options: dict[str, Any] = {"missing": pick(rng, "skip", "skip", "raise")}
    if name in _TAKE_ORDERS:
        options |= {"p": int(rng.integers(1, 3)), "q": int(rng.integers(3))}
    if name == "seasonal_pacf":
        options["period"] = 4
    if name == "ccf":
        return ai.ccf(x, x, **options)
    return getattr(ai, name)(x, **options)


def _fit(rng: Rng, x: Any, period: int, exog: Any, future: Any) -> Any:
    order = (pick(rng, 0, 1, 2, 3, [1, 4]), pick(rng, 0, 0, 1), pick(rng, 0, 1, 2))
    seasonal = (*rng.integers(2, size=3).tolist(), period) if period > 1 else (0, 0, 0, 0)
    options = _some_of(rng, 0.25, constant=(True, False), transform=("log", 0.5), method=("css",))
    fit = ai.fit(x, order, seasonal_order=seasonal, exog=exog, missing="skip", **options)
    later = None if future is None else future[:2]
    return {
        "fit": fit,
        "forecast": fit.forecast(_HORIZON, level=0.8, exog=future),
        "paths": fit.simulate(_HORIZON, 3, 1, exog=future),
        "updated": fit.update(fit.forecast(2, exog=later).mean, exog=later),
    }


def _identify_options(rng: Rng, period: int) -> dict[str, Any]:
    options = _some_of(rng, 0.6, period=(period, period, period, "all", (period, 7.0 * period)))
    options |= _some_of(rng, 0.25, transform=("auto", "auto", "log", 0.5), outliers=(True,))
    options |= _some_of(rng, 0.1, d=(0, 1, 2), D=(0, 1), max_p=(0, 2, 8), max_q=(0, 1), max_Q=(0,))
    options |= _some_of(rng, 0.1, criterion=("aic", "aicc"), constant=(True, False), max_d=(0, 1))
    if rng.random() < 0.04:
        options |= {"exhaustive": True, "max_p": 2, "max_q": 2, "max_P": 1}
    return options | {"missing": "raise" if rng.random() < 0.1 else "skip"}


def _forecast_options(rng: Rng, period: int) -> dict[str, Any]:
    options = _some_of(rng, 0.6, period=(period, period, period, "all", (period, 7.0 * period)))
    return options | _some_of(rng, 0.15, transform=(None, "log", 0.5), outliers=(False,))


def _one_series(job: str, is_dated: bool, rng: Rng) -> Any:
    x, period = inputs.sample(rng)
    n = len(x)
    columns: Any = rng.normal(size=(n + _HORIZON, 2))
    has_exog = rng.random() < 0.15
    if has_exog:
        x = x + 0.1 * np.nanstd(x) * abs(columns[:n, 0])
    calendar = {}
    if is_dated:
        times = inputs.times_of(rng, period, n + _HORIZON)
        x = inputs.dated(rng, x, times[:n])
        columns = pick(rng, columns, pd.DataFrame(columns, times, ["price", "rain"]))
        calendar = _some_of(rng, 0.4 if period in (4, 12) else 0.02, calendar=(True,))
    exog, future = (columns[:n], columns[n:]) if has_exog else (None, None)
    if job == "table":
        return _table(rng, x)
    if job == "fit":
        return _fit(rng, x, period, exog, future)
    if job == "identify":
        best = ai.identify(x, exog=exog, **calendar, **_identify_options(rng, period))
        return best, best.forecast(_HORIZON, exog=future)
    options = calendar | _forecast_options(rng, period)
    if job == "backtest":
        return ai.backtest(x, 4, windows=2, refit=pick(rng, True, False), exog=exog, **options)
    if has_exog and rng.random() < 0.5:
        exog, future = columns, None
    return ai.forecast(x, _HORIZON, exog=exog, future_exog=future, **options)


def _panel(job: str, rng: Rng) -> Any:
    period = pick(rng, 1, 4, 7, 12, 24)
    lengths = [pick(rng, 3, 40, 90, 90, 120) for _ in range(4)]
    series = [inputs.sample(rng, length=n).values for n in lengths]
    times = inputs.times_of(rng, period, max(lengths) + _HORIZON)
    form = pick(rng, "list", "dict", "array", "long", "long", "long with exog", "shared exog")
    data: Any = series
    options = (_identify_options if job == "identify" else _forecast_options)(rng, period)
    if form == "dict":
        data = {f"s{i}": pd.Series(x, times[: len(x)]) for i, x in enumerate(series)}
    if form in ("array", "shared exog"):
        data = np.array([inputs.sample(rng, length=80).values for _ in range(3)])
    if form == "shared exog":
        data = np.pad(data, [(0, 0), (0, _HORIZON)], constant_values=np.nan)
        options["exog"] = rng.normal(size=(80 + _HORIZON, 2))
    if form.startswith("long"):
        padded = [np.pad(x, (0, _HORIZON), constant_values=np.nan) for x in series]
        parts = [{"unique_id": i, "ds": times[: len(x)], "y": x} for i, x in enumerate(padded)]
        frame = pd.concat(map(pd.DataFrame, parts), ignore_index=True)
        if form == "long with exog":
            frame["price"] = rng.normal(size=len(frame))
            options["exog"] = ["price"]
        data = inputs.in_some_library(rng, frame)
        options |= _some_of(rng, 0.3, calendar=(True,))
    if job == "identify":
        many = ai.identify_many(data, **options)
        return many, [many[i] for i in np.flatnonzero(many.status == "ok")[:1]]
    if job == "forecast":
        return ai.forecast_many(data, _HORIZON, **options)
    return ai.backtest(data, 3, windows=2, **options)


def _long_series(job: str, rng: Rng) -> Any:
    """Long enough for the paths that work from lagged sums, or from a part of the series."""
    x, period = inputs.sample(rng, length=pick(rng, 5_000, 9_000, 40_000))
    if job == "identify":
        return ai.identify(x, **_identify_options(rng, period))
    return ai.forecast(x, _HORIZON, **_forecast_options(rng, period))


def _framework(rng: Rng) -> Any:
    from armaid import sktime, statsforecast

    x, period = inputs.sample(rng, gaps=False, length=90)
    average = pick(rng, True, False)
    if rng.random() < 0.5:
        columns = pick(rng, None, rng.normal(size=(94, 1)))
        past, future = (None, None) if columns is None else (columns[:90], columns[90:])
        model = statsforecast.AutoArima(period, average=average).fit(x, past)
        return model.predict(4, future, level=[80]), model.predict_in_sample(level=[80])
    y = pd.Series(x, pd.period_range("2001-01", periods=90, freq="M"))
    forecaster = sktime.AutoArima(average=average).fit(y[:85]).update(y[85:], update_params=False)
    return forecaster.predict([-1, 1, 3]), forecaster.predict_quantiles([2], alpha=[0.1])


_FAMILIES: dict[str, tuple[int, Callable[[Rng], Any]]] = {
    "table": (600, partial(_one_series, "table", False)),
    "table dated": (200, partial(_one_series, "table", True)),
    "fit": (300, partial(_one_series, "fit", False)),
    "fit dated": (100, partial(_one_series, "fit", True)),
    "identify": (900, partial(_one_series, "identify", False)),
    "identify dated": (250, partial(_one_series, "identify", True)),
    "identify long": (16, partial(_long_series, "identify")),
    "forecast": (450, partial(_one_series, "forecast", False)),
    "forecast dated": (150, partial(_one_series, "forecast", True)),
    "forecast long": (8, partial(_long_series, "forecast")),
    "backtest": (30, partial(_one_series, "backtest", False)),
    "backtest dated": (20, partial(_one_series, "backtest", True)),
    "panel identify": (100, partial(_panel, "identify")),
    "panel forecast": (60, partial(_panel, "forecast")),
    "panel backtest": (20, partial(_panel, "backtest")),
    "framework": (24, _framework),
    "rare theory": (60, rare_calls.theory),
    "rare box_cox": (10, rare_calls.box_cox),
    "rare regressors": (300, rare_calls.awkward_regressors),
    "rare differences": (200, rare_calls.many_differences),
    "rare seasons": (40, rare_calls.long_seasons),
}
_ON_DEGENERATE_SERIES: dict[str, Callable[[Any], Any]] = {
    **{f"table {name}": getattr(ai, name) for name in (*_TAKE_GAPS, *_PLAIN)},
    "fit": partial(ai.fit, order=(1, 0, 1), missing="skip"),
    "identify": ai.identify,
    "identify seasonal": partial(ai.identify, period=4, missing="skip"),
    "identify whole": partial(ai.identify, period="all", transform="auto", outliers=True),
    "forecast": partial(ai.forecast, h=3),
    "forecast seasonal": partial(ai.forecast, h=3, period=12),
    "backtest": partial(ai.backtest, h=2),
}


def _seeded(job: Callable[[Rng], Any], name: str) -> Any:
    return job(np.random.default_rng(zlib.crc32(name.encode())))


def library_cases() -> Iterator[Case]:
    for family, (count, job) in _FAMILIES.items():
        for number in range(count):
            name = f"{family} {number}"
            yield name, partial(_seeded, job, name)
    for label, x in inputs.degenerate().items():
        for name, function in _ON_DEGENERATE_SERIES.items():
            yield f"{name} of {label}", partial(function, x)
