"""One series that runs on from line to line."""

import numpy as np

from armaid._command_support import Array
from armaid_cli.reader.layout.plan import Layout, Rows, long_row, reshaped_layout
from armaid_cli.reader.table.structure import Table
from armaid_cli.reader.values.numbers import parse_number

_FEWEST_IN_LINE = 3  # two columns are more likely a time and a value
_FEWEST_LINES_COMPARED = 3
# The columns of one series have one scale. These are loose, since it may have a trend or a season.
_LARGEST_SPREAD_RATIO = 20
_MOST_SPREADS_BETWEEN_MEANS = 30


def wrapped_layout() -> Layout:
    def to_long(rows: Rows) -> Rows:
        for row in rows:
            end = max((i + 1 for i, cell in enumerate(row.cells) if cell), default=0)
            for column in range(end):
                yield long_row(row, column, ids={})

    return reshaped_layout("all, line by line", ids={}, parts=[], to_long=to_long)


def is_wrapped(table: Table) -> bool:
    """Full lines of like numbers and a short last one give it away."""
    has_header = table.header and len(table.header.cells) == table.width
    if len(table.sample) < 2 or (has_header and table.sheet.delimiter != " "):
        return False
    *full_rows, last = table.sample
    width = full_rows[0].filled_count
    if width < _FEWEST_IN_LINE or any(row.filled_count != width for row in full_rows):
        return False
    stops_short = last.filled_count < width and all(last.cells[: last.filled_count])
    if not stops_short:
        return False
    try:
        numbers = np.array([list(map(_number, row.cells[:width])) for row in full_rows])
    except ValueError:
        return False
    return _columns_are_alike(numbers[np.isfinite(numbers).all(axis=1)])


def _number(cell: str) -> float:
    return parse_number(cell.replace(",", "."), ".")


def _columns_are_alike(numbers: Array) -> bool:
    """Columns of different things differ in size or in spread, and row numbers are too even."""
    if len(numbers) < _FEWEST_LINES_COMPARED:
        return True
    means, spreads = numbers.mean(axis=0), numbers.std(axis=0)
    is_numbered = np.ptp(np.diff(numbers[:, 0])) == 0
    has_one_spread = spreads.max() <= _LARGEST_SPREAD_RATIO * spreads.min()
    has_one_level = means.std() <= _MOST_SPREADS_BETWEEN_MEANS * spreads.mean()
    return bool(has_one_spread and has_one_level and not is_numbered)
