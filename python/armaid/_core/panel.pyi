from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._data.dataset import Dataset
from armaid._data.regressors import Regressors
from armaid._errors import Errors
from armaid._forecast.distribution import SummaryOptions
from armaid._panel.backtest_result import BacktestPlan
from armaid._panel.fit_rows import PackedFits
from armaid._pipeline.requests import PanelRequest

_Progress = Callable[[int], None]  # takes the count of series that are done

FIT_FIELDS: dict[str, int]  # the columns of the rows that identify_many fills

class IdentificationsRecord(NamedTuple):
    rows: Array
    effects: Array
    effect_offsets: NDArray[np.int64]
    feedback: list[int]  # the series that some input seems to follow
    errors: Errors

class EffectsRecord(NamedTuple):
    power: Array  # NaN for none
    working_days: NDArray[np.bool_]
    easter: NDArray[np.bool_]
    outliers: NDArray[np.int64]  # how many
    beta: Array  # a row for each regressor; NaN where a model left it out, or it is an input
    is_input: NDArray[np.bool_]  # likewise, and so are the next two
    orders: NDArray[np.int64]  # (delay, s, r) along the last axis; -1 without a transfer function
    gains: Array
    fourier_periods: dict[int, list[float]]  # of the series that have any

class ForecastsRecord(NamedTuple):
    mean: Array
    se: Array
    lower: Array
    upper: Array
    errors: Errors

class AveragesRecord(NamedTuple):
    summary: Array  # for each series, as in AverageRecord
    errors: Errors

class BacktestRecord(NamedTuple):
    origins: NDArray[np.int64]
    actual: Array
    mean: Array
    lower: Array
    upper: Array
    naive: Array
    overall: Array
    by_step: Array
    by_series: Array
    errors: Errors

def identify_many(request: PanelRequest, progress: _Progress, /) -> IdentificationsRecord: ...
def unpack_effects(fits: PackedFits, regressors: int, /) -> EffectsRecord: ...
def forecast_many(
    panel: Dataset,
    fits: PackedFits,
    past: Regressors | None,
    future: Regressors | None,
    horizon: int,
    forecasts_blanks: bool,
    deviations: float,
    threads: int,
    /,
) -> ForecastsRecord: ...
def average_many(
    request: PanelRequest,
    future: Regressors | None,
    horizon: int,
    summary: SummaryOptions,
    progress: _Progress,
    /,
) -> AveragesRecord: ...
def backtest(
    request: PanelRequest, plan: BacktestPlan, progress: _Progress, /
) -> BacktestRecord: ...
