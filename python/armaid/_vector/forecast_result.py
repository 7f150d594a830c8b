"""Forecasts of several series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid._arguments import Array
from armaid._data.time.axis import TimeAxis
from armaid._model.prediction import COLUMNS, Forecast
from armaid._present.display import Section
from armaid._present.frames import ID, TIME, frame_of
from armaid._present.result import Result
from armaid._vector.matrices import cut_series_note
from armaid._vector.names import SeriesNames, labels_of, place_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SERIES_SHOWN = 6


class VectorForecast(Result):
    """Forecasts with a step in each row and a series in each column.

    ``forecast["gdp"]`` is the ordinary `Forecast` of one series, by its name or position.

    Attributes
    ----------
    mean, se : ndarray of shape (h, k)
        The forecasts and their standard errors.
    lower, upper : ndarray of shape (h, k)
        The interval of each series, which takes the coefficients as known.
    level : float
        Its coverage.
    names : tuple
        The names of the series.
    """

    mean: Array
    se: Array
    lower: Array
    upper: Array
    level: float
    names: SeriesNames
    _axis: TimeAxis | None

    @property
    def times(self) -> Any:
        """The times of the steps, in the type and zone that were given; None without dates."""
        return None if self._axis is None else self._axis.times()

    def __getitem__(self, series: Any) -> Forecast:
        place = place_of(series, self.names, "series")
        columns = {name: getattr(self, name)[:, place] for name in COLUMNS}
        return Forecast(level=self.level, _axis=self._axis, **columns)

    __iter__ = None  # indexing by position would otherwise make it iterable

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.mean, dtype)

    def to_frame(self) -> Any:
        """Return unique_id, ds (or step), mean, se, lower and upper, in the dates' library."""
        h, k = self.mean.shape
        steps = np.tile(np.arange(h, dtype=np.int64), k)
        ids = {ID: np.repeat(labels_of(self.names), h)}
        columns = {name: getattr(self, name).T.flatten() for name in COLUMNS}
        if self._axis is None:
            return frame_of(ids | {"step": steps + 1} | columns, "pandas")
        return frame_of(ids | {TIME: self._axis.times(steps)} | columns, self._axis.form.library)

    def plot(self, *, history: Any = None, series: Any = None) -> Figure:
        """Draw the forecast and interval of each series.

        Parameters
        ----------
        history : array_like or data frame, optional
            Past rows to draw before them, with the same columns.
        series : list, optional
            The names or positions of those to draw. By default they are the first six.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from armaid._vector.drawing import forecast_figure

        return forecast_figure(self, history, series)

    def _sections(self) -> list[Section]:
        sections = []
        for name in self.names[:_SERIES_SHOWN]:
            (section,) = self[name]._sections()
            sections.append(section._replace(title=f"{section.title}: {name}"))
        return sections + [Section(note) for note in cut_series_note(self.names, _SERIES_SHOWN)]
