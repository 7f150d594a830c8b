"""One date or time of day, as people write it."""

import datetime as dt
import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

# English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more will do.
_MONTHS = """
january januar janner janvier enero gennaio janeiro januari
february februar fevrier febrero febbraio fevereiro februari
march marz maerz mrz mars marzo marco maart mrt
april avril abril aprile
may mai mayo maggio maio mei
june juni juin junio giugno junho
july juli juillet julio luglio julho
august aout agosto augustus
september septembre septiembre settembre setembro
october oktober octobre octubre ottobre outubro
november novembre noviembre novembro
december dezember decembre diciembre dicembre dezembro
"""
_MONTH_OF = {
    name[:length]: number
    for number, names in enumerate(_MONTHS.strip().splitlines(), 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_MARKERS = {
    **dict.fromkeys(("q", "qtr", "quarter", "quartal", "t", "trimestre", "k"), "Q"),
    **dict.fromkeys(("w", "wk", "week", "kw"), "W"),
    **dict.fromkeys(("h", "s"), "H"),
    **dict.fromkeys(("i", "ii", "iii", "iv"), "R"),
}
_FILLER = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of|de|[mdpr年月日년월일]"
)
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
# What the numbers of each shape of date are. Y is four digits, n one or two, and M a month's name.
# Q, W and H mark quarters, weeks and halves, and R is a Roman numeral. A ? goes by the date order.
_FIELDS = {
    **{"Y": "y", "Yn": "ym", "nY": "my", "YM": "ym", "MY": "my", "Mn": "my", "nM": "ym"},
    **{"MMY": "-my", "Ynn": "ymd", "YMn": "ymd", "nMY": "dmy", "MnY": "mdy", "Mnn": "mdy"},
    **{"nnY": "?", "nnn": "?", "nMn": "?", "YWn": "yw", "WnY": "wy", "YHn": "yh", "HnY": "hy"},
    **{"YQn": "yq", "YnQ": "yq", "QnY": "qy", "nQY": "qy", "Qnn": "qy", "nQn": "qy"},
    **{"YR": "yq", "RY": "qy", "YQR": "yq", "RQY": "qy"},
}
_THREE_PARTS = re.compile(r"\d([-/.] ?\d+){2}|\d \d+ \d{4}")
_CLOCK_START = re.compile(
    r"(?<=\d\d)T(?=\d\d)|(?<=\d\d)_(?=\d\d:)|(?<=\d{4}):(?=\d\d:)|(?<=^\d{4}-\d\d-\d\d) (?=\d+$)"
    r"|(^|\s)(?=\d\d?:\d\d|\d\d? ?[aApP][mM]\b)"
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(:?(?P<minute>\d\d)(:?(?P<second>\d\d([.,]\d+)?))?)?"
    r"\s*((?P<half>[aApP])\.?[mM]\.?)?\s*(?P<zone>[A-Z]{1,5}|Uhr|h)?"
    r"\s*((?P<sign>[-+])(?P<hours>\d\d?)(:?(?P<minutes>\d\d))?)?\s*(\(.*\))?"
)
_END_OF_SPAN = re.compile(r"(?<=.{8})(\s+(-|–|to)\s+(?=.*\d.*\d.*\d)|/(?=\d{4}-)).{5,}")
_LONGEST = 80  # characters
_EPOCH = dt.date(1970, 1, 1)


class Grain(IntEnum):
    YEAR, HALF, QUARTER, FINE = range(4)


class Day(NamedTuple):
    """Not yet checked against the calendar. A year below 100 lacks its century."""

    year: int
    month: int
    day: int
    week: int | None
    grain: Grain

    def number(self, year: int) -> int:
        """Days since 1970, in that year. Raises ValueError."""
        if self.week is None:
            return (dt.date(year, self.month, self.day) - _EPOCH).days
        return (dt.date.fromisocalendar(year, 1, 1) - _EPOCH).days + 7 * (self.week - 1)


class Clock(NamedTuple):
    microseconds: int
    minutes_ahead: int | None  # of universal time


def _plain(word: str) -> str:
    letters = unicodedata.normalize("NFD", word.lower())
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))


def month_named(word: str) -> int | None:
    return _MONTH_OF.get(_plain(word[:12]).rstrip("."))


@lru_cache(1024)
def shape_of(text: str) -> tuple[str, tuple[int, ...]]:
    """The shape of a date, as in _FIELDS, and its numbers."""
    if len(text) > _LONGEST:
        return "?", ()
    if len(text) in (6, 8) and text.isdecimal():
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    shape, numbers = "", []
    for token in _TOKEN.findall(text):
        if token.isdecimal():
            shape += {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")
            numbers.append(int(token))
        elif month := month_named(token):
            shape += "M"
            numbers.append(month)
        elif not _FILLER.fullmatch(word := token.lower()):
            shape += _MARKERS.get(word, "?")
            if shape.endswith("R"):
                numbers.append(4 if word == "iv" else len(word))
    return shape, tuple(numbers)


def read_day(text: str, order: str = "dmy") -> Day | None:
    shape, numbers = shape_of(text)
    if not (fields := _FIELDS.get(shape)):
        return None
    if shape in ("nnY", "nnn") and not _THREE_PARTS.search(text):
        return None
    if fields == "?":
        fields = "dmy" if (shape, order) == ("nMn", "mdy") else order
    if shape == "nQn" and text[:2].isdecimal():
        fields = "yq"
    part = dict(zip(fields, numbers, strict=True))
    if "q" in part:
        return Day(part["y"], 3 * part["q"] - 2, 1, None, Grain.QUARTER)
    if "h" in part:
        return Day(part["y"], 6 * part["h"] - 5, 1, None, Grain.HALF)
    grain = Grain.YEAR if fields == "y" else Grain.FINE
    return Day(part["y"], part.get("m", 1), part.get("d", 1), part.get("w"), grain)


def read_clock(text: str) -> Clock | None:
    if not text:
        return Clock(0, None)
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] in "pP")
    ahead = 0 if match["zone"] in ("Z", "UTC", "GMT") else None
    if match["sign"]:
        ahead = int(match["sign"] + "1") * (60 * int(match["hours"]) + int(match["minutes"] or 0))
    if hour > 24 or minute > 59 or second >= 61 or abs(ahead or 0) >= 24 * 60:
        return None
    return Clock(round(1e6 * (3600 * hour + 60 * minute + second)), ahead)


def day_and_clock(cell: str) -> tuple[str, str]:
    """Either may be empty. A span of time stands at its start."""
    if len(cell) > _LONGEST:
        return cell, ""
    cell = _END_OF_SPAN.sub("", cell) if len(cell) > 16 else cell
    if not (start := _CLOCK_START.search(cell)):
        return cell, ""
    day, clock = cell[: start.start()], cell[start.end() :]
    if not day:
        return "", re.split(r"\s*[-–]\s*(?=\d\d?:\d\d$)", clock)[0]
    if clock[-5:-4] == " " and clock[-4:].isdecimal():  # as in Mon Jan 5 12:00:00 2024
        return day + clock[-5:], clock[:-5]
    return day, clock


def is_time(cell: str) -> bool:
    """Whether it has the shape of a date, a time of day, or both."""
    day, clock = day_and_clock(cell)
    if read_clock(clock) is None:
        return False
    is_span_of_years = shape_of(day)[0] == "YY" and len(day) == 9
    return bool(read_day(day) or is_span_of_years) if day else bool(clock)
