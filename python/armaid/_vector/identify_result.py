"""The vector ARMA order that a search chose."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from armaid._present.display import Section
from armaid._present.frames import pandas_of
from armaid._present.result import Result
from armaid._vector.fit_result import VarmaFit
from armaid._vector.forecast_result import VectorForecast

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CANDIDATES_SHOWN = 5


class VarmaCandidate(NamedTuple):
    """An `order` (p, q) that was fitted. Its `score` is its BIC less that of the best."""

    order: tuple[int, int]
    score: float


VarmaCandidate.__module__ = "armaid.vector"  # stored pickles name the class by its public path


class VarmaIdentification(Result):
    """The best vector ARMA model, and its rivals.

    Attributes
    ----------
    fit : VarmaFit
        The best order, fitted to all the rows.
    candidates : tuple of VarmaCandidate
        The orders that were fitted, the best first. The fit of one that could not win was ended
        early, so its score may be too high.
    notes : tuple of str
        They give the fit's notes, and any limit that the search met.
    """

    fit: VarmaFit
    candidates: tuple[VarmaCandidate, ...]
    notes: tuple[str, ...]

    @property
    def order(self) -> tuple[int, int]:
        return self.fit.order

    def forecast(self, h: int, *, level: float = 0.95) -> VectorForecast:
        """Forecast from the best model.

        Parameters
        ----------
        h : int
            The number of steps.
        level : float
            The coverage of the intervals.

        Returns
        -------
        VectorForecast
        """
        return self.fit.forecast(h, level=level)

    def to_pandas(self) -> Any:
        """Return a frame with the p, q and score of each candidate."""
        orders, scores = zip(*self.candidates, strict=True)
        p, q = zip(*orders, strict=True)
        return pandas_of({"p": p, "q": q, "score": scores})

    def plot(self) -> Figure:
        """Draw the cross-correlations of the best model's residuals, as `VarmaFit.plot` does."""
        return self.fit.plot()

    def _sections(self) -> list[Section]:
        shown = self.candidates[:_CANDIDATES_SHOWN]
        grid = [
            ["order", "BIC less the best"],
            *([str(order), f"{score:.1f}"] for order, score in shown),
        ]
        own_notes = [note for note in self.notes if note not in self.fit.notes]
        return [*self.fit._sections(), Section("Candidates", grid, own_notes)]
