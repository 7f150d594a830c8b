"""Autocovariances, autocorrelations and partial autocorrelations."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from armaid import _core
from armaid._arguments import (
    MAX_LAG,
    MAX_PARTIAL_LAG,
    Missing,
    choice,
    normal_quantile,
    optional,
    require_room,
    shrunk,
    skips,
    spelled,
    thread_request,
    warn,
    whole,
)
from armaid._arma import Arma
from armaid._display import MOST_SHOWN, Section, general, labelled_grid, number
from armaid._fft import engine_for
from armaid._result import ArrayResult, frozen, panel_sections, plotted_row
from armaid._series import Array, Names, as_data, as_series, warn_if_acf

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLES = {"acf": "ACF", "pacf": "PACF", "acovf": "Autocovariances"}


class Correlogram(ArrayResult):
    """An ACF, a PACF or autocovariances, from lag 0.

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
    kind: Literal["acf", "pacf", "acovf"]
    variance: Any
    model: Arma | None
    names: Names

    @classmethod
    def from_values(cls, rho: ArrayLike, n: int | None = None) -> Correlogram:
        """Your own ACF, from lag 0.

        With the sample size `n`, the values count as exact. Without it they count as a rounded
        theoretical ACF, and a determinant that vanishes within that rounding is zero.
        """
        values = as_series(rho, "rho").astype(np.float64)
        if not abs(values[0] - 1) <= 1e-12:
            raise ValueError(
                f"rho starts at {values[0]}, but an ACF is 1 at lag 0; put that 1 in front, "
                "or divide autocovariances by the first."
            )
        if (outside := np.flatnonzero(~(np.abs(values) <= 1 + 1e-12))).size:
            raise ValueError(
                f"rho is {values[outside[0]]} at lag {outside[0]}; every value must lie within"
                " [-1, 1]."
            )
        size = None if n is None else whole(n, "n", 2, 2**62)
        return cls(frozen(values), size, "acf", None, None, None)

    @property
    def lags(self) -> NDArray[np.int64]:
        return np.arange(self.shape[-1], dtype=np.int64)

    @property
    def _count(self) -> int | None:
        return len(self.values) if self.values.ndim == 2 else None

    def band(self, *, level: float = 0.95, kind: Literal["white", "bartlett"] = "white") -> Array:
        """The half-width of the significance band at each lag (0 at lag 0).

        "white" tests against white noise: z/√n. "bartlett" tests lag k against MA(k − 1):
        z √((1 + 2 Σ r(j)²) / n) over 0 < j < k.
        """
        z, bartlett = normal_quantile(level), choice(kind, "kind", ("white", "bartlett"))
        if self.n is None:
            raise ValueError(
                "A theoretical correlogram has no band; give from_values the sample size n."
            )
        if self.kind == "acovf" or (bartlett and self.kind == "pacf"):
            raise ValueError(f"kind={kind!r} is not a band of the {self.kind}; take it from acf().")
        if bartlett:
            return z * _core.bartlett_errors(self)
        return np.asarray(np.multiply.outer(z / np.sqrt(self.n), self.lags > 0))

    def to_pandas(self) -> Any:
        """A pandas Series by lag; for a panel, a data frame with a column a series."""
        pd = optional("pandas", "cli")
        index = pd.Index(self.lags, name="lag")
        if self._count is None:
            return pd.Series(self.values, index, name=self.kind, copy=True)
        return pd.DataFrame(self.values.T, index, self.names, copy=True)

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
        from armaid._plots import stems

        row = plotted_row(self._count, series)
        band = self.band(level=level, kind=kind)[row][1:] if self._has_band else None
        first = int(self.kind != "acovf")
        period = period or (self.model.period if self.model else None)
        return stems(
            ax, self.lags[first:], self.values[row][first:], band, _TITLES[self.kind], period
        )

    def _require_sample(self, user: str) -> None:
        if self.n is None:
            raise ValueError(
                f"{user} needs a sample, not a theoretical ACF; pass a series, or give from_values"
                " its n."
            )

    def _require_one(self, user: str) -> None:
        if self._count is not None:
            raise ValueError(
                f"{user} takes one series, not a panel of {self._count}; pass one row."
            )

    @property
    def _has_band(self) -> bool:
        return self.n is not None and self.kind != "acovf"

    def _sections(self) -> list[Section]:
        def section(row: Any) -> Section:
            values, title = self.values[row][:MOST_SHOWN], _TITLES[self.kind]
            cells = [(general if self.kind == "acovf" else number)(value) for value in values]
            notes = [f"The first {MOST_SHOWN} of {self.shape[-1]:,} lags."] * (
                self.shape[-1] > MOST_SHOWN
            )
            if self._has_band:
                n = np.asarray(self.n)[row]
                bound = normal_quantile(0.95) / math.sqrt(n)
                cells = [
                    c + ("*" if k and abs(values[k]) > bound else " ") for k, c in enumerate(cells)
                ]
                title += f" (n = {n})"
                notes.append(f"* outside the 95% white-noise band, +/-{bound:.3g}")
            cells += [""] * (-len(cells) % 8 if len(cells) > 8 else 0)
            lines = [cells[first : first + 8] for first in range(0, len(cells), 8)]
            offsets = [f"+{k}" + " " * self._has_band for k in range(len(lines[0]))]
            return Section(
                title, labelled_grid("lag", range(0, len(cells), 8), offsets, lines), notes
            )

        return panel_sections(self._count, self.names, section)


Source = ArrayLike | Correlogram | Arma


class Lags:
    """A checked source, which knows how many lags it can give before any is computed."""

    __slots__ = ("_data", "_names", "_source", "count", "name")

    def __init__(self, source: Source, name: str = "source") -> None:
        self._source, self.name, self._names, self.count = source, name, None, 1
        if isinstance(source, Correlogram):
            if source.kind == "pacf":
                raise ValueError(f"{name} is a PACF; pass the series, or the result of acf().")
            self.count = source._count or 1
        elif not isinstance(source, Arma):
            self._data, self._names = as_data(source, name)
            self.count = len(self._data) if self._data.ndim == 2 else 1
            warn_if_acf(self._data, name)

    @property
    def model(self) -> Arma | None:
        source = self._source
        return (
            source
            if isinstance(source, Arma)
            else source.model
            if isinstance(source, Correlogram)
            else None
        )

    @property
    def available(self) -> int:
        source = self._source
        if isinstance(source, Correlogram) and source.model is None:
            return source.shape[-1] - 1
        return MAX_LAG if self.model else _core.shortest_span(self._data) - 1

    def customary(self) -> int:
        """10 log10 n as in R, the lags of a Correlogram, or three periods of a model."""
        source = self._source
        if isinstance(source, Arma):
            return max(20, 3 * (source.period or 0) + 2)
        if isinstance(source, Correlogram):
            return source.shape[-1] - 1
        available = max(self.available, 0)
        return min(int(10 * math.log10(available + 1)), available)

    def fitted(
        self,
        sizes: dict[str, int],
        last_lag: Callable[..., int],
        floors: dict[str, int] | None = None,
    ) -> dict[str, int]:
        """The sizes, with defaults shrunk so that `last_lag(**sizes)` is at hand."""
        available = self.available
        if available < 0 or last_lag(**sizes) <= available:  # the core reports an empty series
            return sizes
        sizes = shrunk(sizes, lambda **trial: last_lag(**trial) <= available, floors)
        if (needed := last_lag(**sizes)) <= available:
            return sizes
        if isinstance(self._source, Correlogram | Arma):
            raise ValueError(
                f"{spelled(sizes)} needs the ACF up to lag {needed}, but {self.name} ends at lag "
                f"{available}; lower {' or '.join(sizes)}, or pass more lags."
            )
        raise ValueError(
            f"{spelled(sizes)} needs at least {needed + 1} observations, but {self.name} has only "
            f"{available + 1}; lower {' or '.join(sizes)}, or pass a longer series."
        )

    def correlogram(
        self, max_lag: int, missing: Missing, threads: int, covariances: bool = False
    ) -> Correlogram:
        """Lags up to at least `max_lag`."""
        source, skip = self._source, skips(missing)
        kind: Any = "acovf" if covariances else "acf"
        if isinstance(source, Correlogram) and source.model is None:
            return source if source.kind == kind else _converted(source)
        if model := self.model:
            values, variance = _core.model_acf(model, max_lag, covariances)
            return Correlogram(values, None, kind, variance, model, None)
        require_room(self.count * (max_lag + 1), "The correlogram")
        engine = engine_for(self._data.shape[-1], max_lag, threads)
        values, n, variance = _core.sample_acf(
            self._data, self.name, max_lag, covariances, skip, threads, engine
        )
        return Correlogram(values, n, kind, variance, None, self._names)

    def up_to(
        self,
        max_lag: int | None,
        limit: int,
        missing: Missing,
        threads: int,
        covariances: bool = False,
        name: str = "max_lag",
    ) -> Correlogram:
        """Exactly the lags asked for."""
        if max_lag is None:
            max_lag = min(self.customary(), limit)
        else:
            max_lag = whole(max_lag, name, 0, limit)
            if max_lag > self.available:
                self.fitted({name: max_lag}, lambda **sizes: sizes[name])
        result = self.correlogram(max_lag, missing, threads, covariances)
        if result.values.shape[-1] > max_lag + 1:
            values = frozen(result.values[..., : max_lag + 1].copy())
            result = result._with(values=values)
        return result


def _converted(source: Correlogram) -> Correlogram:
    """Autocorrelations from autocovariances, or the other way round."""
    variance = np.asarray(np.nan if source.variance is None else source.variance)[..., None]
    if not np.all(np.isfinite(variance) & (variance > 0)):
        raise ValueError(
            f"source is an {source.kind} without a usable variance; pass the series itself."
        )
    to_acf = source.kind == "acovf"
    values = source.values / source.values[..., :1] if to_acf else source.values * variance
    return source._with(values=frozen(values), kind="acf" if to_acf else "acovf")


def acf(
    source: Source,
    *,
    max_lag: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Autocorrelations r(k) = Σ (x[t] − x̄)(x[t+k] − x̄) / Σ (x[t] − x̄)², from lag 0.

    Parameters
    ----------
    source : series, panel, Correlogram or Arma
    max_lag : int, optional
        Inclusive. By default 10 log10 n, and at most n − 1.
    missing : {"raise", "skip"}
        For NaNs inside a series. "skip" uses the complete pairs at each lag.
    threads : int, optional
        By default ``ARMAID_THREADS``, or all usable cores. It changes no bit of the result.

    Examples
    --------
    >>> acf([1, 2, 3, 4], max_lag=2).values
    array([ 1.  ,  0.25, -0.3 ])
    """
    return Lags(source).up_to(max_lag, MAX_LAG, missing, thread_request(threads))


def acovf(
    source: Source,
    *,
    max_lag: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Autocovariances with divisor n, from lag 0. The arguments are those of `acf`.

    Examples
    --------
    >>> acovf([1, 2, 3, 4], max_lag=1).values
    array([1.25  , 0.3125])
    """
    return Lags(source).up_to(max_lag, MAX_LAG, missing, thread_request(threads), covariances=True)


def pacf(
    source: Source,
    *,
    max_lag: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Partial autocorrelations: the last Yule-Walker coefficient of each order, with 1 at lag 0.

    Every value lies within [−1, 1]. An ACF that is not positive definite (your own, or one taken
    across many gaps) has none from some lag on; those are NaN, with a warning.
    The arguments are those of `acf`.

    Examples
    --------
    >>> pacf(Arma(ar=[0.5, 0.25]), max_lag=3).values[2:]
    array([0.25, 0.  ])
    """
    request = thread_request(threads)
    rho = Lags(source).up_to(max_lag, MAX_PARTIAL_LAG, missing, request)
    values = _core.pacf(rho, rho.shape[-1] - 1, request)
    if np.isnan(values[..., -1]).any():
        warn(
            "The ACF of source is not positive definite at lag"
            f" {np.isnan(values).nonzero()[-1].min()}, so the PACF is NaN from there; lower"
            " max_lag."
        )
    return Correlogram(values, rho.n, "pacf", rho.variance, rho.model, rho.names)
