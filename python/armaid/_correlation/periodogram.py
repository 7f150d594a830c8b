"""The periodogram."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Array, sampling_rate, thread_request
from armaid._correlation.arma import Arma
from armaid._correlation.residuals import FittedResult, series_or_residuals
from armaid._data.series import as_series
from armaid._present.display import Section, general
from armaid._present.result import ArrayResult, frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PEAKS_SHOWN = 5


class Periodogram(ArrayResult):
    """Ordinates `values` at the `frequencies` 1/n, 2/n, ... up to ½ cycle a step.

    With a sampling rate `fs`, the frequencies are in hertz and the values are per hertz.
    """

    n: int
    fs: float | None = None
    _end_jump: float = 0.0  # the last value less the first

    @property
    def frequencies(self) -> Array:
        return np.arange(1, len(self.values) + 1) * (self.fs or 1) / self.n

    def plot(self, ax: Axes | None = None, *, model: Any = None) -> Axes:
        """Draw it on a logarithmic scale, with the spectrum of a model over it.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default it is in a new figure.
        model : Arma, Fit, Identification or YuleWalker, optional
            The differences of a fit are undone, as far as the periodogram shows that its series
            has not taken them, and the legend says so. A band then adds what leaks from the jump
            between the ends of the series. A transform or a regression is not undone.

        Returns
        -------
        Axes
            What was drawn on.
        """
        from armaid._correlation.drawing import draw_periodogram

        if isinstance(model, FittedResult):
            differences = model.order[1], model.seasonal_order[1]
            return draw_periodogram(ax, self, model._fitted_model, differences)
        arma = getattr(model, "model", model)
        if model is not None and not isinstance(arma, Arma):
            raise TypeError(
                f"model is a {type(model).__name__}; pass an Arma, or the fit of one series."
            )
        return draw_periodogram(ax, self, arma, (0, 0) if arma is None else arma._differences)

    def _frame_columns(self) -> dict[Any, Any]:
        return {"value": self.values}

    def _frame_labels(self) -> dict[str, Any]:
        return {"frequency": self.frequencies}

    def _sections(self) -> list[Section]:
        peaks = np.argsort(-self.values, kind="stable")[:_PEAKS_SHOWN]
        rows = [
            [general(frequency, 4), general(1 / frequency, 4), general(value)]
            for frequency, value in zip(self.frequencies[peaks], self.values[peaks], strict=True)
        ]
        title = f"Periodogram (n = {self.n}): the largest ordinates"
        cycle = ["frequency (Hz)", "period (s)"] if self.fs else ["frequency", "period"]
        return [Section(title, [[*cycle, "value"], *rows])]


def periodogram(
    x: ArrayLike | FittedResult, *, fs: float | None = None, threads: int | None = None
) -> Periodogram:
    """|Σ (x[t] − x̄) exp(−2πi f t)|² / n, on the scale of `Arma.spectrum`. `x` must have no gap.

    Given the sampling rate `fs`, frequencies are in hertz, and the values are divided by it. They
    are two-sided, so SciPy's are twice as large.

    Examples
    --------
    >>> periodogram([1, -1, 1, -1]).values
    array([0., 4.])
    """
    fs = sampling_rate(fs)
    series = as_series(series_or_residuals(x))
    values = _core.periodogram(series, thread_request(threads))
    start, n = _core.observed_range(series)
    end_jump = float(series[start + n - 1]) - float(series[start])
    return Periodogram(frozen(values / fs if fs else values), n, fs, end_jump)
