"""Numbers as people write them."""

import re
import unicodedata

import numpy as np

from armaid._arguments import Array

_ABSENT = {"", "na", "n/a", "n.a.", "#n/a", "nan", "<na>", "nat", "null", "none", "missing"}
_ABSENT |= {".", "..", "-", "–", "—", "?"}
_DECORATION = re.compile(r"[\s'’$€£¥%=\"]")
_NUMBER = re.compile(r"[-+]?((\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|(?i:inf(inity)?))")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{2,3}})*\{mark}\d{{3}}") for mark in ".,"
}
_OTHER = {".": ",", ",": "."}


def is_absent(cell: str) -> bool:
    return cell.lower() in _ABSENT


def _bare(cell: str) -> str:
    cell = _DECORATION.sub("", unicodedata.normalize("NFKC", cell))
    cell = cell.replace("−", "-").replace("–", "-")
    if cell.startswith("(") and cell.endswith(")"):
        return "-" + cell[1:-1]
    return "-" + cell[:-1] if cell.endswith("-") else cell


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_bare(cell)))


def _decimal_mark(cells: list[str], lines: list[int], delimiter: str) -> str:
    """From the first cell that can be read only one way."""
    for cell in cells:
        if marks := [c for c in cell if c in ".,"]:
            if len(set(marks)) == 2 or (len(marks) == 1 and not _GROUPED[marks[0]].fullmatch(cell)):
                return marks[-1]
            if len(marks) > 1:
                return _OTHER[marks[0]]
    # Files with semicolons come from places where a point groups thousands.
    for cell, line in zip(cells, lines, strict=True):
        if "," in cell or ("." in cell and delimiter == ";"):
            raise ValueError(
                f"Line {line}: {cell!r} could have a decimal mark or a thousands separator; pass"
                " --decimal . or --decimal ,"
            )
    return "."


def parse_numbers(cells: list[str], lines: list[int], decimal: str | None, delimiter: str) -> Array:
    """NaN for an absent value. One column has one decimal mark."""
    if decimal == "." or (decimal is None and delimiter != ";"):
        try:
            return np.array(cells, np.float64)
        except ValueError:
            pass
    bare = ["" if is_absent(cell) else _bare(cell) or "?" for cell in cells]
    decimal = decimal or _decimal_mark(bare, lines, delimiter)
    group, values = _OTHER[decimal], np.full(len(cells), np.nan)
    for i, cell in enumerate(bare):
        whole, mark, fraction = cell.partition(decimal)
        if _GROUPED[group].fullmatch(whole):
            whole = whole.replace(group, "")
        plain = "?" if group in whole + fraction else whole + "." * len(mark) + fraction
        try:
            values[i] = float(plain) if cell else np.nan
        except ValueError:
            raise ValueError(
                f"Line {lines[i]}: {cells[i]!r} is not a number with {decimal!r} as its decimal"
                " mark; correct it, blank it or pass --decimal."
            ) from None
    return values
