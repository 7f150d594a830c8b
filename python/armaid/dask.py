"""Identification and the ACF on Dask collections. Both are lazy: call ``.compute()``.

Each task uses one thread, since Dask already gives every core a task.
"""

from copy import copy
from functools import reduce
from typing import Any

import numpy as np

from armaid import _many
from armaid._arguments import Missing, optional
from armaid._correlation.accumulator import AcfAccumulator

_dask = optional("dask", "dask")

__all__ = ["acf", "identify_many"]

_FAN_IN = 8
_COLUMNS_A_TASK = 256


def identify_many(
    data: Any, *, id: str = "unique_id", time: str = "ds", value: str = "y", **options: Any
) -> Any:
    """`armaid.identify_many` on a Dask data frame or 2-D array.

    Returns a Dask data frame with the columns of `Identifications.to_pandas`. A series may be split
    over partitions. A long frame is shuffled by `id`, so its results come in no set order.
    """
    _require_collection(data, "data")
    frames = optional("dask.dataframe", "dask")
    options |= {"id": id, "time": time, "value": value}
    if not hasattr(data, "columns"):
        meta = _identified(np.zeros((0,) * data.ndim), options)
        rows = data.rechunk({1: -1})
        starts = np.cumsum([0, *rows.chunks[0]])
        blocks = zip(rows.to_delayed().ravel(), starts, strict=False)
        parts = [_dask.delayed(_identified)(block, options, start) for block, start in blocks]
        return frames.from_delayed(parts, meta)

    meta = _identified(data._meta, options).iloc[:0]
    if id in data.columns:
        if time not in data.columns:
            raise ValueError(
                f"time={time!r} is not a column of data; a shuffle does not keep the order of rows,"
                " so pass one."
            )
        meta = meta.astype({id: data.dtypes[id]})
        return data[[id, time, value]].shuffle(id).map_partitions(_identified, options, meta=meta)
    keys = [time] if time in data.columns else []
    names = [value] if value != "y" else [name for name in data.columns if name != time]
    parts = []
    for first in range(0, len(names), _COLUMNS_A_TASK):
        group = data[keys + names[first : first + _COLUMNS_A_TASK]].repartition(npartitions=1)
        parts.append(group.map_partitions(_identified, options, meta=meta, clear_divisions=True))
    return frames.concat(parts)


def acf(x: Any, *, max_lag: int = 40, missing: Missing = "raise") -> Any:
    """The ACF of a 1-D Dask array or series, as a delayed `Correlogram`.

    Each chunk is summed where it lies, and neighbours are merged in a tree.
    """
    _require_collection(x, "x")
    if x.ndim != 1:
        raise ValueError(f"x is {x.ndim}-D; pass one series.")
    empty = AcfAccumulator(max_lag, missing=missing)
    parts = [_dask.delayed(_summed)(chunk, max_lag) for chunk in x.to_delayed()]
    while len(parts) > 1:
        parts = [
            _dask.delayed(_merged)(*parts[first : first + _FAN_IN])
            for first in range(0, len(parts), _FAN_IN)
        ]
    # Gaps are judged at the end, where their position in the whole series is known.
    return _dask.delayed(_merged)(empty, parts[0]).acf()


def _require_collection(data: Any, name: str) -> None:
    if not hasattr(data, "to_delayed"):
        raise TypeError(
            f"{name} is a {type(data).__name__}; pass a Dask collection, or use armaid's own"
            " function."
        )


def _identified(part: Any, options: dict[str, Any], first_id: int = 0) -> Any:
    table = _many.identify_many(part, threads=1, progress=False, **options).to_pandas()
    if first_id:
        table[table.columns[0]] += first_id
    return table.astype({"status": "string", "reason": "string"})


def _summed(chunk: Any, max_lag: int) -> AcfAccumulator:
    return AcfAccumulator(max_lag, missing="skip").update(chunk, threads=1)


def _merged(first: AcfAccumulator, *later: AcfAccumulator) -> AcfAccumulator:
    # A task may run twice, so it must leave its inputs alone.
    return reduce(AcfAccumulator.merge, later, copy(first))
