"""Reading a column or an index of times, of any type, as ticks."""

import datetime as dt
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from armaid._data.time.forms import NO_TIME, Kind, TimeForm
from armaid._data.time.iso_text import parsed
from armaid._data.time.zones import DAY, Ticks, to_wall, zone_named

_PERIOD_UNITS = {"h": "h", "min": "m", "s": "s", "ms": "ms", "us": "us", "ns": "ns"}


class Times(NamedTuple):
    """A tick for each row, NO_TIME where it has none. `offset` is a pandas index's own freq."""

    ticks: Ticks
    form: TimeForm
    offset: Any = None


def library_of(data: Any) -> str:
    library = type(data).__module__.partition(".")[0]
    return library if library in ("pandas", "polars", "pyarrow") else "numpy"


def read_times(column: Any, name: str = "the times", zone: dt.tzinfo | None = None) -> Times:
    """Dates, periods, durations, ISO text or whole numbers. With `zone`, datetime64 is in UTC."""
    library = library_of(column)
    if library == "pandas":
        times = _from_pandas(column, name)
    elif library == "polars":
        zone_name = getattr(column.dtype, "time_zone", None)
        times = _from_numpy(column.to_numpy(), name, zone_named(zone_name) if zone_name else None)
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
    if hasattr(dtype, "freq"):
        return _from_periods(array)
    if dtype.kind == "M":
        instants = array.asi8.view(f"M8[{array.unit}]")
        ticks, form, _ = _from_clock(instants, array.tz)
        return Times(ticks, form, getattr(column, "freq", None))
    return _from_numpy(np.asarray(array), name)


def _from_periods(periods: Any) -> Times:
    """A period stands at its start."""
    if unit := _PERIOD_UNITS.get(periods.freq.name):
        starts = periods.asi8.view(f"M8[{unit}]")
    else:
        starts = periods.asfreq("D", "start").asi8.view("M8[D]")
    ticks, form, _ = _from_clock(starts, None)
    return Times(ticks, form._with(kind="period", detail=periods.freqstr))


def _from_arrow(column: Any, name: str) -> Times:
    if hasattr(column.type, "index_type"):
        column = column.cast(column.type.value_type)
    if str(column.type).startswith("date64"):
        column = column.cast("date32")
    zone_name = getattr(column.type, "tz", None)
    values = column.to_numpy(zero_copy_only=False)
    return _from_numpy(values, name, zone_named(zone_name) if zone_name else None)


def _from_numpy(values: Any, name: str, zone: dt.tzinfo | None = None) -> Times:
    if values.dtype.kind in "Mm":
        return _from_clock(values, zone)
    if values.dtype.kind in "iuf":
        return _from_numbers(values, name)
    items = (values.astype(str) if values.dtype.kind == "S" else values).tolist()
    sample = next((item for item in items if not _is_blank(item)), None)
    try:
        if sample is None:
            return Times(np.full(len(items), NO_TIME), TimeForm(kind="number"))
        if isinstance(sample, str):
            return _from_text(items)
        if isinstance(sample, dt.date | np.datetime64):
            return _from_objects(items, sample)
        if type(sample) is int:
            return _from_numbers(np.array([np.nan if _is_blank(i) else i for i in items]), name)
    except _Unreadable as error:
        sample = error.args[0]
    raise _unreadable(sample, name)


class _Unreadable(Exception):
    """Holds the item."""


def _unreadable(item: Any, name: str) -> TypeError:
    return TypeError(
        f"{name} holds values such as {item!r:.60}; convert it to dates or whole numbers."
    )


def _is_blank(item: Any) -> bool:
    return item is None or type(item).__name__ == "NAType" or item != item or item in ("", "NaT")


def _from_clock(values: Any, zone: dt.tzinfo | None) -> Times:
    unit = np.datetime_data(values.dtype)[0]
    kind: Kind = "duration" if values.dtype.kind == "m" else "date" if unit == "D" else "datetime"
    ticks, tick = values.astype(f"{values.dtype.kind}8[us]", copy=False).view(np.int64), "us"
    if unit == "ns":
        fine = values.view(np.int64)
        if ((ticks * 1000 != fine) & (fine != NO_TIME)).any():
            ticks, tick = fine, "ns"
    form = _naive_form(kind, unit, tick)
    return Times(ticks, form if zone is None else form._with(zone=zone))


def _from_numbers(values: Any, name: str) -> Times:
    known = values == values
    if values.dtype.kind == "f" and (odd := known & ~(np.trunc(values) == values)).any():
        raise _unreadable(values[odd.argmax()].item(), name)
    known &= np.isfinite(values)
    numbers = np.where(known, values, 0).astype(np.int64)
    if known.any() and (days := _days_of_digits(numbers[known])) is not None:
        sample = str(numbers[known.argmax()])
        ticks = np.full(len(values), NO_TIME)
        ticks[known] = days
        return Times(ticks, TimeForm(kind="digits", detail=sample))
    return Times(np.where(known, numbers, NO_TIME), TimeForm(kind="number"))


def _days_of_digits(numbers: Ticks) -> Ticks | None:
    """The ticks of 20230131 or 202301, if all the numbers can be read so."""
    least, most = int(numbers.min()), int(numbers.max())
    if 1600_01 <= least <= most <= 2999_12 and least // 100 < most // 100:
        numbers = 100 * numbers + 1
    elif not 1000_0101 <= least <= most <= 2999_1231:
        return None
    month, day = numbers // 100 % 100, numbers % 100
    months = (12 * (numbers // 10_000 - 1970) + month - 1).view("M8[M]")
    days = months.astype("M8[D]") + (day - 1)
    if ((month < 1) | (month > 12) | (days.astype("M8[M]") != months)).any():
        return None
    return np.asarray(days.view(np.int64) * DAY)


def _each_once(items: list[Any]) -> tuple[list[Any], Ticks]:
    """The distinct items that are not blank, and where each item is among them, or −1."""
    distinct = dict.fromkeys(items, -1)
    known = [item for item in distinct if not _is_blank(item)]
    distinct.update(zip(known, range(len(known)), strict=True))
    return known, np.fromiter(map(distinct.__getitem__, items), np.int64, len(items))


def _from_objects(items: list[Any], sample: Any) -> Times:
    zone = getattr(sample, "tzinfo", None)
    if zone:  # the two halves of an hour that comes twice compare equal
        items = [item if _is_blank(item) else _in_utc(item) for item in items]
    known, places = _each_once(items)
    for item in known:
        if not isinstance(item, dt.date | np.datetime64) or getattr(item, "tzinfo", None):
            raise _Unreadable(item)
    ticks = np.array([*known, None], "M8[us]").view(np.int64)[places]
    kind: Kind = "date" if all(type(item) is dt.date for item in known) else "object"
    return Times(ticks, TimeForm(kind=kind, zone=zone))


def _in_utc(item: Any) -> Any:
    if not getattr(item, "tzinfo", None):
        raise _Unreadable(item)
    return item.astimezone(dt.UTC).replace(tzinfo=None)


def _from_text(items: list[Any]) -> Times:
    texts, places = _each_once(items)
    parts = [_parsed(text) for text in texts]
    wall, ahead = np.array([part[:2] for part in parts]).T
    newest = int((wall - ahead).argmax())
    zone = parts[newest][2]
    # Text names an offset but no zone. Days are a day apart on the wall, whatever the offset does.
    if len(np.unique(wall % DAY)) == 1:
        ahead = to_wall(np.zeros(1, np.int64), zone)
    longest = max((t for t, part in zip(texts, parts, strict=True) if part[2] == zone), key=len)
    form = TimeForm(kind="text", detail=longest.strip(), zone=zone)
    return Times(np.append(wall - ahead, NO_TIME)[places], form)


def _parsed(text: Any) -> tuple[int, int, dt.tzinfo | None]:
    try:
        return parsed(text)
    except ValueError:
        raise _Unreadable(text) from None
