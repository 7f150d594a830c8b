"""The models of many series."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    Array,
    checked_horizon,
    normal_quantile,
    optional,
    require_room,
    skips,
    thread_request,
)
from armaid._data.containers import frame_of
from armaid._data.panel.ragged import FrameLayout, Panel, observed_ends
from armaid._data.regressors import Regressors, panel_future, regressors_of
from armaid._data.series import Series
from armaid._data.time.format_1 import axes_of_series
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._identify.identify import identify_series
from armaid._identify.identify_result import Identification, criterion_name
from armaid._identify.options import asked_options
from armaid._model.orders import label
from armaid._model.prediction import COLUMNS
from armaid._panel.failures import by_id, report_failures
from armaid._panel.fit_rows import (
    CONSTANT,
    CONVERGED,
    COUNTS,
    REALS,
    TERMS,
    effect_columns,
    effect_remarks,
)
from armaid._panel.forecast_many_result import Forecasts
from armaid._present.display import Section, number
from armaid._present.result import Result, frozen

_ROWS_SHOWN = 10


class PanelModels(NamedTuple):
    """What the core forecasts from. `future` has the steps of one series after another."""

    values: Array
    offsets: Ticks
    rows: Array
    effects: Array
    effect_offsets: Ticks
    regressors: Regressors | None
    future: Regressors | None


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
    _settings: dict[str, Any]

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
        return self._counts(slice(0, 3))

    @property
    def seasonal_orders(self) -> NDArray[np.int64]:
        """(P, D, Q, period) in each row."""
        return self._counts(slice(3, 7))

    @property
    def constants(self) -> NDArray[np.bool_]:
        return np.asarray(self._rows[:, CONSTANT] == 1)

    @property
    def converged(self) -> NDArray[np.bool_]:
        return np.asarray(self._rows[:, CONVERGED] == 1)

    @property
    def status(self) -> NDArray[np.str_]:
        return np.where(np.isnan(self._rows[:, 0]), "failed", "ok")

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
        span, held = slice(*self._offsets[i : i + 2]), self._regressors
        series = Series(self._values[span], self._axes[i], skips(self._settings["missing"]))
        regressors = held and regressors_of(held.values[:, span], held.given_names)
        return identify_series(series, asked_options(self._settings, None), regressors)

    def forecast(
        self, h: int, *, level: float = 0.95, exog: Any = None, threads: int | None = None
    ) -> Forecasts:
        """The next `h` values after the last observed one of every series.

        Models with regressors need their future values: in `exog`, in any form that
        `identify_many` takes, or else in the rows that came after each series' last value.
        """
        require_room(len(self) * (h := checked_horizon(h)), "The forecasts")
        ends = observed_ends(self._values, self._offsets)
        ahead = self._axes.ahead(ends, h)
        panel = Panel(self.ids, self._values, self._offsets, {}, layout=FrameLayout(*self._layout))
        future, lacking = panel_future(self._regressors, exog, panel, ends, ahead)
        run = PanelModels(
            values=self._values,
            offsets=self._offsets,
            rows=self._rows,
            effects=self._effects,
            effect_offsets=self._effect_offsets,
            regressors=self._regressors,
            future=future,
        )
        found = _core.forecast_many(
            run, ahead.steps, normal_quantile(level), thread_request(threads)
        )
        reasons = {i: why for i, why in (found.reasons | lacking).items() if i not in self._reasons}
        report_failures(self.ids, reasons, len(self) - len(self._reasons))
        return Forecasts(
            **{name: frozen(ahead.at_times(getattr(found, name))) for name in COLUMNS},
            level=float(level),
            ids=self.ids,
            _axes=ahead.axes,
            _layout=self._layout,
            _reasons=reasons | self._reasons,
        )

    def to_frame(self) -> Any:
        """A row for each series, in the kind of frame that came in, or else in pandas."""
        return frame_of(self._columns(), FrameLayout(*self._layout).backend)

    def to_pandas(self) -> Any:
        """The same, always in pandas."""
        return optional("pandas", "cli").DataFrame(self._columns())

    def _counts(self, columns: Any) -> NDArray[np.int64]:
        return np.nan_to_num(self._rows[:, columns], nan=-1).astype(np.int64)

    def _columns(self) -> dict[str, Any]:
        reasons = np.full(len(self), "", object)
        reasons[list(self._reasons)] = list(self._reasons.values())
        counts = {name: self._counts(i) for i, name in enumerate(COUNTS)}
        reals = {name: self._rows[:, i].copy() for name, i in REALS.items()}
        return {
            FrameLayout(*self._layout).id: self.ids,
            **counts,
            "constant": self.constants,
            **reals,
            "n": self._counts(TERMS),
            "converged": self.converged,
            "status": self.status,
            "reason": reasons,
            **self._effect_columns(),
        }

    def _effect_columns(self) -> dict[str, Any]:
        names = self._regressors.names if self._regressors else ()
        return effect_columns(
            self._rows, self._effects, self._effect_offsets, self._settings, names
        )

    def _line(self, i: int, effects: dict[str, Any]) -> list[str]:
        row = self._rows[i]
        score = number(row[REALS["score"]], 2)
        if i in self._reasons:
            return [str(self.ids[i]), "failed", score, self._reasons[i]]
        counts = row[:CONSTANT].astype(int).tolist()
        model = label(counts[:3], counts[3:], bool(row[CONSTANT]))
        remarks = effect_remarks(effects, i) + ([] if row[CONVERGED] else ["did not converge"])
        return [str(self.ids[i]), model, score, "; ".join(remarks)]

    def _sections(self, most: int = _ROWS_SHOWN) -> list[Section]:
        title = f"{len(self):,} series, {len(self._reasons):,} failed"
        header = ["id", "model", criterion_name(self._settings["criterion"]), ""]
        effects = self._effect_columns()
        lines = [self._line(i, effects) for i in range(min(most, len(self)))]
        notes = [f"... and {len(self) - most:,} more"] if len(self) > most else []
        return [Section(title, [header, *lines], notes, left=(0, 1, 3))]
