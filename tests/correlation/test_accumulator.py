"""The ACF of a stream."""

import pickle
import tracemalloc
from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import complete_pair_acovf, plain_acf

X = ai.Arma([0.9], [0.3], mean=1e6).simulate(6000, seed=1)


def accumulated(chunks, max_lag=40, **options):
    return reduce(ai.AcfAccumulator.update, chunks, ai.AcfAccumulator(max_lag, **options))


@pytest.mark.parametrize("size", [1, 7, 39, 40, 41, 1000, 6000])
def test_chunks_of_any_size(size):
    result = accumulated(np.split(X, range(size, 6000, size))).acf()
    assert_allclose(result, plain_acf(X, 40), atol=1e-13)
    assert (result.n, result.variance) == (6000, pytest.approx(X.var()))


def test_merging_in_any_grouping(rng):
    parts = [
        accumulated([part])
        for part in np.split(X, np.sort([0, 3, 3, 10, *rng.integers(0, 6000, 30)]))
    ]
    while len(parts) > 1:
        i = rng.integers(len(parts) - 1)
        parts[i].merge(parts.pop(i + 1))
    assert_allclose(parts[0].acf(), plain_acf(X, 40), atol=1e-13)


@pytest.mark.parametrize(
    "x", [np.append(0, X), X * 1e-200, np.append(np.zeros(100), X * 1e150), np.arange(6000.0) ** 2]
)
def test_streams_that_change_level_or_scale(x):
    assert_allclose(accumulated(np.array_split(x, 500)).acf(), plain_acf(x, 40), atol=1e-13)


def test_many_lags_go_by_the_fft():
    x = ai.Arma([0.9], mean=1e6).simulate(40_000, seed=2)
    assert_allclose(accumulated(np.array_split(x, 3), 1500).acf(), plain_acf(x, 1500), atol=1e-12)


def test_gaps(rng):
    x = np.where(rng.random(6000) < 0.1, np.nan, X)
    x[:50] = x[3000:3100] = np.nan
    assert_allclose(
        accumulated(np.array_split(x, 200), missing="skip").acf(),
        ai.acf(x, max_lag=40, missing="skip"),
        atol=1e-12,
    )


@pytest.mark.parametrize("level", [0, 1e6])
def test_a_constant_chunk_with_a_gap(level):
    chunks = [X[:50], [level, level, np.nan, level], X[50:100]]
    wanted = complete_pair_acovf(np.concatenate(chunks), 2)
    found = accumulated(chunks, 2, missing="skip").acf()
    assert_allclose(found, wanted / wanted[0], atol=1e-9)


@pytest.mark.parametrize(
    ("chunk", "cause"), [([1, np.nan, 2], "position 101"), ([np.inf], "infinite"), (["a"], "text")]
)
def test_a_refused_chunk_changes_nothing(chunk, cause):
    accumulator = accumulated([X[:100]])
    with pytest.raises((ValueError, TypeError), match=cause):
        accumulator.update(chunk)
    assert_allclose(accumulator.update(X[100:]).acf(), plain_acf(X, 40), atol=1e-13)


def test_tables_take_its_acf():
    assert_allclose(
        ai.gpac(accumulated(np.array_split(X, 9)).acf(), max_p=2, max_q=1),
        ai.gpac(X, max_p=2, max_q=1),
        atol=1e-10,
    )


def test_a_pickle_carries_on_where_it_stopped():
    first = accumulated([X[:2500]])
    assert_array_equal(
        pickle.loads(pickle.dumps(first)).update(X[2500:]).acf(), first.update(X[2500:]).acf()
    )
    assert len(pickle.dumps(first)) < 40 * 80 + 500


@pytest.mark.parametrize(
    "damage",
    [
        {"pairs": []},
        {"head": [1.0]},
        {"length": -5},
        {"exponent": 10**6},
        {"centre": np.nan},
        {"products": "x"},
        {"last_seen": 2**62},
        {"length": 2**70},
        {"extra": 1},
    ],
)
def test_a_damaged_state_is_refused(damage):
    state = accumulated([X]).__getstate__()
    with pytest.raises(ValueError, match="damaged"):
        ai.AcfAccumulator().__setstate__(state | {"sums": state["sums"] | damage})


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="format 99.*upgrade"):
        ai.AcfAccumulator().__setstate__({"format": 99})


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int16])
def test_a_memory_map_is_not_copied_whole(dtype, tmp_path, rng, monkeypatch):
    monkeypatch.setattr("armaid._correlation.accumulator._BLOCK", 10_000)
    x = rng.integers(0, 99, 1_000_000).astype(dtype)
    x.tofile(tmp_path / "x")
    tracemalloc.start()
    result = accumulated([np.memmap(tmp_path / "x", dtype, "r")], 3).acf()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 5
    assert_allclose(result, plain_acf(x, 3), atol=1e-13)
