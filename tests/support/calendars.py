"""Calendars and containers of dated series. pandas makes the times, so it is the oracle."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from pandas import offsets


def ranged(freq, zone=None, keep=None):
    def times(start, count):
        if keep is None:
            return pd.date_range(start, periods=count, freq=freq, tz=zone)
        every = pd.date_range(start, periods=8 * count, freq=freq, tz=zone)
        return every[keep(every)][:count]

    return times


def monthly_on(day, shift=None):
    def times(start, count):
        first = pd.Timestamp(start.year, 1, day)
        days = [first + pd.DateOffset(months=start.month + k) for k in range(count)]
        return pd.DatetimeIndex(list(map(shift, days)) if shift else days)

    return times


def open_hours(t):
    return (t.day_of_week < 5) & t.hour.isin([9, 10, 11, 14, 15, 16])


def short_saturdays(t):
    return (t.hour >= 9) & (t.hour < np.choose(t.day_of_week, [15] * 5 + [12, 0]))


# Each with the period that it implies, or None.
CALENDARS = {
    "250 ms": (ranged("250ms"), 240),
    "minutes": (ranged("min"), 60),
    "7 minutes": (ranged("7min"), None),
    "half hours": (ranged("30min"), 48),
    "hours": (ranged("h"), 24),
    "hours in India": (ranged("h", "Asia/Kolkata"), 24),
    "days": (ranged("D"), 7),
    "days in Sydney": (ranged("D", "Australia/Sydney"), 7),
    "business days": (ranged("B"), 5),
    "business days in New York": (ranged("B", "America/New_York"), 5),
    "Sunday to Thursday": (ranged(offsets.CustomBusinessDay(weekmask="1111001")), 5),
    "shut on Mondays": (ranged(offsets.CustomBusinessDay(weekmask="0111111")), 6),
    "twice a week": (ranged(offsets.CustomBusinessDay(weekmask="0100100")), 2),
    "a lunch break": (ranged("h", keep=open_hours), 6),
    "a lunch break in Santiago": (ranged("h", "America/Santiago", open_hours), 6),
    "short Saturdays": (ranged("h", keep=short_saturdays), 33),
    "three times a day": (ranged("h", keep=lambda t: t.hour.isin([7, 14, 21])), 3),
    "weeks": (ranged("W-WED"), 52),
    "fortnights": (ranged("2W"), None),
    "four weeks": (ranged("4W"), None),
    "twice a month": (ranged("SMS"), 24),
    "the 15th and the last": (ranged("SME"), 24),
    "month starts": (ranged("MS"), 12),
    "month ends in Berlin": (ranged("ME", "Europe/Berlin"), 12),
    "the 30th": (monthly_on(30), 12),
    "the 25th or the Friday before": (monthly_on(25, offsets.BDay().rollback), 12),
    "first business days": (ranged("BMS"), 12),
    "last business days": (ranged("BME"), 12),
    "third business days": (monthly_on(1, lambda t: t - offsets.Day() + offsets.BDay(3)), 12),
    "third Fridays": (ranged("WOM-3FRI"), 12),
    "last Tuesdays": (ranged(offsets.LastWeekOfMonth(weekday=1)), 12),
    "first and third Mondays": (
        ranged("W-MON", keep=lambda t: np.isin((t.day - 1) // 7, [0, 2])),
        24,
    ),
    "every other business day": (ranged("2B"), 5),
    "4-4-5 months": (
        ranged("W-SAT", keep=lambda t: np.isin(np.arange(len(t)) % 13, [0, 4, 8])),
        12,
    ),
    "every other month": (ranged("2MS"), 6),
    "quarter ends": (ranged("QE-NOV"), 4),
    "business quarter ends": (ranged("BQE"), 4),
    "half years": (ranged("2QS"), 2),
    "years": (ranged("YS-JUL"), 1),
    "business year ends": (ranged("BYE"), 1),
}


def are_days(times):
    return times.tz is None and (times == times.normalize()).all()


def spellings(times):
    """The ways to hold these times in a pandas index."""
    ways = {
        "datetimes": pd.DatetimeIndex(times, freq=None),
        "with freq": times,
        "milliseconds": times.as_unit("ms"),
        "objects": pd.Index(times.to_pydatetime(), dtype=object),
        "Arrow-backed": pd.Index(pd.arrays.ArrowExtensionArray(pa.array(times))),
    }
    if times.tz is None:
        ways["text"] = pd.Index(times.strftime("%Y-%m-%d %H:%M:%S.%f"))
    if are_days(times):
        ways |= {
            "dates": pd.Index(times.date),
            "Arrow dates": pd.Index(times.date, dtype=pd.ArrowDtype(pa.date32())),
            "ISO days": pd.Index(times.strftime("%Y-%m-%d")),
            "digits": pd.Index(times.strftime("%Y%m%d").astype("int64")),
            "digits as text": pd.Index(times.strftime("%Y%m%d")),
        }
    return ways


def long_frame(y):
    return pd.DataFrame({"unique_id": "a", "ds": y.index, "y": y.to_numpy()})


def in_arrow(frame):
    return pa.Table.from_pandas(frame, preserve_index=False)


SINGLES = {
    "Series": lambda y: y,
    "frame": lambda y: y.to_frame("sales"),
    "frame with a date column": lambda y: long_frame(y)[["y", "ds"]],
    "Polars": lambda y: pl.from_arrow(in_arrow(long_frame(y))),
    "Arrow": lambda y: in_arrow(long_frame(y)[["ds", "y"]]),
}
PANELS = {
    "long": long_frame,
    "long Polars": lambda y: pl.from_arrow(in_arrow(long_frame(y))),
    "long Arrow": lambda y: in_arrow(long_frame(y)),
    "wide": lambda y: y.to_frame("a"),
    "wide Polars": lambda y: pl.from_arrow(in_arrow(long_frame(y)[["ds", "y"]])),
    "by id and date": lambda y: long_frame(y).set_index(["unique_id", "ds"]),
    "by date and id": lambda y: long_frame(y).set_index(["ds", "unique_id"])["y"],
    "dict": lambda y: {"a": y},
    "list": lambda y: [y],
}


def listed(column):
    return column.to_pylist() if hasattr(column, "to_pylist") else list(column)
