"""Columns of a stretch, converted by Arrow. A function gives None for what it cannot vouch for."""

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array, optional
from armaid._cli.reader.values.dates import day_and_clock
from armaid._cli.reader.values.kinds import Kind, kind_of
from armaid._cli.reader.values.numbers import is_absent


class Coded(NamedTuple):
    """Row i holds texts[codes[i]]."""

    texts: list[str]
    codes: Any

    @classmethod
    def of(cls, cells: list[str]) -> "Coded":
        places: dict[str, int] = {}
        codes = [places.setdefault(cell, len(places)) for cell in cells]
        return cls(list(places), np.array(codes, np.int32))


class Split(NamedTuple):
    days: Coded
    clocks: Coded


class Stamps(NamedTuple):
    """In microseconds, and in universal time if there is a zone."""

    times: Any
    zone: str | None


def _cast(column: Any, kind: Any) -> Any:
    try:
        column[:1].cast(kind)  # a whole column is slow to fail
        return column.cast(kind)
    except optional("pyarrow").ArrowException:
        return None


def _values(column: Any, dtype: Any) -> Any:
    """As `to_numpy` for a column without nulls, which takes half a second to import pandas."""
    return np.frombuffer(column.buffers()[1], dtype)[column.offset :][: len(column)]


def labels(column: Any) -> Coded | None:
    if str(column.type) != "string":
        is_plain = str(column.type).startswith(("int", "uint", "large_str", "dictionary<values=s"))
        if not is_plain or (column := _cast(column, "string")) is None:
            return None
    if column.null_count:
        return None
    encoded = column.dictionary_encode()
    return Coded(encoded.dictionary.to_pylist(), _values(encoded.indices, np.int32))


def numbers(column: Any, decimal: str | None) -> Array | Coded | None:
    """Text is cast only if its decimal mark is known."""
    if str(column.type) != "string":
        plain = None if "bool" in str(column.type) else _floats(column)
    else:
        plain = _from_text(column, decimal) if decimal else None
    if plain is not None:
        return plain
    coded = labels(column)
    is_sound = coded and all(kind_of(text.strip()) is not Kind.TEXT for text in coded.texts)
    return coded if is_sound else None


def _floats(column: Any) -> Array | None:
    if (cast := _cast(column, "float64")) is None or not len(cast):
        return None
    return np.array(cast.to_numpy(False) if cast.null_count else _values(cast, np.float64))


def _from_text(column: Any, decimal: str) -> Array | None:
    if decimal == "." and (plain := _floats(column)) is not None:
        return plain
    pc = optional("pyarrow.compute")
    has_digit = pc.match_substring_regex(column, r"\d")
    others = column.filter(pc.invert(has_digit)).unique().to_pylist()
    if column.null_count or not all(is_absent(text.strip()) for text in others):
        return None
    column = pc.ascii_trim_whitespace(column.filter(has_digit))
    if decimal == ",":
        if pc.any(pc.match_substring(column, ".")).as_py():
            return None
        column = pc.replace_substring(column, ",", ".")
    if (plain := _floats(column)) is None:
        return None
    values = np.full(len(has_digit), np.nan)
    values[_values(has_digit.cast("uint8"), bool)] = plain
    return values


def times(column: Any) -> Stamps | Split | None:
    if column.null_count:
        return None
    if str(column.type).startswith(("timestamp", "date")):
        zone = getattr(column.type, "tz", None)
        stamps = column.cast(optional("pyarrow").timestamp("us", zone), safe=False)
        return Stamps(_values(stamps, np.int64).copy(), zone)
    if "string" not in str(column.type) or (column := _cast(column, "string")) is None:
        return None
    if (stamps := _cast(column, optional("pyarrow").timestamp("us"))) is not None:
        return Stamps(_values(stamps, np.int64).copy(), None)
    first = column[0].as_py()
    day, clock = day_and_clock(first)
    if not clock:
        split = labels(column), Coded([""], np.zeros(len(column), np.int32))
    elif (between := first[len(day) : len(first) - len(clock)]) and between not in day:
        split = _halves(column, between)
    else:
        return None
    days, clocks = split
    if not days or not clocks or any(kind_of(text.strip()) is not Kind.TIME for text in days.texts):
        return None
    return None if any(day_and_clock(text)[1] for text in days.texts) else Split(days, clocks)


def _halves(column: Any, between: str) -> tuple[Coded | None, Any]:
    """Days and times of day are few, however many the rows."""
    pc = optional("pyarrow.compute")
    halves = pc.split_pattern(column, between, max_splits=1).flatten()
    if len(halves) != 2 * len(column) or not (coded := labels(halves)):
        return None, None

    def own(codes: Any) -> Coded:
        used = np.bincount(codes, minlength=len(coded.texts)) > 0
        places = np.cumsum(used, dtype=np.int32) - 1
        return Coded([coded.texts[i] for i in np.flatnonzero(used)], places[codes])

    return own(coded.codes[::2]), own(coded.codes[1::2])
