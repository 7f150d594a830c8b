"""The rows of a table, from its first to wherever it ends."""

from collections.abc import Iterator
from itertools import chain

from armaid._cli.messages import counted
from armaid._cli.reader.formats.cells import Row
from armaid._cli.reader.table.structure import Role, Table
from armaid._cli.reader.values.kinds import Kind, kinds_of

_LONGEST_FOOTER = 100_000  # rows
_UNREMARKABLE = (Role.BLANK, Role.HOLLOW)


class Body:
    """Sifts the rows. Those that may be a footer are held back until more data follows them.

    If `undated`, a row without a value stands for a missing one.
    """

    def __init__(self, table: Table, undated: bool, has_ids: bool, drop_blank_rows: bool) -> None:
        self._table, self._undated, self._has_ids = table, undated, has_ids
        is_spacing = drop_blank_rows or has_ids or _is_double_spaced(table)
        self.keeps_blank_rows = undated and not is_spacing
        self._first = self._last = table.rows[0]
        self._held: list[Row] = []
        self._after_words = False
        self._headings = {tuple(row.cells) for row in table.above}
        header = table.header.line if table.header else 0
        above = [row for row in table.above if row.line != header]
        self._skipped, self._count = above[:1], len(above)
        self._doubtful = next(filter(_holds_number, reversed(above[-1:])), None)
        self.second_table: int | None = None
        self.has_blank_rows = False  # that were kept

    @property
    def is_settled(self) -> bool:
        """Whether the last row seen was data."""
        return not self._held

    def rows(self) -> Iterator[Row]:
        table = self._table
        start = [] if table.cells.typed else [table.rows]
        for rows in chain(start, (stretch.rows() for stretch in table.cells.rest)):
            yield from self.sifted(rows)
            if self.second_table:
                break

    def sifted(self, rows: list[Row]) -> list[Row]:
        table, kept = self._table, []
        for row in rows:
            role = table.role(row)
            resumes = role is Role.SOUND or (role is Role.FLAWED and not self._after_words)
            if not resumes or (table.is_total(row) and not self._is_series(row)):
                _refuse_open_quote(row)
                self._held.append(row)
                self._after_words |= role is Role.ASIDE
                if self._after_words and len(self._held) > _LONGEST_FOOTER:
                    self.second_table, self._held = self._held[0].line, []
                    break
                continue
            if self._held:
                if table.starts_anew(self._first, self._last, self._held, row):
                    self.second_table = row.line
                    break
                kept += self._released()
            if role is Role.FLAWED:
                _refuse_open_quote(row)
            kept.append(row)
            self._last = row
        return kept

    def left_out(self) -> str:
        """A summary of the rows that were not data."""
        footer = [row for row in self._held if self._table.role(row) not in _UNREMARKABLE]
        parts = []
        if count := self._count + len(footer):
            others = [*filter(_holds_number, footer), *self._skipped, *footer]
            shown = self._doubtful or others[0]
            which = "such as " * (count > 1) + f"line {shown.line}: {shown.text[:60]!r}"
            parts.append(f"{counted(count, 'line')} of headings and notes ({which})")
        if self.second_table:
            parts.append(f"another table, from line {self.second_table} on")
        return " and ".join(parts)

    def _is_series(self, row: Row) -> bool:
        """Whether its label is an id like any other."""
        return self._has_ids and all(row.cells[: self._table.width])

    def _released(self) -> list[Row]:
        """Of the rows held back, those that stand for a value, or must be refused as one."""
        held, self._held, self._after_words = self._held, [], False
        kept = []
        for row in held:
            if self._is_data(row):
                kept.append(row)
                self.has_blank_rows |= not any(row.cells)
            elif any(row.cells):
                self._count += 1
                self._skipped = self._skipped or [row]
        return kept

    def _is_data(self, row: Row) -> bool:
        table, role = self._table, self._table.role(row)
        if role is Role.BLANK:  # among several columns a missing value still has its delimiters
            is_spacing = table.cells.delimiter and table.width > 1 and len(row.cells) < 2
            return self.keeps_blank_rows and not is_spacing
        if role is Role.HOLLOW:
            return self._undated
        if role is not Role.ASIDE:
            return role is not Role.COMMENT
        if tuple(row.cells) in self._headings or table.is_total(row):
            return False
        is_lone = sum(map(bool, row.cells)) == 1
        is_prose = table.cells.delimiter == " " and not _holds_number(row)
        return table.width == 1 or not (is_lone or is_prose)


def _refuse_open_quote(row: Row) -> None:
    """It would swallow the rows after it, which must not then pass for a note."""
    for cell in row.cells:
        _, *swallowed = cell.strip().split("\n")
        if swallowed and all(line[:1].isdigit() for line in swallowed):
            raise ValueError(f"Line {row.line} opens a quote that runs over other rows; close it.")


def _holds_number(row: Row) -> bool:
    return not row.is_comment and Kind.NUMBER in kinds_of(row.cells)


def _is_double_spaced(table: Table) -> bool:
    last = table.sample[-1].line if table.sample else 0
    filled = [any(row.cells) for row in table.rows if row.line <= last]
    return len(filled) > 8 and all(filled[::2]) and not any(filled[1::2])
