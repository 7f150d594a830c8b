"""From the name of a file to the rows of its series."""

from argparse import Namespace

import numpy as np

from armaid._cli.messages import listed, note
from armaid._cli.reader.formats.cells import Cells, Row
from armaid._cli.reader.formats.columnar import npy_cells, parquet_cells
from armaid._cli.reader.formats.decoding import stretches
from armaid._cli.reader.formats.delimited import text_cells
from armaid._cli.reader.formats.unpacking import Stream, format_of, opened, start_of
from armaid._cli.reader.formats.workbooks import sheets
from armaid._cli.reader.gathering import Gathered, Gatherer
from armaid._cli.reader.layout.choice import layout_of
from armaid._cli.reader.layout.plan import Layout
from armaid._cli.reader.table.structure import NoNumbers, Table
from armaid._cli.reader.values.kinds import Kind, kind_of

_FEW_NUMBERS = 6


def read_file(name: str, options: Namespace) -> Gathered:
    with opened(name) as stream:
        table = _table(stream, options)
        layout = layout_of(table, options)
        if options.time == "none" and layout.timing and not layout.reshaped:
            _warn_of_disorder(table, layout, options)
            layout = layout._replace(timing=None)
        return Gatherer(table, layout, options).gather()


def _table(stream: Stream, options: Namespace) -> Table:
    kind = format_of(start_of(stream))
    if kind == "a workbook":
        return _sheet_with_data(sheets(stream, options.sheet))
    if kind == "text":
        texts = stretches(stream, options.encoding)
        return Table(_upright(text_cells(texts, options.delimiter, options.decimal)))
    return Table(parquet_cells(stream) if kind == "Parquet" else npy_cells(stream))


def _upright(cells: Cells) -> Cells:
    """A file of one line holds one series."""
    filled = [row for row in cells.sample if any(row.cells) and not row.is_comment]
    if len(filled) != 1 or len(filled[0].cells) < 3:
        return cells
    return cells._replace(sample=[Row(i, [cell]) for i, cell in enumerate(filled[0].cells, 1)])


def _sheet_with_data(named: dict[str, Cells]) -> Table:
    """A read-me or a list of contents has few numbers, if any."""
    tables = {}
    for name, cells in named.items():
        try:
            tables[name] = Table(_upright(cells))
        except NoNumbers:
            continue
    sizes = {name: len(t.rows) * len(t.of_kind(Kind.NUMBER)) for name, t in tables.items()}
    most = max(sizes.values(), default=0)
    chosen = [name for name in tables if sizes[name] >= min(most, max(_FEW_NUMBERS, most / 10))]
    if not chosen:
        raise ValueError("The workbook has no column of numbers; check it.")
    if len(chosen) > 1:
        raise ValueError(f"Several sheets hold data ({listed(chosen)}); choose one with --sheet.")
    if len(named) > 1:
        note(f"the data are taken from sheet {chosen[0]!r}; --sheet picks another.")
    return tables[chosen[0]]


def _warn_of_disorder(table: Table, layout: Layout, options: Namespace) -> None:
    """From the rows of the sample that have a time."""
    assert layout.timing
    column, rows = next(iter(layout.timing.parts.values())), table.sample
    if table.kinds[column] is not Kind.TEXT:
        rows = [row for row in rows if kind_of(row.cell(column)) not in (Kind.TEXT, Kind.ABSENT)]
    if layout.id is not None:
        rows = [row for row in rows if row.cell(layout.id) == rows[0].cell(layout.id)]
    backward = []
    for order in [options.date_order] if options.date_order else ["dmy", "mdy"]:
        gatherer = Gatherer(table, layout, Namespace(**vars(options) | {"date_order": order}))
        try:
            gatherer.add_rows(rows)
            steps = np.diff(gatherer.timeline().ticks)
        except ValueError:
            continue
        backward.append((np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)))
    back, on = min(backward, default=(0, 0))
    if back:
        note(
            f"warning: the dates in column {table.listed([column])}"
            f" {'run backwards' if back > on else 'are out of order'}, but --time none takes the"
            " first row as the oldest; leave it out, or sort the rows."
        )
