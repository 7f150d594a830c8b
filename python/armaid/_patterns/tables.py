"""The tables made of determinants of the ACF."""

from __future__ import annotations

import math

from armaid import _core
from armaid._arguments import (
    MAX_TABLE_ORDER,
    Array,
    Default,
    Missing,
    flag,
    require_room,
    whole,
)
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.source import AcfMethod, AcfSource, Source, by_method
from armaid._patterns.kinds import KINDS
from armaid._patterns.tables_result import PatternTable, TableSource, ThreePatterns

# The sizes of Woodward and Gray's tables.
_MAX_P = Default(8)
_MAX_Q = Default(5)
_S_MAX_P = Default(6)
_S_MAX_LAG = Default(7)


def _sweep(
    title: str, checked: AcfSource, max_p: int, max_q: int, method: AcfMethod
) -> tuple[Array, Correlogram]:
    """Return the cells in the core's layout, and their ACF. In an R or S array, q is the lag."""
    kind = KINDS[title]
    is_three = kind.part is not None  # these start at p = 0, and need one more lag
    extra_lag = 1 if is_three else 0
    q_name = "max_lag" if kind.axes[0] == "lag" else "max_q"
    max_p = whole(max_p, "max_p", 0 if is_three else 1, MAX_TABLE_ORDER)
    max_q = whole(max_q, q_name, 0, MAX_TABLE_ORDER)
    if max_p + max_q + extra_lag > checked.available:
        sizes = {"max_p": max_p, q_name: max_q}
        max_p, max_q = checked.shrunk_to_fit(sizes, lambda p, q: p + q + extra_lag, "max_p")
    layout = kind.layout(max_p, max_q)
    require_room(checked.count * math.prod(layout), "The table")

    last_lag = max_p + max_q + extra_lag
    rho = checked.correlogram(last_lag, to_rank=True)
    rho = by_method(rho, method, last_lag, checked.threads)
    return _core.pattern_table(rho, kind.pattern, max_p, max_q, layout, checked.threads), rho


def _table(title: str, cells: Array, rho: Correlogram) -> PatternTable:
    kind = KINDS[title]
    values = kind.arranged(cells)
    first_row = -values.shape[-2] // 2 if kind.axes[0] == "lag" else 0
    first_column = 1 if kind.part is None else 0
    return PatternTable(values, title, kind.axes, (first_row, first_column), rho.names, rho)


def _table_of(
    title: str,
    source: Source | TableSource,
    max_p: int,
    max_q: int,
    method: AcfMethod,
    missing: Missing,
    threads: int | None,
) -> PatternTable:
    if isinstance(source, TableSource):
        if method is not None:
            raise ValueError(
                f"method={method!r} is for an ACF; leave it out for an impulse response."
            )
        return source._table(KINDS[title].pattern, max_p, max_q)  # type: ignore[return-value]
    cells, rho = _sweep(title, AcfSource(source, missing, threads), max_p, max_q, method)
    return _table(title, cells, rho)


def gpac(
    source: Source | TableSource,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    method: AcfMethod = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The generalised partial autocorrelations of Woodward and Gray (1981).

    Cell (q, p) is the last AR coefficient from the Yule-Walker equations q+1..q+p. For an
    ARMA(p, q), column p is constant from row q down, and row q is zero after column p.
    A non-zero determinant over a zero one is inf, and zero over zero is NaN.

    Parameters
    ----------
    source : series, panel, Correlogram, Arma, Fit or ImpulseResponse
        A fit gives its residuals. The last gives Hagan's G-GPAC, as a `WeightTable`, whose rows
        reach q = 12 by default.
    max_p, max_q : int
        Columns are p = 1..max_p and rows q = 0..max_q. The defaults shrink to fit a short series.
    method, missing, threads
        As in `acf`. The table prints a note if the sample ACF has leaked.

    Examples
    --------
    >>> gpac(Arma(ar=[0.5], ma=[0.4]), max_p=3, max_q=2)
    GPAC
    q\\p      1       2      3
      0  0.692  -0.256  0.101
      1  0.500       0      0
      2  0.500       u      u
    """
    return _table_of("GPAC", source, max_p, max_q, method, missing, threads)


def three_patterns(
    source: Source,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    method: AcfMethod = None,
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
    cells, rho = _sweep("theta array", AcfSource(source, missing, threads), max_p, max_q, method)
    theta, lam, eta = (_table(f"{name} array", cells, rho) for name in ("theta", "lambda", "eta"))
    gpac_from_p_1 = _table("GPAC", cells[..., 3, 1:, :], rho)
    return ThreePatterns(theta, lam, eta, gpac_from_p_1)


def s_array(
    source: Source,
    *,
    max_p: int = _S_MAX_P,
    max_lag: int = _S_MAX_LAG,
    alternate: bool = False,
    method: AcfMethod = None,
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
    title = "S array (alternating)" if flag(alternate, "alternate") else "S array"
    cells, rho = _sweep(title, AcfSource(source, missing, threads), max_p, max_lag, method)
    return _table(title, cells, rho)


def r_array(
    source: Source,
    *,
    max_p: int = _S_MAX_P,
    max_lag: int = _S_MAX_LAG,
    alternate: bool = False,
    method: AcfMethod = None,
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
    title = "R array (alternating)" if flag(alternate, "alternate") else "R array"
    checked = AcfSource(source, missing, threads, strict=True)
    cells, rho = _sweep(title, checked, max_p, max_lag, method)
    return _table(title, cells, rho)


def corner(
    source: Source | TableSource,
    *,
    max_p: int = _MAX_P,
    max_q: int = _MAX_Q,
    method: AcfMethod = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> PatternTable:
    """The corner method: determinants D(p, q) of the p×p matrices ρ(q + a − b).

    Each cell is the p-th root of |D| with the sign of D, so nothing underflows. For an ARMA(p, q)
    the cells right of column p and below row q are zero. The arguments are those of `gpac`.
    An `ImpulseResponse` gives Liu and Hanssens' table, which holds the determinants themselves.

    Examples
    --------
    >>> corner(Arma(ar=[0.5], ma=[0.4])).at(p=2, q=2)
    0.0
    """
    return _table_of("Corner table", source, max_p, max_q, method, missing, threads)
