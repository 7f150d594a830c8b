"""Averaged forecasts of many series in one call."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import checked_horizon, require_room
from armaid._data.panel.ragged import Panel, observed_ends
from armaid._data.panel.reading import read_panel
from armaid._data.regressors import panel_future, panel_regressors
from armaid._forecast.forecast import Period, Transform, forecast_settings
from armaid._forecast.mixture import summary_of, summary_probabilities
from armaid._model.prediction import COLUMNS
from armaid._panel.failures import report_failures
from armaid._panel.forecast_many_result import Forecasts
from armaid._panel.identify_many import panel_options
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
    h, probabilities = checked_horizon(h), summary_probabilities(level)
    settings = forecast_settings(period, transform, outliers, calendar)
    panel = read_panel(data, id=id, time=time, value=value, exog=exog, skip=True)
    require_room(len(probabilities) * len(panel.ids) * h, "The forecasts")
    panel, options, which = panel_options(panel, settings, threads)
    ends = observed_ends(panel.values, panel.offsets)
    ahead, past = panel.all_axes.ahead(ends, h), panel_regressors(panel)
    future, lacking = panel_future(past, future_exog, panel, ends, ahead)
    _report_lacking(panel, lacking)
    with ProgressBar(len(panel.ids), progress) as bar:
        found = _core.average_many(
            panel, options, which, past, future, ahead.steps, probabilities, bar
        )
    columns = (frozen(ahead.at_times(column)) for column in summary_of(found.quantiles))
    return Forecasts(
        **dict(zip(COLUMNS, columns, strict=True)),
        level=float(level),
        ids=frozen(np.array(panel.ids)),
        _axes=ahead.axes,
        _layout=tuple(panel.layout),
        _reasons=found.reasons | lacking | panel.problems,
    )


def _report_lacking(panel: Panel, lacking: dict[int, str]) -> None:
    fresh = {i: why for i, why in lacking.items() if i not in panel.problems}
    report_failures(panel.ids, fresh, len(panel.ids) - len(panel.problems))
