"""Columns of labels and of times, each built up a chunk at a time."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from armaid._command_support import (
    MINUTE,
    AmbiguousDateError,
    Ticks,
    Timeline,
    UnreadableDateError,
    parse_clock,
    split_day_and_clock,
    timeline_of_days,
    zone_named,
)
from armaid_cli.reader.formats import arrow
from armaid_cli.reader.formats.arrow import Categorical, DaysAndClocks, Timestamps

Lines = Sequence[int]

_parse_clock = lru_cache(2**17)(parse_clock)  # room for each second of a day


class LineNumbers:
    """The line of the file on which each row stands, for messages."""

    def __init__(self) -> None:
        self._chunks: list[Lines] = []
        self._starts = [0]

    def __len__(self) -> int:
        return self._starts[-1]

    def add(self, lines: Lines) -> None:
        self._chunks.append(lines)
        self._starts.append(self._starts[-1] + len(lines))

    def first(self, mask: Any) -> int:
        """Of the first row in the mask."""
        row = int(mask.argmax())
        chunk = bisect_right(self._starts, row) - 1
        return self._chunks[chunk][row - self._starts[chunk]]


class ColumnBuilder(Protocol):
    """A chunk's column comes as cells or from Arrow, and either gives a piece to add.

    Converting changes nothing, so a chunk can be read again if `from_arrow` gives None.
    """

    def from_cells(self, cells: list[str]) -> Any: ...

    def from_arrow(self, column: Any) -> Any: ...

    def add(self, piece: Any, lines: Lines) -> None: ...


class LabelBuilder:
    """`lines` has the line on which each of `texts` first stands."""

    from_cells = staticmethod(Categorical.of)
    from_arrow = staticmethod(arrow.labels)

    def __init__(self) -> None:
        self._code_of: dict[str, int] = {}
        self._pieces: list[Any] = []
        self.lines: list[int] = []

    @property
    def texts(self) -> list[str]:
        return list(self._code_of)

    def encode(self, piece: Categorical, lines: Lines) -> Any:
        """The piece's codes among all the `texts` so far."""
        code_of = self._code_of
        known = len(code_of)
        recoded = [code_of.setdefault(text.strip(), len(code_of)) for text in piece.texts]
        codes = np.array(recoded, np.int32)[piece.codes]
        new_rows = np.flatnonzero(codes >= known)
        _, firsts = np.unique(codes[new_rows], return_index=True)
        self.lines += [lines[row] for row in new_rows[firsts]]
        return codes

    def add(self, piece: Categorical, lines: Lines) -> None:
        self._pieces.append(self.encode(piece, lines))

    def codes(self) -> Any:
        return drain(self._pieces, np.int32)

    def numbers(self, parse: Callable[[str], int | None], what: str) -> Ticks:
        """The number that each row's label stands for."""
        texts = self.texts
        numbers = list(map(parse, texts))
        if None in numbers:
            i = numbers.index(None)
            raise ValueError(f"Line {self.lines[i]}: {texts[i]!r:.60} is not {what}; correct it.")
        return np.asarray(np.array(numbers, np.int64)[self.codes()])


class _TimePiece(NamedTuple):
    """`ticks` are times of day if there are `day_codes`, and otherwise whole timestamps."""

    ticks: Ticks
    day_codes: Any = None


class TimeBuilder:
    """What the days mean is settled last, when all of them are known."""

    from_arrow = staticmethod(arrow.times)

    def __init__(self, date_order: str | None) -> None:
        self._date_order = date_order
        self._days = LabelBuilder()
        self._pieces: list[_TimePiece] = []
        self._zone_name: str | None = None
        self._offsets: list[Any] = []  # from UTC, in minutes to save memory
        self._has_offsets = False

    @staticmethod
    def from_cells(cells: list[str]) -> DaysAndClocks:
        texts, codes = Categorical.of(cells)
        halves = [split_day_and_clock(text) for text in texts]
        days = Categorical.of([day for day, _ in halves])
        clocks = Categorical.of([clock for _, clock in halves])
        return DaysAndClocks(
            Categorical(days.texts, days.codes[codes]),
            Categorical(clocks.texts, clocks.codes[codes]),
        )

    def add(self, piece: DaysAndClocks | Timestamps, lines: Lines) -> None:
        if isinstance(piece, Timestamps):
            self._zone_name = piece.zone
            self._pieces.append(_TimePiece(self._add_timestamps(piece, lines)))
            return
        if isinstance(piece.clocks, Timestamps):
            times = self._add_timestamps(piece.clocks, lines)
        else:
            times = self._add_clocks(piece.clocks, lines)
        self._pieces.append(_TimePiece(times, self._days.encode(piece.days, lines)))

    def _add_timestamps(self, stamps: Timestamps, lines: Lines) -> Ticks:
        """Keeps their offsets, and gives their ticks."""
        if stamps.offsets is None:
            self._offsets.append(_no_offsets(len(lines)))
        else:
            texts, codes = stamps.offsets
            self._add_clocks(Categorical([f"00:00{text}" for text in texts], codes), lines)
        return stamps.ticks

    def _add_clocks(self, clocks: Categorical, lines: Lines) -> Ticks:
        """Keeps their offsets, and gives their times of day."""
        texts, codes = clocks
        times = np.empty(len(texts), np.int64)
        offsets = np.zeros(len(texts), np.int16)
        for i, text in enumerate(texts):
            clock = _parse_clock(text.strip())
            if clock is None:
                raise _unreadable(line_of(clocks, i, lines), text, "a time of day")
            times[i] = clock.time
            if clock.offset is not None:
                offsets[i] = clock.offset // MINUTE
                self._has_offsets = True
        self._offsets.append(offsets[codes] if offsets.any() else _no_offsets(len(codes)))
        return times[codes]  # type: ignore[no-any-return]

    def timeline(self, has_hours: bool) -> Timeline:
        """`has_hours` says that another column holds the time of day."""
        if self._pieces and np.ptp(self._pieces[0].ticks) > 0:
            has_hours = True
        days = self._timeline_of_days(has_hours)
        kept = None if days.kept is None else self._rows_of_days(days.kept)
        timeline = days._replace(ticks=self._wall_times(days.ticks), kept=kept)
        if self._has_offsets:
            return timeline.in_utc(drain(self._offsets, np.int16))
        return timeline._replace(zone=zone_named(self._zone_name) if self._zone_name else None)

    def _timeline_of_days(self, has_hours: bool) -> Timeline:
        texts, lines = self._days.texts, self._days.lines
        try:
            return timeline_of_days(texts, self._date_order, has_hours)
        except AmbiguousDateError as error:
            raise ValueError(
                f"Line {lines[error.position]}: in {texts[error.position]!r} the day or the month"
                " could come first; pass --date-order dmy or mdy."
            ) from None
        except UnreadableDateError as error:
            raise _unreadable(lines[error.position], texts[error.position], "a date") from None

    def _rows_of_days(self, kept_days: Any) -> Any:
        masks = [
            np.ones(len(ticks), bool) if day_codes is None else kept_days[day_codes]
            for ticks, day_codes in self._pieces
        ]
        return drain(masks, bool)

    def _wall_times(self, day_ticks: Ticks) -> Any:
        for ticks, day_codes in self._pieces:
            if day_codes is not None:
                ticks += day_ticks[day_codes]
        pieces = [piece.ticks for piece in self._pieces]
        self._pieces.clear()
        return drain(pieces, np.int64)


def _no_offsets(count: int) -> Any:
    return np.broadcast_to(np.int16(0), count)  # which takes no memory


def _unreadable(line: int, text: str, what: str) -> ValueError:
    fault = f": {text!r:.60} is not {what} like the others" if text else " has no date"
    return ValueError(
        f"Line {line}{fault}; correct it, or pass --date-order or --time. If the rows are evenly"
        " spaced and oldest first, --time none takes them as they stand."
    )


def drain(pieces: list[Any], dtype: Any) -> Any:
    """Joins them, freeing each as it is copied, so that a long column is never held twice."""
    end = sum(map(len, pieces))
    whole = np.empty(end, dtype)
    while pieces:
        piece = pieces.pop()
        whole[end - len(piece) : end] = piece
        end -= len(piece)
    return whole


def line_of(piece: Categorical, code: int, lines: Lines) -> int:
    return lines[int((piece.codes == code).argmax())]
