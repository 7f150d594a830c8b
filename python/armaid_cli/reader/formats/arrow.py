"""The fast path: Arrow converts a whole column of a chunk at once.

A function gives None where the result might differ from that of reading cell by cell.
"""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from armaid._command_support import Array, Ticks, optional, split_day_and_clock
from armaid_cli.reader.values.cells import Kind, kind_of

_OFFSET = re.compile(r":[\d.]+(Z|[-+][01]\d(:?[0-5]\d)?)$")
_LABEL_TYPES = ("int", "uint", "large_str", "dictionary<values=s")


class Categorical(NamedTuple):
    """Row i holds texts[codes[i]], so that each distinct text is parsed once."""

    texts: list[str]
    codes: Any

    @classmethod
    def of(cls, cells: list[str]) -> "Categorical":
        code_of: dict[str, int] = {}
        codes = [code_of.setdefault(cell, len(code_of)) for cell in cells]
        return cls(list(code_of), np.array(codes, np.int32))


class Numbers(NamedTuple):
    """The `values` at `text_rows` are still to be parsed, from the cells `texts`."""

    values: Array
    text_rows: Any = np.zeros(0, np.int64)
    texts: Categorical = Categorical.of([])

    @classmethod
    def of_texts(cls, texts: Categorical) -> "Numbers":
        return cls(np.zeros(len(texts.codes)), np.arange(len(texts.codes)), texts)


class DaysAndClocks(NamedTuple):
    """Times as text, whose distinct days are few. Arrow may have parsed the times of day."""

    days: Categorical
    clocks: "Categorical | Timestamps"


class Timestamps(NamedTuple):
    """Times that Arrow has parsed. They are in UTC if there is a zone.

    Text may name `offsets` from UTC instead, and the ticks are then those of the wall clock.
    """

    ticks: Ticks
    zone: str | None = None
    offsets: Categorical | None = None


def labels(column: Any) -> Categorical | None:
    if str(column.type).startswith(_LABEL_TYPES):
        column = _cast(column, "string")
    if column is None or str(column.type) != "string" or column.null_count:
        return None
    encoded = column.dictionary_encode()
    return Categorical(encoded.dictionary.to_pylist(), _as_numpy(encoded.indices, np.int32))


def numbers(column: Any, decimal: str | None, words: Collection[str]) -> Numbers | None:
    """Text is cast only if its decimal mark is known. `words` are those that may stand in it."""
    if str(column.type).startswith("decimal"):  # its own cast is not to the nearest double
        column, decimal = column.cast("string").fill_null(""), "."
    if "string" not in str(column.type):
        floats = _floats(column)
        return None if floats is None else Numbers(floats)
    column = _cast(column, "string")
    found = _floats_of_text(column, decimal) if decimal and column is not None else None
    if found is None:
        cells = None if column is None else labels(column)
        if cells is None:
            return None
        found = Numbers.of_texts(cells)
    texts = (text.strip() for text in found.texts.texts)
    has_other_words = any(kind_of(text) is Kind.TEXT and text not in words for text in texts)
    return None if has_other_words else found


def times(column: Any) -> Timestamps | DaysAndClocks | None:
    if column.null_count:
        return None
    pa = optional("pyarrow")
    if str(column.type).startswith(("timestamp", "date")):
        zone = getattr(column.type, "tz", None)
        stamps = column.cast(pa.timestamp("us", zone), safe=False)
        return Timestamps(_as_numpy(stamps, np.int64).copy(), zone)
    texts = _cast(column, "string") if "string" in str(column.type) else None
    if texts is None:
        return None
    if found := _iso_times(texts):
        return found
    split = _split_like_first(texts)
    return split if split and all(map(_is_day_alone, split.days.texts)) else None


def _iso_times(texts: Any) -> Timestamps | None:
    """With offsets like that of the first, which are cut off since Arrow would forget them."""
    offsets = None
    if offset := _OFFSET.search(texts[0].as_py()):
        cut = optional("pyarrow.compute").utf8_slice_codeunits
        length = len(offset[1])
        offsets = labels(cut(texts, -length))
        if offsets is None or not all(_OFFSET.fullmatch(f":00{text}") for text in offsets.texts):
            return None
        texts = cut(texts, 0, -length)
    for unit, per_tick in ("us", 1), ("ns", 1000):
        stamps = _cast(texts, optional("pyarrow").timestamp(unit))
        if stamps is not None:
            return Timestamps(_as_numpy(stamps, np.int64) // per_tick, offsets=offsets)
    return None


def _cast(column: Any, to_type: Any) -> Any:
    try:
        column[:1].cast(to_type)  # a whole column is slow to fail
        return column.cast(to_type)
    except optional("pyarrow").ArrowException:
        return None


def _as_numpy(column: Any, dtype: Any) -> Any:
    """For a column without nulls. Arrow's `to_numpy` would spend half a second importing pandas."""
    return np.frombuffer(column.buffers()[1], dtype)[column.offset :][: len(column)]


def _floats(column: Any) -> Array | None:
    floats = _cast(column, "float64")
    if floats is None or not len(floats):
        return None
    if floats.null_count:
        return np.array(floats.to_numpy(zero_copy_only=False))
    return np.array(_as_numpy(floats, np.float64))


def _floats_of_text(column: Any, decimal: str) -> Numbers | None:
    """Plain numbers, with words and marks among them."""
    floats = _floats(column) if decimal == "." else None
    if floats is not None:
        return Numbers(floats)
    if column.null_count:
        return None
    pc = optional("pyarrow.compute")
    has_digit = pc.match_substring_regex(column, r"\d")
    texts = pc.ascii_trim_whitespace(column.filter(has_digit))
    if decimal == ",":
        if pc.any(pc.match_substring(texts, ".")).as_py():
            return None
        texts = pc.replace_substring(texts, ",", ".")
    floats = _floats(texts)
    if floats is None:
        return None
    is_number = _as_numpy(has_digit.cast("uint8"), bool)
    values = np.zeros(len(column))
    values[is_number] = floats
    others = None if is_number.all() else labels(column.filter(pc.invert(has_digit)))
    return Numbers(values, np.flatnonzero(~is_number), others) if others else Numbers(values)


def _split_like_first(column: Any) -> DaysAndClocks | None:
    """Each cell, at whatever separates the day from the time of day in the first."""
    first = column[0].as_py()
    day, clock = split_day_and_clock(first)
    if not clock:
        days = labels(column)
        midnight = Categorical([""], np.zeros(len(column), np.int32))
        return DaysAndClocks(days, midnight) if days else None
    separator = first[len(day) : len(first) - len(clock)]
    if not separator or separator in day:
        return None
    pc = optional("pyarrow.compute")
    halves = pc.split_pattern(column, separator, max_splits=1)
    if len(halves.flatten()) != 2 * len(column):
        return None
    day_texts, clock_texts = (pc.list_slice(halves, half, half + 1).flatten() for half in (0, 1))
    days = labels(day_texts)
    clocks = _plain_clocks(clock_texts) or labels(clock_texts)
    return DaysAndClocks(days, clocks) if days and clocks else None


def _plain_clocks(clocks: Any) -> Timestamps | None:
    """Such as 09:30:15, of which there are too many to parse one by one."""
    on_first_day = optional("pyarrow.compute").binary_replace_slice(clocks, 0, 0, "1970-01-01T")
    return _iso_times(on_first_day)


def _is_day_alone(text: str) -> bool:
    _, clock = split_day_and_clock(text)
    return kind_of(text.strip()) is Kind.TIME and not clock
