"""What a model has besides its ARIMA part: a transform, and the columns of a regression."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from armaid._present.result import Stored
from armaid._transfer.transfer import Transfer

OutlierKind = Literal["spike", "shift", "decay"]


class Outlier(NamedTuple):
    """A "spike" in one value, a "shift" of every value from then on, or a shock that will "decay".

    `position` counts from 0 in the series as it was passed, in order of time and with absent dates
    in place. `time` is None without dates. `size` is on the scale of the transform, if any.
    """

    kind: OutlierKind
    position: int
    time: Any
    size: float
    t: float


class Design(Stored):
    """A Box-Cox `power`, and the columns of the regression in the order of these fields.

    `beta` has the coefficient of each column. `held` has the positions of the coefficients that are
    held at zero, as the β of an input is, and `fixed` those whose values the caller gave.
    """

    power: float | None = None
    regressors: int = 0  # how many the caller gave
    months: tuple[int, int, int] = (0, 0, 0)  # the first year and month, and months a step
    working_days: bool = False
    easter: bool = False
    seasons: Sequence[tuple[float, Sequence[int]]] = ()  # each period with its harmonics
    outliers: Sequence[tuple[OutlierKind, int]] = ()  # each kind with its position
    beta: Sequence[float] = ()
    beta_errors: Sequence[float] = ()
    held: Sequence[int] = ()
    fixed: Sequence[int] = ()
    # Only a mixture's members have these, which come before the outliers. Only the core reads them.
    recurrences: Sequence[Sequence[float]] = ()
    dates: tuple[Sequence[int], int] = ((), 0)
    transfers: Sequence[Transfer] = ()  # their coefficients follow those of the columns

    @property
    def calendar_names(self) -> list[str]:
        return [name for name in ("working_days", "easter") if getattr(self, name)]

    @property
    def transfer_names(self) -> list[str]:
        return [name for transfer in self.transfers for name in transfer._estimates]

    @property
    def own_names(self) -> list[str]:
        """Of the columns that follow the caller's regressors."""
        waves = [
            f"{wave}{harmonic}[{period:g}]"
            for period, harmonics in self.seasons
            for harmonic in harmonics
            for wave in ("sin", "cos")
        ]
        return self.calendar_names + waves + [f"{kind}[{at}]" for kind, at in self.outliers]


PLAIN = Design()
