"""Data frames to batches, and results back to the caller's kind of frame."""

from typing import Any

import numpy as np

from armaid._arguments import optional
from armaid._data.batch import (
    DEFAULT_COLUMNS,
    Batch,
    Layout,
    from_rows,
    from_series,
    offsets_of,
    on_grid,
)
from armaid._data.calendar import as_times, index_times, is_daily
from armaid._data.series import as_array


def from_frame(data: Any, columns: dict[str, str], skip: bool) -> Batch:
    nw = optional("narwhals", "frames")
    frame = nw.from_native(data)
    if isinstance(frame, nw.LazyFrame):
        raise TypeError("data is a lazy frame; collect it first, or use armaid.dask.identify_many.")
    names, (id_, time, value) = frame.columns, columns.values()
    long = id_ in names
    for option, name in columns.items():
        needed = name != DEFAULT_COLUMNS[option] or (long and option == "value")
        if needed and name not in names:
            raise ValueError(
                f"{option}={name!r} is not a column of data, which has {names!r:.200}; "
                "pass one of those."
            )
    times, zone = _times(frame[time]) if time in names else (index_times(data), None)
    if long:
        batch, times = _from_long(frame[id_], times, frame[value])
    else:
        chosen = [value] if value != DEFAULT_COLUMNS["value"] else [n for n in names if n != time]
        batch, times = _from_wide(frame, chosen, times)
    batch = batch._replace(layout=Layout(frame.implementation.name.lower(), id_, time, zone))
    return batch if times is None else on_grid(batch, times, skip)


def _times(column: Any) -> tuple[Any, tuple[str, str] | None]:
    def naive(zoned: Any) -> Any:
        return zoned.dt.replace_time_zone(None).to_numpy().astype("M8[us]")

    if not (zone := getattr(column.dtype, "time_zone", None)):
        return as_times(column.to_numpy(), f"column {column.name!r}"), None
    if is_daily(wall := naive(column)):
        return wall, (zone, zone)
    return naive(column.dt.convert_time_zone("UTC")), ("UTC", zone)


def _from_long(labels: Any, times: Any, column: Any) -> tuple[Batch, Any]:
    if missing := labels.null_count():
        raise ValueError(f"Column {labels.name!r} is empty in {missing} rows; give each row an id.")
    ids, int64 = labels.unique(maintain_order=True), optional("narwhals", "frames").Int64()
    codes = labels.replace_strict(ids.to_list(), list(range(len(ids))), return_dtype=int64)
    values = as_array(column.to_numpy(), f"column {column.name!r}")
    return from_rows(ids.to_numpy(), codes.to_numpy(), times, values)


def _from_wide(frame: Any, names: list[Any], times: Any) -> tuple[Batch, Any]:
    order = slice(None) if times is None else np.argsort(times, kind="stable")
    members = [frame.get_column(name).to_numpy()[order] for name in names]
    batch = from_series(np.fromiter(names, object, len(names)), members)
    if times is None or not len(times):
        return batch, times
    # A column with a problem came back empty, but the calendar needs a value for each time.
    values = np.full((len(names), len(times)), np.nan)
    values[np.diff(batch.offsets) > 0] = batch.values.reshape(-1, len(times))
    batch = batch._replace(values=values.ravel(), offsets=offsets_of([len(times)] * len(names)))
    return batch, np.tile(times[order], len(names))


def as_frame(columns: dict[str, Any], layout: Layout) -> Any:
    nw = optional("narwhals", "frames")
    optional(layout.backend, "cli")
    plain = {name: v.tolist() if v.dtype.kind in "OU" else v for name, v in columns.items()}
    frame = nw.from_dict(plain, backend=layout.backend)
    if layout.zone and layout.time in columns:
        held, given = layout.zone
        zoned = nw.col(layout.time).dt.replace_time_zone(held).dt.convert_time_zone(given)
        frame = frame.with_columns(zoned)
    return frame.to_native()
