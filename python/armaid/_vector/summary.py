"""The coefficients of a VarmaFit, as text and as a frame."""

from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import optional
from armaid._present.display import MOST_SHOWN, Section, cut_note, general, labelled_grid, score
from armaid._vector.matrices import by_equation, cut_series_note
from armaid._vector.names import labels_of

_EQUATIONS_SHOWN = 8


def model_name(order: tuple[int, int]) -> str:
    p, q = order
    return f"VARMA({p},{q})" if q else f"VAR({p})"


def _term_names(fit: Any) -> list[str]:
    p, q = fit.order
    lags = [f"ar{i + 1}" for i in range(p)] + [f"ma{j + 1}" for j in range(q)]
    return ["constant", *(f"{lag}.{name}" for lag in lags for name in fit.names)]


def coefficient_frame(fit: Any) -> Any:
    pd = optional("pandas", "cli")
    equations = pd.Index(fit.names, tupleize_cols=False)
    index = pd.MultiIndex.from_product([equations, _term_names(fit)], names=["equation", "term"])
    estimates = by_equation(fit).ravel()
    errors = by_equation(fit.se).ravel()
    ratios = estimates / errors
    pvalues = _core.chi_square_tail(ratios**2, 1)
    return pd.DataFrame(
        {"estimate": estimates, "se": errors, "z": ratios, "pvalue": pvalues}, index
    )


def coefficient_section(fit: Any) -> Section:
    """Give each equation a column, and each term a row."""
    shown = np.s_[:_EQUATIONS_SHOWN, :MOST_SHOWN]
    text = np.vectorize(lambda value, error: f"{general(value, 3)} ({general(error, 2)})")
    cells = text(by_equation(fit)[shown], by_equation(fit.se)[shown]).T
    terms = _term_names(fit)
    grid = labelled_grid("equation:", terms, labels_of(fit.names[:_EQUATIONS_SHOWN]), cells)
    deviations = np.sqrt(fit.sigma.diagonal()[:_EQUATIONS_SHOWN])
    grid.append(["shock sd", *(general(each, 3) for each in deviations)])

    notes = [*cut_series_note(fit.names, _EQUATIONS_SHOWN), *cut_note(len(terms), "terms")]
    notes.append(f"Standard errors are in brackets. Log-likelihood {score(fit.loglik)}.")
    if test := fit.ljung_box:
        notes.append(f"Ljung-Box to lag {test.lags}: p = {general(test.pvalue, 3)}.")
    method = "Burg's method" if fit.method == "burg" else "least squares"
    title = f"{model_name(fit.order)} by {method} (n = {fit.n:,})"
    return Section(title, grid, [*notes, *fit.notes], left=[0])
