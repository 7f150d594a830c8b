"""What long series, long horizons, regressors and gaps cost. One thread, unless two are named."""

from functools import partial

import numpy as np
import pytest

import armaid as ai
from armaid import _core
from conftest import duration, report, seconds_of
from long_recipes import SOURCES, loads, with_gaps, with_regressors
from recipes import ARMA_3_2

pytestmark = pytest.mark.filterwarnings("ignore")
TEN_MILLION = 10**7
LONG = {
    "an ARMA(3,2)": (lambda: ARMA_3_2.simulate(TEN_MILLION, seed=1), (3, 0, 2)),
    "an ARMA(1,1)": (
        lambda: ai.Arma([0.7], [0.4], mean=9).simulate(TEN_MILLION, seed=1),
        (1, 0, 1),
    ),
    "an ARIMA(1,1,1)": (
        lambda: ai.Arma([0.7], [0.4]).simulate(TEN_MILLION, seed=1).cumsum(),
        (1, 1, 1),
    ),
}


@pytest.fixture(params=[level for level in _core.usable_simd_levels() if "avx" in level] or [None])
def level(request):
    usual = _core.simd_level()
    _core.use_simd_level(request.param or usual)
    yield _core.simd_level()
    _core.use_simd_level(usual)


def compare(title, job, yardstick, items):
    """The time of `job` over that of `yardstick`, on all the items and on each."""
    seconds = np.array([seconds_of(partial(job, item), partial(yardstick, item)) for item in items])
    ours, other = seconds.mean(axis=0)
    each = ", ".join(f"{first / second:.3g}" for first, second in seconds)
    report(title, f"{ours / other:.3g} ({each}): {duration(ours)} over {duration(other)}")


@pytest.mark.parametrize("name", LONG)
def test_ten_million_points(name, level):
    make, order = LONG[name]
    x = make()
    assert ai.identify(x).order == order
    acf, fit, one, two = seconds_of(
        partial(ai.acf, x, max_lag=40, threads=1),
        partial(ai.fit, x, order, threads=1),
        partial(ai.identify, x, threads=1),
        partial(ai.identify, x, threads=2),
        rounds=12,
    )
    report(
        f"10⁷ points of {name}, {level}",
        f"identify {duration(one)}, {one / acf:.1f} 40-lag ACFs, {one / two:.2f}× on two threads;"
        f" fit {duration(fit)}, {fit / acf:.1f} ACFs",
    )


@pytest.mark.parametrize("source", SOURCES)
def test_two_threads_on_one_forecast(source, level):
    one, two = (partial(ai.forecast, h=48, threads=count) for count in (1, 2))
    title = f"forecast of 17,000 hours, one thread over two, {source}, {level}"
    compare(title, one, two, loads(source, 17_000, 24))


@pytest.mark.parametrize("source", SOURCES)
def test_beside_mstl(source, level):
    from statsforecast.models import MSTL

    def peer(y):
        return MSTL([24, 168]).forecast(y.to_numpy()[-6000:], 48, level=[95])

    title = f"MSTL on the last 6,000 over forecast of 17,000 hours, {source}, {level}"
    compare(title, peer, partial(ai.forecast, h=48, threads=1), loads(source, 17_000, 24))


@pytest.mark.parametrize("source", SOURCES)
def test_a_long_horizon(source, level):
    far, near = (partial(ai.forecast, h=h, threads=1) for h in (720, 1))
    title = f"forecast of 720 quarter-hours over one, {source}, {level}"
    compare(title, far, near, loads(source, 20_000, 96))


@pytest.mark.parametrize("source", SOURCES)
def test_a_long_horizon_of_one_model(source, level):
    weekly = {"order": (1, 0, 1), "seasonal_order": (0, 1, 1, 336)}
    fits = [ai.fit(y, **weekly) for y in loads(source, 7_000, 48)]
    far, near = (partial(ai.Fit.forecast, h=h) for h in (5_000, 50))
    compare(f"Fit.forecast at period 336, 5,000 steps over 50, {source}, {level}", far, near, fits)


@pytest.mark.parametrize("source", SOURCES)
def test_regressors(source, level):
    def forecast(pair, uses_them):
        y, exog = pair
        return ai.forecast(y.iloc[:-24], 24, exog=exog if uses_them else None, threads=1)

    both, neither = (partial(forecast, uses_them=flag) for flag in (True, False))
    title = f"forecast of 20,000 hours, two regressors over none, {source}, {level}"
    compare(title, both, neither, with_regressors(source, 20_024))


@pytest.mark.parametrize("source", SOURCES)
def test_gaps(source, level):
    def identify(pair, which):
        return ai.identify(pair[which], missing="skip", threads=1)

    pairs = [(y, with_gaps(y, 0.25)) for y in loads(source, 7_000, 48)]
    title = f"identify of 7,000 half-hours, a quarter missing over none, {source}, {level}"
    compare(title, partial(identify, which=1), partial(identify, which=0), pairs)
