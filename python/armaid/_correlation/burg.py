"""The choice between the sample ACF and Burg's."""

from typing import Literal

from armaid import _core
from armaid._arguments import choice, warn
from armaid._correlation.correlogram import Correlogram

AcfMethod = Literal["sample", "burg"] | None


def check_method(method: AcfMethod) -> None:
    if method is not None:
        choice(method, "method", ("sample", "burg"))


def by_method(rho: Correlogram, method: AcfMethod, max_lag: int, threads: int) -> Correlogram:
    """Return the same ACF by that method, to at least `max_lag`. A theoretical one stays."""
    if method is None:
        return rho
    check_method(method)
    if method == "sample":
        return rho._fullest._up_to(rho.shape[-1] - 1)
    if rho._sample is not None or rho.n is None:
        return rho
    _require_ends(rho, max_lag)
    values, shortened = _core.burg_acf(rho, max_lag, threads)
    if shortened:
        warn(
            "The series can be predicted to within rounding, so Burg's estimates at the later lags"
            " are noise; difference it, or prefilter it."
        )
    return rho._with(values=values, _ends=None, _further=None, _sample=rho)


def _require_ends(rho: Correlogram, max_lag: int) -> None:
    if rho._pairs is not None:
        raise ValueError(
            'method="burg" needs a series without gaps; fill them in, or leave method out.'
        )
    if _core.burg_lags(rho) < max_lag:
        raise ValueError(
            f'method="burg" needs {max_lag} values from each end of the series, but source holds'
            f" {_core.burg_lags(rho)}; pass the series itself."
        )
