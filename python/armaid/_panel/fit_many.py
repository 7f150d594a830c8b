"""Fitting one given order to many series in one call."""

from __future__ import annotations

from typing import Any, Literal

from armaid import _core
from armaid._arguments import Missing
from armaid._data.panel import read_panel
from armaid._model.orders import checked_order, checked_power
from armaid._panel.failures import warn_of_failures
from armaid._panel.identify_many_result import Identifications, identifications_of
from armaid._panel.progress import Progress, ProgressOption
from armaid._pipeline.options import Criterion, identify_options
from armaid._pipeline.requests import panel_request


def fit_many(
    data: Any,
    order: tuple[int, int, int],
    *,
    seasonal_order: tuple[int, int, int, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    exog: Any = None,
    transform: Literal["log"] | float | None = None,
    criterion: Criterion = "bic",
    exhaustive: bool = False,
    missing: Missing = "raise",
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    progress: ProgressOption = None,
    threads: int | None = None,
) -> Identifications:
    """Fit one order to each of many series by exact likelihood. A bad one warns, and fails alone.

    Parameters
    ----------
    data : 2-D array, list or dict of series, or data frame
        It is as in `identify_many`. A sliding window view is read without a copy of each window.
    order, seasonal_order, constant, transform, missing
        They are as in `fit`, but an order cannot leave out lags.
    exog : optional
        It is as in `identify_many`. A regressor that is constant in a series is left out there.
    criterion : {"bic", "aicc", "aic"}
        The score to report.
    exhaustive : bool
        Whether to try every start that `fit` does, which takes several times as long. It matters
        where the order is too large for a series, since its likelihood then has many maxima.
    id, time, value, progress, threads
        They are as in `identify_many`.

    Returns
    -------
    Identifications
        Its `fit` gives the model of one series, and its `to_frame` the coefficients of them all.

    Examples
    --------
    The frequency of a mode, in each half second of a signal at 1 kHz:

    >>> from numpy.lib.stride_tricks import sliding_window_view
    >>> signal = Arma(ar=[1.88, -0.98]).simulate(1000, seed=1)
    >>> many = fit_many(sliding_window_view(signal, 500)[::250], (2, 0, 0))
    >>> [round(factors(many.fit(id), fs=1000).ar[0].frequency) for id in many.ids]
    [53, 51, 51]
    """
    given = checked_order(order, seasonal_order, constant)
    if given.held:
        raise ValueError("The order leaves out some lags; pass whole orders, or call fit for each.")
    options = identify_options(
        threads,
        transform=checked_power(transform),
        criterion=criterion,
        exhaustive=exhaustive,
        missing=missing,
    )
    panel = read_panel(data, id=id, time=time, value=value, exog=exog, missing=options.missing)
    request = panel_request(panel, options)
    with Progress(len(panel.ids), progress) as report:
        found = _core.fit_many(request, given, report)
    settings = request.distinct_options[0].keywords() | {"order": given.order}
    many = identifications_of(found, request, value, settings)
    warn_of_failures(panel.ids, many._errors, lack="model")
    return many
