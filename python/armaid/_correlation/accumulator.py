"""The ACF of a series that arrives in parts."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import MAX_PARTIAL_LAG, Missing, skips, thread_request, whole
from armaid._correlation.correlogram import Correlogram, sample_correlogram
from armaid._correlation.source import AcfMethod, by_method
from armaid._correlation.stream import (
    SharedStream,
    StreamEnds,
    StreamPart,
    place_chunk,
    place_stream,
)
from armaid._data.containers import RawSeries
from armaid._data.series import raw_chunk
from armaid._present.result import aligned, require_readable

STATE_FORMAT = 2
_BLOCK = 1 << 22  # values converted at a time
_NO_VALUES = np.zeros(0)


class _State(NamedTuple):
    sums: _core.LagSums
    ends: StreamEnds | None = None
    has_absent_dates: bool = False


class AcfAccumulator(SharedStream):
    """The lagged sums of a stream, in O(max_lag) memory.

    Chunks may have any size. A call that raises leaves the accumulator as it was. It can be
    pickled, and the state carries a format version. Threads may share it, and their chunks are
    then joined in the order in which they get their turn.

    Dated chunks are put in order of time, and one that is older than the stream is joined in front.
    Absent dates are gaps, with a warning; from then on NaNs are skipped too.

    Examples
    --------
    >>> AcfAccumulator(max_lag=2).update([1, 2]).update([3, 4]).acf().values
    array([ 1.  ,  0.25, -0.3 ])
    """

    __module__ = "armaid"  # stored pickles name the class by its public path

    def __init__(self, max_lag: int = 40, *, missing: Missing = "raise") -> None:
        self._skip = skips(missing)
        self._state = _State(_core.LagSums(whole(max_lag, "max_lag", 1, MAX_PARTIAL_LAG)))

    @property
    def _sums(self) -> _core.LagSums:
        return self._state.sums

    @property
    def max_lag(self) -> int:
        return self._sums.max_lag

    @property
    def n(self) -> int:
        """The number of values observed so far."""
        return self._sums.observed

    def update(self, chunk: ArrayLike, *, threads: int | None = None) -> AcfAccumulator:
        """Add the values that follow directly, and return this accumulator."""
        request = thread_request(threads)
        blocks = [chunk]
        if isinstance(chunk, np.ndarray) and chunk.ndim == 1:
            blocks = [chunk[first : first + _BLOCK] for first in range(0, len(chunk), _BLOCK)]
        with self._lock:
            sums = self._sums
            part = StreamPart(_NO_VALUES, self._state.ends)
            for block in blocks:
                raw = raw_chunk(block, "chunk")
                if len(raw.values):
                    part = self._placed(raw)
                    sums = _extended(sums, part, request)
            return self._accept(sums, part.ends, part.has_absent_dates)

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
        added = later._state
        with self._lock:
            own = self._state
            between = StreamPart(_NO_VALUES, added.ends if added.sums.observed else own.ends)
            if own.ends is not None and added.ends is not None:
                between = place_stream(own.ends, added.ends)
            sums = _extended(own.sums, between, threads=1)
            sums = added.sums.joined(sums) if between.in_front else sums.joined(added.sums)
            absent = between.has_absent_dates or added.has_absent_dates
            return self._accept(sums, between.ends, absent)

    def acf(self, *, method: AcfMethod = None) -> Correlogram:
        """The ACF so far, to `max_lag` or as far as the values reach. Every table takes it.

        `method` is as in `armaid.acf`. Burg's ACF has a lag less for each NaN that the stream
        starts or ends with.
        """
        rho = sample_correlogram(self._sums.acf())
        return by_method(rho, method, max(_core.burg_lags(rho), 1), threads=1)

    def _placed(self, raw: RawSeries) -> StreamPart:
        if raw.times is None or raw.ids:
            return StreamPart(raw.values)
        part = place_chunk(self._state.ends, raw.values, raw.times)
        # Absent dates do not excuse the chunk's own NaNs.
        if part.has_absent_dates and not self._skip and np.isnan(raw.values).any():
            return part._replace(has_absent_dates=False)
        return part

    def _accept(self, sums: _core.LagSums, ends: StreamEnds | None, absent: bool) -> AcfAccumulator:
        absent = absent or self._state.has_absent_dates
        if sums.first_gap >= 0 and not (self._skip or absent):
            raise ValueError(
                f"The stream has a missing value (NaN) at position {sums.first_gap}; fill it in, or"
                ' build the accumulator with missing="skip".'
            )
        self._state = _State(sums, ends, absent)
        return self

    def __getstate__(self) -> dict[str, Any]:
        sums, ends, has_absent_dates = self._state
        return {
            "format": STATE_FORMAT,
            "skip": self._skip,
            "sums": sums.state()._asdict(),
            "ends": ends,
            "absent": has_absent_dates,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        version = state.get("format") if isinstance(state, dict) else None
        if isinstance(version, int):
            require_readable("accumulator", version, STATE_FORMAT)
        try:
            if version == 1:
                state = _from_format_1(state)
            elif version != STATE_FORMAT:
                raise ValueError("it has no format version")
            sums = _core.LagSums.from_state(SimpleNamespace(**aligned(state["sums"])))
            if len(state["sums"]) != len(sums.state()):
                raise ValueError("it has an unknown field")
            if not isinstance(state["ends"], StreamEnds | None):
                raise TypeError
            self._skip = bool(state["skip"])
            self._state = _State(sums, state["ends"], bool(state["absent"]))
        except (AttributeError, KeyError, RuntimeError, TypeError, ValueError) as error:
            is_described = type(error) is ValueError
            cause = error if is_described else "a field is missing or of the wrong type"
            raise ValueError(
                f"This accumulator's stored state is damaged ({cause}); restore another copy."
            ) from None

    def __repr__(self) -> str:
        return f"AcfAccumulator(max_lag={self.max_lag}) with {self.n:,} values"


def _extended(sums: _core.LagSums, part: StreamPart, threads: int) -> _core.LagSums:
    if part.in_front:
        return _core.LagSums(sums.max_lag).extended(part.values, threads).joined(sums)
    return sums.extended(part.values, threads)


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    """It had no dates, and knew its gaps by the pairs alone, which is enough for every band."""
    return state | {"sums": state["sums"] | {"early_gaps": []}, "ends": None, "absent": False}
