"""From a table and its layout to arrays with an entry for each row."""

import re
import unicodedata
from argparse import Namespace
from bisect import bisect_right
from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._cli.messages import counted, note
from armaid._cli.reader.columns.collectors import Column, Labels, Lines, Numbers, Times
from armaid._cli.reader.columns.numeric_dates import (
    faulty_parts,
    numbered_times,
    ticks_of_parts,
    without_extras,
)
from armaid._cli.reader.columns.sentinels import blank_sentinels
from armaid._cli.reader.columns.text_dates import Timeline, with_century
from armaid._cli.reader.formats.cells import Row, Stretch
from armaid._cli.reader.layout.plan import Layout
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.data_rows import Body
from armaid._cli.reader.table.structure import Table
from armaid._cli.reader.values.kinds import Kind, kind_of

_ROWS_AT_ONCE = 2**16
_INVISIBLE = re.compile("[\u200b\u2060\u00ad]")


class LineNumbers:
    def __init__(self) -> None:
        self._stretches: list[Lines] = []
        self._starts = [0]

    def add(self, lines: Lines) -> None:
        self._stretches.append(lines)
        self._starts.append(self._starts[-1] + len(lines))

    def __len__(self) -> int:
        return self._starts[-1]

    def first(self, flags: Any) -> int:
        row = int(flags.argmax())
        i = bisect_right(self._starts, row) - 1
        return self._stretches[i][row - self._starts[i]]


class Gathered(NamedTuple):
    """`codes` has the place in `ids` of each row."""

    layout: Layout
    values: Array
    lines: LineNumbers
    timeline: Timeline | None
    ids: Any
    codes: Any
    exog: dict[str, Array]
    has_blank_rows: bool


class Gatherer:
    def __init__(self, table: Table, layout: Layout, options: Namespace) -> None:
        self._table, self._layout, self._options = table, layout, options
        self._lines, self._ids = LineNumbers(), Labels()
        self._values = {i: self._numbers() for i in (layout.value, *layout.exog)}
        self._parts = layout.timing.parts if layout.timing else {}
        self._date, self._number = Times(options.date_order), self._numbers()
        self._labels = {part: Labels() for part in self._parts if part not in ("date", "number")}
        timers: dict[str, Column] = {"date": self._date, "number": self._number, **self._labels}
        self._columns: list[tuple[int, Column]] = [*self._values.items()]
        self._columns += [(i, timers[part]) for part, i in self._parts.items()]
        self._columns += [] if layout.id is None else [(layout.id, self._ids)]
        named = max((i + 1 for i, name in enumerate(table.names) if name), default=0)
        self._width = max(named, min((len(row.cells) for row in table.sample), default=0))

    def gather(self) -> Gathered:
        table, layout = self._table, self._layout
        undated = not (layout.timing or layout.reshaped)
        body = Body(table, undated, layout.id is not None, self._options.drop_blank_rows)
        if layout.reshaped:
            rows = layout.reshaped(body.rows())
            while some := list(islice(rows, _ROWS_AT_ONCE)):
                self.add_rows(some)
        else:
            self.add_rows([] if table.cells.typed else body.sifted(table.rows))
            for stretch in table.cells.rest:
                if body.second_table:
                    break
                if not (body.is_settled and self._add_in_bulk(stretch, body.keeps_blank_rows)):
                    self.add_rows(body.sifted(stretch.rows()))
        if left_out := body.left_out():
            note(f"left out {left_out}.")
        if not len(self._lines):
            raise ValueError("The file has no rows of data; check it.")
        values = self._finished(layout.value, layout.name)
        exog = {table.names[i] or f"x{i + 1}": i for i in layout.exog}
        regressors = {name: self._finished(i, name) for name, i in exog.items()}
        ids, codes = (None, None) if layout.id is None else self._merged_ids()
        timeline = self.timeline() if layout.timing else None
        return Gathered(
            layout, values, self._lines, timeline, ids, codes, regressors, body.has_blank_rows
        )

    def add_rows(self, rows: list[Row]) -> None:
        if not rows:
            return
        if self._table.cells.delimiter and not self._layout.reshaped:
            _require_width(rows, self._width)
        lines = np.array([row.line for row in rows]).data
        for i, column in self._columns:
            column.add(column.from_cells([row.cell(i) for row in rows]), lines)
        self._lines.add(lines)

    def timeline(self) -> Timeline:
        parts = {part: self._part(part, labels) for part, labels in self._labels.items()}
        if "year" in parts:
            timeline = Timeline(parts["year"])
        else:
            timeline = (
                self._date.timeline(bool(parts)) if "date" in self._parts else self._numbered()
            )
            if not parts or not timeline.is_dated:
                return timeline
            parts["date"] = timeline.ticks
        timeline = without_extras(timeline, parts)
        if (faulty := faulty_parts(parts)).any():
            raise ValueError(f"Line {self._lines.first(faulty)} has no such date; correct it.")
        return timeline._replace(ticks=ticks_of_parts(parts))

    def _numbers(self) -> Numbers:
        table, options = self._table, self._options
        numeric = table.of_kind(Kind.NUMBER)
        others = [row.cell(i) for row in table.sample[:50] for i in numeric]
        others = [cell for cell in others if "." in cell or "," in cell]
        decimal = "." if table.cells.typed else options.decimal
        return Numbers(decimal, table.cells.delimiter, options.na, others)

    def _add_in_bulk(self, stretch: Stretch, keeps_blank_rows: bool) -> bool:
        width, wanted = self._width, sorted({i for i, _ in self._columns})
        if wanted[-1] >= width or not (found := stretch.arrow(width, wanted)):
            return False
        lines, arrays = found
        pieces = [column.from_arrow(arrays[i]) for i, column in self._columns]
        if any(piece is None for piece in pieces):
            return False
        if not self._table.cells.typed and _may_be_spacing(pieces, keeps_blank_rows):
            return False
        for (_, column), piece in zip(self._columns, pieces, strict=True):
            column.add(piece, lines)
        self._lines.add(lines)
        return True

    def _finished(self, column: int, name: str) -> Array:
        numbers = self._values[column]
        values = numbers.values()
        if numbers.flagged:
            note(f"left out the flags of {counted(numbers.flagged, 'value')}: {numbers.flag!r}.")
        blank_sentinels(values, self._options.na, name)
        return values

    def _numbered(self) -> Timeline:
        values = self._number.values()
        if (unusable := ~(np.abs(values) < 2**53)).any():
            raise ValueError(f"Line {self._lines.first(unusable)} has no usable time; fill it in.")
        name = "" if self._layout.reshaped else self._table.names[self._parts["number"]]
        return numbered_times(values, bool(keywords.DATE.fullmatch(name)))

    def _part(self, part: str, labels: Labels) -> Any:
        read = keywords.PART_READERS[part]
        if part != "year":
            return labels.numbers(read, "a time of day" if part == "clock" else f"a {part}")
        known = [text for text in labels.texts if read(text) is not None]
        years = dict(zip(known, with_century([read(text) or 0 for text in known]), strict=True))
        # A year may be written on its first row alone.
        numbers = labels.numbers((years | {"": 0}).get, "a year")
        return numbers[np.maximum.accumulate(np.arange(len(numbers)) * (numbers > 0))]

    def _merged_ids(self) -> tuple[Any, Any]:
        """Ids that differ only by the kind of their spaces are one."""
        texts, firsts = self._ids.texts, dict[str, int]()
        if "" in texts:
            raise ValueError(f"Line {self._ids.lines[texts.index('')]} has no id; fill it in.")
        places = [firsts.setdefault(_plain(text), len(firsts)) for text in texts]
        kept = np.unique(places, return_index=True)[1]
        ids, codes = np.array(texts, object)[kept], self._ids.codes()
        if len(ids) == len(texts):
            return ids, codes
        odd = next(i for i, text in enumerate(texts) if text != ids[places[i]])
        note(f"ids that differ only by spaces are one: {ids[places[odd]]!r} and {texts[odd]!r}.")
        return ids, np.array(places, np.int32)[codes]


def _plain(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub(r"\s", " ", _INVISIBLE.sub("", text))).strip()


def _may_be_spacing(pieces: list[Any], keeps_blank_rows: bool) -> bool:
    """Whether some row may be empty in every column that is read."""

    def has_blank(piece: Any) -> bool:
        if isinstance(piece, np.ndarray):
            return bool(np.isnan(piece).any())
        return any(not text.strip() for text in getattr(piece, "texts", ()))

    return not keeps_blank_rows and all(map(has_blank, pieces))


def _require_width(rows: Iterable[Row], width: int) -> None:
    for row in rows:
        if len(row.cells) > width and {Kind.NUMBER, Kind.YEAR} & set(
            map(kind_of, row.cells[width:])
        ):
            raise ValueError(
                f"Line {row.line} has more cells than the others; quote numbers that hold the"
                " delimiter, or pass --delimiter."
            )
