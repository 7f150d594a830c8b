"""The spectral matrices of a vector model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import Array
from armaid._present.display import Section, general, labelled_grid
from armaid._present.result import Result
from armaid._vector.matrices import cut_series_note, matrices_frame
from armaid._vector.names import SeriesNames, labels_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SERIES_SHOWN = 8


class VectorSpectrum(Result):
    """H Σ H* at each frequency f, where H = Φ(x)⁻¹ Θ(x) and x = exp(−2πif).

    Attributes
    ----------
    frequencies : ndarray
        In cycles a step, or in hertz given the sampling rate `fs`.
    values : complex ndarray of shape (frequency, k, k)
        Over all frequencies they integrate to the covariance of the series. They are NaN at the
        frequency of an exact unit root.
    names : tuple
        The names of the series.
    notes : tuple of str
        They give any reason to doubt the fit.
    """

    frequencies: Array
    values: NDArray[np.complex128]
    names: SeriesNames
    notes: tuple[str, ...]
    fs: float | None = None

    @property
    def power(self) -> Array:
        """The spectrum of each series, of shape (frequency, k)."""
        return self.values.diagonal(axis1=1, axis2=2).real

    @property
    def coherence(self) -> Array:
        """The squared coherence |Sᵢⱼ|² / (Sᵢᵢ Sⱼⱼ) of each pair, from 0 to 1."""
        roots = np.sqrt(self.power)
        return np.minimum(np.abs(self.values) / roots[:, :, None] / roots[:, None, :], 1) ** 2

    @property
    def phase(self) -> Array:
        """The angle of each value, in radians. It is −2πfd where series i follows j by d steps."""
        return np.angle(self.values)

    def to_pandas(self) -> Any:
        """Return the complex values, with a row for each frequency and series."""
        return matrices_frame(self.values, self.names, frequency=self.frequencies)

    def plot(self, *, series: Any = None) -> Figure:
        """Draw the spectra on the diagonal, the coherences above it and the phases below.

        Parameters
        ----------
        series : list, optional
            The names or positions of those to draw. By default they are the first six.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from armaid._vector.drawing import spectrum_grid

        return spectrum_grid(self, series)

    def _sections(self) -> list[Section]:
        labels = labels_of(self.names[:_SERIES_SHOWN])
        peaks = self.frequencies[self.power.argmax(axis=0)]
        largest = self.coherence.max(axis=0)
        cells = [
            [general(peaks[i], 3), *(f"{value:.2f}" for value in largest[i, : len(labels)])]
            for i in range(len(labels))
        ]
        title = f"Spectrum at {len(self.frequencies):,} frequencies: peaks, and largest coherences"
        grid = labelled_grid("", labels, ["peak at", *labels], cells)
        return [
            Section(title, grid, [*cut_series_note(self.names, _SERIES_SHOWN), *self.notes], [0])
        ]
