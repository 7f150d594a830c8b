"""Identifying many series in one call."""

from __future__ import annotations

from typing import Any

from armaid import _core
from armaid._arguments import warn
from armaid._data.panel import read_panel
from armaid._panel.failures import warn_of_failures
from armaid._panel.identify_many_result import Identifications, identifications_of
from armaid._panel.progress import Progress, ProgressOption
from armaid._pipeline.options import identify_options
from armaid._pipeline.requests import panel_request


def identify_many(
    data: Any,
    *,
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    progress: ProgressOption = None,
    threads: int | None = None,
    **options: Any,
) -> Identifications:
    """`identify` for each of many series, in one native call. A bad one warns, and fails alone.

    Parameters
    ----------
    data : 2-D array, list or dict of series, or data frame
        An array has a series in each row, and a sliding window view is read without a copy of each
        window. A pandas, Polars or Arrow frame is long if it has the column `id` or an index of ids
        and dates, and otherwise has a series in each column.
    id, time, value : str
        Column names. Each series is put in order of `time` and on its own calendar, where an
        absent date is a gap. A series with a time that cannot be placed fails.
    progress : bool or function, optional
        Whether to show a bar on standard error; by default only at a terminal. A function is called
        with (done, total) at the start, about 20 times a second, and at the end. What it raises
        cancels the call.
    **options
        Those of `identify`. `exog` may name columns of a frame, be the same for every series, or
        have an entry for each: a long frame, a dict by id, or an array (series, time, regressor).

    Examples
    --------
    >>> identify_many(Arma(ar=[0.6], mean=10).simulate(400, size=2, seed=2), d=0).orders
    array([[1, 0, 0],
           [1, 0, 0]])
    """
    exog = options.pop("exog", None)
    checked = identify_options(threads, **options)
    panel = read_panel(data, id=id, time=time, value=value, exog=exog, missing=checked.missing)
    request = panel_request(panel, checked)
    with Progress(len(panel.ids), progress) as report:
        found = _core.identify_many(request, report)
    many = identifications_of(found, request, value, request.distinct_options[0].keywords())
    warn_of_failures(panel.ids, many._errors, lack="model")
    if found.feedback:
        first = panel.ids[found.feedback].tolist()[0]
        warn(
            f"There seems to be feedback in {len(found.feedback):,} of the series, such as"
            f" {first!r}: an input follows earlier shocks to the series. See many[i].notes."
        )
    return many
