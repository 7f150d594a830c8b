"""What `identify_many` returns."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    Array,
    checked_horizon,
    normal_quantile,
    optional,
    require_room,
    thread_request,
)
from armaid._data.dataset import Dataset, DatedRows, dataset_of
from armaid._data.future import asks_for_forecasts, future_of
from armaid._data.panel import continued_panel
from armaid._data.regressors import Regressors
from armaid._data.time.format_1 import axes_of_series
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._errors import Errors
from armaid._forecast.unknown_effects import warn_of_unknown_effects
from armaid._identify.identify import identify_sample
from armaid._identify.identify_result import Identification, criterion_name
from armaid._model.orders import label
from armaid._panel.failures import by_id, reasons_of, require_a_survivor, warn_of_failures
from armaid._panel.fit_rows import ORDER, SEASONAL_ORDER, PackedFits, effects_in_words
from armaid._panel.forecast_many_result import Forecasts, forecasts_of
from armaid._pipeline.options import SearchOptions
from armaid._pipeline.requests import PanelRequest
from armaid._present.display import Section, score
from armaid._present.frames import VALUE, FrameLayout
from armaid._present.result import Result, frozen, unstored

_ROWS_SHOWN = 10


class Identifications(Result):
    """The chosen models, as columns with an entry for each of `ids`.

    `status` is "ok" or "failed", and `reasons` maps the id of each failure to its cause. A failed
    series has orders of −1 and NaN elsewhere. ``many[i]`` identifies the i-th series again, to give
    its whole `Identification`. Where `converged` is false, the scores are rough.
    """

    ids: Any
    _rows: Array
    _effects: Array
    _effect_offsets: Ticks
    _reasons: dict[int, str]
    _values: Array
    _offsets: Ticks
    _regressors: Regressors | None
    _axes: Axes
    _layout: tuple[Any, ...]
    _settings: dict[str, Any]  # the keywords of the search
    _later_exog: dict[int, DatedRows] | None = None  # as in a `Dataset`
    _value: Any = VALUE  # the label of a frame's values
    _searched: Ticks | None = None  # after an `update`, how many values each search saw
    _errors: Errors = unstored({})  # behind the reasons

    @classmethod
    def _from_format_1(cls, state: dict[str, Any]) -> dict[str, Any]:
        axes = axes_of_series(state.pop("_calendar"), state["_offsets"], state["_layout"])
        del state["_periods"]
        return state | {
            "_effects": np.zeros(0),
            "_effect_offsets": np.zeros_like(state["_offsets"]),
            "_regressors": None,
            "_axes": axes,
            "_layout": state["_layout"][:3],
        }

    @property
    def orders(self) -> NDArray[np.int64]:
        """(p, d, q) in each row."""
        return self._fits.counts(*ORDER)

    @property
    def seasonal_orders(self) -> NDArray[np.int64]:
        """(P, D, Q, period) in each row."""
        return self._fits.counts(*SEASONAL_ORDER)

    @property
    def constants(self) -> NDArray[np.bool_]:
        return self._fits.flags("constant")

    @property
    def converged(self) -> NDArray[np.bool_]:
        return self._fits.flags("converged")

    @property
    def status(self) -> NDArray[np.str_]:
        return np.where(self._fits.failed, "failed", "ok")

    @property
    def reasons(self) -> dict[Any, str]:
        return by_id(self.ids, self._reasons)

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, position: int) -> Identification:
        if not hasattr(position, "__index__"):
            raise TypeError(
                f"{position!r} is not a position; pass an int, such as the place of the id in .ids."
            )
        i = range(len(self))[position]
        if i in self._reasons:
            raise ValueError(f"Series {self.ids[i]} failed: {self._reasons[i]}")
        span = slice(self._offsets[i], self._offsets[i + 1])
        values, axis = self._values[span], self._axes[i]
        regressors = self._regressors_of(i, span)
        names = (None, *regressors.names) if regressors else ()
        inputs = tuple(each for each in self._options.transfer or () if each[0] in names)
        options = self._options._replace(transfer=inputs)
        if self._searched is None:
            return identify_sample(dataset_of(values, axis, regressors=regressors), options)

        size = int(self._searched[i])
        seen_axis = None if axis is None else axis.part(0, size)
        seen = dataset_of(values[:size], seen_axis, regressors=regressors and regressors.cut(size))
        best = identify_sample(seen, options)
        end = sum(_core.observed_range(values))
        whole = dataset_of(values[:end].copy(), axis, regressors=regressors)
        return best._with(fit=best.fit._carried_over(whole))

    def forecast(
        self, h: int, *, level: float = 0.95, exog: Any = None, threads: int | None = None
    ) -> Forecasts:
        """The next `h` values after the last observed one of every series.

        Models with regressors need their future values: in `exog`, in any form that
        `identify_many` takes, or else in the rows that they had after each series' last value.
        Delays and ``exog="forecast"`` spare them, as in `Fit.forecast`.
        """
        h = checked_horizon(h)
        require_room(len(self) * h, "The forecasts")
        panel = self._panel()
        ends = panel.observed_ends()
        forecasts_exog = asks_for_forecasts(exog)
        panel = panel._replace(may_lack_exog=forecasts_exog or bool(self._options.transfer))
        future = future_of(panel, ends, h, None if forecasts_exog else exog)
        searched = ends if self._searched is None else np.minimum(ends, self._searched)
        warn_of_unknown_effects(panel, future, searched)
        found = _core.forecast_many(
            panel,
            self._fits,
            self._regressors,
            future.regressors,
            future.steps,
            forecasts_exog,
            normal_quantile(level),
            thread_request(threads),
        )
        warn_of_failures(self.ids, require_a_survivor(panel, found.errors | future.errors))
        return forecasts_of(found._asdict(), found.errors, panel, future, level)

    def update(self, new_data: Any, *, exog: Any = None) -> Identifications:
        """The same models carried over values that follow. Nothing is searched or estimated again.

        `new_data` has any form that `identify_many` takes, with the same names of columns. Series
        are matched by id, or in an array or a list by position, and some may be absent. Dated
        values must come after a series' last, and a blank is a step that passed unobserved. A
        series whose new rows are bad fails alone. The scores remain those of the search.

        Regressors come from `exog`, from the columns of a frame, or else from the rows that they
        had after each series' last value.

        Examples
        --------
        >>> panel = Arma(ar=[0.6]).simulate(100, size=2, seed=2)
        >>> identify_many(panel[:, :97]).update(panel[:, 97:]).forecast(4).mean.shape
        (2, 4)
        """
        panel = self._panel()
        ends = self._next_positions(panel)
        longer = continued_panel(panel, ends, new_data, self._value, exog)
        errors = require_a_survivor(panel, longer.errors)
        warn_of_failures(self.ids, errors, lack="model")
        rows = self._rows
        if errors:
            rows = rows.copy()
            rows[list(errors)] = np.nan
        return self._with(
            _rows=frozen(rows),
            _reasons=reasons_of(longer.errors),
            _values=frozen(longer.values),
            _offsets=frozen(longer.offsets),
            _regressors=longer.regressors,
            _axes=longer.axes,
            _later_exog=longer.later_exog,
            _searched=frozen(ends) if self._searched is None else self._searched,
            _errors=longer.errors,
        )

    def to_frame(self) -> Any:
        """A row for each series, in the kind of frame that came in, or else in pandas."""
        return FrameLayout(*self._layout).frame(self._columns())

    def to_pandas(self) -> Any:
        """The same, always in pandas."""
        return optional("pandas", "cli").DataFrame(self._columns())

    @property
    def _fits(self) -> PackedFits:
        return PackedFits(self._rows, self._effects, self._effect_offsets)

    @property
    def _options(self) -> SearchOptions:
        return SearchOptions(**self._settings)

    def _next_positions(self, panel: Dataset) -> Ticks:
        """Blanks at the end are padding or future rows, unless an update gave them undated."""
        ends = panel.observed_ends()
        if self._searched is None or self._regressors is not None:
            return ends
        is_undated = np.array([axis is None for axis in self._axes.distinct])[self._axes.which]
        return np.where(is_undated, np.diff(self._offsets), ends)

    def _regressors_of(self, series: int, span: slice) -> Regressors | None:
        """Without those that its model left out."""
        if self._regressors is None:
            return None
        found = _core.unpack_effects(self._fits.row(series), len(self._regressors.names))
        own = self._regressors.with_values(self._regressors.values[:, span])
        return own.without(np.flatnonzero(np.isnan(found.beta) & ~found.is_input).tolist())

    def _panel(self) -> Dataset:
        # An opened pickle has only the messages of its errors.
        errors = self._errors or {i: ValueError(reason) for i, reason in self._reasons.items()}
        return Dataset(
            ids=self.ids,
            values=self._values,
            offsets=self._offsets,
            axes=self._axes,
            layout=FrameLayout(*self._layout),
            errors=errors,
            regressors=self._regressors,
            later_exog=self._later_exog or {},
        )

    def _columns(self) -> dict[str, Any]:
        reasons = np.full(len(self), "", object)
        reasons[list(self._reasons)] = list(self._reasons.values())
        return {
            FrameLayout(*self._layout).id: self.ids,
            **self._fits.arima_columns(),
            "status": self.status,
            "reason": reasons,
            **self._effect_columns(self._fits),
        }

    def _effect_columns(self, fits: PackedFits) -> dict[str, Any]:
        names = () if self._regressors is None else self._regressors.names
        return fits.effect_columns(self._options, names)

    def _line(self, i: int, entries: dict[str, Any]) -> list[str]:
        shown = score(entries["score"])
        if i in self._reasons:
            return [str(self.ids[i]), "failed", shown, self._reasons[i]]
        order = [entries[name] for name in ORDER]
        seasonal_order = [entries[name] for name in SEASONAL_ORDER]
        model = label(order, seasonal_order, entries["constant"])
        remarks = effects_in_words(entries)
        if not entries["converged"]:
            remarks.append("did not converge")
        return [str(self.ids[i]), model, shown, "; ".join(remarks)]

    def _sections(self, most: int = _ROWS_SHOWN) -> list[Section]:
        shown = self._fits.head(most)
        columns = shown.arima_columns() | self._effect_columns(shown)
        grid = [["id", "model", criterion_name(self._options.criterion), ""]]
        for i in range(len(shown.rows)):
            grid.append(self._line(i, {name: column[i] for name, column in columns.items()}))
        title = f"{len(self):,} series, {len(self._reasons):,} failed"
        notes = [f"... and {len(self) - most:,} more"] if len(self) > most else []
        return [Section(title, grid, notes, left=(0, 1, 3))]


def identifications_of(
    found: _core.IdentificationsRecord, request: PanelRequest, value: Any
) -> Identifications:
    panel = request.panel
    errors = found.errors | panel.errors
    return Identifications(
        ids=frozen(panel.ids.copy()),
        _rows=found.rows,
        _effects=found.effects,
        _effect_offsets=found.effect_offsets,
        _reasons=reasons_of(errors),
        _values=frozen(panel.values),
        _offsets=frozen(panel.offsets),
        _regressors=request.regressors,
        _axes=panel.axes,
        _layout=tuple(panel.layout),
        _settings=request.distinct_options[0].keywords(),
        _later_exog=panel.later_exog,
        _value=value,
        _errors=errors,
    )
