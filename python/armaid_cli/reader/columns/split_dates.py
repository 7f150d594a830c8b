"""One timeline from all the columns that tell the time, such as year, month and day."""

import math

import numpy as np

from armaid._command_support import (
    DAY,
    LARGEST_TIME,
    Fields,
    Ticks,
    Timeline,
    invalid_rows,
    ticks_of_fields,
    timeline_of_numbers,
    with_century,
)
from armaid_cli.reader.columns.builders import (
    ColumnBuilder,
    LabelBuilder,
    LineNumbers,
    TimeBuilder,
)
from armaid_cli.reader.columns.number_columns import NumberBuilder
from armaid_cli.reader.values.date_parts import PART_PARSERS, year_of

_INTERVALS_A_DAY = (24, 48, 96, 288)  # of 60, 30, 15 and 5 minutes


class TimelineBuilder:
    """The first of the `parts` is a "date" in text, a "number" or a "year". The rest refine it."""

    def __init__(self, parts: list[str], date_order: str | None, numbers: NumberBuilder) -> None:
        self._parts = parts
        self._dates = TimeBuilder(date_order)
        self._numbers = numbers
        self._labels = {part: LabelBuilder() for part in parts if part in PART_PARSERS}

    def builder(self, part: str) -> ColumnBuilder:
        if part == "date":
            return self._dates
        return self._numbers if part == "number" else self._labels[part]

    def timeline(self, lines: LineNumbers, is_named_date: bool) -> Timeline:
        fields = {part: _field(part, labels) for part, labels in self._labels.items()}
        if "year" in fields:
            return _from_fields(Timeline(fields["year"]), fields, lines)
        if "date" in self._parts:
            days = self._dates.timeline(has_hours=bool(fields))
        else:
            days = self._from_numbers(lines, is_named_date)
        if not fields or not days.is_dated:
            return days
        return _from_fields(days, fields | {"date": days.ticks}, lines)

    def _from_numbers(self, lines: LineNumbers, is_named_date: bool) -> Timeline:
        values = self._numbers.values()
        usable = np.abs(values) < LARGEST_TIME
        if not usable.all():
            raise ValueError(f"Line {lines.first(~usable)} has no usable time; fill it in.")
        return timeline_of_numbers(values, is_named_date)


def _field(part: str, labels: LabelBuilder) -> Ticks:
    if part == "year":
        return _years(labels)
    return labels.numbers(PART_PARSERS[part], "a time of day" if part == "clock" else f"a {part}")


def _years(labels: LabelBuilder) -> Ticks:
    """A year may be written on its first row alone."""
    written = {text: year for text in labels.texts if (year := year_of(text)) is not None}
    in_full = dict(zip(written, with_century(list(written.values())), strict=True))
    in_full[""] = 0
    years = labels.numbers(in_full.get, "a year")
    last_written = np.maximum.accumulate(np.where(years > 0, np.arange(len(years)), 0))
    return years[last_written]


def _from_fields(timeline: Timeline, fields: Fields, lines: LineNumbers) -> Timeline:
    """Leaves out rows that lie just past the end of their year or day."""
    highest_interval = fields["interval"].max() if "interval" in fields else 0
    intervals = min(_INTERVALS_A_DAY, key=lambda count: abs(count - highest_interval))
    clock_change = "is taken to come from a change of the clock"
    for part, last, remark in (
        ("month", 12, "a 13th month is taken to sum up its year"),
        ("quarter", 4, "a fifth quarter is taken to sum up its year"),
        ("hour", 24, f"a 25th hour {clock_change}"),
        ("interval", intervals, f"an interval past {intervals} {clock_change}"),
    ):
        if part not in fields:
            continue
        most_extra = math.ceil(last / 24)  # one, or an hour of intervals
        is_extra = (fields[part] > last) & (fields[part] <= last + most_extra)
        if is_extra.any():
            timeline = timeline._replace(kept=~is_extra, remark=f"{remark}, and is left out")
            fields[part][is_extra] = 1
    if highest_interval:
        fields["clock"] = (fields.pop("interval") - 1) * (DAY // intervals)
    invalid = invalid_rows(fields)
    if invalid.any():
        raise ValueError(f"Line {lines.first(invalid)} has no such date; correct it.")
    return timeline._replace(ticks=ticks_of_fields(fields))
