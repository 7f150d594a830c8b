from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._correlation.arma import Arma
from armaid._correlation.correlogram import Correlogram

LEAST_MEMORY_FREQUENCIES: int

class AcfRecord(NamedTuple):
    values: Array
    n: Any
    variance: Any
    ends: Array
    pairs: NDArray[np.int64] | None
    seen: NDArray[np.bool_] | None

class AutoregressiveAcfRecord(NamedTuple):
    values: Array
    shortened: bool

class CcfRecord(NamedTuple):
    values: Array
    errors: Array
    ar: Array
    n: Any

class MemoryRecord(NamedTuple):
    d: float
    error: float
    low: float
    high: float

class LongMemoryRecord(NamedTuple):
    estimate: MemoryRecord
    frequencies: int
    differences: int
    ordinates: Array

class DifferenceRecord(NamedTuple):
    variance_ratio: float
    autocorrelation: float
    overdifferenced: bool

class SumsRecord(NamedTuple):
    length: int
    first_seen: int
    last_seen: int
    first_gap: int
    centre: float
    exponent: int
    products: list[tuple[float, float]]
    ends: list[tuple[float, float]]
    pairs: list[float]
    head: list[float]
    tail: list[float]
    early_gaps: list[int]

class LagSums:
    def __init__(self, max_lag: int, /) -> None: ...
    @staticmethod
    def from_state(state: SimpleNamespace, /) -> LagSums: ...
    def state(self) -> SumsRecord: ...
    @property
    def max_lag(self) -> int: ...
    @property
    def observed(self) -> int: ...
    @property
    def first_gap(self) -> int: ...
    @property
    def mean(self) -> float: ...
    def variance_inflation(self, max_lag: int, /) -> Array: ...
    def joined(self, later: LagSums, /) -> LagSums: ...
    def extended(self, chunk: Array, threads: int, /) -> LagSums: ...
    def acf(self) -> AcfRecord: ...

def sample_acf(
    x: Array, name: str, max_lag: int, each_end: int, covariances: bool, skip: bool, threads: int, /
) -> AcfRecord: ...
def periodogram(x: Array, threads: int, /) -> Array: ...
def burg_acf(rho: Correlogram, max_lag: int, threads: int, /) -> AutoregressiveAcfRecord: ...
def burg_lags(rho: Correlogram, /) -> int: ...
def has_leaked(rho: Correlogram, threads: int, /) -> Array: ...
def shortest_span(x: Array, /) -> int: ...
def observed_range(x: Array, /) -> tuple[int, int]: ...
def as_doubles(x: Array, threads: int) -> Array: ...
def model_acf(model: Arma, max_lag: int, covariances: bool, /) -> tuple[Array, float]: ...
def pacf(rho: Correlogram, max_lag: int, threads: int, /) -> Array: ...
def ar_criteria(rho: Correlogram, max_p: int, threads: int, /) -> Array: ...
def inverse_acf(
    rho: Correlogram, max_lag: int, order: int, threads: int, /
) -> AutoregressiveAcfRecord: ...
def ccf(
    y: Array, x: Array, max_lag: int | None, order: int | None, skip: bool, threads: int, /
) -> CcfRecord: ...
def standard_errors(rho: Correlogram, kind: str, /) -> Array: ...
def variance_inflation(x: Array, max_lag: int, order: int | None, threads: int, /) -> Array: ...
def local_whittle(ordinates: Array, deviations: float, /) -> MemoryRecord: ...
def long_memory(
    x: Array, frequencies: int | None, deviations: float, threads: int, /
) -> LongMemoryRecord: ...
def fractional_difference(x: Array, d: float, /) -> Array: ...
def ljung_box(rho: Correlogram, /) -> float: ...
def difference(x: Array, d: int, D: int, period: int, /) -> Array: ...
def prefilter(x: Array, ar: Sequence[float], /) -> Array: ...
def check_last_difference(x: Array, d: int, D: int, period: int, /) -> DifferenceRecord: ...
