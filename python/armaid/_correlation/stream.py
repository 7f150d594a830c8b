"""Where the dated parts of a stream fall beside each other."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from armaid._arguments import Array, warn
from armaid._data.grid import Grid, in_order
from armaid._data.stored import Stored
from armaid._data.time.forms import NO_TIME, TimeForm
from armaid._data.time.placement import Unplaceable
from armaid._data.time.ticks import Times
from armaid._data.time.zones import Ticks

_REMEMBERED = 512  # times at each end: enough to show the calendar, however small the next part


class StreamEnds(Stored):
    """The `oldest` and the `newest` few times of a stream."""

    oldest: Ticks
    newest: Ticks
    form: TimeForm


class Placed(NamedTuple):
    """A part's values, with NaN at the `absent` dates within it and between it and the stream."""

    values: Array
    ends: StreamEnds | None = None
    in_front: bool = False
    absent: bool = False


def placed_chunk(ends: StreamEnds | None, values: Array, times: Times) -> Placed:
    if (times.ticks == NO_TIME).any():
        warn("In chunk a row has no timestamp, so its values are taken as they come.")
        return Placed(values)
    order, ticks = in_order(times.ticks)
    own = _ends_of(np.unique(ticks), times.form)
    in_front, neighbours, joint = _meeting(ends, own)
    ordered = np.ascontiguousarray(values[order])
    try:
        laid, absent = _laid(ordered, times._replace(ticks=ticks), neighbours, in_front)
    except Unplaceable as fault:
        warn(f"In chunk {fault.complaint}, so its values are taken as evenly spaced.")
        return Placed(ordered, joint, in_front)
    return Placed(laid, joint, in_front, _reported(absent))


def placed_stream(ends: StreamEnds, other: StreamEnds) -> Placed:
    """The values are the blanks that lie between the two."""
    in_front, neighbours, joint = _meeting(ends, other)
    ticks = other.newest if in_front else other.oldest
    try:
        laid, _ = _laid(np.zeros(len(ticks)), Times(ticks, other.form), neighbours, in_front)
    except Unplaceable:
        return Placed(np.zeros(0), joint, in_front)
    between = int(np.isfinite(laid[::-1] if in_front else laid).argmax())
    return Placed(np.full(between, np.nan), joint, in_front, _reported(between))


def _ends_of(ticks: Ticks, form: TimeForm) -> StreamEnds:
    return StreamEnds(ticks[:_REMEMBERED].copy(), ticks[-_REMEMBERED:].copy(), form)


def _meeting(ends: StreamEnds | None, part: StreamEnds) -> tuple[bool, Ticks, StreamEnds]:
    """Whether the part goes in front, the stream's times on that side, and the ends of both."""
    if ends is None or (ends.form.is_dated, ends.form.tick) != (part.form.is_dated, part.form.tick):
        return False, part.oldest[:0], part
    in_front = bool(part.newest[-1] < ends.oldest[0])
    if not in_front and part.oldest[0] <= ends.newest[-1]:
        warn(
            f"The part that starts at {part.form.shown(part.oldest[0])} overlaps the stream, but is"
            " taken to follow it; pass each time once, with the parts in order."
        )
        return False, part.oldest[:0], part
    known = np.unique(np.concatenate([ends.oldest, ends.newest, part.oldest, part.newest]))
    return in_front, ends.oldest if in_front else ends.newest, _ends_of(known, part.form)


def _laid(values: Array, times: Times, neighbours: Ticks, in_front: bool) -> tuple[Array, int]:
    """On the calendar that the part and its neighbours show together; and the absent count."""
    if times.offset is not None and len(neighbours):
        # An index's own freq is believed, so it may speak for both only if they touch.
        sides = [times.ticks[-1], neighbours[0]] if in_front else [neighbours[-1], times.ticks[0]]
        before, after = times.form.written(np.array(sides))
        if before + times.offset != after:
            times = times._replace(offset=None)
    rows = np.zeros((2, len(neighbours) + len(values)), values.dtype)
    rows[0, : len(values)] = values
    rows[1, len(values) :] = 1  # marks the neighbours
    grid = Grid(times._replace(ticks=np.concatenate([times.ticks, neighbours])))
    laid, marks = grid.lay(rows).values
    taken = np.flatnonzero(marks == 1)
    own = slice(None)
    if len(taken):
        own = slice(taken[0]) if in_front else slice(taken[-1] + 1, None)
    return laid[own], int(np.isnan(marks[own]).sum())


def _reported(absent: int) -> bool:
    if absent:
        warn(f"In the stream timestamps are missing ({absent:,} more); they are kept as gaps.")
    return absent > 0
