"""The fits of a panel as the core gives them: in the rows and runs of select/many.hpp."""

from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._data.time.zones import Ticks

COUNTS = ("p", "d", "q", "P", "D", "Q", "period")
CONSTANT, TERMS, CONVERGED = 7, 12, 13
REALS = {"mean": 8, "sigma2": 9, "loglik": 10, "score": 11}

_POWER, _WORKING_DAYS, _EASTER, _SEASONS, _OUTLIERS, _BETAS, _FIELDS = 0, 5, 6, 7, 8, 9, 10


def effect_columns(
    rows: Array, effects: Array, offsets: Ticks, settings: dict[str, Any], names: tuple[Any, ...]
) -> dict[str, Any]:
    """What the fits have besides their ARIMA parts, for the options that were asked for."""
    starts, held = offsets[:-1], np.diff(offsets) > 0

    def field(place: int, otherwise: float) -> Array:
        column = np.full(len(rows), otherwise, np.float64)
        column[held] = effects[starts[held] + place]
        return column

    columns: dict[str, Any] = {}
    if settings.get("transform") is not None:
        columns["transform"] = field(_POWER, np.nan)
    if settings.get("outliers"):
        columns["outliers"] = np.where(np.isnan(rows[:, 0]), -1, field(_OUTLIERS, 0)).astype(
            np.int64
        )
    if settings.get("calendar"):
        columns["working_days"] = field(_WORKING_DAYS, 0) == 1
        columns["easter"] = field(_EASTER, 0) == 1
    if isinstance(settings["period"], tuple | str):
        runs = np.split(effects, offsets[1:-1]) if len(rows) else []
        columns["periods"] = np.array(list(map(_periods, rows, runs)), object)
    for place, name in enumerate(names):
        columns[f"beta_{name}"] = field(_FIELDS + place, np.nan)
    return columns


def effect_remarks(columns: dict[str, Any], i: int) -> list[str]:
    """The same in words, for one series."""
    own = {name: column[i] for name, column in columns.items()}
    power, outliers = own.get("transform", np.nan), own.get("outliers", 0)
    remarks = {
        "log" if power == 0 else f"power {power:g}": not np.isnan(power),
        f"{outliers} outlier{'s' * int(outliers > 1)}": outliers,
        "working days": own.get("working_days"),
        "Easter": own.get("easter"),
        f"seasons {own.get('periods')}": own.get("periods"),
    }
    return [remark for remark, holds in remarks.items() if holds]


def _periods(row: Array, run: Array) -> str:
    """Every season in the model, as text."""
    P, D, Q, period = row[3:CONSTANT]
    periods = [period] if P + D + Q > 0 else []
    if len(run):
        first = _FIELDS + int(run[_BETAS])
        periods += run[first : first + int(run[_SEASONS])].tolist()
    return ", ".join(f"{period:g}" for period in sorted(set(periods)))
