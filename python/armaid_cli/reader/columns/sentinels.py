"""Numbers that stand for a missing value, such as −999."""

import re
from collections.abc import Sequence

import numpy as np

from armaid._command_support import Array
from armaid_cli.messages import counted, note
from armaid_cli.reader.values.numbers import decimal_mark, is_number, parse_number

_NINES = re.compile(r"-9\.?9+(\.9+)?|99+\.9+|999+")
# The ends of 16-bit integers, the fill values of netCDF and GrADS, and round powers of ten.
_FILL_VALUES = {-32768.0, -32767.0, 32767.0, 65535.0, 9.96921e36, -9.99e8, -9.99e33}
_FILL_VALUES |= {sign * 10.0**power for sign in (1, -1) for power in (20, 30, 32, 35, 36)}
# How far a sentinel lies from the data, in ranges of the data. A negative number is out of place
# sooner, and soonest among data that are never negative.
_DISTANCE_ABOVE = 3
_DISTANCE_BELOW = 1
_DISTANCE_BELOW_POSITIVE_DATA = 0.2
# And how many times their extreme it is, since data may have a narrow range far from zero.
_RATIO_ABOVE = 2
_RATIO_BELOW = 1.5
_SMALL_SCALE = 10  # among data that are no larger, −1 is not worth a remark


def blank_sentinels(values: Array, given: Sequence[str], name: str) -> None:
    """In place: the numbers `given` by --na, or else conventional ones far outside the data."""
    if given:
        texts = filter(is_number, given)
        numbers = [parse_number(text, decimal_mark([text]) or ".") for text in texts]
        values[np.isin(values, numbers)] = np.nan
        return
    # Conventional numbers are peeled off both ends, and then judged from the inside out.
    suspects = []
    least, most = _range(values)
    while extremes := set(filter(_is_conventional, (least, most))):
        for number in extremes:
            rows = np.flatnonzero(values == number)
            suspects.append((number, rows))
            values[rows] = np.nan
        least, most = _range(values)
    for number, rows in reversed(suspects):
        text = f"{number:.12g}"
        if _is_far(number, least, most):
            note(
                f"{text} lies far outside the data of {name}, and is taken as missing in"
                f" {counted(len(rows), 'row')}; --na none keeps it."
            )
            continue
        values[rows] = number
        if len(rows) > 1 and number < 0 <= least:
            note(f"{text} is taken as data; if it marks a missing value, pass --na {text}.")
        least, most = min(number, least), max(number, most)
    if least == -1 and most > _SMALL_SCALE and not np.any((values > -1) & (values < 0)):
        note("-1 is the only negative value; if it marks a missing one, pass --na -1.")


def _range(values: Array) -> tuple[float, float]:
    """Of those that are not NaN."""
    least = np.fmin.reduce(values, initial=np.nan)
    most = np.fmax.reduce(values, initial=np.nan)
    return float(least), float(most)


def _is_conventional(number: float) -> bool:
    """As it stands, or rounded to single precision, in which it may have been stored."""
    rounded = float(f"{number:.6g}" if abs(number) > 1e15 else f"{number:.7g}")
    is_nines = any(_NINES.fullmatch(f"{each:.15g}") for each in (number, rounded))
    return is_nines or rounded in _FILL_VALUES


def _is_far(number: float, least: float, most: float) -> bool:
    spread = most - least
    if not spread > 0:  # it is NaN if there are no data
        return False
    if number > 0:
        return number - most > _DISTANCE_ABOVE * spread and number > _RATIO_ABOVE * most
    distance = _DISTANCE_BELOW_POSITIVE_DATA if least >= 0 else _DISTANCE_BELOW
    return least - number > distance * spread and number < _RATIO_BELOW * least
