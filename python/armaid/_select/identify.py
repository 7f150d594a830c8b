"""The automatic choice of order."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import (
    Missing,
)
from armaid._correlation.hypotheses import HypothesisTest
from armaid._data.calendar import period_of_index
from armaid._data.series import as_series
from armaid._model.fit import Fit, from_core, label
from armaid._model.forecast import Forecast
from armaid._present.display import Section, json_ready, number
from armaid._present.result import Result
from armaid._regression.unit_root import adf_result, kpss_result
from armaid._select.options import Criterion, checked_settings, core_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure

JSON_FORMAT = 1

_CANDIDATES_SHOWN = 5


class Candidate(NamedTuple):
    """One fitted model. `rejected` is the reason, or "" for a model that stayed in the race.

    `weight` is exp(−score/2), normalised over those. The `score` of a model that was dropped
    early is as far as it got, and that of one that failed is inf.
    """

    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    constant: bool
    score: float
    weight: float
    rejected: str


class Evidence(Result):
    """Why the order was chosen.

    Attributes
    ----------
    reasons : dict
        What decided the "period", "D" and "d".
    seasonal_strength : float
        NaN without a period, or with too few values.
    kpss, adf : dict
        The tests at each d that was tried, after the seasonal differences. A series too short or
        too regular for the ADF regression has no entry there.
    suggestions : dict
        The (p, q) that each table suggests; (P, Q) for the seasonal PACF.
    """

    reasons: dict[str, str]
    seasonal_strength: float
    kpss: dict[int, HypothesisTest]
    adf: dict[int, HypothesisTest]
    suggestions: dict[str, tuple[int, int]]

    def _sections(self, period: int = 1) -> list[Section]:
        lines = [f"{name}: {reason}" for name, reason in self.reasons.items()]
        if period > 1:
            lines[0] = f"period {period}: {self.reasons['period']}"
        if not math.isnan(self.seasonal_strength):
            lines[1] += f" (strength {self.seasonal_strength:.2f})"
        for d, kpss in self.kpss.items():
            tests = [kpss, self.adf[d]] if d in self.adf else [kpss]
            shown = (f"{test.name} {number(test.statistic)}, p {test._shown()}" for test in tests)
            lines.append(f"  at d = {d}: {'; '.join(shown)}")
        lines += [f"{name} suggests {order}" for name, order in self.suggestions.items()]
        return [Section("Evidence", notes=lines)]


class Identification(Result):
    """The chosen model in `fit`, the `candidates` (the chosen one first), and the `evidence`.

    `period` is the one that was searched, 1 for none, even if the model has no seasonal part.
    `notes` say what was left out, and why.
    """

    fit: Fit
    period: int
    criterion: Criterion
    candidates: tuple[Candidate, ...]
    evidence: Evidence
    notes: tuple[str, ...]

    @property
    def order(self) -> tuple[int, int, int]:
        return self.fit.order

    @property
    def seasonal_order(self) -> tuple[int, int, int, int]:
        return self.fit.seasonal_order

    @property
    def constant(self) -> bool:
        return self.fit.constant

    def forecast(self, h: int, *, level: float = 0.95) -> Forecast:
        """As `Fit.forecast`."""
        return self.fit.forecast(h, level=level)

    def to_statsmodels(self, endog: Any = None) -> Any:
        """As `Fit.to_statsmodels`."""
        return self.fit.to_statsmodels(endog)

    def to_statsforecast(self) -> Any:
        """As `Fit.to_statsforecast`."""
        return self.fit.to_statsforecast()

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for strict JSON: what is not finite is None."""
        head = {
            "format": JSON_FORMAT,
            "order": self.order,
            "seasonal_order": self.seasonal_order,
            "constant": self.constant,
        }
        return json_ready(head | self._fields() | {"fit": self.fit.to_dict()})  # type: ignore[no-any-return]

    def plot(self) -> Figure:
        """Draw the series, and the ACF, PACF, GPAC, θ array and EACF of its differences."""
        from armaid._select.overview import overview

        return overview(self.fit, self.period)

    def _sections(self) -> list[Section]:
        grid = [["model", criterion_name(self.criterion), "weight", ""]] + [
            [label(*c[:3]), number(c.score, 2), f"{c.weight:.2f}", c.rejected]
            for c in self.candidates[:_CANDIDATES_SHOWN]
        ]
        ranking = Section(f"Best of {len(self.candidates)} fitted", grid, left=(0, 3))
        (evidence,) = self.evidence._sections(self.period)
        notes = [*evidence.notes, *(f"Note: {note}" for note in self.notes)]
        return [*self.fit._sections(), ranking, evidence._replace(notes=notes)]


def criterion_name(criterion: str) -> str:
    return criterion.upper().replace("CC", "Cc")


def _evidence(found: _core.EvidenceRecord) -> Evidence:
    steps = found.steps
    return Evidence(
        reasons={"period": found.period, "D": found.D, "d": found.d},
        seasonal_strength=found.seasonal_strength,
        kpss={step.d: kpss_result(step.kpss) for step in steps},
        adf={step.d: adf_result(step.adf) for step in steps if not math.isnan(step.adf.statistic)},
        suggestions={hint.method: (hint.p, hint.q) for hint in found.hints},
    )


def identify(
    x: ArrayLike,
    *,
    period: int | None = None,
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    max_d: int = 2,
    max_D: int = 1,
    criterion: Criterion = "bic",
    constant: bool | None = None,
    exhaustive: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Identification:
    """Choose a seasonal ARIMA order for a series, and fit it.

    The period, D and d are settled first. The whole grid of orders is then screened, and the
    promising ones are fitted by exact maximum likelihood. docs/identify.md gives each step.

    Parameters
    ----------
    x : series
    period : int, optional
        1 means none. By default it comes from a pandas date index, or else from the data.
    d, D : int, optional
        By default by the KPSS test and by seasonal strength, up to `max_d` and `max_D`.
    max_p, max_q, max_P, max_Q : int
        Inclusive. They shrink to fit a short series, with a note.
    criterion : {"bic", "aicc", "aic"}
        BIC finds a true order most often; AICc tends to forecast a little better.
    constant : bool, optional
        By default a mean or drift is part of each candidate, up to one difference in all.
    exhaustive : bool
        Fit every order of the grid.
    missing : {"raise", "skip"}
        For NaNs inside the series.

    Examples
    --------
    >>> identify(Arma(ar=[0.5, -0.6], ma=[0.7], mean=10).simulate(500, seed=1)).order
    (2, 0, 1)
    """
    settings = checked_settings(
        {
            "period": period,
            "d": d,
            "D": D,
            "max_p": max_p,
            "max_q": max_q,
            "max_P": max_P,
            "max_Q": max_Q,
            "max_d": max_d,
            "max_D": max_D,
            "criterion": criterion,
            "constant": constant,
            "exhaustive": exhaustive,
            "missing": missing,
        }
    )
    series, indexed = as_series(x), period_of_index(x)
    settings["period"] = settings["period"] or indexed
    found = _core.identify(series, core_options(settings, threads))
    evidence = _evidence(found.evidence)
    if indexed and period is None:
        evidence.reasons["period"] = "the spacing of the dates"
    return Identification(
        fit=from_core(found.fit, series),
        period=found.period,
        criterion=criterion,
        candidates=tuple(map(Candidate._make, found.candidates)),
        evidence=evidence,
        notes=tuple(found.evidence.notes),
    )
