"""Identification, forecasts and the ACF on Dask collections. All are lazy: call ``.compute()``.

Each task uses one thread, since Dask already gives every core a task.
"""

import warnings
from collections.abc import Callable
from copy import copy
from functools import partial, reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import ArmaidWarning, Missing, flag, optional, warn
from armaid._correlation.accumulator import AcfAccumulator
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.source import AcfMethod, check_method
from armaid._data.containers import index_of
from armaid._data.exog import column_names, is_one_for_each
from armaid._data.frames import parse_frame, require_column, warn_of_unused
from armaid._data.series import as_series
from armaid._data.time.columns import is_time_name, readable
from armaid._data.time.forms import NO_TIME
from armaid._data.values import as_array
from armaid._panel.forecast_many import forecast_many as forecast_in_memory
from armaid._panel.identify_many import identify_many as identify_in_memory
from armaid._present.frames import ID, VALUE

_dask = optional("dask", "dask")

__all__ = ["acf", "forecast_many", "identify_many"]

_FAN_IN = 8  # sums merged by one task, which keeps the graph small and its tree shallow
_COLUMNS_A_TASK = 256  # enough series to outweigh the scheduler's cost for a task
_ROWS_READ_AHEAD = 100  # by judgement, enough to show what kind of times a column holds
_UNKNOWN = -1  # a count that matches no shape

Job = Callable[..., Any]  # as identify_many is called, but it returns a pandas frame


def identify_many(
    data: Any, *, id: str = "unique_id", time: str = "ds", value: str = "y", **options: Any
) -> Any:
    """`armaid.identify_many` on a Dask data frame or 2-D array.

    Returns a Dask data frame with the columns of `Identifications.to_pandas`. A series may be split
    over partitions. A long frame is shuffled by `id`, so its results come in no set order.
    """
    _require_known_levels(data, column_names(options.get("exog")))
    return _per_series(data, _identified, options | {"id": id, "time": time, "value": value})


def forecast_many(
    data: Any, h: int, *, id: str = "unique_id", time: str = "ds", value: str = "y", **options: Any
) -> Any:
    """`armaid.forecast_many` on the same collections as `identify_many`.

    Returns a Dask data frame with the columns of `Forecasts.to_frame`, and the `reason` of each
    series that failed. The regressors' future is in the rows after each series' last value.
    """
    if "future_exog" in options:
        raise TypeError("Dask takes no future_exog; add its rows to data, with blank values.")
    return _per_series(data, _forecast, options | {"h": h, "id": id, "time": time, "value": value})


def acf(
    x: Any,
    *,
    max_lag: int = 40,
    method: AcfMethod = None,
    robust: bool = False,
    missing: Missing = "raise",
) -> Any:
    """The ACF of a 1-D Dask array or series, as a delayed `Correlogram`.

    Each chunk is summed where it lies, and neighbours are merged in a tree. Dated chunks may come
    oldest first or newest first. `method` and `robust` are as in `armaid.acf`, and `robust` takes a
    second pass.
    """
    _require_collection(x, "x")
    if x.ndim != 1:
        raise ValueError(f"x is {x.ndim}-D; pass one series.")
    check_method(method)
    empty = AcfAccumulator(max_lag, missing=missing)
    chunks = x.to_delayed()
    whole = _sums_of(chunks, max_lag)
    # Gaps are judged at the end, where their position in the whole series is known.
    rho = _dask.delayed(_finished)(empty, whole, method)
    if not flag(robust, "robust"):
        return rho
    squares = [_dask.delayed(_squared)(chunk, whole, rho) for chunk in chunks]
    return _dask.delayed(_with_robust_band)(rho, _sums_of(squares, max_lag))


def _sums_of(chunks: Any, max_lag: int) -> Any:
    parts = [_dask.delayed(_summed)(chunk, max_lag) for chunk in chunks]
    while len(parts) > 1:
        parts = [
            _dask.delayed(_merged)(*parts[first : first + _FAN_IN])
            for first in range(0, len(parts), _FAN_IN)
        ]
    return parts[0]


def _require_collection(data: Any, name: str) -> None:
    if not hasattr(data, "to_delayed"):
        raise TypeError(
            f"{name} is a {type(data).__name__}; pass a Dask collection, or use armaid's own"
            " function."
        )


def _require_known_levels(data: Any, regressors: tuple[str, ...]) -> None:
    """Each level gets a column of the result, and Dask must know those beforehand."""
    for name in regressors:
        if name not in getattr(data, "columns", ()) or data[name].dtype.kind != "O":
            continue
        if data[name].dtype != "category" or not data[name].cat.known:
            raise TypeError(
                f"Column {name!r} has levels that Dask does not know; pass"
                f" data.categorize([{name!r}]), or convert it to numbers."
            )


def _is_array(collection: Any) -> bool:
    return hasattr(collection, "chunks")


def _identified(part: Any, **options: Any) -> Any:
    table = identify_in_memory(part, threads=1, progress=False, **options).to_pandas()
    text_columns = [name for name in ("status", "reason", "periods") if name in table]
    return table.astype(dict.fromkeys(text_columns, "string"))


def _forecast(part: Any, **options: Any) -> Any:
    found = forecast_in_memory(part, threads=1, progress=False, **options)
    reasons = np.full(found.mean.shape, "", object)
    for series, reason in found._reasons.items():
        reasons[series] = reason
    return found.to_frame().assign(reason=reasons.ravel()).astype({"reason": "string"})


def _per_series(data: Any, job: Job, options: dict[str, Any]) -> Any:
    """The frames that `job` makes of parts of the data, each of which has whole series."""
    _require_collection(data, "data")
    frames = optional("dask.dataframe", "dask")
    exog = options.get("exog")
    if hasattr(exog, "npartitions") and not _is_array(exog):
        raise TypeError("exog is a Dask frame; merge it into data, and pass its columns' names.")
    if _is_array(data):
        tables, meta = _by_rows(data, job, options)
        return frames.from_delayed(tables, meta)
    data = data.to_frame(VALUE) if data.ndim == 1 else data
    if options["id"] in (*data.columns, *data._meta.index.names):
        return _by_id(data, job, options)
    return frames.concat(_by_columns(data, job, options))


def _by_rows(data: Any, job: Job, options: dict[str, Any]) -> tuple[list[Any], Any]:
    """For an array: a delayed frame for each block of rows, and an empty one of their kind."""
    meta = job(np.zeros((0,) * data.ndim), **_options_of_block(options, data.shape, 0, 0))
    blocks = [_dask.delayed(_side_by_side)(list(row)) for row in data.to_delayed()]
    if not np.isnan(data.shape[0]):
        counts = data.chunks[0]
        starts = list(accumulate(counts, initial=0))
        tables = [
            _dask.delayed(job)(block, **_options_of_block(options, data.shape, start, count))
            for block, start, count in zip(blocks, starts, counts, strict=False)
        ]
    else:  # the rows before a block are known only once they are computed
        starts = list(accumulate((_dask.delayed(len)(block) for block in blocks), initial=0))
        tables = [_dask.delayed(job)(block, **options) for block in blocks]
    return list(map(_dask.delayed(_renumbered), tables, starts)), meta


def _side_by_side(blocks: list[Any]) -> Any:
    """Stacking alone would drop their masks."""
    return np.hstack([as_array(block, "data") for block in blocks])


def _renumbered(table: Any, first_id: int) -> Any:
    return table.assign(**{ID: table[ID] + first_id})


def _options_of_block(
    options: dict[str, Any], shape: tuple[Any, ...], start: int, count: int
) -> dict[str, Any]:
    """With the regressors of `count` series from `start`, if they come one for each in order."""
    exog: Any = options.get("exog")
    total = shape[0]
    if not is_one_for_each(exog, total, shape[-1]):
        return options
    if len(exog) != total:
        raise ValueError(
            f"exog has entries for {len(exog):,} series, but data has {total}; give one for each,"
            " and call compute_chunk_sizes() on an array of unknown size."
        )
    if count:
        return options | {"exog": exog[start : start + count]}
    regressors = np.shape(exog[0])[1] if np.ndim(exog[0]) == 2 else 1
    return options | {"exog": np.zeros((0, 0, regressors))}


def _by_id(data: Any, job: Job, options: dict[str, Any]) -> Any:
    """For a long frame, which is shuffled so that each partition has whole series."""
    id, time = options["id"], options["time"]
    exog = options.get("exog")
    if is_one_for_each(exog, _UNKNOWN, _UNKNOWN):
        raise TypeError("A shuffle does not keep the order of series; pass exog as columns' names.")
    data = _with_keys_as_columns(data, id, time)
    if time not in data.columns:
        raise ValueError(
            f"time={time!r} is not a column of data; a shuffle does not keep the order of rows,"
            " so pass one."
        )
    used = [("id", id), ("time", time), ("value", options["value"])]
    used += [("exog", name) for name in column_names(exog)]
    for option, name in used:
        require_column(option, name, data.columns)
    names = [name for _, name in used]
    warn_of_unused([name for name in data.columns if name not in names])
    types = {time: _type_of_times(data, time)}
    task = partial(_with_types, job, options, types)
    return data[names].shuffle(id).map_partitions(task, meta=task(data._meta[names]))


def _with_keys_as_columns(data: Any, id: Any, time: Any) -> Any:
    """A shuffle drops the index, so ids and times must leave it."""
    is_time_named = time in data.columns or time in data._meta.index.names
    if not is_time_named and index_of(data._meta).times is not None:
        data = data.map_partitions(lambda part: part.rename_axis(time))
    only_in_index = set(data._meta.index.names) - set(data.columns)
    return data.reset_index() if only_in_index & {id, time} else data


def _by_columns(data: Any, job: Job, options: dict[str, Any]) -> list[Any]:
    """For a wide frame: a collection for each group of columns."""
    # The empty meta has the columns' types, but cannot show that text or numbers hold dates.
    may_hide_dates = (
        dtype.kind == "O" or (is_time_name(name) and dtype.kind != "M")
        for name, dtype in data.dtypes.items()
    )
    rows = _first_rows(data) if any(may_hide_dates) else data._meta
    time = parse_frame(rows, options["id"], options["time"]).layout.time
    shared = [name for name in (time, *column_names(options.get("exog"))) if name in data.columns]
    names = [name for name in data.columns if name not in shared]
    if options["value"] != VALUE:
        require_column("value", options["value"], names)
        names = [options["value"]]
    shape = len(names), _UNKNOWN
    of_all = _options_of_block(options, shape, 0, len(names))
    types = {}
    if time in data.columns:
        types[time] = _type_of_times(data, time)
        of_all = of_all | {"time": time}  # the meta has no rows by which to find it
    with warnings.catch_warnings(action="ignore", category=ArmaidWarning):  # its series are empty
        meta = _with_types(job, of_all, types, data._meta[shared + names])
    parts = []
    for first in range(0, len(names), _COLUMNS_A_TASK):
        chosen = names[first : first + _COLUMNS_A_TASK]
        task = partial(
            _with_types, job, _options_of_block(options, shape, first, len(chosen)), types
        )
        group = data[shared + chosen].repartition(npartitions=1)
        parts.append(group.map_partitions(task, meta=meta.iloc[:0], clear_divisions=True))
    return parts


def _first_rows(data: Any) -> Any:
    """Compute them now, from the first partition that has any."""
    heads = (data.partitions[i].compute().iloc[:_ROWS_READ_AHEAD] for i in range(data.npartitions))
    return next((rows for rows in heads if len(rows)), data._meta)


def _type_of_times(data: Any, time: Any) -> Any:
    """Return the type in which the times of this column go into the result."""
    dtype = data[time].dtype
    if hasattr(dtype, "categories"):
        return dtype.categories.dtype  # future times are not among them
    if dtype.kind == "f":  # decimal years come back as dates
        times = readable(_first_rows(data[time]), time)
        if times is not None and times.form.kind != "number":
            return times.form.written(times.ticks[:1]).dtype
    return dtype


def _with_types(job: Job, options: dict[str, Any], types: dict[Any, Any], part: Any) -> Any:
    """Run the job on a partition. Its ids keep their type, and its times get that in `types`."""
    table = job(part, **options)
    id = options["id"]
    if id in part.columns:  # only the partition knows its categories
        types = types | {id: part[id].dtype}
    return table.astype({key: dtype for key, dtype in types.items() if key in table.columns})


class _Stretch(NamedTuple):
    """The sums of neighbouring chunks, and their oldest and newest times if they have dates."""

    sums: AcfAccumulator
    span: tuple[int, int] | None


def _summed(chunk: Any, max_lag: int) -> _Stretch:
    sums = AcfAccumulator(max_lag, missing="skip")
    times = index_of(chunk).times
    if times is None:
        return _Stretch(sums.update(chunk, threads=1), None)
    if not len(chunk) or NO_TIME in times.ticks:  # the dates cannot be used
        return _Stretch(sums.update(as_array(chunk, "x"), threads=1), None)
    span = int(times.ticks.min()), int(times.ticks.max())
    return _Stretch(sums.update(as_series(chunk), threads=1), span)


def _merged(*parts: _Stretch) -> _Stretch:
    spans = [part.span for part in parts if part.span]
    if spans and spans[0] > spans[-1]:  # newest first
        parts, spans = parts[::-1], spans[::-1]
    if any(earlier[1] > later[0] for earlier, later in pairwise(spans)):
        warn("The dates of x are not in order from one partition to the next; sort it by them.")
    # A task may run twice, so it must leave its inputs alone.
    sums = reduce(AcfAccumulator.merge, (part.sums for part in parts[1:]), copy(parts[0].sums))
    return _Stretch(sums, (spans[0][0], spans[-1][1]) if spans else None)


def _finished(empty: AcfAccumulator, whole: _Stretch, method: AcfMethod) -> Any:
    return copy(empty).merge(whole.sums).acf(method=method)


def _squared(chunk: Any, whole: _Stretch, rho: Correlogram) -> Any:
    """Of its standardised values, with their dates."""
    return ((chunk.astype(float) - whole.sums._sums.mean) / np.sqrt(rho.variance)) ** 2


def _with_robust_band(rho: Correlogram, squares: _Stretch) -> Correlogram:
    return rho._with(_inflation=squares.sums._sums.variance_inflation(len(rho) - 1))
