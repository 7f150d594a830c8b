"""Identifying many series in one call."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import skips
from armaid._data.panel.ragged import Panel
from armaid._data.panel.reading import read_panel
from armaid._data.regressors import panel_regressors
from armaid._data.time.zones import Ticks
from armaid._identify.identify import identify
from armaid._identify.options import IdentifyOptions, asked_options, checked_settings
from armaid._panel.identify_many_result import Identifications
from armaid._panel.progress import ProgressBar
from armaid._present.result import frozen


def settings_of(options: dict[str, Any]) -> dict[str, Any]:
    """All the options of `identify` but its data and threads, checked."""
    defaults = dict(identify.__kwdefaults__ or {})
    del defaults["threads"], defaults["exog"]
    if unknown := options.keys() - defaults.keys():
        raise TypeError(
            f"{min(unknown)!r} is not an option of identify; choose from {', '.join(defaults)}."
        )
    return checked_settings(defaults | options)


def panel_options(
    panel: Panel, settings: dict[str, Any], threads: int | None
) -> tuple[Panel, list[IdentifyOptions], Ticks]:
    """The core's options for each kind of dates in the panel, and the place of each series'.

    In the panel returned, a series whose dates do not suit the settings has failed.
    """
    settings = settings | {"missing": "skip"} if panel.holes else settings
    axes = panel.all_axes
    asked = asked_options(settings, threads)
    places = {asked.undated: 0}
    by_axis, unsuited = np.zeros(len(axes.distinct), np.int64), {}
    for number, axis in enumerate(axes.distinct):
        try:
            by_axis[number] = places.setdefault(asked.with_dates(axis), len(places))
        except ValueError as error:
            unsuited[number] = str(error)
    usable = np.flatnonzero(np.diff(panel.offsets))
    failed = usable[np.isin(axes.which[usable], list(unsuited))]
    problems = {i: unsuited[axes.which[i]] for i in failed.tolist()}
    if problems and not any(axes.distinct):
        raise ValueError(problems[failed[0]])
    return panel.failing(problems), list(places), by_axis[axes.which]


def identify_panel(
    panel: Panel, settings: dict[str, Any], threads: int | None, progress: bool | None
) -> Identifications:
    panel, options, which = panel_options(panel, settings, threads)
    regressors = panel_regressors(panel)
    with ProgressBar(len(panel.ids), progress) as bar:
        found = _core.identify_many(panel, options, which, regressors, bar)
    return Identifications(
        ids=frozen(panel.ids.copy()),
        _rows=found.rows,
        _effects=found.effects,
        _effect_offsets=found.effect_offsets,
        _reasons=found.reasons | panel.problems,
        _values=frozen(panel.values),
        _offsets=frozen(panel.offsets),
        _regressors=regressors,
        _axes=panel.all_axes,
        _layout=tuple(panel.layout),
        _settings=settings | {"missing": options[0].missing},
    )


def identify_many(
    data: Any,
    *,
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    progress: bool | None = None,
    threads: int | None = None,
    **options: Any,
) -> Identifications:
    """`identify` for each of many series, in one native call. A bad series fails alone.

    Parameters
    ----------
    data : 2-D array, list or dict of series, or data frame
        An array has a series in each row. A pandas, Polars or Arrow frame is long if it has the
        column `id` or an index of ids and dates, and otherwise has a series in each column.
    id, time, value : str
        Column names. Each series is put in order of `time` and on its own calendar, where an
        absent date is a gap. A series with a time that cannot be placed fails.
    progress : bool, optional
        A bar on standard error; by default only at a terminal.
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
    settings = settings_of(options)
    skip = skips(settings["missing"])
    panel = read_panel(data, id=id, time=time, value=value, exog=exog, skip=skip)
    return identify_panel(panel, settings, threads, progress)
