"""Regressors that never varied in a series, whose effect no model of it can know."""

from typing import Any

import numpy as np

from armaid._arguments import Array, warn
from armaid._data.categories import Indicator
from armaid._data.regressors import Regressors
from armaid._data.time.zones import Ticks


def warn_of_unknown_effects_after(searched: Array, regressors: Regressors | None) -> None:
    """For one series, whose `regressors` go on past the values that were `searched`."""
    if regressors is not None:
        end = len(searched)
        later = regressors.values[:, None, end:]
        warn_of_unknown_effects(
            regressors, ~np.isnan(searched), np.array([0, end], np.int64), later
        )


def warn_of_unknown_effects(
    past: Regressors, is_observed: Any, offsets: Ticks, future: Array, ids: Any = None
) -> None:
    """Of one that was constant wherever a series `is_observed`, but changes ahead.

    `future` has the shape (regressor, series, time).
    """
    not_empty = np.flatnonzero(np.diff(offsets))
    if not len(not_empty):
        return
    history = past.values[:, : offsets[-1]]
    columns = list(zip(past.labels, history, future, strict=True))
    for name in sorted({source.column for source in past.sources if isinstance(source, Indicator)}):
        own = [getattr(source, "column", None) == name for source in past.sources]
        if sum(own) > 1:  # their sum is 0 at the baseline, which has no column of its own
            label = f"the first level of column {name!r} of exog"
            columns.append((label, history[own].sum(axis=0), future[own].sum(axis=0)))
    for label, values, ahead in columns:
        seen = np.where(is_observed, values, np.nan)
        least = np.fmin.reduceat(seen, offsets[not_empty])
        most = np.fmax.reduceat(seen, offsets[not_empty])
        changes = (ahead[not_empty] < least[:, None]) | (ahead[not_empty] > most[:, None])
        concerned = not_empty[(least == most) & changes.any(axis=1)]
        if len(concerned):
            where = "" if ids is None else f" in series {ids[concerned].tolist()[0]!r}"
            more = f" and {len(concerned) - 1:,} more" if len(concerned) > 1 else ""
            warn(
                f"In the fit {label} was constant{where}{more}, so its later values have no effect;"
                " fit again once it has varied."
            )
