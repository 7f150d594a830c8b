"""Layouts in which the time runs across the columns, wholly or in part."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from itertools import islice, pairwise

from armaid._cli.messages import listed
from armaid._cli.reader.formats.cells import Row
from armaid._cli.reader.layout.plan import Layout, Rows, long_row, reshaping
from armaid._cli.reader.layout.time_columns import Finder
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.structure import Table
from armaid._cli.reader.values.dates import month_named
from armaid._cli.reader.values.kinds import Kind, kind_of

Slots = dict[int, int]  # the month, quarter or minute that each column stands for

_ROWS_LISTED = 10
_MINUTES = 24 * 60


def _times_across(table: Table) -> dict[int, str]:
    heading = table.timed_heading.cells if table.timed_heading else []
    return {i: keywords.time_in(heading[i]) for i in keywords.times_across(heading)}


def _are_years(times: dict[int, str]) -> bool:
    return {kind_of(time) for time in times.values()} == {Kind.YEAR}


def season_rows(table: Table, options: Namespace, ids: int | None) -> Layout | None:
    """A row for each month or quarter, and a column for each year."""
    years, labels = _times_across(table), table.column(0)
    is_monthly = len(set(map(month_named, labels)) - {None}) == 12
    is_quarterly = len(set(map(keywords.quarter_of, labels)) - {None}) == 4
    if not _are_years(years) or not (is_monthly or is_quarterly):
        return None
    part, number_of = ("month", month_named) if is_monthly else ("quarter", keywords.quarter_of)

    def reshaped(rows: Rows) -> Rows:
        for row in rows:
            if number_of(row.cell(0)):
                yield from (long_row(row, i, ids, year, row.cell(0)) for i, year in years.items())

    return reshaping(_span(table, list(years)), ids, ["year", part], reshaped)


def series_rows(table: Table, options: Namespace, ids: int | None) -> Layout | None:
    """A row for each series, and a column for each time."""
    if not (times := _times_across(table)):
        return None
    labels = [i for i in range(table.width) if i not in times]

    def reshaped(rows: Rows) -> Rows:
        if ids is None or options.column is not None:
            rows = iter(_chosen_rows(rows, labels, options.column, several=ids is not None))
        return (long_row(row, i, ids, time) for row in rows for i, time in times.items())

    own = table.sample[0].cell(labels[0]) if labels and table.sample and ids is None else ""
    name = options.column or own or _span(table, list(times))
    return reshaping(name, ids, ["number" if _are_years(times) else "date"], reshaped)


def _chosen_rows(rows: Rows, labels: list[int], wanted: str | None, several: bool) -> list[Row]:
    """Those with the label `wanted`, or else with each of its parts between commas."""
    whole = keywords.folded(wanted or "")
    parts = {part.strip() for part in whole.split(",")}
    first: list[Row] = []
    exact, partial = [], []
    for row in rows:
        own = [keywords.folded(row.cell(i)) for i in labels]
        first += [row] * (len(first) < _ROWS_LISTED)
        if wanted and whole in own:
            exact.append(row)
        elif wanted and parts <= {part.strip() for part in ",".join(own).split(",")}:
            partial.append(row)
    found = (exact or partial) if wanted else first
    if len(found) == 1 or (several and found):
        return found
    shown = labels if wanted and found else labels[:1]
    examples = [",".join(filter(None, map(row.cell, shown))) for row in (found or first)]
    fault = f"--column {wanted} is not the label of one row" if wanted else "Each row is a series"
    raise ValueError(
        f"{fault}; pass --column with a label such as"
        f" {listed(list(map(repr, examples[:_ROWS_LISTED])))}, or --id to take every row."
    )


def year_rows(table: Table, options: Namespace, ids: int | None) -> Layout | None:
    """A row for each year, and a column for each month or quarter."""
    if not (seasons := _seasons(table)):
        return None
    part, slots = seasons
    others = [i for i in range(table.width) if i not in slots and i != ids]
    if (years := next((i for i in others if _holds_years(table, i)), None)) is None:
        return None
    opening = next(iter(slots.values()))  # a fiscal year is named for its start

    def reshaped(rows: Rows) -> Rows:
        for row in rows:
            year = keywords.year_of(row.cell(years))
            is_stray = sum(map(bool, row.cells)) <= 2
            if is_stray and (year is None or row is table.rows[0]):
                continue  # the range of years above the table, or its mark for blanks below
            for i, slot in slots.items():
                spelled = row.cell(years) if year is None else str(year + (slot < opening))
                yield long_row(row, i, ids, spelled, str(slot))

    return reshaping(_span(table, list(slots)), ids, ["year", part], reshaped)


def _holds_years(table: Table, column: int) -> bool:
    years = [keywords.year_of(cell) or 0 for cell in table.column(column)]
    is_named = keywords.PARTS["year"].fullmatch(table.names[column])
    return bool(is_named) or sum(1000 < year < 2300 for year in years) > 0.7 * len(years)


def _seasons(table: Table) -> tuple[str, Slots] | None:
    for part, number_of, count in (
        ("month", keywords.month_of, 12),
        ("quarter", keywords.quarter_of, 4),
    ):
        for slots in _slots(table, number_of):
            slots = dict(islice(slots.items(), count))
            in_turn = all((b - a) % count == 1 for a, b in pairwise(slots.values()))
            if len(slots) == count == max(slots.values()) and in_turn:
                return part, slots
    if table.width != 13 or (table.header and len(table.header.cells) == 13):
        return None
    years = [keywords.year_of(row.cells[0]) or 0 for row in table.sample if all(row.cells[1:3])]
    in_turn = sum(abs(b - a) == 1 for a, b in pairwise(years)) > 0.5 * len(years)
    return ("month", {i: i for i in range(1, 13)}) if in_turn else None


def day_rows(table: Table, options: Namespace, ids: int | None) -> Layout | None:
    """A row for each day, and a column for each hour or part of one."""
    if not (slots := next(filter(_fill_a_day, _slots(table, keywords.minute_of)), None)):
        return None
    timing = Finder(table, ids, {*slots} if ids is None else {*slots, ids}).found(spare=True)
    if not timing or [*timing.parts][-1] not in ("date", "number", "day"):
        return None
    days, opening = list(timing.parts.values()), next(iter(slots.values()))
    minutes = {i: minute + _MINUTES * (minute < opening) for i, minute in slots.items()}

    def reshaped(rows: Rows) -> Rows:
        for row in rows:
            for i, minute in minutes.items():
                clock = f"{minute // 60}:{minute % 60:02}"
                yield long_row(row, i, ids, *map(row.cell, days), clock)

    return reshaping(_span(table, list(slots)), ids, [*timing.parts, "clock"], reshaped)


def _fill_a_day(slots: Slots) -> bool:
    steps = {(b - a) % _MINUTES for a, b in pairwise(slots.values())}
    return len(steps) == 1 and len(slots) > 12 and len(slots) * steps.pop() == _MINUTES


def _slots(table: Table, number_of: Callable[[str], int | None]) -> Iterator[Slots]:
    """For each heading, the first column that is named for each number."""
    for row in [table.header, *reversed(table.above)] if table.header else table.above:
        columns: dict[int, int] = {}
        for i, cell in enumerate(row.cells):
            if (number := number_of(cell)) is not None:
                columns.setdefault(number, i)
        yield {i: number for number, i in columns.items()}


def _span(table: Table, columns: list[int]) -> str:
    header = table.header or Row(0, [])
    first, last = (header.cell(i) or f"column {i + 1}" for i in (columns[0], columns[-1]))
    return f"{first} to {last}"
