"""What the names in a header say about their columns."""

import re
from itertools import pairwise

from armaid._cli.reader.values.dates import day_and_clock, month_named, read_clock, shape_of
from armaid._cli.reader.values.kinds import Kind, kind_of


def _any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


DATE = _any_case(
    r"(.*[ _])?(date|datum|fecha|datetime|timestamp)([ _].*)?|ds|month|monat|mois|time"
    r"|time[ _]period|yyyymm(dd)?|mess_datum"
)
COUNTER = _any_case(r"t|period|step|day|week|quarter|obs|decimal[ _]?(year|date)|fiscal[ _]year")
ROW_LABEL = _any_case(r"index|#|no\.?|row|rownames|unnamed: 0|__index_level_\d+__")
VALUE = _any_case(r"y|value|obs_value")
# The parts of a date that is spread over columns.
PARTS = {
    "year": _any_case(r"year|yr|yyyy|yy|jahr|ann[ée]e|a[ñn]o|anno|jaar"),
    "month": _any_case(r"month|mon|mo|mm|mn|mth|monat|mois|mes|mese|maand|period|seas(on)?"),
    "quarter": _any_case(r"quarter|qtr|q|quartal|trimestre|period"),
    "week": _any_case(r"week|wk|woche|kw|semaine|semana"),
    "day": _any_case(r"day|dd|dy|tag|jour|d[ií]a|giorno|dag|doy|day[ _]of[ _](year|month)"),
    "hour": _any_case(r"hour|hr|hh|he|(hour|hr)[ _]?(end|begin)\w*|stunde|heure|hora|ora|uur"),
    "interval": _any_case(r"((settlement|trading)[ _]?)?(period|interval)|sp|tp"),
    "minute": _any_case(r"minute|min|mi|mm|mn"),
}
_QUARTERS = {
    spelling.format(number): number
    for number in range(1, 5)
    for spelling in ("q{}", "q0{}", "{}q", "qtr{}", "quarter{}", "t{}")
} | {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_HOUR = _any_case(r"(?:h|he|hr|hour)?[ _]?(\d\d?)(?::(\d\d))?(?::00)?h?")
_INITIALS = "DJFMAMJJASONDJ"
_FEWEST_TIMES = 4


def folded(text: str) -> str:
    return " ".join(text.casefold().split())


def places(name: str, cells: list[str]) -> list[int]:
    """Where a heading has the name, whatever its case and its spaces."""
    wanted = folded(name.lstrip("#"))
    return [i for i, cell in enumerate(cells) if wanted and folded(cell.lstrip("#")) == wanted]


def is_for_time(name: str) -> bool:
    return any(pattern.fullmatch(name) for pattern in (DATE, COUNTER, PARTS["year"]))


def month_of(cell: str) -> int | None:
    """Of Mar, March, M03, 3 or FMA, the three months around it."""
    if len(cell) == 3 and cell in _INITIALS and not month_named(cell):
        return _INITIALS.index(cell) + 1
    digits = re.fullmatch(r"[Mm]?(\d\d?)(\.0)?", cell)
    return int(digits[1]) if digits else month_named(cell)


def quarter_of(cell: str) -> int | None:
    return _QUARTERS.get(re.sub(r"[\s._]|(?<=\d)(st|nd|rd|th)", "", cell.lower()))


def minute_of(cell: str) -> int | None:
    """Of the day, for 7, H7, HE07 or 07:30."""
    match = _HOUR.fullmatch(cell)
    return 60 * int(match[1]) + int(match[2] or 0) if match and int(match[1]) <= 24 else None


def year_of(cell: str) -> int | None:
    """Of 2019, 2019/20, 2019* or 19."""
    match = re.fullmatch(r"(\d{4})(\.0|\D.{0,7})?|(\d\d?)", cell)
    return int(match[1] or match[3]) if match else None


def _whole(cell: str) -> int | None:
    match = re.fullmatch(r"[^\W\d]{0,2}(\d{1,3})(\.0)?", cell)
    return int(match[1]) if match else None


def _quarter(cell: str) -> int | None:
    return quarter_of(cell) or _whole(cell)


def _clock(cell: str) -> int | None:
    clock = read_clock(day_and_clock(cell)[1]) if cell else None
    return clock.microseconds if clock and not day_and_clock(cell)[0] else None


PART_READERS = dict.fromkeys(PARTS, _whole)
PART_READERS |= {"year": year_of, "month": month_of, "quarter": _quarter, "clock": _clock}


def time_in(name: str) -> str:
    """1990 for `1990 [YR1990]`, `X1990` or `1990*`."""
    match = re.fullmatch(r"(?:[XYF]|YR)?(\d{4})(?:\.0|\s*(?:\[.*\]|\(.*\)|\*+))?", name)
    return match[1] if match else name


def times_across(cells: list[str]) -> list[int]:
    """The columns of a heading whose names are dates, or years that are evenly spaced."""
    names = [time_in(cell) for cell in cells]
    dated = [i for i, name in enumerate(names) if kind_of(name) is Kind.TIME and shape_of(name)[0]]
    dated = [i for i in dated if minute_of(names[i]) is None]
    years = [i for i, name in enumerate(names) if kind_of(name) is Kind.YEAR]
    if 2 * len(dated) >= len(names) and len(set(map(names.__getitem__, dated))) >= _FEWEST_TIMES:
        return sorted(dated + years)
    numbers = [int(names[i]) for i in years]
    steps = [b - a for a, b in pairwise(numbers)]
    if len(years) < _FEWEST_TIMES or min(numbers) < 1500 or max(numbers) > 2200:
        return []
    usual = max(set(steps), key=steps.count)
    is_even = abs(usual) in (1, 2, 5, 10) and steps.count(usual) >= max(3, 0.7 * len(steps))
    return years if is_even and all(step * usual > 0 for step in steps) else []
