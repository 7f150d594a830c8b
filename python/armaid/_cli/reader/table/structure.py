"""The place of the table among the cells: its header, its first row and what each column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum
from functools import cached_property, lru_cache
from itertools import groupby, zip_longest

from armaid._cli.messages import listed
from armaid._cli.reader import limits
from armaid._cli.reader.formats.cells import Cells, Row
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.header import column_names, header_of, timed_heading
from armaid._cli.reader.values.kinds import Kind, kinds_of

_SAMPLED_ROWS, _LONGEST_MARGIN = 200, 100
_WORDS = (Kind.TEXT, Kind.ABSENT)
_REMARK = re.compile(r"[#*(]*\s*[^\W\d_]{3}")
_TOTAL = re.compile(r"(grand |sub)?(total|sum|summe|gesamt|average|mean|annual)s?:?", re.IGNORECASE)


class Role(Enum):
    """A row is SOUND if it has a number and all is as its column expects, and FLAWED if only some
    of it is. A HOLLOW one has no number or time, and an ASIDE has words in their place."""

    BLANK, COMMENT, ASIDE, HOLLOW, FLAWED, SOUND = range(6)


class NoNumbers(ValueError):
    pass


class Table:
    """`above` are the rows before its first, and `rows` those of the sample from there on."""

    def __init__(self, cells: Cells) -> None:
        self.cells, sample = cells, cells.sample
        filled = [row for row in sample if any(row.cells) and not row.is_comment]
        limits.require(
            max((len(row.cells) for row in filled), default=0), limits.COLUMNS, "columns"
        )
        self.timed_heading = timed_heading(sample[:2] if cells.typed else filled[:_LONGEST_MARGIN])
        run = sample[1:] if cells.typed else self._main_run()
        self.kinds = _column_kinds(run[len(run) > 1 and not cells.typed :])
        self.width = len(self.kinds)
        self._judged = lru_cache(4096)(self._judge)
        first = 2 if cells.typed else self._first_line(filled, run)
        if Kind.NUMBER not in self.kinds or not first:
            raise NoNumbers("The file has no column of numbers; check it, or pass --delimiter.")
        self.above = [row for row in sample if row.line < first and any(row.cells)]
        self.rows = [row for row in sample if row.line >= first]
        self.header = self.timed_heading or header_of(cells, self.above, self.kinds)
        self.names = column_names(self.header, self.kinds, self.rows[:3])

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows of data, to choose columns by."""
        rows: list[Row] = []
        between: list[Row] = []
        for row in self.rows:
            if self.role(row) not in (Role.SOUND, Role.FLAWED):
                between.append(row)
            elif rows and between and self.starts_anew(rows[0], rows[-1], between, row):
                break
            elif not self.is_total(row):
                rows.append(row)
                between = []
        return rows

    def column(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.sample]

    def of_kind(self, kind: Kind) -> list[int]:
        return [i for i, each in enumerate(self.kinds) if each is kind]

    def role(self, row: Row) -> Role:
        if not any(row.cells):
            return Role.BLANK
        if row.is_comment and not self.cells.typed:
            return Role.COMMENT
        if self.timed_heading and row.cells == self.timed_heading.cells:
            return Role.ASIDE
        numbers, times, clashes = self._judged(kinds_of(row.cells))
        if not clashes:
            return Role.SOUND if numbers else Role.FLAWED if times else Role.HOLLOW
        if times:
            return Role.FLAWED
        is_remark = _REMARK.match(next(filter(None, row.cells)))
        if self.width == 1:
            return Role.ASIDE if is_remark else Role.FLAWED
        is_prose = (is_remark and clashes[0] == 0) or len(clashes) > 2 * numbers
        return Role.ASIDE if is_prose else Role.FLAWED

    def is_total(self, row: Row) -> bool:
        if self.timed_heading or not _TOTAL.fullmatch(row.cells[0]):
            return False
        return Kind.TIME not in kinds_of(row.cells)

    def starts_anew(self, first: Row, last: Row, between: list[Row], row: Row) -> bool:
        """Whether `row` opens another table than that from `first` to `last`."""
        asides = [each for each in between if self.role(each) is Role.ASIDE]
        if self.width == 1 or not (asides or any(each.is_comment for each in between)):
            return False
        if self._key(row) == self._key(first) != self._key(last):
            return True
        known = [each.cells for each in self.cells.sample[:_LONGEST_MARGIN] if each < first]
        has_new_header = any(
            sum(map(bool, each.cells)) > 1 and each.cells not in known and not self.is_total(each)
            for each in asides[-2:]
            if not {Kind.NUMBER, Kind.YEAR} & set(kinds_of(each.cells))
        )
        is_set_apart = self.role(last) is Role.FLAWED or not all(any(r.cells) for r in between)
        return (has_new_header and is_set_apart) or bool(asides and _outline(row) != _outline(last))

    def find(self, name: str, flag: str) -> int:
        if (column := self.named(name)) is None:
            raise ValueError(
                f"{flag} {name} is not one column of the file; choose from {self.listed()}."
            )
        return column

    def find_all(self, spelled: str, flag: str) -> list[int]:
        """One column, or several between commas."""
        texts = [spelled] if self.named(spelled) is not None else spelled.split(",")
        return [self.find(text.strip(), flag) for text in texts]

    def named(self, name: str) -> int | None:
        """By its name in the header, by its number, or by any other heading over it."""
        if self.names.count(name) == 1:
            return self.names.index(name)
        if len(matches := keywords.places(name, self.names)) == 1:
            return matches[0]
        if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= self.width:
            return int(name) - 1
        found = {i for row in self.above for i in keywords.places(name, row.cells[: self.width])}
        return found.pop() if len(found) == 1 else None

    def listed(self, columns: Sequence[int] = ()) -> str:
        shown = columns or range(self.width)
        return listed(
            [f"{i + 1} ({self.names[i]})" if self.names[i] else f"{i + 1}" for i in shown]
        )

    def _main_run(self) -> list[Row]:
        """The first run of rows without a heading among them, unless a later one dwarfs it."""

        def is_heading(row: Row) -> bool:
            found = set(kinds_of(row.cells)) - {Kind.ABSENT}
            return row is self.timed_heading or row.is_comment or found == {Kind.TEXT}

        filled = (row for row in self.cells.sample if any(row.cells))
        runs = [list(run) for heading, run in groupby(filled, is_heading) if not heading]
        sizes = [
            sum(kind not in _WORDS for row in run for kind in kinds_of(row.cells)) for run in runs
        ]
        least = max(sizes, default=0) / 3
        return next((run for run, size in zip(runs, sizes, strict=True) if size >= least), [])

    def _judge(self, found: tuple[Kind, ...]) -> tuple[int, int, list[int]]:
        """How many numbers and times are where they belong, and the columns of misplaced cells."""
        numbers, times, clashes = 0, 0, []
        for i, (kind, actual) in enumerate(zip(self.kinds, found, strict=False)):
            if kind not in (Kind.NUMBER, Kind.TIME) or actual is Kind.ABSENT:
                continue
            if actual not in (kind, Kind.YEAR):
                clashes.append(i)
            elif kind is Kind.NUMBER:
                numbers += 1
            else:
                times += 1
        return numbers, times, clashes

    def _key(self, row: Row) -> list[str]:
        """What tells one row from the next."""
        if Kind.TIME not in self.kinds:
            return row.cells[:1]
        return [row.cell(i) for i, kind in enumerate(self.kinds) if kind is not Kind.NUMBER]

    def _first_line(self, filled: list[Row], run: list[Row]) -> int:
        """A mistyped first value must not pass for a heading, which would have another above it."""
        inside = next((row for row in run[len(run) // 2 :] if self._opens(row)), None)
        first = last = None
        for row in filter(self._opens, filled if inside else ()):
            if first is None or last is None:
                first = row
            elif row.line > last.line + 1:
                between = [each for each in self.cells.sample if last.line < each.line < row.line]
                if self.starts_anew(first, last, between, row):
                    first = row
            if (last := row) is inside:
                break
        if first is None:
            return 0
        above = [row for row in filled if row.line < first.line]
        return above[-1].line if len(above) > 1 and self._is_mistyped(above[-1]) else first.line

    def _opens(self, row: Row) -> bool:
        if self.timed_heading and row.line <= self.timed_heading.line:
            return False
        return self.role(row) is Role.SOUND or self._judged(kinds_of(row.cells))[1] > 0

    def _is_mistyped(self, row: Row) -> bool:
        if self.width > 1:
            return self.role(row) is Role.FLAWED and bool(re.match(r"\W*\d", row.cells[0]))
        return bool(re.search(r"^#|\d[.,]\d|^\d", row.cells[0]))


def _outline(row: Row) -> tuple[list[int], bool]:
    """Where its dates stand, and whether it opens with one such as 202401."""
    dates = [i for i, kind in enumerate(kinds_of(row.cells)) if kind is Kind.TIME]
    return dates, bool(re.fullmatch(r"(1[6-9]|20)\d{4}(\d\d)?", row.cells[0]))


def _column_kinds(run: list[Row]) -> list[Kind]:
    """The commonest kind in each column; ABSENT for one with only a few stray cells."""
    # From the end, so that ties go against the rows above the table.
    sample = run[:: -(len(run) // _SAMPLED_ROWS | 1)]
    kinds = []
    for column in zip_longest(*(kinds_of(row.cells) for row in sample), fillvalue=Kind.ABSENT):
        tally = Counter(kind for kind in column if kind is not Kind.ABSENT)
        years = tally.pop(Kind.YEAR, 0)
        is_dated = tally[Kind.TIME] > max(tally[Kind.NUMBER], years / 10, min(2, years - 1))
        tally[Kind.TIME if is_dated else Kind.NUMBER] += years
        enough = 2 * tally.total() > min(len(sample), 5)
        kinds.append(tally.most_common(1)[0][0] if enough else Kind.ABSENT)
    if Kind.NUMBER not in kinds and len(run) > _SAMPLED_ROWS:  # the values may start further down
        return [Kind.NUMBER if kind is Kind.ABSENT else kind for kind in kinds]
    return kinds
