"""Hamilton and Watts' reading of the PACF of a seasonal series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid import _core
from armaid._arguments import (
    MAX_PARTIAL_LAG,
    MAX_PERIOD,
    Array,
    Default,
    Missing,
    whole,
)
from armaid._correlation.acf import partials_of
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.source import AcfSource, Source, season_of
from armaid._present.display import Section
from armaid._present.result import ArrayResult, frozen
from armaid._present.table import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SEASONS = Default(3)
_MOST_SEASONS = 40  # of the longest period, they stay within MAX_PARTIAL_LAG


class SeasonalPacf(ArrayResult):
    """The PACF in `values` and `pacf`, and folded in `pattern`.

    `pattern` has a row for each season and a column for each offset from its seasonal lag, so
    that the repeats line up. Lags below 1 are NaN. For a model, `approximation` holds Hamilton
    and Watts' values at the same lags as `values`; for data it is None.
    """

    pacf: Correlogram
    pattern: Table
    approximation: Array | None
    period: int

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the PACF with the seasonal lags marked, and a model's approximation over it."""
        from armaid._present.plots import RED

        ax = self.pacf.plot(ax, period=self.period)
        if self.approximation is not None:
            lags, values = self.pacf.lags[1:], self.approximation[1:]
            ax.plot(lags, values, "x", color=RED, label="Hamilton and Watts")
            ax.legend(fontsize=8)
        return ax

    def _frame_columns(self) -> dict[Any, Any]:
        columns = {"pacf": self.values, "approximation": self.approximation}
        return {name: values for name, values in columns.items() if values is not None}

    def _frame_labels(self) -> dict[str, Any]:
        return {"lag": self.pacf.lags}

    def _sections(self) -> list[Section]:
        sections = self.pattern._sections()
        if self.approximation is not None:
            title = "Hamilton and Watts' approximation"
            sections += _folded(self.approximation, self.period, title)._sections()
        notes = [
            f"Lag = {self.period} x season + offset. The regular ACF shows left of 0; "
            "the regular PACF, turned over, right of it."
        ]
        if self.pacf._pairs is not None:
            notes.append(f"Judge them by the 95% band, {self.pacf._band_in_words()}.")
        elif self.pacf.n is not None:
            notes.append(f"The 95% white-noise band is +/-{self.pacf.band()[1]:.3f}.")
        return [*sections[:-1], sections[-1]._replace(notes=notes)]


def _folded(values: Array, period: int, title: str) -> Table:
    before = (period - 1) // 2
    cells = np.concatenate([np.full(before + 1, np.nan), values[1:]]).reshape(-1, period)
    return Table(
        values=frozen(cells),
        title=title,
        axes=("season", "offset"),
        origin=(0, -before),
        names=None,
    )


def seasonal_pacf(
    source: Source,
    *,
    period: int | None = None,
    seasons: int = _SEASONS,
    missing: Missing = "raise",
    threads: int | None = None,
) -> SeasonalPacf:
    """The PACF laid out round its first `seasons` seasonal lags, after Hamilton and Watts (1978).

    The values at the seasonal lags follow the seasonal part's PACF. Round each, the same pattern
    repeats to scale, and that pattern is the regular part's signature. A model or a dated
    series brings its period.

    Examples
    --------
    >>> model = Arma(ar=[0.7], seasonal_ar=[0.6], period=6)
    >>> seasonal_pacf(model).approximation[5:8]
    array([ 0.42,  0.6 , -0.42])
    """
    checked = AcfSource(source, missing, threads)
    model = checked.model
    period = _checked_period(period, checked)
    sizes = {"period": period, "seasons": whole(seasons, "seasons", 1, _MOST_SEASONS)}
    last = _last_lag(*checked.shrunk_to_fit(sizes, _last_lag, positive="seasons"))
    partials = partials_of(checked.up_to(last, MAX_PARTIAL_LAG), checked.threads)
    partials._require_one("seasonal_pacf")
    approximation = None if model is None else _core.approximate_seasonal_pacf(model, period, last)
    pattern = _folded(partials.values, period, "Seasonal PACF")
    return SeasonalPacf(partials.values, partials, pattern, approximation, period)


def _checked_period(period: int | None, source: AcfSource) -> int:
    own = source.model.period if source.model else None
    if period is None:
        period = source.residuals.model.period if source.residuals else season_of(source.axis)
    is_unknown = not (period or own)
    if is_unknown or (own and period and period != own):
        raise ValueError(
            f"period={period} does not suit this source; pass"
            f" period={own or 'the length of a season'}."
        )
    return whole(own if period is None else period, "period", 2, MAX_PERIOD)


def _last_lag(period: int, seasons: int) -> int:
    return period * seasons + period // 2
