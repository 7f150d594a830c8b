"""Choosing how a table holds its series. Mostly it has a row for each value."""

from armaid._cli.reader.layout import wide
from armaid._cli.reader.layout.plan import Layout, TimeColumns
from armaid._cli.reader.layout.time_columns import TimeColumnFinder
from armaid._cli.reader.layout.wrapped import is_wrapped, wrapped_layout
from armaid._cli.reader.options import ReadOptions
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.structure import Table
from armaid._cli.reader.values.kinds import Kind

_USUAL_ID = "unique_id"  # as in Nixtla's libraries
_TOO_MANY_CANDIDATES = 100  # columns; they would not be narrowed down to one


def choose_layout(table: Table, options: ReadOptions) -> Layout:
    if options.wrapped:
        return wrapped_layout()
    id_column = _id_column(table, options)
    return _reshaped(table, options, id_column) or _long_layout(table, options, id_column)


def _id_column(table: Table, options: ReadOptions) -> int | None:
    if options.id is not None:
        return table.find(options.id, "--id")
    if options.command != "tables" and _USUAL_ID in table.names:
        return table.names.index(_USUAL_ID)
    return None


def _reshaped(table: Table, options: ReadOptions, id_column: int | None) -> Layout | None:
    """A column that was asked for is read as a column, whatever the table's layout."""
    if options.exog:
        return None
    if options.column is not None:
        is_row_label = table.time_header and options.column in table.column(0)
        if table.named(options.column) is not None and not is_row_label:
            return None
        return wide.row_per_series(table, id_column, options.column)
    layout = (
        wide.row_per_season(table, id_column)
        or wide.row_per_series(table, id_column, label=None)
        or wide.row_per_year(table, id_column)
        or wide.row_per_day(table, id_column)
    )
    if layout or id_column is not None or options.time_columns is not None:
        return layout
    return wrapped_layout() if is_wrapped(table) else None


def _long_layout(table: Table, options: ReadOptions, id_column: int | None) -> Layout:
    """A row for each value."""
    value = None if options.column is None else table.find(options.column, "--column")
    exog = tuple(column for names in options.exog for column in table.find_all(names, "--exog"))
    if value in exog:
        raise ValueError("--exog names the column of the series; name another.")
    taken = {column for column in (value, id_column, *exog) if column is not None}
    numeric = [column for column in table.of_kind(Kind.NUMBER) if column not in taken]

    finder = TimeColumnFinder(table, id_column, taken)
    if options.time_columns is not None:
        times: TimeColumns | None = finder.given(options.time_columns)
    else:
        times = finder.find()
        if value is None and times and set(numeric) <= set(times.columns):
            times = finder.find_in_text()  # which leaves the numbers for the values
    if value is None:
        time_columns = times.columns if times else []
        value = _value_column(table, finder, [i for i in numeric if i not in time_columns])
    name = table.names[value] or f"column {value + 1}"
    return Layout(name=name, value=value, id=id_column, time_columns=times, exog=exog)


def _value_column(table: Table, finder: TimeColumnFinder, columns: list[int]) -> int:
    """Each test narrows the columns down, unless none would pass it."""
    columns = [i for i in columns if keywords.VALUE.fullmatch(table.names[i])] or columns
    if 1 < len(columns) < _TOO_MANY_CANDIDATES:
        columns = [i for i in columns if not finder.is_time_or_label(i)] or columns
        columns = [i for i in columns if len(set(table.column(i)) - {""}) > 1] or columns
    if len(columns) == 1:
        return columns[0]
    question = f"Which column holds the series? Pass --column with one of {table.listed(columns)}."
    if not any(table.names):
        question += " If one series runs on from line to line, pass --wrapped."
    raise ValueError(question)
