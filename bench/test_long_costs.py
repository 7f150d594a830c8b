"""What trends, seasons, regressors, gaps and constraints add to the cost of a long series."""

import sys
from functools import partial

import numpy as np
import pytest

import armaid as ai
from conftest import BENCH, duration, least_seconds, report, seconds_of
from cost_recipe import ADDITIONS, PLAIN_ORDER, blanked, plain, with_addition
from memory import MEGABYTES, seconds_and_megabytes

pytestmark = pytest.mark.filterwarnings("ignore")
MILLION = 10**6
SEEDS = range(1, 5)


def search(name, n, seed=1):
    x, options = with_addition(name, n, seed)
    return partial(ai.identify, x, threads=1, **options)


@pytest.mark.parametrize("name", ADDITIONS)
def test_beside_the_plain_series(name):
    jobs = [[search(each, MILLION, seed) for each in (name, "nothing")] for seed in SEEDS]
    ours, other = np.transpose([seconds_of(*pair) for pair in jobs])
    report(
        f"identify of 10⁶ points with {name}, over without",
        f"{ours.mean() / other.mean():.1f}, and {max(ours / other):.1f} at worst:"
        f" {duration(ours.mean())} over {duration(other.mean())}",
    )


@pytest.mark.parametrize("name", ["nothing", *ADDITIONS])
def test_ten_times_the_length(name):
    jobs = ([search(name, n, seed) for n in (10 * MILLION, MILLION)] for seed in SEEDS)
    long, short = np.mean([seconds_of(*pair, rounds=2) for pair in jobs], axis=0)
    report(f"identify with {name}, 10⁷ points over 10⁶", f"{long / short:.1f}: {duration(long)}")


@pytest.mark.skipif(sys.platform != "linux", reason="reads peak memory from /proc")
@pytest.mark.parametrize("name", ["nothing", *ADDITIONS])
def test_memory(name):
    setup = (
        f"import sys; sys.path.append({str(BENCH)!r}); from cost_recipe import with_addition\n"
        f"x, options = with_addition({name!r}, 10**7)"
    )
    columns = 4 if name == "three regressors" else 1
    _, megabytes = seconds_and_megabytes(setup, "ai.identify(x, threads=1, **options)")
    share = megabytes / (columns * MEGABYTES)
    report(f"Memory of identify of 10⁷ points with {name}, over the input's", f"{share:.2f}")


def test_constraints():
    def seconds(seed):
        free = partial(ai.fit, plain(MILLION, seed), PLAIN_ORDER, threads=1)
        fixed = partial(free, fixed={"ma1": 0.4})
        return seconds_of(free, fixed, partial(free().interval, method="profile"))

    free, fixed, profile = np.mean([seconds(seed) for seed in SEEDS], axis=0)
    report(
        "A fit of 10⁶ points, over the free one",
        f"with fixed= {fixed / free:.1f}; the profile of all three coefficients"
        f" {profile / free:.1f}; the free fit takes {duration(free)}",
    )


@pytest.mark.parametrize(
    ("period", "n"), [(336, 7_000), (336, 50_000), (1024, 20_000), (1024, 50_000)]
)
def test_a_long_period_with_a_quarter_missing(period, n):
    steps = ai.Arma([0.6], seasonal_ma=[-0.6], period=period).simulate(n + period, seed=1)
    values = steps[: n // period * period].reshape(-1, period).cumsum(axis=0).ravel()
    y, options = blanked(values, 0.25), {"missing": "skip", "threads": 1}
    jobs = {
        "identify": partial(ai.identify, y, period=period, **options),
        "fit": partial(ai.fit, y, (1, 0, 0), seasonal_order=(0, 1, 1, period), **options),
        "forecast": partial(ai.forecast, y, 48, period=period, threads=1),
    }
    figures = [f"{name} {duration(least_seconds(job, 0))}" for name, job in jobs.items()]
    report(f"Period {period}, {len(y):,} points, a quarter missing", "; ".join(figures))


def test_nearly_all_missing():
    y = blanked(plain(MILLION).cumsum(), 0.999)
    jobs = {
        "identify": partial(ai.identify, y, missing="skip", threads=1),
        "fit": partial(ai.fit, y, (1, 1, 1), missing="skip", threads=1),
        "forecast": partial(ai.forecast, y, 48, threads=1),
    }
    figures = [f"{name} {duration(least_seconds(job, 0))}" for name, job in jobs.items()]
    report("10⁶ points, 99.9% missing", "; ".join(figures))


@pytest.mark.parametrize("period", [24, 168])
def test_paths_after_gaps(period):
    y = 100 + plain(6000) + np.resize(3 * plain(period, seed=2), 6000)
    forecasts = [ai.forecast(x, 48, period=period, threads=1) for x in (blanked(y, 0.1), y)]
    gaps, none = seconds_of(*(partial(each.simulate, 1000, seed=1) for each in forecasts))
    title = f"1,000 paths of a forecast at period {period}, a tenth missing over none"
    report(title, f"{gaps / none:.1f}: {duration(gaps)}")


def test_a_pure_tone():
    y = plain(MILLION) + 3 * np.sin(0.123 * np.arange(MILLION))
    seconds = least_seconds(partial(ai.identify, y, threads=1), 0)
    report("identify of 10⁶ points with a pure tone, to its limit on cost", duration(seconds))
