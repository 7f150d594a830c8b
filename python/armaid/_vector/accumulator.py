"""The cross-correlation matrices of series that arrive in parts."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import MAX_LAG, thread_request, whole
from armaid._correlation.stream import (
    SharedStream,
    StreamEnds,
    StreamPart,
    place_chunk,
    place_stream,
)
from armaid._data.series import raw_channels
from armaid._present.result import PICKLE_FORMAT, require_readable
from armaid._vector.ccm_result import CrossCorrelations, correlations_from
from armaid._vector.names import SeriesNames, checked_names
from armaid._vector.source import Source


class _State(NamedTuple):
    so_far: CrossCorrelations | None = None
    ends: StreamEnds | None = None


class CcmAccumulator(SharedStream):
    """The cross-correlation matrices of a stream, in O(k² max_lag) memory.

    Chunks may have any number of rows. Dated ones are put in order of time, and one that is older
    than the stream is joined in front. A call that raises leaves the accumulator as it was. It can
    be pickled, and the state carries a format version. Threads may share it, and their chunks are
    then joined in the order in which they get their turn.

    Parameters
    ----------
    max_lag : int
        The last lag that is kept.

    Examples
    --------
    >>> z = example("gas_furnace").T
    >>> stream = vector.CcmAccumulator(max_lag=8).update(z[:100]).update(z[100:])
    >>> vector.var_order(stream.ccm()).best["bic"]
    4
    """

    __module__ = "armaid.vector"  # stored pickles name the class by its public path

    def __init__(self, max_lag: int = 12) -> None:
        self._max_lag = whole(max_lag, "max_lag", 0, MAX_LAG)
        self._state = _State()

    @property
    def max_lag(self) -> int:
        return self._max_lag

    @property
    def n(self) -> int:
        """The number of rows so far."""
        so_far = self._state.so_far
        return 0 if so_far is None else so_far.n or 0

    def update(self, chunk: Any, *, threads: int | None = None) -> CcmAccumulator:
        """Add the rows that follow directly.

        Parameters
        ----------
        chunk : array_like or data frame
            It has a time in each row and a series in each column, and no gaps.
        threads : int, optional
            By default all usable cores.

        Returns
        -------
        CcmAccumulator
            This accumulator.
        """
        request = thread_request(threads)
        raw = raw_channels(chunk, "chunk")
        # NumPy would convert a whole frame to count its axes, so it is asked only of one series.
        if len(raw.values) == 1 and np.ndim(chunk) == 1:
            raise ValueError(
                "chunk is 1-D, so it could be one time or one series; pass it 2-D, as z[t:t+1] is."
            )
        if not raw.values.shape[1]:
            return self
        with self._lock:
            names = self._agreed_names(len(raw.values), raw.names)
            part = StreamPart(raw.values)
            if raw.times is not None:
                part = place_chunk(self._state.ends, raw.values, raw.times)
            _refuse_absent_dates(part)
            source = Source(names, part.values.T, origin=self.n, threads=request)
            found = _core.chunk_correlations(source, self._max_lag)
            return self._joined(correlations_from(found, names), part)

    def merge(self, later: CcmAccumulator) -> CcmAccumulator:
        """Add the part of the series that follows directly.

        Parameters
        ----------
        later : CcmAccumulator
            It has the same series and the same `max_lag`.

        Returns
        -------
        CcmAccumulator
            This accumulator.
        """
        if not isinstance(later, CcmAccumulator):
            raise TypeError(
                f"later is a {type(later).__name__}; pass a CcmAccumulator, or use update."
            )
        if later.max_lag != self.max_lag:
            raise ValueError(
                f"later has max_lag={later.max_lag}, but this has {self.max_lag}; build both alike."
            )
        added, added_ends = later._state
        if added is None:
            return self
        with self._lock:
            self._agreed_names(len(added.names), added.names)
            between = StreamPart(np.zeros(0), added_ends)
            if self._state.ends is not None and added_ends is not None:
                between = place_stream(self._state.ends, added_ends)
            _refuse_absent_dates(between)
            return self._joined(added, between)

    def ccm(self) -> CrossCorrelations:
        """Return the matrices so far, to `max_lag` or as far as the rows reach.

        Returns
        -------
        CrossCorrelations
            The tables take them, and so do the fits of autoregressions.
        """
        so_far = self._state.so_far
        if so_far is None or not so_far.n:
            raise ValueError("The stream is empty; call update first.")
        source = Source(so_far.names, correlations=so_far)
        found = _core.matrix_correlations(source, min(self._max_lag, so_far.n - 1))
        return correlations_from(found, source.names)

    def _agreed_names(self, count: int, names: SeriesNames | None) -> SeriesNames:
        """Return the names of the stream, which a new part must have too, if it has any."""
        if (so_far := self._state.so_far) is None:
            return checked_names(names, count)
        known = so_far.names
        if count != len(known) or names not in (None, known):
            raise ValueError(
                f"The stream has the series {known!r:.200}, but the new part has"
                f" {names or count!r:.200}; pass the same columns, in the same order."
            )
        return known

    def _joined(self, new: CrossCorrelations, part: StreamPart) -> CcmAccumulator:
        if (so_far := self._state.so_far) is not None:
            pair = (new, so_far) if part.in_front else (so_far, new)
            new = correlations_from(_core.joined_correlations(*pair), new.names)
        self._state = _State(new, part.ends)
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {"format": PICKLE_FORMAT, "max_lag": self._max_lag} | self._state._asdict()

    def __setstate__(self, state: dict[str, Any]) -> None:
        require_readable("accumulator", state["format"], PICKLE_FORMAT)
        self._max_lag = state["max_lag"]
        self._state = _State(state["so_far"], state["ends"])

    def __repr__(self) -> str:
        return f"CcmAccumulator(max_lag={self.max_lag}) with {self.n:,} rows"


def _refuse_absent_dates(part: StreamPart) -> None:
    if part.has_absent_dates:
        raise ValueError(
            "The stream lacks some dates, and vector models cannot skip gaps; fill them in, or pass"
            " the values alone to close them."
        )
