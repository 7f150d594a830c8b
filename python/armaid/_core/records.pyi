# A class whose name ends in Record is for annotations only: the core makes it on first use.
from typing import Any, Literal, NamedTuple

from armaid._arguments import Array

record_classes: dict[str, type[Any]]  # those made so far

class ArmaRecord(NamedTuple):
    ar: list[float]
    ma: list[float]
    seasonal_ar: list[float]
    seasonal_ma: list[float]
    period: int | None
    sigma2: float
    mean: float

class TestRecord(NamedTuple):
    statistic: float
    pvalue: float
    bound: Literal["<", ">"] | None
    lags: int
    n: int

class ReadingRecord(NamedTuple):
    order: tuple[int, int]
    is_clear: bool

class TransferRecord(NamedTuple):
    input: int  # its place among the regressors
    delay: int
    b: list[float]  # from the delay on
    a: list[float]  # without the leading 1
    errors: list[float]  # of b and then a
    gain: float
    gain_error: float
    first: int
    initial: Array

class DesignRecord(NamedTuple):
    power: float | None
    regressors: int
    months: tuple[int, int, int]
    working_days: bool
    easter: bool
    seasons: tuple[tuple[float, list[int]], ...]  # each period with its harmonics
    outliers: tuple[tuple[str, int], ...]  # each kind with its position
    beta: list[float]
    beta_errors: list[float]
    held: list[int]
    fixed: list[int]
    recurrences: tuple[tuple[float, ...], ...]  # each with its place's fields, its step and spread
    dates: tuple[list[int], int]
    transfers: tuple[TransferRecord, ...]

class ScoresRecord(NamedTuple):
    n: int
    loglik: float
    aic: float
    aicc: float
    bic: float

class FitRecord(NamedTuple):
    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    constant: bool
    method: Literal["ml", "css"]
    model: ArmaRecord
    errors: list[float]
    covariance: Array  # row by row
    converged: bool
    why_not_converged: str  # empty if it has
    scores: ScoresRecord
    design: DesignRecord | None  # None for a plain seasonal ARIMA
