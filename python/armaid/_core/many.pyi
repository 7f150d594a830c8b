from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._select.options import IdentifyOptions

_Integers = NDArray[np.int64]

class ManyRecord(NamedTuple):
    rows: Array
    reasons: dict[int, str]

class ManyForecastsRecord(NamedTuple):
    mean: Array
    se: Array
    unobserved: _Integers  # steps at the end of each series

def identify_many(
    values: Array,
    offsets: _Integers,
    periods: _Integers,
    options: IdentifyOptions,
    progress: Callable[[int], None],
    /,
) -> ManyRecord: ...
def forecast_many(
    values: Array, offsets: _Integers, rows: Array, horizon: int, threads: int, /
) -> ManyForecastsRecord: ...
def quota_cores(root: str, /) -> int | None: ...
