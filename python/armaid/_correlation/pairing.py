"""The output and the input of a cross-correlation, aligned in time."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid._arguments import warn
from armaid._data.alignment import aligned, are_comparable
from armaid._data.containers import RawSeries, unpacked
from armaid._data.dataset import Dataset, dataset_of
from armaid._data.mistakes import warn_if_labels_differ
from armaid._data.reindexing import in_order
from armaid._data.series import read_data
from armaid._data.values import has_inner_blanks
from armaid._data.xarrays import in_order_of_series


def read_pair(y: Any, x: Any) -> tuple[Dataset, Dataset]:
    """Match them by date if both have dates. If one has, the other's rows take the same dates."""
    x = in_order_of_series(x, y)
    raw_y, raw_x = unpacked(y, "y"), unpacked(x, "x")
    warn_if_labels_differ(y, x, "x")
    if raw_y.times is None and raw_x.times is not None:
        inputs = read_data(x, "x", strict=True)
        outputs = _aligned_with(inputs, raw_x, y, raw_y, "y")
    else:
        outputs = read_data(y, "y", strict=True)
        inputs = _aligned_with(outputs, raw_y, x, raw_x, "x")
    outputs, inputs = _squeezed(outputs), _squeezed(inputs)
    counts = {len(read.values) for read in (outputs, inputs) if read.values.ndim == 2}
    if len(counts - {1}) > 1:
        raise ValueError(
            f"y has {len(outputs.values)} series, but x has {len(inputs.values)}; pass as many of"
            " each, or one series for either."
        )
    return outputs, inputs


def _aligned_with(
    first: Dataset, first_raw: RawSeries, data: Any, raw: RawSeries, name: str
) -> Dataset:
    """The other series, at the times of the one that was read first."""
    times = first_raw.times
    if times is None or raw.ids or raw.values.ndim not in (1, 2) or not raw.values.size:
        return read_data(data, name, strict=True)
    if raw.times is None:
        if raw.values.shape[-1] != len(times.ticks):
            raise ValueError(
                f"{name} has {raw.values.shape[-1]} values and no dates, but the other series has"
                f" {len(times.ticks)} rows; pass series of one length, or both with dates."
            )
        if first.axis is None:
            order, _ = in_order(times.ticks)
            values = raw.values[..., order]
        else:
            values = aligned(raw.values, times, first.axis, name)
        return dataset_of(np.ascontiguousarray(values), ids=raw.names)
    if first.axis is None or not are_comparable(raw.times, first.axis):
        if not np.array_equal(in_order(times.ticks)[1], in_order(raw.times.ticks)[1]):
            raise ValueError(
                "The times of y and x differ, and share no calendar; pass both with the same"
                " times, or the values alone."
            )
        return read_data(data, name)
    present = aligned(np.ones(len(raw.times.ticks)), raw.times, first.axis, name)
    read = dataset_of(aligned(raw.values, raw.times, first.axis, name), ids=raw.names)
    if np.isnan(present).all():
        raise ValueError("y and x have no date in common; pass series that cover the same times.")
    if not has_inner_blanks(present):
        return read
    warn(f"{name} lacks some of the dates between its first and its last; they are kept as gaps.")
    return read._replace(skip=not np.isnan(raw.values).any())


def _squeezed(read: Dataset) -> Dataset:
    """A frame of one column is a series."""
    if read.ids is None or len(read.ids) > 1:
        return read
    return read._replace(values=read.values[0], ids=None)
