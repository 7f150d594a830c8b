from collections.abc import Sequence
from typing import Any, Literal

from armaid._arguments import Array
from armaid._core.records import ReadingRecord
from armaid._correlation.correlogram import Correlogram

LEAST_RANKING_LAGS: int

def pattern_table(
    rho: Correlogram, pattern: str, max_p: int, max_q: int, layout: Sequence[int], threads: int, /
) -> Array: ...
def pattern_intervals(
    rho: Correlogram,
    pattern: str,
    max_p: int,
    max_q: int,
    level: float,
    normals: Array,
    threads: int,
    /,
) -> Array: ...
def yule_walker(rho: Correlogram, p: int, q: int, threads: int, /) -> Array: ...
def first_order_factor(rho: Correlogram, /) -> float: ...
def pattern_errors(rho: Correlogram, p: int, q: int, n: int, threads: int, /) -> Array: ...
def theta_statistic(
    rho: Correlogram, p: int, q: int, terms: int, inflation: Array | None, threads: int, /
) -> Array: ...
def suggest_orders(rho: Correlogram, max_p: int, max_q: int, top: int, /) -> list[Any]: ...
def read_pattern(rho: Correlogram, max_p: int, max_q: int, /) -> ReadingRecord | None: ...
def likeliest_orders(
    rho: Correlogram, max_p: int, max_q: int, top: int, proposed: Sequence[tuple[int, int]], /
) -> list[Any]: ...
def agreement_with(rho: Correlogram, p: int, q: int, /) -> Literal["none", "rough", "close"]: ...
