"""Reading a column or an index of times, of any type, as ticks."""

import datetime as dt
from functools import lru_cache
from typing import Any

import numpy as np

from armaid._arguments import optional
from armaid._data.time.date_fields import ticks_of_digits
from armaid._data.time.forms import NO_TIME, Kind, TimeForm, Times
from armaid._data.time.iso_text import parse_iso
from armaid._data.time.written.numeric_dates import LARGEST_TIME, timeline_of_numbers
from armaid._data.time.written.text_dates import timeline_of_texts
from armaid._data.time.zones import Ticks, share_time_of_day, zone_named
from armaid._errors import UnreadableDateError

# NumPy's unit for each of pandas' periods that are shorter than a day.
_PERIOD_UNITS = {"h": "h", "min": "m", "s": "s", "ms": "ms", "us": "us", "ns": "ns"}
# Whole numbers are dates only within these years. Six digits are more easily a count than eight.
_YEARS_OF_YYYYMM = range(1600, 3000)
_YEARS_OF_YYYYMMDD = range(1000, 3000)


def library_of(data: Any) -> str:
    kind: type = type(data)
    return _library_of_class(kind)


@lru_cache(64)
def _library_of_class(kind: type) -> str:
    """A subclass is of its base's."""
    libraries = (base.__module__.partition(".")[0] for base in kind.__mro__)
    return next((each for each in libraries if each in ("pandas", "polars", "pyarrow")), "numpy")


def read_times(column: Any, name: str = "the times", zone: dt.tzinfo | None = None) -> Times:
    """Dates, periods, durations, text or numbers. With `zone`, datetime64 is in UTC."""
    library = library_of(column)
    if library == "pandas":
        times = _from_pandas(column, name)
    elif library == "polars":
        times = _from_polars(column, name)
    elif library == "pyarrow":
        times = _from_arrow(column, name)
    else:
        return _from_numpy(np.asarray(column), name, zone)
    if library == "pandas" and hasattr(column.dtype, "pyarrow_dtype"):
        library = "pandas[pyarrow]"
    return Times(times.ticks, _in_library(times.form, library), times.offset)


@lru_cache(64)
def _in_library(form: TimeForm, library: str) -> TimeForm:
    return form._with(library=library)


@lru_cache(64)
def _naive_form(kind: Kind, unit: str, tick: str) -> TimeForm:
    """The same object each time, so that what follows from it is worked out once."""
    return TimeForm(kind=kind, detail=unit, tick=tick)


def _from_pandas(column: Any, name: str) -> Times:
    array, dtype = column.array, column.dtype
    if hasattr(dtype, "pyarrow_dtype"):
        return _from_arrow(array.__arrow_array__(), name)
    if hasattr(dtype, "categories"):
        times = _from_pandas(dtype.categories, name)
        return Times(np.append(times.ticks, NO_TIME)[array.codes], times.form)
    if hasattr(dtype, "closed"):  # an interval stands at its start
        return _from_pandas(array.left, name)
    if hasattr(dtype, "freq"):
        return _from_periods(array)
    if dtype.kind == "M":
        instants = array.asi8.view(f"M8[{array.unit}]")
        ticks, form, _ = _from_datetime64(instants, array.tz)
        return Times(ticks, form, getattr(column, "freq", None))
    return _from_numpy(np.asarray(array), name)


def _from_periods(periods: Any) -> Times:
    """A period stands at its start."""
    if unit := _PERIOD_UNITS.get(periods.freq.rule_code):
        starts = periods.asi8.view(f"M8[{unit}]")
    else:
        starts = periods.asfreq("D", "start").asi8.view("M8[D]")
    ticks, form, _ = _from_datetime64(starts, None)
    return Times(ticks, form._with(kind="period", detail=periods.freqstr))


def read_period_counts(column: Any, frequency: str) -> Times:
    """In Arrow, pandas stores a period as its count since 1970."""
    counts = column.cast("int64").fill_null(NO_TIME).to_numpy()
    periods = optional("pandas", "cli").PeriodIndex.from_ordinals(counts, freq=frequency)
    return _from_periods(periods.array)


def _from_polars(column: Any, name: str) -> Times:
    zone_name = getattr(column.dtype, "time_zone", None)
    return _from_numpy(column.to_numpy(), name, zone_named(zone_name) if zone_name else None)


def _from_arrow(column: Any, name: str) -> Times:
    if hasattr(column.type, "freq"):
        return read_period_counts(column, column.type.freq)
    if hasattr(column.type, "index_type"):
        column = column.cast(column.type.value_type)
    if str(column.type).startswith("date64"):
        column = column.cast("date32")
    zone_name = getattr(column.type, "tz", None)
    values = column.to_numpy(zero_copy_only=False)
    return _from_numpy(values, name, zone_named(zone_name) if zone_name else None)


def _from_numpy(values: Any, name: str, zone: dt.tzinfo | None = None) -> Times:
    if values.dtype.kind in "Mm":
        return _from_datetime64(values, zone)
    if values.dtype.kind in "iuf":
        return _from_numbers(values, name)
    items = (values.astype(str) if values.dtype.kind == "S" else values).tolist()
    sample = next((item for item in items if not _is_blank(item)), None)
    if sample is None:
        return Times(np.full(len(items), NO_TIME), TimeForm(kind="number"))
    if isinstance(sample, str):
        return _from_text(items, name)
    if isinstance(sample, dt.date | np.datetime64):
        return _from_objects(items, getattr(sample, "tzinfo", None), name)
    if type(sample) is int:
        numbers = [np.nan if _is_blank(item) else item for item in items]
        return _from_numbers(np.array(numbers), name)
    raise _unreadable(sample, name)


def _unreadable(item: Any, name: str) -> TypeError:
    return TypeError(
        f"{name} holds values such as {item!r:.60}; convert it to dates or whole numbers."
    )


def _is_blank(item: Any) -> bool:
    return item is None or type(item).__name__ == "NAType" or item != item or item in ("", "NaT")


def _from_datetime64(values: Any, zone: dt.tzinfo | None) -> Times:
    """Or from timedelta64. Ticks are nanoseconds only if microseconds would lose something."""
    unit = np.datetime_data(values.dtype)[0]
    kind: Kind = "date" if unit == "D" else "datetime"
    if values.dtype.kind == "m":
        kind = "duration"
    tick = "us"
    ticks = values.astype(f"{values.dtype.kind}8[us]", copy=False).view(np.int64)
    if unit == "ns":
        nanoseconds = values.view(np.int64)
        if ((ticks * 1000 != nanoseconds) & (nanoseconds != NO_TIME)).any():
            ticks, tick = nanoseconds, "ns"
    form = _naive_form(kind, unit, tick)
    return Times(ticks, form if zone is None else form._with(zone=zone))


def _from_numbers(values: Any, name: str) -> Times:
    if values.dtype.kind == "f":
        fractional = ~np.isnan(values) & (np.trunc(values) != values)
        if fractional.any():
            return _from_fractions(values, name)
    known = np.isfinite(values)
    numbers = np.where(known, values, 0).astype(np.int64)
    dates = _as_dates(numbers[known]) if known.any() else None
    if dates is not None:
        sample = str(numbers[known.argmax()])
        ticks = np.full(len(values), NO_TIME)
        ticks[known] = dates
        return Times(ticks, TimeForm(kind="digits", detail=sample))
    return Times(np.where(known, numbers, NO_TIME), TimeForm(kind="number"))


def _from_fractions(values: Any, name: str) -> Times:
    """Such as decimal years, which come back as dates or as whole years."""
    known = np.isfinite(values)
    numbers = values[known].astype(np.float64)
    timeline = timeline_of_numbers(numbers, False) if abs(numbers).max() < LARGEST_TIME else None
    if timeline is None or not timeline.is_real:
        raise _unreadable(numbers[(numbers % 1 != 0).argmax()].item(), name)
    ticks = np.full(len(values), NO_TIME)
    ticks[known] = timeline.ticks
    return timeline._replace(ticks=ticks).times()


def _as_dates(numbers: Ticks) -> Ticks | None:
    """The ticks of 20230131 or 202301, if all the numbers can be read so."""
    least, most = int(numbers.min()), int(numbers.max())
    digits = len(str(most))
    if digits == 8:
        return ticks_of_digits(numbers, digits, _YEARS_OF_YYYYMMDD)
    if digits == 6 and most - least >= 11:  # fewer than a year's months may be a count
        return ticks_of_digits(numbers, digits, _YEARS_OF_YYYYMM)
    return None


def _factorize(items: list[Any]) -> tuple[list[Any], Ticks]:
    """The distinct items that are not blank, and where each item is among them, or −1."""
    distinct = dict.fromkeys(items, -1)
    known = [item for item in distinct if not _is_blank(item)]
    distinct.update(zip(known, range(len(known)), strict=True))
    return known, np.fromiter(map(distinct.__getitem__, items), np.int64, len(items))


def _from_objects(items: list[Any], zone: dt.tzinfo | None, name: str) -> Times:
    if zone:  # the two halves of an hour that comes twice compare equal
        items = [item if _is_blank(item) else _in_utc(item, name) for item in items]
    known, places = _factorize(items)
    for item in known:
        if not isinstance(item, dt.date | np.datetime64) or getattr(item, "tzinfo", None):
            raise _unreadable(item, name)
    ticks = np.array([*known, None], "M8[us]").view(np.int64)[places]
    kind: Kind = "date" if all(type(item) is dt.date for item in known) else "object"
    return Times(ticks, TimeForm(kind=kind, zone=zone))


def _in_utc(item: Any, name: str) -> Any:
    if not getattr(item, "tzinfo", None):
        raise _unreadable(item, name)
    return item.astimezone(dt.UTC).replace(tzinfo=None)


def _from_text(items: list[Any], name: str) -> Times:
    """ISO 8601 comes back as such. Any other way of writing dates comes back as datetimes."""
    texts, places = _factorize(items)
    try:
        times = _from_iso(texts)
    except ValueError:
        try:
            times = timeline_of_texts([str(text).strip() for text in texts]).times()
        except UnreadableDateError as error:
            raise _unreadable(texts[error.position], name) from None
    return times._replace(ticks=np.append(times.ticks, NO_TIME)[places])


def _from_iso(texts: list[Any]) -> Times:
    """Text names offsets but no zone, so the newest offset serves as one."""
    times = [parse_iso(str(text)) for text in texts]
    wall = np.array([time.wall for time in times], np.int64)
    offsets = np.array([time.offset for time in times], np.int64)
    newest = times[int((wall - offsets).argmax())]
    ticks = wall - (newest.offset if share_time_of_day(wall) else offsets)
    in_zone = [text for text, time in zip(texts, times, strict=True) if time.zone == newest.zone]
    form = TimeForm(kind="text", detail=max(in_zone, key=len).strip(), zone=newest.zone)
    return Times(ticks, form)
