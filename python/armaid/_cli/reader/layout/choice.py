"""How a table holds its series. Each layout is a function that gives None for another's table."""

from argparse import Namespace

import numpy as np

from armaid._cli.reader.layout.plan import Layout, Rows, long_row, reshaping
from armaid._cli.reader.layout.time_columns import Finder, Timing
from armaid._cli.reader.layout.wide import day_rows, season_rows, series_rows, year_rows
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.structure import Table
from armaid._cli.reader.values.kinds import Kind
from armaid._cli.reader.values.numbers import as_number

_MOST_COMPARED = 100  # columns


def layout_of(table: Table, options: Namespace) -> Layout:
    """A column that was asked for is read as a column, whatever the table's layout."""
    if options.wrapped:
        return _line_by_line()
    ids, column = _id_column(table, options), options.column
    is_label = table.timed_heading and column in table.column(0)
    if options.exog or (column is not None and table.named(column) is not None and not is_label):
        return in_columns(table, options, ids)
    layouts = [season_rows, series_rows, year_rows, day_rows, wrapped]
    for layout in layouts if column is None else [series_rows]:
        if found := layout(table, options, ids):
            return found
    return in_columns(table, options, ids)


def _id_column(table: Table, options: Namespace) -> int | None:
    if options.id is not None:
        return table.find(options.id, "--id")
    has_usual_name = options.command != "tables" and "unique_id" in table.names
    return table.names.index("unique_id") if has_usual_name else None


def in_columns(table: Table, options: Namespace, ids: int | None) -> Layout:
    """A row for each value."""
    value = None if options.column is None else table.find(options.column, "--column")
    exog = tuple(column for text in options.exog for column in table.find_all(text, "--exog"))
    if value in exog:
        raise ValueError("--exog names the column of the series; name another.")
    taken = {column for column in (value, ids, *exog) if column is not None}
    finder, numeric = Finder(table, ids, taken), table.of_kind(Kind.NUMBER)
    if options.time not in (None, "none"):
        timing: Timing | None = finder.given(options.time)
    else:
        timing = finder.found(spare=True)
        if value is None and timing and set(numeric) <= taken | set(timing.parts.values()):
            timing = finder.found(spare=False)
    if value is None:
        taken |= set(timing.parts.values() if timing else ())
        value = _value_column(table, finder, [i for i in numeric if i not in taken])
    return Layout(table.names[value] or f"column {value + 1}", value, ids, timing, exog)


def _value_column(table: Table, finder: Finder, free: list[int]) -> int:
    chosen = [i for i in free if keywords.VALUE.fullmatch(table.names[i])] or free
    if 1 < len(chosen) < _MOST_COMPARED:
        chosen = [i for i in chosen if not finder.is_spare_time(i)] or chosen
        chosen = [i for i in chosen if len(set(table.column(i)) - {""}) > 1] or chosen
    if len(chosen) == 1:
        return chosen[0]
    question = f"Which column holds the series? Pass --column with one of {table.listed(chosen)}."
    if not any(table.names):
        question += " If one series runs on from line to line, pass --wrapped."
    raise ValueError(question)


def wrapped(table: Table, options: Namespace, ids: int | None) -> Layout | None:
    """One series that runs on from line to line. A short last line gives it away."""
    counts = [sum(map(bool, row.cells)) for row in table.sample]
    if ids is not None or options.time not in (None, "none") or len(counts) < 2:
        return None
    is_named = table.header and len(table.header.cells) == table.width
    if is_named and table.cells.delimiter != " ":
        return None
    *full, last = table.sample
    if not (counts[-1] < min(counts[:-1]) == max(counts) > 2 and all(last.cells[: counts[-1]])):
        return None
    try:
        cells = [[cell.replace(",", ".") for cell in row.cells[: counts[0]]] for row in full]
        grid = np.array([[as_number(cell, ".") for cell in row] for row in cells])
    except ValueError:
        return None
    return _line_by_line() if _are_alike(grid[np.isfinite(grid).all(axis=1)]) else None


def _are_alike(grid: np.ndarray) -> bool:
    """Columns of different things differ in size or in spread, and a count of rows is too even."""
    if len(grid) < 3:
        return True
    means, spreads = grid.mean(axis=0), grid.std(axis=0)
    is_counted = np.ptp(np.diff(grid[:, 0])) == 0
    is_one_scale = spreads.max() <= 20 * spreads.min() and means.std() <= 30 * spreads.mean()
    return bool(is_one_scale and not is_counted)


def _line_by_line() -> Layout:
    def reshaped(rows: Rows) -> Rows:
        for row in rows:
            filled = max((i + 1 for i, cell in enumerate(row.cells) if cell), default=0)
            yield from (long_row(row, i, None) for i in range(filled))

    return reshaping("all, line by line", None, [], reshaped)
