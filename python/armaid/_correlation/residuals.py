"""Results that stand for their residuals, where a correlation or a table is asked of them."""

from typing import TYPE_CHECKING, Any, NamedTuple

from armaid._arguments import Array
from armaid._correlation.arma import Arma
from armaid._present.result import Result


class Residuals(NamedTuple):
    """The residuals of a `model`, with what their tests need to know of its fit."""

    values: Array  # NaN at gaps
    model: Arma
    fitted: int  # the AR and MA coefficients that were estimated
    robust: bool  # whether the fit allows for a changing variance


class FittedResult(Result):
    """A fit or an identification. Those classes are on higher floors."""

    if TYPE_CHECKING:

        @property
        def order(self) -> tuple[int, int, int]: ...
        @property
        def seasonal_order(self) -> tuple[int, int, int, int]: ...

    @property
    def _fitted_model(self) -> Arma:
        raise NotImplementedError

    def _with_residuals(self) -> Residuals:
        raise NotImplementedError


def series_or_residuals(x: Any) -> Any:
    return x._with_residuals().values if isinstance(x, FittedResult) else x
