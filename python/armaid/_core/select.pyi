from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array

_Integers = NDArray[np.int64]
_Test = tuple[float, float, int, int, int]  # statistic, p-value, bound, lags, n
_Fields = dict[str, Any]

def identify(
    x: Array, settings: Mapping[str, Any], threads: int, /
) -> tuple[
    _Fields,
    int,
    list[Any],
    dict[str, str],
    float,
    list[tuple[int, _Test, _Test]],
    dict[str, tuple[int, int]],
    list[str],
]: ...
def identify_many(
    values: Array,
    offsets: _Integers,
    periods: _Integers,
    settings: Mapping[str, Any],
    threads: int,
    progress: Callable[[int], None],
    /,
) -> tuple[Array, dict[int, str]]: ...
def forecast_many(
    values: Array, offsets: _Integers, rows: Array, horizon: int, threads: int, /
) -> tuple[Array, Array, _Integers]: ...
def box_cox_profile(
    x: Array, powers: Sequence[float], yule_walker: bool, threads: int, /
) -> tuple[Array, _Integers]: ...
def box_cox_transform(x: Array, power: float, /) -> Array: ...
