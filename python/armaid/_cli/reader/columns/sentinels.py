"""Numbers that stand for a missing value."""

import re
from collections.abc import Sequence

import numpy as np

from armaid._arguments import Array
from armaid._cli.messages import counted, note
from armaid._cli.reader.values.numbers import as_number, decimal_mark, is_number

_NINES = re.compile(r"-9\.?9+(\.9+)?|99+\.9+|999+")
_FILLS = {-32768.0, -32767.0, 32767.0, 65535.0, 9.96921e36, -9.99e8, -9.99e33}
_FILLS |= {sign * 10.0**power for sign in (1, -1) for power in (20, 30, 32, 35, 36)}


def blank_sentinels(values: Array, given: Sequence[str], name: str) -> None:
    """In place: the numbers `given` by --na, or else conventional ones far outside the data."""
    if given:
        numbers = [
            as_number(text, decimal_mark([text]) or ".") for text in filter(is_number, given)
        ]
        values[np.isin(values, numbers)] = np.nan
        return
    suspects = []
    least, most = _range(values)
    while ends := {end for end in (least, most) if _is_conventional(end)}:
        for end in ends:
            suspects.append((end, places := np.flatnonzero(values == end)))
            values[places] = np.nan
        least, most = _range(values)
    for number, places in reversed(suspects):
        spelled = f"{number:.12g}"
        if _is_far(number, least, most):
            note(
                f"{spelled} lies far outside the data of {name}, and is taken as missing in"
                f" {counted(len(places), 'row')}; --na none keeps it."
            )
            continue
        values[places] = number
        if len(places) > 1 and number < 0 <= least:
            note(f"{spelled} is taken as data; if it marks a missing value, pass --na {spelled}.")
        least, most = min(number, least), max(number, most)
    if least == -1 and not np.any((values > -1) & (values < 0)) and most > 10:
        note("-1 is the only negative value; if it marks a missing one, pass --na -1.")


def _range(values: Array) -> tuple[float, float]:
    least = np.fmin.reduce(values, initial=np.nan)
    return float(least), float(np.fmax.reduce(values, initial=np.nan))


def _is_conventional(number: float) -> bool:
    spelled = f"{number:.6g}" if abs(number) > 1e15 else f"{float(f'{number:.7g}'):.15g}"
    return bool(_NINES.fullmatch(spelled) or _NINES.fullmatch(f"{number:.15g}")) or (
        float(spelled) in _FILLS
    )


def _is_far(number: float, least: float, most: float) -> bool:
    """A negative number is out of place sooner, and soonest among data that are never negative."""
    if not (spread := most - least) > 0:
        return False
    if number > 0:
        return number - most > 3 * spread and number > 2 * most
    is_set_apart = least - number > spread * (0.2 if least >= 0 else 1)
    return is_set_apart and number < 1.5 * least
