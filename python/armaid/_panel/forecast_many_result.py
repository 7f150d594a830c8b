"""What `forecast_many` returns, and `Identifications.forecast` too."""

# Fields without defaults may follow the inherited `_axis`, as no `__init__` is generated.
# mypy: disable-error-code="misc"

from __future__ import annotations

from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._cached import cached_property
from armaid._data.dataset import Dataset
from armaid._data.future import Future
from armaid._data.time.axis import TimeAxis
from armaid._data.time.format_1 import axes_of_forecasts
from armaid._data.time.panel_axes import Axes
from armaid._errors import Errors
from armaid._model.prediction import COLUMNS, Forecast
from armaid._model.quantiles import Distribution
from armaid._panel.failures import by_id, reasons_of
from armaid._present.frames import FrameLayout
from armaid._present.result import frozen, unstored

# A mixture's distribution takes up to ten times the memory of its forecast: 30 MB for this many.
MOST_WITH_QUANTILES = 100_000


class Forecasts(Forecast):
    """A row of forecasts for each of `ids`, NaN for a series that failed.

    `point` is an array with a word for each series if they differ, as they do where only some have
    intermittent demand. It is None if an earlier release stored the forecasts.
    """

    ids: Any
    _axes: Axes
    _layout: tuple[Any, ...]
    _reasons: dict[int, str]
    _point: Any = None
    _errors: Errors = unstored({})  # behind the reasons

    @classmethod
    def _from_format_1(cls, state: dict[str, Any]) -> dict[str, Any]:
        axes = axes_of_forecasts(state.pop("times"), state["_layout"])
        return state | {"_axes": axes, "_layout": state["_layout"][:3], "_reasons": {}}

    @cached_property
    def times(self) -> Any:
        """A row of times for each series, or of the steps ahead if it had none."""
        return frozen(self._axes.array(self.mean.shape[1]))

    @property
    def reasons(self) -> dict[Any, str]:
        """The cause of each failure, by id."""
        return by_id(self.ids, self._reasons)

    def to_frame(self) -> Any:
        """A long frame of the caller's kind: id, time, mean, se, lower and upper."""
        return FrameLayout(*self._layout).frame(self._frame_columns())

    def to_dict(self) -> dict[str, Any]:
        """As `Forecast.to_dict`, with a row for each of "ids"."""
        ids = [id if isinstance(id, int | str) else str(id) for id in self.ids.tolist()]
        return super().to_dict() | {"ids": ids}

    def _frame_columns(self) -> dict[Any, Any]:
        layout = FrameLayout(*self._layout)
        h = self.mean.shape[1]
        keys = {layout.id: np.repeat(self.ids, h), layout.time: self._axes.column(h)}
        return keys | {name: getattr(self, name).ravel() for name in COLUMNS}

    def _known_distribution(self) -> Distribution:
        if self._distribution is None and self._point is not None:
            raise ValueError(
                f"These {self.mean.size:,} forecasts are past the {MOST_WITH_QUANTILES:,} whose"
                " distributions are kept; forecast fewer series at a time, or use level and point."
            )
        return super()._known_distribution()

    def _axis_of(self, row: Any) -> TimeAxis | None:
        return self._axes[row]

    def _iso(self) -> Any:
        return self._axes.iso(self.mean.shape[1]).tolist()


def forecasts_of(
    by_step: dict[str, Array], core_errors: Errors, panel: Dataset, future: Future, **fields: Any
) -> Forecasts:
    """`by_step` has the COLUMNS. Of several errors in one series, the earliest stands."""
    errors = core_errors | future.errors | panel.errors
    return Forecasts(
        **{name: frozen(future.at_times(by_step[name])) for name in COLUMNS},
        **fields,
        ids=frozen(np.array(panel.ids)),
        _axes=future.axes,
        _layout=tuple(panel.layout),
        _reasons=reasons_of(errors),
        _errors=errors,
    )
