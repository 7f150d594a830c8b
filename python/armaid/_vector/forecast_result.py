"""Forecasts of several series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid._arguments import Array
from armaid._data.time.axis import TimeAxis
from armaid._model.prediction import COLUMNS, Forecast
from armaid._model.quantiles import Normals
from armaid._present.display import Section
from armaid._present.frames import ID, TIME, frame_of
from armaid._present.result import Result, frozen, unstored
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
    point : str
        Which of the two `mean` holds. It is "mean", which is the median too.
    """

    mean: Array
    se: Array
    lower: Array
    upper: Array
    level: float
    names: SeriesNames
    _axis: TimeAxis | None
    _history: Array | None = unstored()  # the last rows of the series
    _past_axis: TimeAxis | None = unstored()  # of all their rows

    point = "mean"

    @property
    def median(self) -> Array:
        """The median of each step, which is its mean."""
        return self.mean

    def quantile(self, q: ArrayLike) -> Array:
        """Return the values that each series falls below with these probabilities.

        Parameters
        ----------
        q : float or array_like
            The probabilities, strictly between 0 and 1.

        Returns
        -------
        ndarray
            It is shaped like `mean`, and has a first axis for several probabilities.
        """
        return Normals(self.mean, self.se, powers={}).quantile(q)

    @property
    def times(self) -> Any:
        """The times of the steps, in the type and zone that were given; None without dates."""
        return None if self._axis is None else self._axis.times()

    def __getitem__(self, series: Any) -> Forecast:
        place = place_of(series, self.names, "series")
        columns = {name: frozen(getattr(self, name)[:, place].copy()) for name in COLUMNS}
        return Forecast(
            **columns,
            level=self.level,
            _axis=self._axis,
            _point=self.point,
            _distribution=Normals(columns["mean"], columns["se"], powers={}),
            _history=None if self._history is None else self._history[:, place],
            _past_axis=self._past_axis,
        )

    __iter__ = None  # indexing by position would otherwise make it iterable

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.mean, dtype)

    def to_frame(self) -> Any:
        """Return unique_id, ds (or step), mean, se, lower and upper, in the dates' library."""
        library = "pandas" if self._axis is None else self._axis.form.library
        return frame_of(self._frame_columns(), library)

    def plot(self, *, history: Any = None, series: Any = None) -> Figure:
        """Draw the forecast and interval of each series.

        Parameters
        ----------
        history : array_like or data frame, optional
            Past rows to draw before them, with the same columns. By default they are the last ones
            that were fitted.
        series : list, optional
            The names or positions of those to draw. By default they are the first six.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from armaid._vector.drawing import forecast_figure

        return forecast_figure(self, history, series)

    def _frame_columns(self) -> dict[Any, Any]:
        h, k = self.mean.shape
        steps = np.tile(np.arange(h, dtype=np.int64), k)
        times = {"step": steps + 1} if self._axis is None else {TIME: self._axis.times(steps)}
        values = {name: getattr(self, name).T.flatten() for name in COLUMNS}
        return {ID: np.repeat(labels_of(self.names), h)} | times | values

    def _sections(self) -> list[Section]:
        sections = []
        for name in self.names[:_SERIES_SHOWN]:
            (section,) = self[name]._sections()
            sections.append(section._replace(title=f"{section.title}: {name}"))
        return sections + [Section(note) for note in cut_series_note(self.names, _SERIES_SHOWN)]
