"""Numbers as people write them."""

import re
import unicodedata
from collections.abc import Iterable

_ABSENT = re.compile(
    r"[.*\-–—−_:?/…#]*|#?n[/.]?[ade]\.?|#n/a n/?a|nan|nat|<na>|null|none|missing|no data|\\n"
    r"|x|: ?[a-z]{1,3}|\([a-z]{1,2}\)|\[[a-z]{1,2}\]",
    re.IGNORECASE,
)
# Provisional, estimated and the like. No letter here scales a number, or passes for a digit.
_FLAG = re.compile(
    r"(?<=\d)(\s+(?!bn)[b-fiprsuz]{1,3}|\s*[ACDEFPRepr]|\s*[*#†‡ᵃ-ᵛʳ]+|\s*[(\[][A-Za-z]{1,2}[)\]])$"
)
_DECORATION = re.compile(r"[\s'’$€£¥₹₩₽%=\"]|^(US|CA|AU|A|C|HK|NZ|R)(?=\$)|\b(USD|EUR|GBP|CHF)\b")
_NUMBER = re.compile(r"[-+]?((\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|(?i:inf(inity)?))")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{2,3}})*\{mark}\d{{3}}") for mark in ".,"
}
_OTHER = {".": ",", ",": "."}
_LONGEST = 400  # characters


def is_absent(cell: str) -> bool:
    return bool(_ABSENT.fullmatch(cell))


def has_flag(cell: str) -> bool:
    return bool(_FLAG.search(cell))


def is_number(cell: str) -> bool:
    return len(cell) <= _LONGEST and bool(_NUMBER.fullmatch(_bare(cell)))


def _bare(cell: str) -> str:
    cell = _DECORATION.sub("", unicodedata.normalize("NFKC", _FLAG.sub("", cell)))
    cell = cell.replace("−", "-").replace("–", "-")
    if cell.startswith("(") and cell.endswith(")"):
        return "-" + cell[1:-1]
    return "-" + cell[:-1] if cell.endswith("-") else cell


def decimal_mark(cells: Iterable[str]) -> str | None:
    """From the first cell that can be read only one way, or else from the sizes of the numbers."""
    unmarked, doubtful = [], []
    for cell in map(_bare, filter(is_number, cells)):
        marks = [c for c in cell if c in ".,"]
        if not marks:
            unmarked.append(abs(float(cell)))
        elif len(set(marks)) == 2 or (len(marks) == 1 and not _GROUPED[marks[0]].fullmatch(cell)):
            return marks[-1]
        elif len(marks) > 1:
            return _OTHER[marks[0]]
        else:
            doubtful.append(cell)
    # Beside 987, 1,012 is a thousand and twelve.
    if doubtful and 100 <= max(unmarked, default=0) < 1000:
        least = min(doubtful, key=len).lstrip("+-")
        return _OTHER[least[1]] if len(least) == 5 else None
    return None


def as_number(cell: str, decimal: str) -> float:
    """Raises ValueError."""
    if is_absent(cell):
        return float("nan")
    group = _OTHER[decimal]
    whole, mark, fraction = _bare(cell[: _LONGEST + 1]).partition(decimal)
    if _GROUPED[group].fullmatch(whole):
        whole = whole.replace(group, "")
    if group in whole + fraction or len(cell) > _LONGEST:
        raise ValueError(cell)
    return float(whole + "." * len(mark) + fraction)
