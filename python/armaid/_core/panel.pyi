from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._data.panel.ragged import Panel
from armaid._data.regressors import Regressors
from armaid._identify.options import IdentifyOptions
from armaid._panel.identify_many_result import PanelModels

_Integers = NDArray[np.int64]

class ManyRecord(NamedTuple):
    rows: Array
    effects: Array
    effect_offsets: _Integers
    reasons: dict[int, str]

class ManyForecastsRecord(NamedTuple):
    mean: Array
    se: Array
    lower: Array
    upper: Array
    reasons: dict[int, str]

def identify_many(
    panel: Panel,
    options: list[IdentifyOptions],
    which: _Integers,
    regressors: Regressors | None,
    progress: Callable[[int], None],
    /,
) -> ManyRecord: ...
def forecast_many(
    run: PanelModels, horizon: int, deviations: float, threads: int, /
) -> ManyForecastsRecord: ...
def quota_cores(root: str, /) -> int | None: ...
