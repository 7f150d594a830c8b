"""Many series laid end to end, from arrays, lists and data frames."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional
from armaid._calendar import Calendar, Integers, as_times, index_times, is_daily, periods, place
from armaid._series import Array, as_array, as_series, is_frame

DEFAULT_COLUMNS = {"id": "unique_id", "time": "ds", "value": "y"}


class Layout(NamedTuple):
    """How results go back to the caller."""

    backend: str = "pandas"
    id: str = DEFAULT_COLUMNS["id"]
    time: str = DEFAULT_COLUMNS["time"]
    zone: tuple[str, str] | None = None  # that the timestamps are held in, and that they came in


class Batch(NamedTuple):
    """Series i is values[offsets[i]:offsets[i + 1]]. One with a problem is empty."""

    ids: Any
    values: Array
    offsets: Integers
    problems: dict[int, str]
    calendar: Calendar | None = None
    layout: Layout = Layout()

    @property
    def periods(self) -> Integers:
        return np.zeros(0, np.int64) if self.calendar is None else periods(self.calendar)


def _offsets(sizes: Any) -> Integers:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def as_batch(data: Any, columns: dict[str, str], skip: bool) -> Batch:
    """The values are always a copy, since forecasts will need them unchanged."""
    if is_frame(data):
        return _from_frame(data, columns, skip)
    if isinstance(data, Mapping):
        return _from_series(np.fromiter(data, object, len(data)), list(data.values()))
    if isinstance(data, list | tuple) and not (
        data and np.isscalar(data[0]) and not isinstance(data[0], str)
    ):
        return _from_series(np.arange(len(data)), data)
    panel = as_array(data, "data")
    if panel.ndim != 2:
        raise ValueError(
            f"data has shape {panel.shape}; pass a 2-D array, a list of series or a data frame. For"
            " one series, use identify."
        )
    return Batch(
        np.arange(len(panel)), panel.flatten(), np.arange(len(panel) + 1) * panel.shape[1], {}
    )


def _from_series(ids: Any, members: Any) -> Batch:
    rows, problems = [], {}
    for i, member in enumerate(members):
        try:
            rows.append(as_series(member, "the series"))
        except (TypeError, ValueError) as error:
            rows.append(np.zeros(0))
            problems[i] = str(error)
    return Batch(
        ids, np.concatenate([np.zeros(0), *rows]), _offsets([len(row) for row in rows]), problems
    )


def on_grid(batch: Batch, times: Any, skip: bool, remedy: str = 'pass missing="skip"') -> Batch:
    """With sorted `times` beside its values: holes become NaN if they may be skipped."""
    if not len(times):
        return batch
    calendar, positions, unusable, holes = place(times, batch.offsets)
    problems = (
        {} if skip else {i: f"{text}; add the rows, or {remedy}." for i, text in holes.items()}
    )
    problems |= {i: f"{text}; correct the rows." for i, text in unusable.items()} | batch.problems
    if not (holes or problems):
        return batch._replace(calendar=calendar)
    sizes = positions[batch.offsets[1:] - 1] + 1
    sizes[list(problems)] = 0
    offsets, counts = _offsets(sizes), np.diff(batch.offsets)
    values, kept = np.full(offsets[-1], np.nan), np.repeat(sizes > 0, counts)
    values[(np.repeat(offsets[:-1], counts) + positions)[kept]] = batch.values[kept]
    return batch._replace(values=values, offsets=offsets, problems=problems, calendar=calendar)


def from_rows(ids: Any, codes: Integers, times: Any, values: Array) -> tuple[Batch, Any]:
    """Group rows by their id's code, in order of time if there is one. Returns the times too."""
    order = np.argsort(codes, kind="stable") if times is None else np.lexsort((times, codes))
    return Batch(ids, values[order], _offsets(np.bincount(codes, minlength=len(ids))), {}), (
        None if times is None else times[order]
    )


def _times(frame: Any, name: str) -> tuple[Any, tuple[str, str] | None]:
    column = frame[name]
    if not (zone := getattr(column.dtype, "time_zone", None)):
        return as_times(column.to_numpy(), f"column {name!r}"), None
    wall = column.dt.replace_time_zone(None).to_numpy().astype("M8[us]")
    if is_daily(wall):
        return wall, (zone, zone)
    return column.dt.convert_time_zone("UTC").dt.replace_time_zone(None).to_numpy().astype(
        "M8[us]"
    ), ("UTC", zone)


def _from_frame(data: Any, columns: dict[str, str], skip: bool) -> Batch:
    nw = optional("narwhals", "frames")
    frame = nw.from_native(data)
    if isinstance(frame, nw.LazyFrame):
        raise TypeError("data is a lazy frame; collect it first, or use armaid.dask.identify_many.")
    names, (id_, time, value) = frame.columns, columns.values()
    long = id_ in names
    for option, name in columns.items():
        if name not in names and (name != DEFAULT_COLUMNS[option] or (long and option == "value")):
            raise ValueError(
                f"{option}={name!r} is not a column of data, which has {names!r:.200}; pass one of"
                " those."
            )
    times, zone = _times(frame, time) if time in names else (index_times(data), None)

    if long:
        if missing := frame[id_].null_count():
            raise ValueError(f"Column {id_!r} is empty in {missing} rows; give each row an id.")
        ids = frame[id_].unique(maintain_order=True)
        codes = (
            frame[id_]
            .replace_strict(ids.to_list(), list(range(len(ids))), return_dtype=nw.Int64())
            .to_numpy()
        )
        batch, times = from_rows(
            ids.to_numpy(), codes, times, as_array(frame[value].to_numpy(), f"column {value!r}")
        )
    else:
        names = (
            [value]
            if value != DEFAULT_COLUMNS["value"]
            else [name for name in names if name != time]
        )
        order = slice(None) if times is None else np.argsort(times, kind="stable")
        batch = _from_series(
            np.fromiter(names, object, len(names)),
            [frame.get_column(name).to_numpy()[order] for name in names],
        )
        if times is not None and len(times):
            values = np.full(
                (len(names), len(times)), np.nan
            )  # a column with a problem has no values
            values[np.diff(batch.offsets) > 0] = batch.values.reshape(-1, len(times))
            batch = batch._replace(
                values=values.ravel(), offsets=_offsets([len(times)] * len(names))
            )
            times = np.tile(times[order], len(names))
    batch = batch._replace(layout=Layout(frame.implementation.name.lower(), id_, time, zone))
    return batch if times is None else on_grid(batch, times, skip)


def as_frame(columns: dict[str, Any], layout: Layout) -> Any:
    """A frame of the caller's kind."""
    nw = optional("narwhals", "frames")
    optional(layout.backend, "cli")
    frame = nw.from_dict(
        {name: v.tolist() if v.dtype.kind in "OU" else v for name, v in columns.items()},
        backend=layout.backend,
    )
    if layout.zone and layout.time in columns:
        held, given = layout.zone
        frame = frame.with_columns(
            nw.col(layout.time).dt.replace_time_zone(held).dt.convert_time_zone(given)
        )
    return frame.to_native()
