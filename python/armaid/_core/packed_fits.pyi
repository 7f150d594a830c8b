from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._core.records import FitRecord
from armaid._data.regressors import Regressors
from armaid._panel.fit_rows import PackedFits

FIT_FIELDS: dict[str, int]  # the columns of the rows that identify_many fills

class EffectsRecord(NamedTuple):
    power: Array  # NaN for none
    working_days: NDArray[np.bool_]
    easter: NDArray[np.bool_]
    outliers: NDArray[np.int64]  # how many
    beta: Array  # a row for each regressor; NaN where a model left it out, or it is an input
    # These two have the same rows.
    orders: NDArray[np.int64]  # (delay, s, r) along the last axis; -1 without a transfer function
    gains: Array
    fourier_periods: dict[int, list[float]]  # of the series that have any

class BareFitRecord(NamedTuple):
    fit: FitRecord  # its standard errors are all 0
    unused: list[int]  # the places of the regressors that it leaves out

def unpack_effects(fits: PackedFits, regressors: int, /) -> EffectsRecord: ...
def unpack_powers(fits: PackedFits, /) -> dict[int, float]: ...
def arma_columns(fits: PackedFits, /) -> dict[str, Array]: ...

# These two take the fits of one series alone.
def bare_fit(fits: PackedFits, /) -> BareFitRecord: ...
def whole_fit(
    fits: PackedFits, x: Array, used: Regressors | None, robust: bool, /
) -> FitRecord: ...
