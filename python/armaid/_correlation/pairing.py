"""Laying an output and an input side by side."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, Names, warn
from armaid._data.containers import Held, unpacked
from armaid._data.grid import in_order
from armaid._data.matching import matched, read_matched
from armaid._data.series import Series, read_data
from armaid._data.values import has_inner_blanks


class Pair(NamedTuple):
    """Values at the same times. `count` and `names` are of the panel, if either is one."""

    y: Array
    x: Array
    skip: bool
    names: Names
    count: int | None  # type: ignore[assignment]


def read_pair(y: Any, x: Any) -> Pair:
    """Matched by date if both have dates. If one has, the other's rows take the same dates."""
    held_y, held_x = unpacked(y, "y"), unpacked(x, "x")
    if held_y.times is None and held_x.times is not None:
        inputs = read_data(x, "x", strict=True)
        outputs = _beside(inputs, held_x, y, held_y, "y")
    else:
        outputs = read_data(y, "y", strict=True)
        inputs = _beside(outputs, held_y, x, held_x, "x")
    outputs, inputs = _unframed(outputs), _unframed(inputs)
    counts = {len(read.values) for read in (outputs, inputs) if read.values.ndim == 2}
    if len(counts - {1}) > 1:
        raise ValueError(
            f"y has {len(outputs.values)} series, but x has {len(inputs.values)}; pass as many of"
            " each, or one series for either."
        )
    skip, names = outputs.skip or inputs.skip, outputs.names or inputs.names
    return Pair(outputs.values, inputs.values, skip, names, max(counts, default=None))


def _beside(first: Series, first_held: Held, data: Any, held: Held, name: str) -> Series:
    """The other series, at the times of the one that was read first."""
    times = first_held.times
    if times is None or held.ids or held.values.ndim not in (1, 2) or not held.values.size:
        return read_data(data, name, strict=True)
    if held.times is None:
        if held.values.shape[-1] != len(times.ticks):
            raise ValueError(
                f"{name} has {held.values.shape[-1]} values and no dates, but the other series has"
                f" {len(times.ticks)} rows; pass series of one length, or both with dates."
            )
        values = held.values[..., in_order(times.ticks)[0]]
        if first.axis is not None:
            values = matched(held.values, times, first.axis, name)
        return Series(np.ascontiguousarray(values), names=held.names)
    read = read_matched(data, first.axis, name)
    if read.axis is None:
        if not np.array_equal(in_order(times.ticks)[1], in_order(held.times.ticks)[1]):
            raise ValueError(
                "The times of y and x differ, and share no calendar; pass both with the same"
                " times, or the values alone."
            )
        return read_data(data, name)
    present = matched(np.ones(len(held.times.ticks)), held.times, read.axis, name)
    read = read._replace(values=read.values.reshape(*held.values.shape[:-1], -1), names=held.names)
    if np.isnan(present).all():
        raise ValueError("y and x have no date in common; pass series that cover the same times.")
    if not has_inner_blanks(present):
        return read
    warn(f"{name} lacks some of the dates between its first and its last; they are kept as gaps.")
    return read._replace(skip=not np.isnan(held.values).any())


def _unframed(read: Series) -> Series:
    """A frame of one column is a series."""
    if read.names is None or len(read.names) > 1:
        return read
    return read._replace(values=read.values[0], names=None)
