"""The ACF of whatever a table is given: a series, a panel, a Correlogram or a model."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import (
    MAX_LAG,
    Missing,
    require_room,
    shrunk,
    skips,
    spelled,
    whole,
)
from armaid._correlation.arma import Arma
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.fft import engine_for
from armaid._data.series import as_data, warn_if_acf
from armaid._present.result import frozen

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
        if isinstance(self._source, Correlogram):
            return self._source.model
        return self._source if isinstance(self._source, Arma) else None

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
