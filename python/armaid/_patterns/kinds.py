"""Each kind of pattern table: how the core lays it out, and where an order shows in it."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from armaid._arguments import Array


class Pattern(IntEnum):
    """As in the core."""

    GPAC = 0
    THREE = 1
    S_ARRAY = 2
    S_ALTERNATING = 3
    CORNER = 4
    R_ARRAY = 5
    R_ALTERNATING = 6

    def layout(self, max_p: int, max_q: int) -> tuple[int, ...]:
        """Of one series' cells, by p and then by q or lag."""
        if self is _THREE:
            return 4, max_p + 1, max_q + 1
        return max_p, (max_q + 1) * (1 if self in _BY_Q else 2)


# An enum's members are slow to look up.
_THREE = Pattern.THREE
_BY_Q = (Pattern.GPAC, Pattern.CORNER)


class Kind(NamedTuple):
    """`shows(k, i, p, q)` is whether the cells at AR order k and MA order or lag i belong to the
    pattern of an ARMA(p, q). `part` is the table's place among Choi's arrays."""

    title: str
    pattern: Pattern
    axes: tuple[str, str]
    shows: Callable[[Any, Any, int, int], Any]
    part: int | None = None

    def arranged(self, cells: Array) -> Array:
        """The table, from the core's layout."""
        return cells.swapaxes(-1, -2) if self.part is None else cells[..., self.part, :, :]


def _two_lines(k: Any, i: Any, p: int, q: int) -> Any:
    return ((k == p) & (i >= q)) | ((k >= p) & (i == q))


def _eta_row(k: Any, i: Any, p: int, q: int) -> Any:
    return (k == p) & (i > q + 1)


def _block(k: Any, i: Any, p: int, q: int) -> Any:
    return (k > p) & (i > q)


def _s_column(k: Any, i: Any, p: int, q: int) -> Any:
    return _two_lines(k, i, p, q) | ((k == p) & (i < -q))


def _r_column(k: Any, i: Any, p: int, q: int) -> Any:
    return (k == p + 1) & (abs(i) > q)


GPAC = Kind("GPAC", Pattern.GPAC, ("q", "p"), _two_lines)
CORNER = Kind("Corner table", Pattern.CORNER, ("q", "p"), _block)
THETA = Kind("theta array", Pattern.THREE, ("p", "q"), _two_lines, part=0)
LAMBDA = Kind("lambda array", Pattern.THREE, ("p", "q"), _two_lines, part=1)
ETA = Kind("eta array", Pattern.THREE, ("p", "q"), _eta_row, part=2)
S_ARRAY = Kind("S array", Pattern.S_ARRAY, ("lag", "p"), _s_column)
S_ALTERNATING = Kind("S array (alternating)", Pattern.S_ALTERNATING, ("lag", "p"), _s_column)
R_ARRAY = Kind("R array", Pattern.R_ARRAY, ("lag", "p"), _r_column)
R_ALTERNATING = Kind("R array (alternating)", Pattern.R_ALTERNATING, ("lag", "p"), _r_column)

# A stored table has only its title to show its kind.
BY_TITLE = {
    kind.title: kind
    for kind in (
        *(GPAC, CORNER, THETA, LAMBDA, ETA),
        *(S_ARRAY, S_ALTERNATING, R_ARRAY, R_ALTERNATING),
    )
}
