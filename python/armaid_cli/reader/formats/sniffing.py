"""Guessing the delimiter of a text file. Commas and spaces may also lie inside its numbers."""

import re
from collections.abc import Iterable
from itertools import pairwise

from armaid_cli.reader.values.numbers import has_flag

_TYPICAL_LINES = 200
_SCANNED_LINES = 1000
_SCANNED_CHARACTERS = 1000  # of a line
_LEAST_DIGIT_SHARE = 0.25  # of a line of data; prose with a year in it has less
_FEW_LINES = 5  # are no evidence
_LEAST_SPACED_SHARE = 0.7  # more than the half that other delimiters need, since prose has spaces

_QUOTED = re.compile(r'"[^"]*"')
_NUMBER_WITH_COMMAS = re.compile(r"[-+−]?[\d. ]{0,30}\d(,\d{3})*,\d+(\.\d+)?([eE][-+]?\d+)?")
_NUMBER_WITH_SPACES = re.compile(r"(\D{1,3})?\d{1,3}(\s\d{3}){0,4}([.,]\d+)?(\s?\D+)?")
_DECIMAL_COMMA_BESIDE_NUMBER = re.compile(r"\d,\d+\s+-?\d|\d\s+-?\d+,\d+$")
_DATE_THEN_COMMA = re.compile(r"[-/:].*\d,")
_COUNT_THEN_WORD = re.compile(r"(\d{1,3}) \S+")
_LETTER = re.compile(r"[^\W\deE]")  # but not that of an exponent


def guess_delimiter(lines: list[str], decimal: str | None) -> str:
    """The first that splits most lines. A file of one column gets a tab, which it lacks."""
    typical = typical_lines(lines)
    unquoted = [_QUOTED.sub("", line) for line in typical]
    for delimiter in "\t;|":
        if _share(delimiter in line for line in unquoted) > 0.5:
            return delimiter
    stripped = [line.strip() for line in typical]
    is_spaced = _share(map(_has_spaced_columns, stripped)) > _LEAST_SPACED_SHARE
    is_spaced = is_spaced or _are_numbered(stripped)
    if is_spaced and _share(map(_DECIMAL_COMMA_BESIDE_NUMBER.search, stripped)) > 0.5:
        return " "
    has_commas = _share("," in line for line in unquoted) > 0.5
    if has_commas or any(map(_NUMBER_WITH_COMMAS.fullmatch, stripped)):
        return "\t" if _is_one_column(lines[:_TYPICAL_LINES], decimal) else ","
    return " " if is_spaced else "\t"


def typical_lines(lines: list[str]) -> list[str]:
    """Some lines that look like data, however long the prose around them."""
    scanned = _thinned(lines, _SCANNED_LINES)
    with_digits = [line for line in scanned if re.search(r"\d", line)]
    numeric = [line for line in with_digits if _digit_share(line) > _LEAST_DIGIT_SHARE]
    if len(numeric) >= max(_FEW_LINES, len(with_digits) / 4):
        return _thinned(numeric, _TYPICAL_LINES)
    return _thinned(with_digits or scanned, _TYPICAL_LINES)


def _thinned(lines: list[str], most: int) -> list[str]:
    return lines[:: 1 + len(lines) // most]


def _share(results: Iterable[object]) -> float:
    truths = list(map(bool, results))
    return sum(truths) / max(len(truths), 1)


def _digit_share(line: str) -> float:
    return _share(map(str.isdigit, "".join(line[:_SCANNED_CHARACTERS].split())))


def _has_spaced_columns(line: str) -> bool:
    words = line.split()
    is_one_number = _NUMBER_WITH_SPACES.fullmatch(line) or (len(words) == 2 and has_flag(line))
    if len(words) < 2 or is_one_number:
        return False
    # Such a word is a row of CSV. Its first character may be a minus sign.
    return not any(word.count(",") > 1 or _DATE_THEN_COMMA.search(word[1:]) for word in words)


def _are_numbered(lines: list[str]) -> bool:
    """Whether `1 112`, `2 118` and so on are numbered rows rather than thousands."""
    counts = [int(match[1]) for match in map(_COUNT_THEN_WORD.fullmatch, lines) if match]
    is_rising = all(a < b for a, b in pairwise(counts))
    return is_rising and len(counts) > max(_FEW_LINES, len(lines) / 2)


def _is_one_column(lines: list[str], decimal: str | None) -> bool:
    """Whether the commas lie inside numbers, and not between columns."""
    top = len(lines) // 4  # where the header may be
    with_comma = [line.strip() for line in lines[top:] if "," in line]
    if not with_comma or not all(map(_NUMBER_WITH_COMMAS.fullmatch, with_comma)):
        return False
    headings = [line for line in lines[: top + 1] if _LETTER.search(line)]
    if headings:
        return "," not in headings[-1]
    if decimal or any(re.search(r",0\d", line) for line in with_comma):  # 3,05
        return True
    for line in with_comma:
        if re.search(r",\d+\.", line) and not re.search(r",\d{3}\.", line):  # 3,12.5
            return False
        if re.search(r"\.\d\d?,", line):  # 12.5,3
            return False
    raise ValueError(
        f"{with_comma[0]!r} could be one number or two columns; pass --decimal , or --delimiter ,"
    )
