"""Identifying many series in one call."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    MAX_HORIZON,
    Array,
    optional,
    require_room,
    skips,
    thread_request,
    whole,
)
from armaid._data.axes import Axes
from armaid._data.batch import Batch, Layout, observed_ends
from armaid._data.format_1 import axes_of_series
from armaid._data.frames import frame_of
from armaid._data.panels import read_panel
from armaid._model.forecast import with_interval
from armaid._model.orders import label
from armaid._present.display import Section, number
from armaid._present.result import Result, frozen
from armaid._select.identification import Identification, criterion_name
from armaid._select.identify import identify
from armaid._select.many_forecasts import Forecasts, by_id
from armaid._select.options import checked_settings, core_options
from armaid._select.progress import ProgressBar

# The first columns of a row from the core, as in select/many.hpp.
_COUNTS = ("p", "d", "q", "P", "D", "Q", "period")
_CONSTANT, _TERMS, _CONVERGED = 7, 12, 13
_REALS = {"mean": 8, "sigma2": 9, "loglik": 10, "score": 11}
_ROWS_SHOWN = 10


class Identifications(Result):
    """The chosen models, as columns with an entry for each of `ids`.

    `status` is "ok" or "failed", and `reasons` maps the id of each failure to its cause. A failed
    series has orders of −1 and NaN elsewhere. ``many[i]`` identifies the i-th series again, to give
    its whole `Identification`. Where `converged` is false, the scores are rough.
    """

    ids: Any
    _rows: Array
    _reasons: dict[int, str]
    _values: Array
    _offsets: NDArray[np.int64]
    _periods: NDArray[np.int64]
    _axes: Axes
    _layout: tuple[Any, ...]
    _settings: dict[str, Any]

    @classmethod
    def _from_format_1(cls, state: dict[str, Any]) -> dict[str, Any]:
        axes = axes_of_series(state.pop("_calendar"), state["_offsets"], state["_layout"])
        return state | {"_axes": axes, "_layout": state["_layout"][:3]}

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
        return np.asarray(self._rows[:, _CONSTANT] == 1)

    @property
    def converged(self) -> NDArray[np.bool_]:
        return np.asarray(self._rows[:, _CONVERGED] == 1)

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
        settings = dict(self._settings)
        if len(self._periods) and self._periods[i]:
            settings["period"] = int(self._periods[i])
        return identify(self._values[self._offsets[i] : self._offsets[i + 1]], **settings)

    def forecast(self, h: int, *, level: float = 0.95, threads: int | None = None) -> Forecasts:
        """The next `h` values after the last observed one of every series."""
        require_room(len(self) * (h := whole(h, "h", 1, MAX_HORIZON)), "The forecasts")
        ahead = self._axes.ahead(observed_ends(self._values, self._offsets), h)
        mean, se, _ = _core.forecast_many(
            self._values, self._offsets, self._rows, ahead.steps, thread_request(threads)
        )
        columns = with_interval(frozen(ahead.at_times(mean)), frozen(ahead.at_times(se)), level)
        return Forecasts(
            *columns, ids=self.ids, _axes=ahead.axes, _layout=self._layout, _reasons=self._reasons
        )

    def to_frame(self) -> Any:
        """A row for each series, in the kind of frame that came in, or else in pandas."""
        return frame_of(self._columns(), Layout(*self._layout).backend)

    def to_pandas(self) -> Any:
        """The same, always in pandas."""
        return optional("pandas", "cli").DataFrame(self._columns())

    def _counts(self, columns: Any) -> NDArray[np.int64]:
        return np.nan_to_num(self._rows[:, columns], nan=-1).astype(np.int64)

    def _columns(self) -> dict[str, Any]:
        reasons = np.full(len(self), "", object)
        reasons[list(self._reasons)] = list(self._reasons.values())
        counts = {name: self._counts(i) for i, name in enumerate(_COUNTS)}
        reals = {name: self._rows[:, i].copy() for name, i in _REALS.items()}
        return {
            Layout(*self._layout).id: self.ids,
            **counts,
            "constant": self.constants,
            **reals,
            "n": self._counts(_TERMS),
            "converged": self.converged,
            "status": self.status,
            "reason": reasons,
        }

    def _line(self, i: int) -> list[str]:
        row = self._rows[i]
        score = number(row[_REALS["score"]], 2)
        if i in self._reasons:
            return [str(self.ids[i]), "failed", score, self._reasons[i]]
        counts = row[:_CONSTANT].astype(int).tolist()
        model = label(counts[:3], counts[3:], bool(row[_CONSTANT]))
        return [str(self.ids[i]), model, score, "" if row[_CONVERGED] else "did not converge"]

    def _sections(self, most: int = _ROWS_SHOWN) -> list[Section]:
        title = f"{len(self):,} series, {len(self._reasons):,} failed"
        header = ["id", "model", criterion_name(self._settings["criterion"]), ""]
        lines = map(self._line, range(min(most, len(self))))
        notes = [f"... and {len(self) - most:,} more"] if len(self) > most else []
        return [Section(title, [header, *lines], notes, left=(0, 1, 3))]


def settings_of(options: dict[str, Any]) -> dict[str, Any]:
    defaults = dict(identify.__kwdefaults__ or {})
    del defaults["threads"], defaults["exog"]
    if unknown := options.keys() - defaults.keys():
        raise TypeError(
            f"{min(unknown)!r} is not an option of identify; choose from {', '.join(defaults)}."
        )
    return checked_settings(defaults | options)


def identify_batch(
    batch: Batch, settings: dict[str, Any], threads: int | None, progress: bool | None
) -> Identifications:
    periods = batch.periods if settings["period"] is None else np.zeros(0, np.int64)
    if batch.holes:
        settings = settings | {"missing": "skip"}
    with ProgressBar(len(batch.ids), progress) as bar:
        rows, reasons = _core.identify_many(
            batch.values, batch.offsets, periods, core_options(settings, threads), bar
        )
    return Identifications(
        frozen(batch.ids.copy()),
        rows,
        reasons | batch.problems,
        frozen(batch.values),
        frozen(batch.offsets),
        frozen(periods),
        batch.all_axes,
        tuple(batch.layout),
        settings,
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
        column `id`, and otherwise has a series in each column.
    id, time, value : str
        Column names. Rows are sorted by `time`, whose spacing gives the period. A series with a
        repeated or missing timestamp fails, unless ``missing="skip"`` makes the missing ones NaN.
    progress : bool, optional
        A bar on standard error; by default only at a terminal.
    **options
        Those of `identify`.

    Examples
    --------
    >>> identify_many(Arma(ar=[0.6], mean=10).simulate(400, size=2, seed=2), d=0).orders
    array([[1, 0, 0],
           [1, 0, 0]])
    """
    settings = settings_of(options)
    batch = read_panel(data, id=id, time=time, value=value, skip=skips(settings["missing"]))
    return identify_batch(batch, settings, threads, progress)
