"""The tables made of determinants of the ACF."""

from __future__ import annotations

import math
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from armaid import _core
from armaid._arguments import (
    MAX_COUNT,
    MAX_TABLE_ORDER,
    Array,
    Default,
    Missing,
    flag,
    require_room,
    thread_request,
    whole,
)
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.source import AcfSource, Source
from armaid._present.display import Section
from armaid._present.result import Result
from armaid._present.table import Table, order_lists

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The sizes of Woodward and Gray's tables.
_MAX_P = Default(8)
_MAX_Q = Default(5)
_S_MAX_P = Default(6)
_S_MAX_LAG = Default(7)
_HIGHEST_SUGGESTED = 64  # order; scoring one costs its cube


class _Pattern(IntEnum):
    """As the core's Pattern."""

    GPAC = 0
    THREE = 1
    S_ARRAY = 2
    S_ALTERNATING = 3
    CORNER = 4
    R_ARRAY = 5
    R_ALTERNATING = 6


class PatternTable(Table):
    """A GPAC, R or S array, θ, λ or η array or corner table, with the ACF that it was made from."""

    acf: Correlogram

    def suggest(self, *, top: int = 5) -> Any:
        """The `top` most plausible (p, q), best first; for a panel, such a list for each series.

        The constant column and the zero row of every one of these tables say that the same
        determinants vanish, so one score reads both. docs/definitions.md gives it.
        """
        last = dict(zip(self.axes, (self.rows[-1], self.columns[-1]), strict=True))
        max_p = min(int(last["p"]), _HIGHEST_SUGGESTED)
        max_q = min(int(last["q" if "q" in last else "lag"]), _HIGHEST_SUGGESTED)
        top = min(whole(top, "top", 1, MAX_COUNT), (max_p + 1) * (max_q + 1))
        return order_lists(_core.suggest_orders(self.acf, max_p, max_q, top))


class ThreePatterns(Result):
    """Choi's θ, λ and η arrays (rows p, columns q) and the GPAC (rows q, columns p)."""

    theta: PatternTable
    lam: PatternTable
    eta: PatternTable
    gpac: PatternTable

    def suggest(self, *, top: int = 5) -> Any:
        """As `PatternTable.suggest`."""
        return self.theta.suggest(top=top)

    def plot(self, *, outline: tuple[int, int] | None = None, series: int | None = None) -> Figure:
        """Draw the four tables in a new figure."""
        from armaid._present.plots import new_figure

        side = min(max(self.theta.shape[-2:]), 16)
        figure = new_figure(4 + side, 3.5 + side / 2)
        for ax, table in zip(figure.subplots(2, 2).flat, self._fields().values(), strict=True):
            table.plot(ax, outline=outline, series=series)
        return figure

    def _sections(self) -> list[Section]:
        return [section for table in self._fields().values() for section in table._sections()]


def _compute(
    pattern: _Pattern,
    checked: AcfSource,
    max_p: int,
    max_q: int,
    missing: Missing,
    threads: int | None,
    by_lag: bool = False,
) -> tuple[Array, Correlogram]:
    """The cells by p and then by q, and their ACF. If `by_lag`, max_q is the last lag."""
    request = thread_request(threads)
    is_three = pattern is _Pattern.THREE  # these start at p = 0, and need one more lag
    extra_lag = 1 if is_three else 0
    q_name = "max_lag" if by_lag else "max_q"
    max_p = whole(max_p, "max_p", 0 if is_three else 1, MAX_TABLE_ORDER)
    max_q = whole(max_q, q_name, 0, MAX_TABLE_ORDER)
    if max_p + max_q + extra_lag > checked.available:
        max_p, max_q = checked.shrunk_to_fit(
            {"max_p": max_p, q_name: max_q},
            lambda **sizes: sum(sizes.values()) + extra_lag,
            floors={"max_p": 1},
        ).values()
    rows = 2 * (max_q + 1) if by_lag else max_q + 1
    shape = (4, max_p + 1, rows) if is_three else (max_p, rows)
    require_room(checked.count * math.prod(shape), "The table")
    rho = checked.correlogram(max_p + max_q + extra_lag, missing, request)
    return _core.pattern_table(rho, pattern, max_p, max_q, shape, request), rho


def _by_q(values: Array, title: str, rho: Correlogram) -> PatternTable:
    return PatternTable(values.swapaxes(-1, -2), title, ("q", "p"), (0, 1), rho.names, rho)


def _by_lag(values: Array, name: str, alternate: bool, rho: Correlogram) -> PatternTable:
    title = f"{name} (alternating)" if alternate else name
    origin = (-values.shape[-1] // 2, 1)
    return PatternTable(values.swapaxes(-1, -2), title, ("lag", "p"), origin, rho.names, rho)


def gpac(
    source: Source,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The generalised partial autocorrelations of Woodward and Gray (1981).

    Cell (q, p) is the last AR coefficient from the Yule-Walker equations q+1..q+p. For an
    ARMA(p, q), column p is constant from row q down, and row q is zero after column p.
    A non-zero determinant over a zero one is inf, and zero over zero is NaN.

    Parameters
    ----------
    source : series, panel, Correlogram or Arma
    max_p, max_q : int
        Columns are p = 1..max_p and rows q = 0..max_q. The defaults shrink to fit a short series.
    missing, threads
        As in `acf`.

    Examples
    --------
    >>> gpac(Arma(ar=[0.5], ma=[0.4]), max_p=3, max_q=2)
    GPAC
    q\\p      1       2      3
      0  0.692  -0.256  0.101
      1  0.500       0      0
      2  0.500       u      u
    """
    values, rho = _compute(_Pattern.GPAC, AcfSource(source), max_p, max_q, missing, threads)
    return _by_q(values, "GPAC", rho)


def three_patterns(
    source: Source,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    missing: Missing = "raise",
    threads: int | None = None,
) -> ThreePatterns:
    """Choi's θ, λ and η arrays, as defined by Kim and Choi, with the GPAC from the same sweep.

    For an ARMA(p, q), θ is zero along row p from column q, and down column q from row p.
    The arguments are those of `gpac`.

    Examples
    --------
    >>> three_patterns(Arma(ar=[0.95], ma=[-0.4])).theta.at(p=1, q=1)
    0.0
    """
    values, rho = _compute(_Pattern.THREE, AcfSource(source), max_p, max_q, missing, threads)
    theta, lam, eta = (
        PatternTable(values[..., i, :, :], f"{name} array", ("p", "q"), (0, 0), rho.names, rho)
        for i, name in enumerate(("theta", "lambda", "eta"))
    )
    from_p_1 = values[..., 3, 1:, :]
    return ThreePatterns(theta, lam, eta, _by_q(from_p_1, "GPAC", rho))


def s_array(
    source: Source,
    *,
    max_p: int = _S_MAX_P,
    max_lag: int = _S_MAX_LAG,
    alternate: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The shifted S array of Woodward and Gray (1981), with rows lag = −max_lag−1..max_lag.

    For an ARMA(p, q), column p is constant from lag q on, and from lag −q−1 back.
    `alternate` uses (−1)^m ρ(m), which is steadier for series that change slowly.
    The other arguments are those of `gpac`.

    Examples
    --------
    >>> s_array(Arma(ar=[0.5]), alternate=True).at(p=1, lag=2)
    -1.5
    """
    pattern = _Pattern.S_ALTERNATING if flag(alternate, "alternate") else _Pattern.S_ARRAY
    checked = AcfSource(source)
    values, rho = _compute(pattern, checked, max_p, max_lag, missing, threads, by_lag=True)
    return _by_lag(values, "S array", alternate, rho)


def r_array(
    source: Source,
    *,
    max_p: int = _S_MAX_P,
    max_lag: int = _S_MAX_LAG,
    alternate: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The R array of Gray, Kelley and McIntire (1978), shifted as `s_array` is.

    Cell (lag, p) is their R_p(lag − p + 1), so column 1 is the ACF. For an ARMA(p, q), column
    p + 1 is zero from lag q + 1 on, and from lag −q−1 back. The arguments are those of `s_array`.

    Examples
    --------
    >>> r_array(Arma(ar=[0.5], ma=[0.4])).at(p=2, lag=2)
    0.0
    """
    pattern = _Pattern.R_ALTERNATING if flag(alternate, "alternate") else _Pattern.R_ARRAY
    checked = AcfSource(source, strict=True)
    values, rho = _compute(pattern, checked, max_p, max_lag, missing, threads, by_lag=True)
    return _by_lag(values, "R array", alternate, rho)


def corner(
    source: Source,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The corner method: determinants D(p, q) of the p×p matrices ρ(q + a − b).

    Each cell is the p-th root of |D| with the sign of D, so nothing underflows. For an ARMA(p, q)
    the cells right of column p and below row q are zero. The arguments are those of `gpac`.

    Examples
    --------
    >>> corner(Arma(ar=[0.5], ma=[0.4])).at(p=2, q=2)
    0.0
    """
    values, rho = _compute(_Pattern.CORNER, AcfSource(source), max_p, max_q, missing, threads)
    return _by_q(values, "Corner table", rho)
