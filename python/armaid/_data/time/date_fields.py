"""From the fields of dates (year, month, day and so on) to ticks, a whole column at a time."""

from typing import Any

import numpy as np

from armaid._data.time.zones import DAY, HOUR, MINUTE, MONDAY, WEEK, Ticks

# A column for each field. There is a "year", or else a "date" in ticks, and any finer fields.
# A "day" without a "month" is of the year, and a "clock" is in ticks since midnight.
Fields = dict[str, Ticks]

_TICKS_PER_UNIT = {"hour": HOUR, "minute": MINUTE, "clock": 1}
_RANGES = {
    "year": (1, 9999),
    "quarter": (1, 4),
    "month": (1, 12),
    "week": (1, 53),
    "day": (1, 366),
    "hour": (0, 24),
    "minute": (0, 59),
}
_FIELDS_AFTER_YEAR = ("month", "day", "hour", "minute")  # two digits each


def first_month(quarter: Any) -> Any:
    return 3 * quarter - 2


def month_start(years: Any, months: Any) -> Ticks:
    """Months past 12 run on into the years that follow."""
    since_1970 = np.asarray(12 * (years - 1970) + months - 1, np.int64)
    return since_1970.view("M8[M]").astype("M8[us]").view(np.int64)


def ticks_of_fields(fields: Fields) -> Ticks:
    """A month, quarter or week stands at its start. Nothing is checked: see `invalid_rows`."""
    if "date" in fields:
        ticks = fields["date"]
    elif "quarter" in fields:
        ticks = month_start(fields["year"], first_month(fields["quarter"]))
    else:
        ticks = month_start(fields["year"], fields.get("month", 1))
    if "week" in fields:  # as in ISO 8601, the first holds the 4th of January
        fourth = ticks + 3 * DAY
        first_monday = fourth - (fourth - MONDAY) % WEEK
        ticks = first_monday + (fields["week"] - 1) * WEEK
    if "day" in fields:
        ticks = ticks + (fields["day"] - 1) * DAY
    for name in fields.keys() & _TICKS_PER_UNIT.keys():
        ticks = ticks + fields[name] * _TICKS_PER_UNIT[name]
    return ticks


def invalid_rows(fields: Fields) -> Any:
    """A mask of the rows whose fields make no date."""
    invalid = np.zeros(len(next(iter(fields.values()))), bool)
    for name in fields.keys() & _RANGES.keys():
        least, most = _RANGES[name]
        invalid |= (fields[name] < least) | (fields[name] > most)
    if "day" in fields and "month" in fields:
        late = np.flatnonzero(fields["day"] > 28)  # every month has that many
        years, months = fields["year"][late], fields["month"][late]
        month_lengths = (month_start(years, months + 1) - month_start(years, months)) // DAY
        invalid[late] |= fields["day"][late] > month_lengths
    return invalid


def ticks_of_digits(numbers: Ticks, digits: int, years: range) -> Ticks | None:
    """Of numbers like 202401, 20240131 or 202401312359, if all are dates within those `years`."""
    fields = {}
    for name in reversed(_FIELDS_AFTER_YEAR[: (digits - 4) // 2]):
        numbers, fields[name] = np.divmod(numbers, 100)
    fields["year"] = numbers
    if numbers.min() < years.start or numbers.max() >= years.stop or invalid_rows(fields).any():
        return None
    return ticks_of_fields(fields)
