"""Lagged products by SciPy's FFT, where the lags are many for the length.

The core's own FFT is quicker while the series has enough blocks to fill its vector lanes.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from armaid import _core
from armaid._arguments import Array
from armaid._correlation.shutdown import delaying_shutdown

Reader = Callable[[int, Array], None]
Engine = Callable[[Reader, int, int], Array]

_LEAST_LAGS = 512
_CORE_MOST_LAGS = 2**15
_CORE_LEAST_VALUES_PER_LAG = 64
_LEAST_WORK = 10**7  # direct products that take as long as setting the FFT up
_ROWS = 4  # blocks in one call, which SciPy spreads over vector lanes
_MOST_TASKS = 64
# A transform is several times max_lag, so that little of it is overlap and padding.
_LEAST_TRANSFORM_BITS = 13
_LEAST_TRANSFORM_LAGS = 6


def engine_for(length: int, max_lag: int, threads: int) -> Engine | None:
    if length * max_lag < _LEAST_WORK or max_lag < _LEAST_LAGS:
        return None
    if max_lag <= _CORE_MOST_LAGS and length >= _CORE_LEAST_VALUES_PER_LAG * max_lag:
        return None
    return partial(lagged_products, threads=threads)


@delaying_shutdown()
def lagged_products(read: Reader, size: int, max_lag: int, threads: int) -> Array:
    """Σ z[t] z[t+k] for k = 0..max_lag, in O(max_lag) memory.

    Blocks overlap by max_lag, so each pair lies within some block. The pairs inside an overlap
    are counted twice, and are taken off again.
    """
    from scipy import fft

    def power(starts: range, length: int, padded: int) -> Array:
        rows = np.zeros((min(_ROWS, len(starts)), padded))
        total = np.zeros(2 * (padded // 2 + 1))
        for first in range(0, len(starts), _ROWS):
            batch = starts[first : first + _ROWS]
            for row, start in zip(rows, batch, strict=False):
                read(start, row[:length])
            parts = fft.rfft(rows[: len(batch)]).view(np.float64)
            total += np.einsum("ij,ij->j", parts, parts)
        return total[::2] + total[1::2]

    def products(starts: range, length: int) -> Array:
        padded = fft.next_fast_len(length + max_lag, real=True)
        share = _ROWS * (1 + len(starts) // (_ROWS * _MOST_TASKS))  # fixed, whatever the threads
        tasks = [starts[first : first + share] for first in range(0, len(starts), share)]
        powers = _core.parallel_map(partial(power, length=length, padded=padded), tasks, threads)
        return np.asarray(fft.irfft(sum(powers), padded)[: max_lag + 1])

    bits = max(_LEAST_TRANSFORM_BITS, (_LEAST_TRANSFORM_LAGS * max_lag).bit_length())
    length = 2**bits - max_lag
    if size <= length:
        return products(range(1), size)
    starts = range(0, size - max_lag, length - max_lag)
    return products(starts, length) - products(starts[1:], max_lag)
