"""The factor table of a lag polynomial."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from armaid import _core
from armaid._arguments import MAX_MODEL_DEGREE, sampling_rate, whole
from armaid._correlation.arma import Arma, as_coefficients
from armaid._correlation.residuals import FittedResult
from armaid._present.display import MOST_SHOWN, Section, cut_note, general, number
from armaid._present.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Factor(Result):
    """1 − B/r for a real `root` r, or 1 − 2 Re(1/r) B + B²/|r|² for a complex pair.

    It is 1 − Σ `coefficients`[i] B^(i+1), so `prefilter` takes them as `ar`. `modulus` is 1/|r|,
    which is 1 on the unit circle, and `frequency` is |arg r| / 2π in cycles a step, or in hertz
    given the sampling rate `fs`. It `cancels` if its model has a factor in the other polynomial
    whose 1/r lies within 0.15 of its own.
    """

    coefficients: tuple[float, ...]
    root: complex
    modulus: float
    frequency: float
    cancels: bool = False
    fs: float | None = None

    @property
    def period(self) -> float:
        """The steps in a cycle, or its seconds given `fs`; inf at frequency 0."""
        return 1 / self.frequency if self.frequency else math.inf

    @property
    def damping(self) -> float:
        """The damping ratio ζ = −Re s / |s| of the pole s = log(1/r).

        It is 0 on the unit circle, and 1 for a positive real root. The natural frequency of a mode
        is `frequency` / √(1 − ζ²).
        """
        reciprocal = 1 / self.root
        return _core.damping(reciprocal.real, reciprocal.imag)

    def __repr__(self) -> str:
        text = "1"
        for value, power in zip(self.coefficients, ("B", "B^2"), strict=False):
            if value:
                size = general(abs(value), 4)
                text += f" {'-' if value > 0 else '+'} {'' if size == '1' else size}{power}"
        return text

    def _frame_columns(self) -> dict[Any, Any]:
        return factor_columns([self])

    def _sections(self) -> list[Section]:
        return [factor_table("Factor", [self])]


class Factors(Result):
    """The `Factor`s of the `ar` and the `ma` polynomial, the nearest to the unit circle first."""

    ar: tuple[Factor, ...]
    ma: tuple[Factor, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the reciprocal of each root in the unit circle: AR as crosses, MA as circles."""
        from armaid._present.plots import unit_circle

        groups = {"AR": reciprocals(self.ar), "MA": reciprocals(self.ma)}
        return unit_circle(ax, groups, "Reciprocal roots", zeros="MA")

    def _frame_columns(self) -> dict[Any, Any]:
        parts = ["ar"] * len(self.ar) + ["ma"] * len(self.ma)
        return {"part": parts} | factor_columns([*self.ar, *self.ma])

    def _sections(self) -> list[Section]:
        parts = {"AR factors": self.ar, "MA factors": self.ma}
        tables = [factor_table(title, found) for title, found in parts.items() if found]
        return tables or [Section("There are no factors: the polynomials are 1.")]


def factors_of(
    records: Iterable[_core.FactorRecord], fs: float | None = None
) -> tuple[Factor, ...]:
    return tuple(
        Factor(tuple(coefficients), root, modulus, frequency * (fs or 1), cancels, fs)
        for coefficients, root, modulus, frequency, cancels in records
    )


def reciprocals(found: Iterable[Factor]) -> list[complex]:
    return [1 / root for each in found for root in {each.root, each.root.conjugate()}]


def factor_columns(found: Sequence[Factor]) -> dict[Any, Any]:
    names = ("root", "modulus", "frequency", "period", "cancels", "damping")
    numbers = {name: [getattr(each, name) for each in found] for name in names}
    return {"factor": list(map(repr, found))} | numbers


def factor_table(title: str, found: Sequence[Factor]) -> Section:
    in_hertz = any(each.fs for each in found)
    cycle = ["frequency (Hz)", "period (s)", "damping"] if in_hertz else ["frequency", "period"]
    grid = [["factor", "root", "1/|root|", *cycle]]
    for each in found[:MOST_SHOWN]:
        root = number(each.root.real)
        if each.root.imag:
            root += f" +/- {number(each.root.imag)}i"
        period = general(each.period, 4) if each.frequency else "-"
        name = f"{each!r} *" if each.cancels else repr(each)
        cycle = [number(each.frequency, 4), period]
        if in_hertz:
            cycle = [general(each.frequency), period, general(each.damping, 3)]
        grid.append([name, root, number(each.modulus, 4), *cycle])
    notes = cut_note(len(found), "factors")
    if any(each.cancels for each in found):
        notes.append("* nearly cancels a factor of the other polynomial.")
    return Section(title, grid, notes, left=(0,))


def factors(source: Any, *, fs: float | None = None) -> Factors:
    """The real factors of a model's polynomials, with their roots and frequencies.

    A factor near the unit circle dominates the series: at frequency 0 it makes the series wander,
    and at any other it makes a cycle. AR and MA factors that nearly cancel are marked.

    Parameters
    ----------
    source : Arma, Fit, Identification, YuleWalker or coefficients
        Of a fit, the differences are left out. Coefficients are those of the AR polynomial
        1 − Σ ar[i] B^(i+1), which need not be stationary.
    fs : float, optional
        The samples a second. Frequencies are then in hertz, and the table shows damping ratios.

    Examples
    --------
    >>> factors([1.5, -1.21, 0.455])
    AR factors
    factor                          root  1/|root|  frequency  period
    1 - 0.8B + 0.65B^2  0.615 +/- 1.077i    0.8062     0.1674   5.975
    1 - 0.7B                       1.429    0.7000          0       -
    """
    fs = sampling_rate(fs)
    if isinstance(source, FittedResult):
        source = source._fitted_model
    elif isinstance(source, Result) and not hasattr(source, "ar"):
        raise TypeError(
            f"source is a {type(source).__name__}; pass an Arma, a fit or AR coefficients."
        )
    if isinstance(source, Arma):
        return Factors(
            ar=factors_of(_core.model_factors(source, False), fs),
            ma=factors_of(_core.model_factors(source, True), fs),
        )
    ar = as_coefficients(source, "source")
    whole(len(ar), "len(source)", 0, MAX_MODEL_DEGREE)
    return Factors(ar=factors_of(_core.factors(ar.tolist()), fs), ma=())
