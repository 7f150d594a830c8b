"""Which columns tell the time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armaid._cli.reader.columns.numeric_dates import is_decimal_year
from armaid._cli.reader.columns.text_dates import COUNTED_MONTH
from armaid._cli.reader.table import keywords
from armaid._cli.reader.table.structure import Table
from armaid._cli.reader.values.dates import day_and_clock, month_named
from armaid._cli.reader.values.kinds import Kind

_FINER = {
    "date": ("clock", "hour", "interval"),
    "number": ("clock", "hour", "interval"),
    "year": ("month", "quarter", "week", "day"),
    "month": ("day",),
    "day": ("clock", "hour", "interval"),
    "hour": ("minute",),
}
_MOST = {
    "month": 13,
    "quarter": 5,
    "week": 53,
    "day": 366,
    "hour": 25,
    "interval": 300,
    "minute": 59,
}


class Timing(NamedTuple):
    """The column of each part: a "date" in text, a "number", a "clock", or one of keywords.PARTS.

    Times that are a mere `guess` are dropped if they follow no calendar.
    """

    parts: dict[str, int]
    guess: bool = False


class Finder:
    def __init__(self, table: Table, ids: int | None, taken: set[int]) -> None:
        self._table, self._ids = table, ids
        kinds = enumerate(table.kinds)
        self._free = [i for i, kind in kinds if i not in taken and kind is not Kind.ABSENT]

    def given(self, spelled: str) -> Timing:
        """By --time: one column, or several from the year down."""
        table = self._table
        first, *others = table.find_all(spelled, "--time")
        if not others:
            return self._refined(self._alone(first))
        parts = {"year": first} if self._holds("year", first) else self._alone(first).parts
        for column in others:
            fitting = [part for part in _FINER.get([*parts][-1], ()) if self._holds(part, column)]
            if not fitting:
                raise ValueError(
                    f"--time {spelled}: column {table.listed([column])} is not the next part of a"
                    " date; name them from the year down."
                )
            parts[next((p for p in fitting if self._is_named(p, column)), fitting[0])] = column
        return Timing(parts)

    def found(self, spare: bool) -> Timing | None:
        """Unless a column can be `spare`d from the values, only dates in text count."""
        dates = [i for i in self._free if self._table.kinds[i] is Kind.TIME]
        dates.sort(key=lambda i: self._holds("clock", i))
        timings = [self._refined(Timing({"date": i})) for i in dates]
        timings += self._named_dates() if spare else []
        counts = list(map(self._distinct, timings))
        best = next(
            (t for t, n in zip(timings, counts, strict=True) if n > 0.9 * max(counts)), None
        )
        is_constant = not best or max(counts) == self._distinct(Timing({})) < len(
            self._table.sample
        )
        return next(self._others(best is None), best) if spare and is_constant else best

    def is_spare_time(self, column: int) -> bool:
        """Whether a column of numbers only tells the time again, or labels the rows."""
        name = self._table.names[column]
        if len(name) > 3 and any(
            self._is_named(p, column) and self._holds(p, column) for p in _MOST
        ):
            return True
        if not len(values := self._numbers(column)):
            return False
        if (values % 1).any():
            is_even = len(values) > 1 and np.ptp(np.diff(values)) < 0.01
            return is_decimal_year(values) and (is_even or keywords.is_for_time(name))
        is_counting = (np.abs(np.diff(values)) == 1).all()
        is_label = self._labels_rows(column) and any(self._table.names)
        is_label &= bool(is_counting or name.lower() != "index")
        return bool(is_label or (self._is_named("year", column) and self._holds("year", column)))

    def _named_dates(self) -> list[Timing]:
        timings = []
        for i in self._free:
            if self._is_named("year", i) and self._table.kinds[i] is Kind.NUMBER:
                refined = self._refined(Timing({"year": i})) if self._holds("year", i) else None
                is_abbreviated = self._table.names[i].lower() in ("yr", "yy", "yyyy")
                alone = self._alone(i)._replace(guess=is_abbreviated)
                timings.append(refined if refined and len(refined.parts) > 1 else alone)
        for i in self._free:
            if (
                keywords.DATE.fullmatch(self._table.names[i])
                and self._table.kinds[i] is not Kind.TIME
            ):
                is_second_best = self._table.kinds[i] is Kind.TEXT or not self._spells_dates(i)
                if not (is_second_best and (timings or Kind.TIME in self._table.kinds)):
                    timings.append(self._refined(self._alone(i)))
        return timings

    def _others(self, with_labels: bool) -> Iterator[Timing]:
        table = self._table
        numeric = [i for i in self._free if table.kinds[i] is Kind.NUMBER]
        yield from (self._alone(i) for i in numeric if keywords.COUNTER.fullmatch(table.names[i]))
        if 0 in self._free and (unnamed := self._unnamed()):
            yield unnamed
        for i in numeric if with_labels else ():
            values = self._numbers(i)
            is_whole = len(values) and not (values % 1).any()
            if self._labels_rows(i) and is_whole and (table.names[i] or _is_monotone(values)):
                yield Timing({"number": i}, guess=True)

    def _unnamed(self) -> Timing | None:
        """The first columns may tell the time without saying so."""
        table = self._table
        if all(map(COUNTED_MONTH.fullmatch, table.column(0))):
            months = {cell[-2:] for cell in table.column(0)}
            return Timing({"date": 0}, guess=True) if len(months) == 12 else None
        values = self._numbers(0)
        if len(values) > 4 and 1000 <= values.min() <= values.max() < 2300 and _is_monotone(values):
            steps = np.abs(np.diff(values))
            if np.median(steps) <= 1 and np.mean(steps < 1.2 * np.median(steps)) > 0.8:
                return Timing({"number": 0}, guess=True)
        if table.names[0]:
            return None
        if table.width > 1 and all(map(month_named, table.column(0))) and self._holds("year", 1):
            return Timing({"year": 1, "month": 0}, guess=True)
        if not self._holds("year", 0) or not len(values) or values.min() < 1000:
            return None
        timing = Timing({"year": 0}, guess=True)
        for column, part in enumerate(("month", "day", "hour", "minute"), 1):
            if (
                not self._repeats(timing)
                or column not in self._free
                or not self._holds(part, column)
            ):
                break
            is_quarter = part == "month" and set(self._numbers(column).tolist()) == {1, 2, 3, 4}
            timing.parts["quarter" if is_quarter else part] = column
        return timing if len(timing.parts) > 1 and not self._repeats(timing) else None

    def _alone(self, column: int) -> Timing:
        return Timing({"number" if self._table.kinds[column] is Kind.NUMBER else "date": column})

    def _refined(self, timing: Timing) -> Timing:
        """With each finer part that has a column, for as long as times repeat or lack a month."""
        last = [*timing.parts][-1]
        if last == "year" or self._repeats(timing):
            for part in _FINER.get(last, ()):
                for column in sorted(set(self._free) - set(timing.parts.values())):
                    if self._is_named(part, column) and self._holds(part, column):
                        finer = self._refined(Timing(timing.parts | {part: column}))
                        is_finer = self._distinct(finer) > self._distinct(timing)
                        is_long = len(self._table.sample) > 1000  # the sample may be of one month
                        if is_finer or is_long:
                            return finer
        return timing

    def _is_named(self, part: str, column: int) -> bool:
        return part == "clock" or bool(keywords.PARTS[part].fullmatch(self._table.names[column]))

    def _holds(self, part: str, column: int) -> bool:
        cells = set(self._table.column(column)) - {""}
        if part == "clock":
            is_time = self._table.kinds[column] is Kind.TIME
            return is_time and not any(day_and_clock(cell)[0] for cell in cells)
        numbers = [keywords.PART_READERS[part](cell) for cell in cells]
        fitting = sum(n is not None and n <= _MOST.get(part, 2999) for n in numbers)
        is_whole = part != "year" or not any("." in cell.removesuffix(".0") for cell in cells)
        return (
            is_whole
            and fitting > 0.7 * len(cells)
            and (part == "year" or fitting + 1 >= len(cells))
        )

    def _spells_dates(self, column: int) -> bool:
        values = self._numbers(column)
        return bool(len(values) and values.min() > 1000)

    def _labels_rows(self, column: int) -> bool:
        name = self._table.names[column]
        return bool(keywords.ROW_LABEL.fullmatch(name)) if name else column == 0

    def _numbers(self, column: int) -> np.ndarray:
        try:
            values = np.array([c.replace(",", ".") for c in self._table.column(column) if c], float)
        except ValueError:
            return np.zeros(0)
        return np.asarray(values[np.abs(values) < 2**53])

    def _distinct(self, timing: Timing) -> int:
        columns = [*timing.parts.values(), *([] if self._ids is None else [self._ids])]
        return len(set(zip(*map(self._table.column, columns), strict=True))) or 1

    def _repeats(self, timing: Timing) -> bool:
        return self._distinct(timing) < 0.9 * len(self._table.sample)


def _is_monotone(values: np.ndarray) -> bool:
    steps = np.diff(values)
    return bool((steps > 0).all() or (steps < 0).all())
