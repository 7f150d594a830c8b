"""What `identify_many` returns."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import (
    Array,
    checked_horizon,
    flag,
    normal_quantile,
    require_room,
    thread_request,
)
from armaid._data.dataset import Dataset
from armaid._data.future import asks_for_forecasts, future_of
from armaid._data.panel import continued_panel
from armaid._data.time.zones import Ticks
from armaid._forecast.unknown_effects import warn_of_unknown_effects
from armaid._identify.identify import identify_sample
from armaid._identify.identify_result import Identification, criterion_name, identification_of_given
from armaid._model.design import PLAIN
from armaid._model.fit_result import Fit
from armaid._model.orders import ORDER, SEASONAL_ORDER, label
from armaid._model.quantiles import Normals
from armaid._panel.failures import by_id, reasons_of, require_a_survivor, warn_of_failures
from armaid._panel.fit_rows import PackedFits, effects_in_words
from armaid._panel.forecast_many_result import Forecasts, forecasts_of
from armaid._panel.models import PanelModels, Settings, options_of
from armaid._panel.selection import chosen_positions, merged, taken, with_own_values
from armaid._pipeline.requests import PanelRequest
from armaid._present.display import Section, score
from armaid._present.frames import FrameLayout, pandas_of
from armaid._present.result import frozen

_ROWS_SHOWN = 10


class Identifications(PanelModels):
    """The models of many series, as columns with an entry for each of `ids`.

    `status` is "ok" or "failed". A failed series has orders of −1 and NaN elsewhere. `reasons` maps
    its id to the cause, and does the same for a series that has kept its model but could not take
    its latest rows. Where `converged` is false, the scores are rough.

    ``many.fit(id)`` gives one model as it is held. ``many[i]`` identifies the i-th series again, to
    give its whole `Identification`.
    """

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
        return by_id(self.ids, self._all_reasons)

    def __getitem__(self, position: int) -> Identification:
        if not hasattr(position, "__index__"):
            raise TypeError(f"{position!r} is not a position; pass an int, or pass the id to .fit.")
        series = range(len(self))[position]
        settings = self._settings_of(series)
        options = options_of(settings)
        if "order" in settings:
            return identification_of_given(self._fit(series), options.criterion)
        seen = self._searched_sample(series)
        names = (None, *seen.regressors.names) if seen.regressors else ()
        inputs = tuple(each for each in options.transfer or () if each[0] in names)
        best = identify_sample(seen, options._replace(transfer=inputs))
        if self._searched is None:
            return best
        return best._with(fit=self._up_to_date(best.fit, series))

    def fit(self, id: Any) -> Fit:
        """Return the model of one series, with its standard errors. Nothing is searched.

        Parameters
        ----------
        id : object
            One of `ids`. Those of an array or a list are the positions.

        Returns
        -------
        Fit
            It has the coefficients that `forecast` uses, and the values up to the last `update`.

        Examples
        --------
        >>> many = identify_many({"nile": example("nile"), "caffeine": example("caffeine")})
        >>> round(many.fit("nile").se["ma1"], 2)
        0.11
        """
        return self._fit(self._position_of(id))

    def select(self, ids: Any) -> Identifications:
        """Return the models of some of the series.

        Parameters
        ----------
        ids : iterable
            The ids to keep, in the order wanted, or a boolean for each series.

        Returns
        -------
        Identifications

        Examples
        --------
        >>> identify_many(Arma().simulate(50, size=4, seed=1)).select([3, 0]).ids
        array([3, 0])
        """
        return taken(self, chosen_positions(self, ids))

    def merge(self, other: Identifications, *, replace: bool = False) -> Identifications:
        """Return these models followed by those of another call.

        The calls may differ in their options, but not in their regressors, inputs or criterion.

        Parameters
        ----------
        other : Identifications
            It comes from `identify_many` or `fit_many`.
        replace : bool
            Whether an id that both have takes the other's model and values, in its old place.
            Otherwise such an id is an error, unless its series had failed here.

        Returns
        -------
        Identifications

        Examples
        --------
        >>> old = identify_many({"nile": example("nile")})
        >>> old.merge(identify_many({"caffeine": example("caffeine")})).ids.tolist()
        ['nile', 'caffeine']
        """
        if not isinstance(other, Identifications):
            raise TypeError(
                f"other is a {type(other).__name__}; pass the result of identify_many or fit_many."
            )
        flag(replace, "replace")
        # An update drops the padding after a series, so both must have had one, or neither.
        if self._searched is None and other._searched is not None:
            return merged(self.update({}), other, replace)
        if self._searched is not None and other._searched is None:
            return merged(self, other.update({}), replace)
        return merged(self, other, replace)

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
        powers = self._fits.powers()
        centres, scales = (frozen(future.at_times(each)) for each in (found.centres, found.scales))
        return forecasts_of(
            found._asdict(),
            found.errors,
            panel,
            future,
            level=float(level),
            _point="median" if powers else "mean",
            _distribution=Normals(centres, scales, powers),
        )

    def update(self, new_data: Any, *, exog: Any = None) -> Identifications:
        """The same models carried over values that follow. Nothing is searched or estimated again.

        `new_data` has any form that `identify_many` takes, with the same names of columns. Series
        are matched by id, or in an array or a list by position, and some may be absent. A blank is
        a step that passed unobserved. The scores remain those of the search.

        Dated rows that a series has already passed are ignored, with a warning if they differ from
        what it holds. A series whose new rows are bad keeps its model and takes none of them. It is
        in `reasons`, and every update warns of it, until it has taken some.

        Regressors come from `exog`, from the columns of a frame, or else from the rows that they
        had after each series' last value.

        Examples
        --------
        >>> panel = Arma(ar=[0.6]).simulate(100, size=2, seed=2)
        >>> identify_many(panel[:, :97]).update(panel[:, 97:]).forecast(4).mean.shape
        (2, 4)
        """
        if self._hop:  # windows that go on apart no longer share their values
            return with_own_values(self).update(new_data, exog=exog)
        panel = self._panel()
        ends = self._next_positions(panel)
        longer, errors = continued_panel(
            panel, ends, new_data, self._value, exog, self._fits.powers()
        )
        unmodelled = {series: errors[series] for series in errors.keys() & panel.errors.keys()}
        errors = require_a_survivor(panel, errors)
        warn_of_failures(self.ids, unmodelled, lack="model for their new rows")
        has_moved_on = longer.observed_ends() > panel.observed_ends()
        earlier = (self._refusals or {}).items()
        errors = {i: ValueError(reason) for i, reason in earlier if not has_moved_on[i]} | errors
        warn_of_failures(self.ids, errors, lack="usable new rows, but keep their models")
        return self._with(
            _refusals=reasons_of(errors),
            _values=frozen(longer.values),
            _offsets=frozen(longer.offsets),
            _regressors=longer.regressors,
            _axes=longer.axes,
            _later_exog=longer.later_exog,
            _searched=frozen(ends) if self._searched is None else self._searched,
            _errors=self._errors,
        )

    def to_frame(self, *, coefficients: bool = False) -> Any:
        """Return a row for each series, in the kind of frame that came in, or else in pandas.

        Parameters
        ----------
        coefficients : bool
            Whether to add a column for each coefficient that any model has, which is NaN for the
            others. They are named as in a `Fit`, with "beta_" before a column of the regression.
            Outliers are left out, since each series has its own.

        Returns
        -------
        data frame

        Examples
        --------
        >>> many = fit_many(Arma(ar=[0.6]).simulate(400, size=2, seed=2), (1, 0, 0))
        >>> many.to_frame(coefficients=True)["ar1"].round(2).tolist()
        [0.56, 0.59]
        """
        return FrameLayout(*self._layout).frame(self._columns(coefficients))

    def to_pandas(self, *, coefficients: bool = False) -> Any:
        """Return what `to_frame` does, always in pandas."""
        return pandas_of(self._columns(coefficients))

    @property
    def _all_reasons(self) -> dict[int, str]:
        return self._reasons | (self._refusals or {})

    def _next_positions(self, panel: Dataset) -> Ticks:
        """Blanks at the end are padding or future rows, unless an update gave them undated."""
        ends = panel.observed_ends()
        if self._searched is None or self._regressors is not None:
            return ends
        is_undated = np.array([axis is None for axis in self._axes.distinct])[self._axes.which]
        return np.where(is_undated, np.diff(self._offsets), ends)

    def _columns(self, coefficients: bool = False) -> dict[str, Any]:
        reasons = np.full(len(self), "", object)
        reasons[list(self._all_reasons)] = list(self._all_reasons.values())
        return {
            FrameLayout(*self._layout).id: self.ids,
            **self._fits.arima_columns(),
            "status": self.status,
            "reason": reasons,
            **self._effect_columns(self._fits),
            **(self._coefficient_columns() if flag(coefficients, "coefficients") else {}),
        }

    def _effect_columns(self, fits: PackedFits) -> dict[str, Any]:
        """Return the columns that any of the calls behind these models asked for."""
        distinct = {id(each): each for each in (self._own_settings or {}).values()}
        calls = [self._options, *map(options_of, distinct.values())]
        return fits.effect_columns(calls, self._regressor_names)

    def _coefficient_columns(self) -> dict[str, Array]:
        """Return all but the mean and the regressors' β, which every frame has."""
        columns = _core.arma_columns(self._fits)
        has_drift = self.constants & (self.orders[:, 1] + self.seasonal_orders[:, 1] == 1)
        has_design = np.diff(self._effect_offsets) > 0
        for series in np.flatnonzero(has_drift | has_design).tolist():
            design, named = self._estimates(series)
            design = design or PLAIN
            own = {name: named[name] for name in ("drift", *design.transfer_names) if name in named}
            for name in design._with(outliers=()).own_names:
                own[f"beta_{name}"] = named[name]
            for name, value in own.items():
                if name not in columns:
                    columns[name] = np.full(len(self), np.nan)
                columns[name][series] = value
        return columns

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
        if refusal := (self._refusals or {}).get(i):
            remarks.append(f"not updated: {refusal}")
        return [str(self.ids[i]), model, shown, "; ".join(remarks)]

    def _sections(self, most: int = _ROWS_SHOWN) -> list[Section]:
        shown = self._fits.part(0, most)
        columns = shown.arima_columns() | self._effect_columns(shown)
        grid = [["id", "model", criterion_name(self._options.criterion), ""]]
        for i in range(len(shown.rows)):
            grid.append(self._line(i, {name: column[i] for name, column in columns.items()}))
        title = f"{len(self):,} series, {len(self._reasons):,} failed"
        notes = [f"... and {len(self) - most:,} more"] if len(self) > most else []
        return [Section(title, grid, notes, left=(0, 1, 3))]


def identifications_of(
    found: _core.IdentificationsRecord, request: PanelRequest, value: Any, settings: Settings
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
        _settings=settings,
        _later_exog=panel.later_exog,
        _value=value,
        _hop=panel.hop,
        _errors=errors,
    )
