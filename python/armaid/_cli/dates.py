"""Dates as people write them."""

import re
import warnings
from typing import Any

import numpy as np

from armaid._arguments import optional
from armaid._data.calendar import place

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_SHORT = re.compile(r"(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d{2})\b(.*)")
# Spellings of a month, a quarter or a week, which general parsers misread or refuse.
_REWRITES: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(pattern, re.IGNORECASE), rewrite)
    for pattern, rewrite in [
        (r"(\d{4})[-/ ]?Q([1-4])", lambda m: f"{m[1]}-{3 * int(m[2]) - 2:02}-01"),
        (r"Q([1-4])[-/ ]?(\d{4})", lambda m: f"{m[2]}-{3 * int(m[1]) - 2:02}-01"),
        (r"(\d{4})(?:[-/]|[- ]?M)(\d{1,2})", lambda m: f"{m[1]}-{m[2]:0>2}-01"),
        (r"(\d{1,2})[-/](\d{4})", lambda m: f"{m[2]}-{m[1]:0>2}-01"),
        (r"(\d{4})-?W(\d{2})", lambda m: _monday(int(m[1]), int(m[2]))),
        (rf"({_MONTH})[- '/]+(\d{{2}}|\d{{4}})", lambda m: f"1 {m[2]} {m[3]}"),
        (
            r"(\d{4})[年.] ?(\d{1,2})[月.] ?(\d{1,2})[日.]?",
            lambda m: f"{m[1]}-{m[2]:0>2}-{m[3]:0>2}",
        ),
    ]
]
_DATE = re.compile(
    rf"\d{{4}}[-/]\d{{1,2}}[-/]\d|\d{{8}}T\d|{_SHORT.pattern}"
    rf"|(?=.*\d).*\b{_MONTH}(\b|\d)|\d+{_MONTH}\d|\d{{1,2}}:\d\d",
    re.IGNORECASE,
)


def _monday(year: int, week: int) -> str:
    return str(np.busday_offset(f"{year:04}-01-04", week - 1, "backward", weekmask="Mon"))


def _rewritten(cell: str) -> str:
    for pattern, rewrite in _REWRITES:
        if match := pattern.fullmatch(cell):
            return str(rewrite(match))
    return cell


def is_date(cell: str) -> bool:
    return bool(_DATE.match(_rewritten(cell)))


def _parsed(cells: list[str]) -> Any:
    pd = optional("pandas", "cli")
    with warnings.catch_warnings(action="ignore"):
        times = pd.to_datetime(cells, format="ISO8601", utc=True, errors="coerce")
        if times.isna().any():
            times = pd.to_datetime(cells, format="mixed", utc=True, errors="coerce")
    return times.tz_convert(None).to_numpy("M8[us]")


def _year_first(cell: str, order: str) -> str:
    if not (match := _SHORT.fullmatch(cell)):
        return cell
    part = dict(zip(order, match.groups()[:3], strict=True))
    if int(part["m"]) > 12:
        return "no such month"
    year = part["y"]
    if len(year) < 4:
        year = str(int(year) + (2000 if int(year) < 50 else 1900))
    return f"{year}-{part['m']:0>2}-{part['d']:0>2}{match[4]}"


def _is_even(times: Any) -> bool:
    distinct = np.unique(times)
    return not any(place(distinct, np.array([0, len(distinct)]))[2:])


def parse_dates(cells: list[str], lines: list[int], order: str | None) -> Any:
    """01/02/2024 is read the one way that makes every date valid, or else evenly spaced."""
    distinct, inverse = np.unique(cells, return_inverse=True)
    texts = [_rewritten(str(cell)) for cell in distinct]
    # Days are a day apart on the wall clock, whatever the offset does.
    if all("00:00:00" in text for text in texts):
        texts = [re.sub(r"(?<=[T ]00:00:00) ?[-+]\d\d:?\d\d$", "", text) for text in texts]
    orders = [order] if order else ["dmy", "mdy"] if any(map(_SHORT.fullmatch, texts)) else ["dmy"]
    readings = [_parsed([_year_first(text, each) for text in texts]) for each in orders]
    valid = [times for times in readings if not np.isnat(times).any()]
    if not valid:
        row = np.isnat(min(readings, key=lambda times: np.isnat(times).sum())[inverse]).argmax()
        raise ValueError(
            f"Line {lines[row]}: {cells[row]!r} is not a date like the others; correct it, or pass"
            " --date-order or --time none."
        )
    if len(valid) == 2 and (valid[0] != valid[1]).any():
        valid = list(filter(_is_even, valid))
        if len(valid) != 1:
            raise ValueError(
                f"Line {lines[-1]}: in {cells[-1]!r} the day or the month could come first; "
                "pass --date-order dmy or mdy."
            )
    return valid[0][inverse]


def numbered_times(values: Any, is_date_column: bool) -> Any:
    """Years and row numbers stay as they are; 20240131, 202401 and serial dates become dates."""
    whole = values.astype(np.int64)
    for layout, least, most in (
        ("{0:.4}-{1:.2}-{2}", 1000_0101, 2999_1231),
        ("{0:.4}-{1:.2}-01", 1800_01, 2299_12),
    ):
        if least <= values.min() and values.max() <= most:
            try:
                return np.array(
                    [layout.format(text, text[4:], text[6:]) for text in map(str, whole)], "M8[us]"
                )
            except ValueError:
                pass
    if is_date_column and 10_000 < values.min() <= values.max() < 100_000:  # days, as Excel counts
        return np.datetime64("1899-12-30", "us") + np.round(values * 86_400).astype("m8[s]")
    for unit, scale in (("s", 1), ("ms", 1000)):
        if 1e8 * scale < values.min() <= values.max() < 5e9 * scale:
            return whole.astype(f"M8[{unit}]").astype("M8[us]")
    return whole if (whole == values).all() else values.argsort(kind="stable").argsort()
