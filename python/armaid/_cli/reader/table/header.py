"""Which of the rows above a table names its columns."""

from itertools import pairwise

from armaid._cli.reader.formats.cells import Cells, Row
from armaid._cli.reader.table import keywords
from armaid._cli.reader.values.kinds import Kind, kind_of, kinds_of


def timed_heading(rows: list[Row]) -> Row | None:
    """A header whose names are times, which would otherwise pass for data."""
    for row, below in pairwise(rows):
        columns = keywords.times_across(row.cells)
        if columns and Kind.TIME not in kinds_of([below.cell(i) for i in columns]):
            return row
    return None


def header_of(cells: Cells, above: list[Row], kinds: list[Kind]) -> Row | None:
    if cells.typed:
        return cells.sample[0]
    width, rows = len(kinds), [row for row in above if not row.is_comment]
    if above and (last := above[-1]).is_comment:
        words = last.cells[last.cells[0] in ("#", "%") and cells.delimiter == " " :]
        if len(words) == width and (width > 1 or not rows):
            rows.append(Row(last.line, words))
    if not rows:
        return None
    measured = [i for i, kind in enumerate(kinds) if kind in (Kind.NUMBER, Kind.TIME)]
    blanks = (row.line for row in cells.sample if row.line < rows[-1].line and not any(row.cells))
    paragraph = max(blanks, default=0)

    # Of two full rows, the second holds units; above a lone column, the first is a title.
    def rank(row: Row) -> tuple[int, ...]:
        named = [i for i in measured if row.cell(i)]
        return (
            not any(row.cells[width:]) or cells.delimiter != " ",
            sum(i > 0 or width == 1 for i in named),
            all(kind_of(row.cell(i)) is not Kind.TIME for i in named),
            any(keywords.is_for_time(row.cell(i)) for i in named),
            row.line > paragraph,
            sum(map(bool, row.cells[:width])),
            row.line if width == 1 else -row.line,
        )

    return max(rows, key=rank)


def column_names(header: Row | None, kinds: list[Kind], first_rows: list[Row]) -> list[str]:
    """A header that is a name short has one for both date and hour, or none for a count of rows."""
    words = [word.lstrip("# ") or word for word in header.cells] if header else []
    words = words[:-1] if words and not words[-1] else words
    if len(words) == len(kinds) - 1 > 0 and kinds[-1] is Kind.NUMBER and all(words):
        is_counted = [row.cell(0) for row in first_rows] == ["1", "2", "3"]
        if kinds[:2] == [Kind.TIME, Kind.TIME]:
            words.insert(1, "")
        elif is_counted and not keywords.is_for_time(words[0]):
            words.insert(0, "")
    return [*words, *[""] * len(kinds)][: len(kinds)]
