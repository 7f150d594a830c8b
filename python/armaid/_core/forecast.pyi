from collections.abc import Callable
from typing import Any, NamedTuple

from armaid._arguments import Array
from armaid._core.records import FitRecord
from armaid._data.panel.ragged import Panel
from armaid._data.regressors import Regressors
from armaid._forecast.mixture import Mixture, Outlook
from armaid._identify.options import IdentifyOptions
from armaid._panel.backtest import BacktestPlan

class MemberRecord(NamedTuple):
    fit: FitRecord
    weight: float

class MixtureRecord(NamedTuple):
    members: tuple[MemberRecord, ...]
    periods: list[float]
    notes: list[str]
    first: int

class ComponentRecord(NamedTuple):
    weight: float
    power: float | None
    freedom: int
    centres: Array
    scales: Array

class OutlookRecord(NamedTuple):
    components: tuple[ComponentRecord, ...]
    lowest: float
    highest: float

class AveragesRecord(NamedTuple):
    quantiles: Array
    reasons: dict[int, str]

class BacktestRecord(NamedTuple):
    origins: Any
    actual: Array
    mean: Array
    lower: Array
    upper: Array
    naive: Array
    overall: Array
    by_step: Array
    by_series: Array
    reasons: dict[int, str]

def choose_mixture(
    y: Array, options: IdentifyOptions, regressors: Regressors | None, /
) -> MixtureRecord: ...
def outlook(
    y: Array, mixture: Mixture, regressors: Regressors | None, horizon: int, /
) -> OutlookRecord: ...
def quantiles(outlook: Outlook, probabilities: Array, /) -> Array: ...
def average_many(
    panel: Panel,
    distinct: list[IdentifyOptions],
    which: Any,
    past: Regressors | None,
    future: Regressors | None,
    horizon: int,
    probabilities: Array,
    progress: Callable[[int], Any],
    /,
) -> AveragesRecord: ...
def backtest(
    panel: Panel,
    distinct: list[IdentifyOptions],
    which: Any,
    regressors: Regressors | None,
    plan: BacktestPlan,
    progress: Callable[[int], Any],
    /,
) -> BacktestRecord: ...
