"""The speed of identify on one thread, beside statsforecast."""

import pytest
from statsforecast.models import AutoARIMA

import armaid as ai
from recipes import known_orders, m3

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(scope="module", autouse=True)
def warm_up():
    """Pays for the peer's imports, and checks that the two fit one model alike."""
    x = ai.Arma([0.6], [0.4], mean=10).simulate(300, seed=1)
    theirs = AutoARIMA(d=0, ic="bic").fit(x).model_
    assert ai.identify(x, d=0, period=1).fit.bic == pytest.approx(theirs["bic"], abs=0.01)


@pytest.mark.parametrize("n", [200, 1000])
def test_non_seasonal(n, beside_peers):
    paths = [x for x, _ in known_orders(n, 16, seed=1)]
    peers = {"statsforecast": lambda: [AutoARIMA().fit(x) for x in paths]}
    beside_peers(
        f"identify, n = {n:,}, a series",
        lambda: [ai.identify(x, period=1, threads=1) for x in paths],
        peers,
        len(paths),
    )


def test_monthly(beside_peers):
    paths = [x for x, _, period in m3(90) if period == 12]
    peers = {"statsforecast": lambda: [AutoARIMA(season_length=12).fit(x) for x in paths]}
    beside_peers(
        "identify, monthly M3, a series",
        lambda: [ai.identify(x, period=12, threads=1) for x in paths],
        peers,
        len(paths),
    )
