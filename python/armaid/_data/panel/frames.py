"""Data frames to the rows of their series, and results back to the caller's kind of frame."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, optional, warn
from armaid._data.containers import ID, TIME, VALUE, columns_of, index_of, time_column
from armaid._data.panel.ragged import DEFAULT_COLUMNS, FrameLayout, SeriesRows, grouped
from armaid._data.time.forms import TimeForm
from armaid._data.time.ticks import Times, library_of, read_times
from armaid._data.time.zones import Ticks
from armaid._data.values import as_array


class RawPanel(NamedTuple):
    """The series of a panel as they were given, and the columns of regressors beside each."""

    ids: Any
    members: list[SeriesRows]
    problems: dict[int, str]
    layout: FrameLayout = FrameLayout()
    form: TimeForm | None = None
    exog: list[SeriesRows] | None = None


class ParsedFrame(NamedTuple):
    """A frame's `columns` by name, without ids and times. It is long if it has `labels`."""

    columns: dict[Any, Any]
    labels: Any
    times: Times | None
    layout: FrameLayout
    indexed: bool = False  # by id and time


def parse_frame(data: Any, id: Any, time: Any, name: str = "data") -> ParsedFrame:
    data, backend = _eager(data, name)
    columns = dict(pairs := columns_of(data))
    if len(columns) < len(pairs):
        raise ValueError(f"{name} has two columns of one name; rename one.")
    level_names = list(data.index.names) if hasattr(data, "iloc") else []
    for option, label in {"id": id, "time": time}.items():
        if label != DEFAULT_COLUMNS[option] and label not in level_names:
            require_column(option, label, columns, name)

    def taken(label: Any) -> Any:
        if label in columns or label not in level_names:
            return columns.pop(label, None)
        return data.index if len(level_names) == 1 else data.index.get_level_values(label)

    labels, column = taken(id), taken(time)
    times, levels = index_of(data)
    if indexed := labels is None and bool(levels):
        labels = levels[0] if len(levels) == 1 else type(data.index).from_arrays(levels)
        id = labels.name or ID
    if column is not None:
        times = read_times(column, f"column {time!r}")
    elif labels is None and (
        found := time_column(list(columns.items()), accept_numbers=times is None)
    ):
        time, times = found
        del columns[time]
    elif levels:
        time = next(iter(set(level_names) - {level.name for level in levels}), None) or TIME
    elif labels is not None and times and times.form.kind == "number":
        times = None  # they only label the rows
    return ParsedFrame(
        columns, labels, times, FrameLayout(backend, id, time), indexed or id in level_names
    )


def _eager(data: Any, name: str) -> tuple[Any, str]:
    """As a frame of pandas, Polars or Arrow, and the name of the library that it came in."""
    if library_of(data) == "pandas":
        return data.to_frame(VALUE) if data.ndim == 1 else data, "pandas"
    nw = optional("narwhals", "frames")
    frame = nw.from_native(data)
    if isinstance(frame, nw.LazyFrame):
        raise TypeError(f"{name} is a lazy frame; collect it first, or use armaid.dask.")
    backend = frame.implementation.name.lower()
    return frame.to_native() if backend == library_of(data) else frame.to_pandas(), backend


def require_column(option: str, label: Any, names: Any, name: str = "data") -> None:
    if label not in names:
        raise ValueError(
            f"{option}={label!r} is not a column of {name}, which has {list(names)!r:.200}; "
            "pass one of those."
        )


def warn_of_unused(names: list[Any]) -> None:
    if names := [name for name in names if not str(name).startswith("__index_level_")]:
        warn(
            f"These columns of data are not used: {names!r:.200}. Name regressors in exog, and the"
            " dates in time; or drop the columns."
        )


def rows_of(table: ParsedFrame, value: Any, exog: tuple[Any, ...]) -> RawPanel:
    """`exog` names the columns of regressors."""
    for label in exog:
        require_column("exog", label, table.columns)
    free = [label for label in table.columns if label not in exog]
    long = table.labels is not None
    if value != VALUE or (long and (VALUE in free or not table.indexed)):
        require_column("value", value, free)
        if long:
            warn_of_unused([label for label in free if label != value])
        free = [value]
    rows = _long_rows(table, free, exog) if long else _wide_rows(table, free, exog)
    return rows._replace(layout=table.layout, form=table.times and table.times.form)


def matrix_of(table: ParsedFrame, labels: Any) -> Array:
    """A column in each row."""
    arrays = [as_array(table.columns[label], f"column {label!r}") for label in labels]
    return arrays[0][None] if len(arrays) == 1 else np.stack(arrays)


def _long_rows(table: ParsedFrame, values: list[Any], exog: tuple[Any, ...]) -> RawPanel:
    ids, codes = numbered(table)
    members = []
    for column in matrix_of(table, values):
        members += grouped(codes, len(ids), table.times, column)
    beside = grouped(codes, len(ids), table.times, matrix_of(table, exog)) if exog else None
    if len(values) > 1:
        ids = np.fromiter(((id, label) for label in values for id in ids.tolist()), object)
    return RawPanel(ids, members, {}, exog=beside and beside * len(values))


def _wide_rows(table: ParsedFrame, values: list[Any], exog: tuple[Any, ...]) -> RawPanel:
    members: list[SeriesRows] = []
    problems = {}
    for i, label in enumerate(values):
        try:
            members.append((as_array(table.columns[label], "the series"), table.times))
        except TypeError as error:
            members.append((np.zeros(0), None))
            problems[i] = str(error)
    beside = [(matrix_of(table, exog), table.times)] * len(values) if exog else None
    return RawPanel(np.fromiter(values, object, len(values)), members, problems, exog=beside)


def numbered(table: ParsedFrame) -> tuple[Any, Ticks]:
    """The distinct ids as they first appear, and the place among them of each row's."""
    if library_of(table.labels) == "pandas":
        codes, distinct = table.labels.factorize()
        ids, missing = np.asarray(distinct), np.count_nonzero(codes < 0)
    else:
        nw = optional("narwhals", "frames")
        labels = nw.from_native(table.labels, series_only=True)
        if labels.dtype in (nw.Categorical, nw.Enum):
            labels = labels.cast(nw.String)
        distinct, missing = labels.unique(maintain_order=True), labels.null_count()
        ids, codes = distinct.to_numpy(), np.zeros(0, np.int64)
        if len(ids) and not missing:
            places = list(range(len(ids)))
            codes = labels.replace_strict(
                distinct.to_list(), places, return_dtype=nw.Int64()
            ).to_numpy()
    if missing:
        raise ValueError(
            f"Column {table.layout.id!r} is empty in {missing} rows; give each row an id."
        )
    return ids, codes
