"""Averaged forecasts of many series in one call."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import MAX_HORIZON, require_room, whole
from armaid._data.panel.ragged import Batch, observed_ends
from armaid._data.panel.reading import read_panel
from armaid._data.regressors import batch_regressors, panel_future
from armaid._forecast.forecast import Period, Transform, forecast_settings
from armaid._forecast.mixture import summary_of, summary_probabilities
from armaid._model.prediction import COLUMNS
from armaid._panel.failures import report_failures
from armaid._panel.forecast_many_result import Forecasts
from armaid._panel.identify_many import batch_options
from armaid._panel.progress import ProgressBar
from armaid._present.result import frozen


def forecast_many(
    data: Any,
    h: int,
    *,
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    level: float = 0.95,
    period: Period = None,
    exog: Any = None,
    future_exog: Any = None,
    transform: Transform = "auto",
    outliers: bool = True,
    calendar: bool = False,
    progress: bool | None = None,
    threads: int | None = None,
) -> Forecasts:
    """`forecast` for each of many series, in one native call. A bad series fails alone.

    `data`, `id`, `time`, `value`, `exog` and `progress` are as in `identify_many`, and the rest as
    in `forecast`. The regressors' future comes from `future_exog`, in any form that `exog` takes,
    or else from the rows after each series' last value.

    Examples
    --------
    >>> forecast_many(Arma(ar=[0.6], mean=10).simulate(100, size=3, seed=2), 4).mean.shape
    (3, 4)
    """
    h, probabilities = whole(h, "h", 1, MAX_HORIZON), summary_probabilities(level)
    settings = forecast_settings(period, transform, outliers, calendar)
    batch = read_panel(data, id=id, time=time, value=value, exog=exog, skip=True)
    require_room(len(probabilities) * len(batch.ids) * h, "The forecasts")
    batch, options, which = batch_options(batch, settings, threads)
    ends = observed_ends(batch.values, batch.offsets)
    ahead, past = batch.all_axes.ahead(ends, h), batch_regressors(batch)
    future, lacking = panel_future(past, future_exog, batch, ends, ahead)
    _report_lacking(batch, lacking)
    with ProgressBar(len(batch.ids), progress) as bar:
        found = _core.average_many(
            batch, options, which, past, future, ahead.steps, probabilities, bar
        )
    columns = (frozen(ahead.at_times(column)) for column in summary_of(found.quantiles))
    return Forecasts(
        **dict(zip(COLUMNS, columns, strict=True)),
        level=float(level),
        ids=frozen(np.array(batch.ids)),
        _axes=ahead.axes,
        _layout=tuple(batch.layout),
        _reasons=found.reasons | lacking | batch.problems,
    )


def _report_lacking(batch: Batch, lacking: dict[int, str]) -> None:
    fresh = {i: why for i, why in lacking.items() if i not in batch.problems}
    report_failures(batch.ids, fresh, len(batch.ids) - len(batch.problems))
