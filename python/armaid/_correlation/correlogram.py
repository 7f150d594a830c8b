"""Values by lag: an ACF, a PACF, an inverse ACF or autocovariances."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from armaid import _core
from armaid._arguments import MAX_COUNT, Array, Names, choice, normal_quantile, whole
from armaid._correlation.arma import Arma
from armaid._data.series import as_series
from armaid._present.display import MOST_SHOWN, Section, cut_note, general, labelled_grid, number
from armaid._present.result import ArrayResult, PanelResult, frozen
from armaid._present.table import pandas_by_lag

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLES = {"acf": "ACF", "pacf": "PACF", "iacf": "Inverse ACF", "acovf": "Autocovariances"}
LEAK_NOTE = 'The sample ACF has leaked from a sharp peak, which biases this; pass method="burg".'
_LAGS_A_LINE = 8
_ROUNDING = 1e-12  # by which a correlation that the user computed may miss 1


class Correlogram(ArrayResult, PanelResult):
    """An ACF, a PACF, an inverse ACF or autocovariances, from lag 0.

    Attributes
    ----------
    values : array
        One value a lag; for a panel, a row a series.
    n : int, array or None
        The number of observations, or None for a theoretical correlogram.
    variance : float, array or None
        Of the series or the process, where known.
    model : Arma or None
        The model that it was computed from.
    """

    n: Any
    kind: Literal["acf", "pacf", "iacf", "acovf"]
    variance: Any = None
    model: Arma | None = None
    names: Names = None
    # Of a sample with gaps: the complete pairs at each lag, and where it is observed.
    _pairs: NDArray[np.int64] | None = None
    _seen: NDArray[np.bool_] | None = None
    # Of a robust ACF: the variance at each lag, over what a constant variance would give.
    _inflation: Array | None = None
    # Of a sample ACF: the first and last values of the series, for Burg's estimates.
    _ends: Array | None = None
    # Of a table's ACF: the values to more lags than the table needs, to rank orders by.
    _further: Array | None = None
    # Of Burg's estimates: the sample ACF that they come from.
    _sample: Correlogram | None = None
    # Of a PACF or an inverse ACF: the ACF that it was made from.
    _acf: Correlogram | None = None

    @classmethod
    def from_values(cls, rho: ArrayLike, n: int | None = None) -> Correlogram:
        """Your own ACF, from lag 0.

        With the sample size `n`, the values count as exact. Without it they count as a rounded
        theoretical ACF: a determinant that vanishes within a double's rounding is zero, and
        `suggest` also allows for values that have only a few digits.
        """
        given = rho.values if isinstance(rho, ArrayResult) else rho
        values = as_series(given, "rho").astype(np.float64)
        if not abs(values[0] - 1) <= _ROUNDING:
            raise ValueError(
                f"rho starts at {values[0]}, but an ACF is 1 at lag 0; put that 1 in front, "
                "or divide autocovariances by the first."
            )
        outside = np.flatnonzero(~(np.abs(values) <= 1 + _ROUNDING))
        if outside.size:
            raise ValueError(
                f"rho is {values[outside[0]]} at lag {outside[0]}; every value must lie within"
                " [-1, 1]."
            )
        size = None if n is None else whole(n, "n", 2, MAX_COUNT)
        return cls(values=frozen(values), n=size, kind="acf")

    @property
    def lags(self) -> NDArray[np.int64]:
        return np.arange(self.shape[-1], dtype=np.int64)

    @property
    def _title(self) -> str:
        return _TITLES[self.kind] + ("" if self._sample is None else " by Burg's method")

    @property
    def _fullest(self) -> Correlogram:
        """The sample ACF with its ends and all lags at hand, for the core's best estimate."""
        rho = self if self._sample is None else self._sample
        if rho._further is None or rho._pairs is not None:  # with gaps they add more noise
            return rho
        return rho._with(values=rho._further)

    def band(self, *, level: float = 0.95, kind: Literal["white", "bartlett"] = "white") -> Array:
        """The half-width of the significance band at each lag (0 at lag 0).

        "white" tests against white noise: z/√n. "bartlett" tests lag k against MA(k − 1):
        z √((1 + 2 Σ r(j)²) / n) over 0 < j < k. For an inverse ACF that is a test against
        AR(k − 1). With gaps each lag is judged by its own complete pairs, and the PACF's band also
        widens with the series' persistence. The band of a robust ACF widens with the correlation of
        the squares.
        """
        z = normal_quantile(level)
        choice(kind, "kind", ("white", "bartlett"))
        bartlett = kind == "bartlett"
        if self.n is None:
            raise ValueError(
                "A theoretical correlogram has no band; give from_values the sample size n."
            )
        if self.kind == "acovf" or (bartlett and self.kind == "pacf"):
            raise ValueError(f"kind={kind!r} is not a band of the {self.kind}; take it from acf().")
        if not self._has_band:
            raise ValueError("An inverse ACF across gaps has no band; take it from pacf().")
        errors = _core.standard_errors(self, "bartlett" if bartlett else self.kind)
        if self._inflation is not None:
            errors = errors * np.sqrt(self._inflation[..., : self.shape[-1]])
        return z * errors

    def to_pandas(self) -> Any:
        """A pandas Series by lag; for a panel, a data frame with a column a series."""
        return pandas_by_lag(self.values, self.lags, self.kind, self.names)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        level: float = 0.95,
        kind: Literal["white", "bartlett"] = "white",
        period: int | None = None,
        series: int | None = None,
    ) -> Axes:
        """Draw the lags from 1 with their band, marking the multiples of `period`."""
        from armaid._present.plots import stems

        row = self._plotted_row(series)
        band = self._one(row).band(level=level, kind=kind)[1:] if self._has_band else None
        shown = slice(0 if self.kind == "acovf" else 1, None)
        period = period or (self.model.period if self.model else None)
        return stems(ax, self.lags[shown], self.values[row][shown], band, self._title, period)

    def _require_sample(self, function: str) -> None:
        if self.n is None:
            raise ValueError(
                f"{function} needs a sample, not a theoretical ACF; pass a series, or give"
                " from_values its n."
            )

    def _require_one(self, function: str) -> None:
        if self._count is not None:
            raise ValueError(
                f"{function} takes one series, not a panel of {self._count}; pass one row."
            )

    def _with(self, **changes: Any) -> Self:
        return type(self)(**vars(self) | changes)  # quicker, and it has no lazy field

    def _as(self, kind: Any, values: Array) -> Correlogram:
        """Other values of the same sample or model."""
        inflation = None if kind == "iacf" else self._inflation
        return self._with(
            values=values, kind=kind, _inflation=inflation, _ends=None, _further=None, _acf=self
        )

    def _up_to(self, max_lag: int) -> Correlogram:
        if self.values.shape[-1] <= max_lag + 1:
            return self
        return self._with(values=frozen(self.values[..., : max_lag + 1].copy()))

    def _one(self, row: Any) -> Correlogram:
        """A series of a panel, so that printing or drawing it costs no more than that."""
        if row is ...:
            return self
        names = ("values", "n", "variance", "_pairs", "_seen", "_inflation", "_ends", "_further")
        rows = {name: part[row] for name in names if (part := getattr(self, name)) is not None}
        sample = None if self._sample is None else self._sample._one(row)
        return self._with(**rows, names=None, _sample=sample)

    def _leaks(self, threads: int = 0) -> NDArray[np.bool_]:
        """Whether this ACF has leaked, for each series."""
        return np.asarray(_core.has_leaked(self, threads)[..., 0] > 0)

    def _leak_notes(self, row: Any) -> list[str]:
        return [LEAK_NOTE] if self._one(row)._leaks() else []

    def _band_in_words(self) -> str:
        band = self.band()[1:]
        if self._inflation is not None and band.size:
            return f"robust to a changing variance, +/-{band.min():.3g} to {band.max():.3g}"
        if self._pairs is None or not self._pairs[0] or not band.size:
            return f"+/-{normal_quantile(0.95) / math.sqrt(self.n):.3g}"
        return f"which the gaps make +/-{band.min():.3g} to {band.max():.3g}"

    @property
    def _has_band(self) -> bool:
        if self.kind == "iacf" and self._pairs is not None:  # inverting magnifies the gaps' noise
            return False
        return self.n is not None and self.kind != "acovf"

    def _section(self, row: Any) -> Section:
        values = self.values[row][:MOST_SHOWN]
        title = self._title
        cells = list(map(general if self.kind == "acovf" else number, values))
        offsets = [f"+{k}" for k in range(min(len(cells), _LAGS_A_LINE))]
        notes = cut_note(self.shape[-1], "lags")
        inside = None
        if self._has_band:
            one = self._one(row)
            outside = np.abs(values) > one.band()[: len(values)]
            outside[0] = False
            inside = np.pad(~outside[1:], (1, -len(cells) % len(offsets))).reshape(-1, len(offsets))
            cells = [cell + ("*" if outside[lag] else " ") for lag, cell in enumerate(cells)]
            offsets = [f"{offset} " for offset in offsets]
            title += f" (n = {one.n})"
            notes.append(f"* outside the 95% white-noise band, {one._band_in_words()}")
        if self._acf is not None:
            notes += self._acf._leak_notes(row)
        cells += [""] * (-len(cells) % len(offsets))  # fills the last line
        starts = range(0, len(cells), len(offsets))
        lines = [cells[start : start + len(offsets)] for start in starts]
        grid = labelled_grid("lag", starts, offsets, lines)
        return Section(title, grid, notes, noise=lambda: inside)


def sample_correlogram(
    found: _core.AcfRecord, kind: Any = "acf", names: Names = None, max_lag: int | None = None
) -> Correlogram:
    """With `max_lag` it shows only those of the lags found."""
    values, further = found.values, None
    if max_lag is not None:
        further = values
        values = frozen(np.ascontiguousarray(values[..., : max_lag + 1]))
    return Correlogram(
        values=values,
        _further=further,
        n=found.n,
        kind=kind,
        variance=found.variance,
        names=names,
        _pairs=found.pairs,
        _seen=found.seen,
        _ends=found.ends,
    )
