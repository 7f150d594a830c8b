"""Bundled series."""

from pathlib import Path
from typing import Literal

import numpy as np

from armaid._arguments import Array, choice

PERIODS = {"caffeine": 5, "co2": 12, "nile": 1}
# These have dates. Each bundled file gives its credit.
FILES = {name: Path(__file__).with_name(f"{name}.csv") for name in ("co2", "nile")}


def example(name: Literal["caffeine", "co2", "nile"] = "caffeine") -> Array:
    """A bundled series.

    "caffeine" is 178 levels in instant coffee, from a process of period 5. "co2" is the monthly
    mean of carbon dioxide at Mauna Loa in ppm, from 1965 to 2001 (Keeling and Whorf 2004).
    "nile" is the yearly flow of the Nile at Aswan from 1871 to 1970 (Cobb 1978).

    Examples
    --------
    >>> example("caffeine")[:3]
    array([0.429, 0.443, 0.451])
    >>> example("co2").shape
    (444,)
    """
    choice(name, "name", PERIODS)
    path = Path(__file__).with_name(f"{name}.csv")
    comments = ("#", "sample", "month", "year")
    return np.loadtxt(path, delimiter=",", usecols=1, comments=comments)
