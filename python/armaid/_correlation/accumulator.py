"""The ACF of a series that arrives in parts."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_PARTIAL_LAG, Missing, skips, thread_request, whole
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.fft import engine_for
from armaid._data.series import as_chunk

STATE_FORMAT = 1
_BLOCK = 1 << 22  # values converted at a time


class AcfAccumulator:
    """The lagged sums of a stream, in O(max_lag) memory.

    Chunks may have any size. A call that raises leaves the accumulator as it was. It can be
    pickled, and the state carries a format version.

    Examples
    --------
    >>> AcfAccumulator(max_lag=2).update([1, 2]).update([3, 4]).acf().values
    array([ 1.  ,  0.25, -0.3 ])
    """

    __module__ = "armaid"  # stored pickles name the class by its public path

    def __init__(self, max_lag: int = 40, *, missing: Missing = "raise") -> None:
        self._skip = skips(missing)
        self._sums = _core.LagSums(whole(max_lag, "max_lag", 1, MAX_PARTIAL_LAG))

    @property
    def max_lag(self) -> int:
        return self._sums.max_lag

    @property
    def n(self) -> int:
        """The number of values observed so far."""
        return self._sums.observed

    def update(self, chunk: ArrayLike, *, threads: int | None = None) -> AcfAccumulator:
        """Add the values that follow directly, and return this accumulator."""
        request, sums = thread_request(threads), self._sums
        parts = [chunk]
        if isinstance(chunk, np.ndarray) and chunk.ndim == 1:
            parts = [chunk[first : first + _BLOCK] for first in range(0, len(chunk), _BLOCK)]
        for part in parts:
            values = as_chunk(part, "chunk")
            sums = sums.extended(values, request, engine_for(len(values), self.max_lag, request))
        return self._accept(sums)

    def merge(self, later: AcfAccumulator) -> AcfAccumulator:
        """Add the part of the series that follows directly, and return this accumulator."""
        if not isinstance(later, AcfAccumulator):
            raise TypeError(
                f"later is a {type(later).__name__}; pass an AcfAccumulator, or use update."
            )
        if later.max_lag != self.max_lag:
            raise ValueError(
                f"later has max_lag={later.max_lag}, but this has {self.max_lag}; build both with"
                " the same."
            )
        return self._accept(self._sums.joined(later._sums))

    def acf(self) -> Correlogram:
        """The ACF so far, to `max_lag` or as far as the values reach. Every table takes it."""
        values, n, variance = self._sums.acf(max(self._sums.span - 1, 0))
        return Correlogram(values, n, "acf", variance, None, None)

    def _accept(self, sums: _core.LagSums) -> AcfAccumulator:
        if sums.first_gap >= 0 and not self._skip:
            raise ValueError(
                f"The stream has a missing value (NaN) at position {sums.first_gap}; fill it in, or"
                ' build the accumulator with missing="skip".'
            )
        self._sums = sums
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {"format": STATE_FORMAT, "skip": self._skip, "sums": self._sums.state()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        version = state.get("format") if isinstance(state, dict) else None
        if isinstance(version, int) and version > STATE_FORMAT:
            raise ValueError(
                f"This accumulator was stored in format {version}, but this release reads formats"
                f" up to {STATE_FORMAT}; upgrade armaid."
            )
        try:
            if version != STATE_FORMAT:
                raise ValueError("it has no format version")
            self._skip, self._sums = bool(state["skip"]), _core.LagSums.from_state(**state["sums"])
        except (KeyError, TypeError, ValueError) as error:
            cause = (
                error if type(error) is ValueError else "a field is missing or of the wrong type"
            )
            raise ValueError(
                f"This accumulator's stored state is damaged ({cause}); restore another copy."
            ) from None

    def __repr__(self) -> str:
        return f"AcfAccumulator(max_lag={self.max_lag}) with {self.n:,} values"
