"""Columns of numbers, labels and times, each gathered a stretch at a time."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Protocol

import numpy as np

from armaid._arguments import Array
from armaid._cli.reader.columns import arrow
from armaid._cli.reader.columns.arrow import Coded, Split, Stamps
from armaid._cli.reader.columns.text_dates import Timeline, day_ticks, unreadable
from armaid._cli.reader.values.dates import day_and_clock, read_clock
from armaid._cli.reader.values.numbers import as_number, decimal_mark, has_flag, is_number
from armaid._data.time.zones import DAY, SECOND, zone_named

Lines = Sequence[int]

_NO_ZONE = np.iinfo(np.int16).min
_read_clock = lru_cache(2**17)(read_clock)  # each second of a day


class Column(Protocol):
    """A stretch comes as cells or from Arrow, and either gives a piece to add."""

    def from_cells(self, cells: list[str]) -> Any: ...

    def from_arrow(self, column: Any) -> Any: ...

    def add(self, piece: Any, lines: Lines) -> None: ...


def _joined(pieces: list[Any], dtype: Any) -> Any:
    """Each piece is freed as it is copied, so that a long column is never held twice."""
    whole = np.empty(end := sum(map(len, pieces)), dtype)
    while pieces:
        piece = pieces.pop()
        whole[end - len(piece) : end] = piece
        end -= len(piece)
    return whole


def _line_of(piece: Coded, code: int, lines: Lines) -> int:
    return lines[int((piece.codes == code).argmax())]


class Labels:
    """`lines` has the line on which each of `texts` first stands."""

    from_cells, from_arrow = staticmethod(Coded.of), staticmethod(arrow.labels)

    def __init__(self) -> None:
        self._places: dict[str, int] = {}
        self._pieces: list[Any] = []
        self.lines: list[int] = []

    @property
    def texts(self) -> list[str]:
        return list(self._places)

    def coded(self, piece: Coded, lines: Lines) -> Any:
        known = len(self._places)
        places = [self._places.setdefault(text.strip(), len(self._places)) for text in piece.texts]
        codes = np.array(places, np.int32)[piece.codes]
        fresh = np.flatnonzero(codes >= known)
        self.lines += [lines[row] for row in fresh[np.unique(codes[fresh], return_index=True)[1]]]
        return codes

    def add(self, piece: Coded, lines: Lines) -> None:
        self._pieces.append(self.coded(piece, lines))

    def codes(self) -> Any:
        return _joined(self._pieces, np.int32)

    def numbers(self, read: Callable[[str], int | None], what: str) -> Any:
        numbers = list(map(read, texts := self.texts))
        if None in numbers:
            at = numbers.index(None)
            raise ValueError(f"Line {self.lines[at]}: {texts[at]!r:.60} is not {what}; correct it.")
        return np.array(numbers, np.int64)[self.codes()]


class Numbers:
    """One column has one decimal mark. Where its own cells do not show it, `others` may."""

    def __init__(
        self, decimal: str | None, delimiter: str, blanks: Sequence[str], others: list[str]
    ) -> None:
        self._decimal, self._delimiter, self._others = decimal, delimiter, others
        self._blanks = set(blanks)
        self._pieces: list[Array] = []
        self.flagged, self.flag = 0, ""

    def from_cells(self, cells: list[str]) -> Array | Coded:
        if self._presumed == ".":
            try:
                return np.array(cells, np.float64)
            except ValueError:
                pass
        return Coded.of(cells)

    def from_arrow(self, column: Any) -> Array | Coded | None:
        return arrow.numbers(column, self._presumed)

    def add(self, piece: Array | Coded, lines: Lines) -> None:
        values = self._parsed(piece, lines) if isinstance(piece, Coded) else piece
        if (infinite := np.isinf(values)).any():
            line = lines[int(infinite.argmax())]
            raise ValueError(f"Line {line}: the value is infinite; correct it or blank it.")
        if self._decimal is None and not isinstance(piece, Coded) and (values % 1 > 0).any():
            self._decimal = "."
        self._pieces.append(values)

    def values(self) -> Array:
        return _joined(self._pieces, np.float64)  # type: ignore[no-any-return]

    @property
    def _presumed(self) -> str | None:
        """Files with semicolons come from places where a point groups thousands."""
        return self._decimal or (None if self._delimiter == ";" else ".")

    def _parsed(self, piece: Coded, lines: Lines) -> Any:
        texts = ["" if (text := each.strip()) in self._blanks else text for each in piece.texts]
        self._decimal = self._decimal or decimal_mark(texts)
        if self._decimal is None:
            marks = re.compile("," if self._presumed else "[.,]")
            doubtful = [i for i, text in enumerate(texts) if marks.search(text) and is_number(text)]
            self._decimal = decimal_mark(self._others) if doubtful else None
            if doubtful and self._decimal is None:
                raise ValueError(
                    f"Line {_line_of(piece, doubtful[0], lines)}: {texts[doubtful[0]]!r} could have"
                    " a decimal mark or a thousands separator; pass --decimal . or --decimal ,"
                )
        decimal, values = self._decimal or ".", np.empty(len(texts))
        for i, text in enumerate(texts):
            try:
                values[i] = as_number(text, decimal)
            except ValueError:
                raise ValueError(
                    f"Line {_line_of(piece, i, lines)}: {text!r:.60} is not a number with"
                    f" {decimal!r} as its decimal mark; correct it, blank it, or pass --decimal"
                    " or --na."
                ) from None
        if flagged := [i for i, text in enumerate(texts) if has_flag(text)]:
            self.flagged += int(np.isin(piece.codes, flagged).sum())
            self.flag = texts[flagged[0]]
        return values[piece.codes]


class Times:
    """What the days mean is settled last, when all of them are known."""

    from_arrow = staticmethod(arrow.times)

    def __init__(self, date_order: str | None) -> None:
        self._order, self._days, self._zone = date_order, Labels(), ""
        self._pieces: list[tuple[Any, Any]] = []  # the codes of days, and the ticks to add to them
        self._ahead: list[Any] = []  # of universal time, in minutes

    @staticmethod
    def from_cells(cells: list[str]) -> Split:
        whole = Coded.of(cells)
        halves = list(map(day_and_clock, whole.texts))
        days, clocks = (Coded.of([pair[i] for pair in halves]) for i in range(2))
        return Split(*(Coded(part.texts, part.codes[whole.codes]) for part in (days, clocks)))

    def add(self, piece: Split | Stamps, lines: Lines) -> None:
        no_zones = np.broadcast_to(np.int16(_NO_ZONE), len(lines))
        if isinstance(piece, Stamps):
            self._zone = piece.zone or ""
            self._pieces.append((None, piece.times))
            self._ahead.append(no_zones)
            return
        days, (texts, codes) = piece
        ticks, ahead = np.empty(len(texts), np.int64), np.empty(len(texts), np.int16)
        for i, text in enumerate(texts):
            if (clock := _read_clock(text.strip())) is None:
                raise unreadable(_line_of(piece.clocks, i, lines), text, "a time of day")
            ticks[i] = clock.microseconds
            ahead[i] = _NO_ZONE if clock.minutes_ahead is None else clock.minutes_ahead
        self._pieces.append((self._days.coded(days, lines), ticks[codes]))
        self._ahead.append(ahead[codes] if (ahead != _NO_ZONE).any() else no_zones)

    def timeline(self, has_hours: bool) -> Timeline:
        """`has_hours` says that another column holds the time of day."""
        hourly = has_hours or any(np.ptp(ticks) > 0 for _, ticks in self._pieces[:1])
        days = day_ticks(self._days.texts, self._days.lines, self._order, hourly)
        kept = None
        if days.kept is not None:
            masks = [
                np.ones(len(ticks), bool) if codes is None else days.kept[codes]
                for codes, ticks in self._pieces
            ]
            kept = _joined(masks, bool)
        for codes, ticks in self._pieces:
            if codes is not None:
                ticks += days.ticks[codes]
        pieces, self._pieces = [ticks for _, ticks in self._pieces], []
        wall = _joined(pieces, np.int64)
        timeline = days._replace(ticks=wall, kept=kept, zone=self._zone and zone_named(self._zone))
        if not any(ahead.strides[0] for ahead in self._ahead):
            return timeline._replace(zone=timeline.zone or None)
        return _in_zone(timeline, _joined(self._ahead, np.int16))


def _in_zone(timeline: Timeline, ahead: Any) -> Timeline:
    """Text names offsets but no zone, so the newest offset serves as one."""
    wall, ahead = timeline.ticks, np.where(ahead == _NO_ZONE, 0, ahead)
    # Days are a day apart, whatever the offset does. A few rows mostly settle it.
    if not any(((some - wall[0]) % DAY).any() for some in (wall[:100], wall)):
        return timeline._replace(zone=None)
    wall -= ahead.astype(np.int64) * (60 * SECOND)
    newest = int(ahead[wall.argmax()])
    hours, minutes = divmod(abs(newest), 60)
    return timeline._replace(
        zone=zone_named(f"{'-' if newest < 0 else '+'}{hours:02}:{minutes:02}")
    )
