"""The figure of an identification."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from armaid import _core
from armaid._arguments import Default
from armaid._correlation.acf import acf, pacf
from armaid._correlation.filter import difference
from armaid._model.drawing import draw_series
from armaid._model.fit_result import Fit
from armaid._patterns.tables import gpac, three_patterns
from armaid._present.plots import GREY, new_figure
from armaid._regression.tables import eacf

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNDEFINED = "not defined for a series that is\nconstant, this short or gapped"


def overview(fit: Fit, period: int) -> Figure:
    figure = new_figure(14, 7.5)
    first, *panels = figure.subplots(2, 3).flat
    (p, d, q), D = fit.order, fit.seasonal_order[1]
    changes = {
        "transformed": fit.transform is not None,
        "adjusted": bool(fit._terms.beta),
        "differenced": d + D > 0,
    }
    done = ", ".join(change for change, made in changes.items() if made)
    figure.suptitle(
        fit._label + (f": correlations and tables of the {done} series" if done else "")
    )
    draw_series(first, fit)

    w = difference(_core.linearised(fit._with_data())[fit._start :], d=d, D=D, period=period)
    lags = min(max(20, 3 * period + 2), len(w) // 2)
    sizes: dict[str, Any] = {"max_p": Default(max(7, p + 2)), "max_q": Default(max(6, q + 2))}
    gapped: dict[str, Any] = sizes | {"missing": "skip"}
    drawings: dict[str, Callable[[Any], Any]] = {
        "ACF": lambda ax: acf(w, max_lag=lags, missing="skip").plot(ax, period=period),
        "PACF": lambda ax: pacf(w, max_lag=lags, missing="skip").plot(ax, period=period),
        "GPAC": lambda ax: gpac(w, **gapped).plot(ax, outline=(p, q)),
        "θ array": lambda ax: three_patterns(w, **gapped).theta.plot(ax, outline=(p, q)),
        "EACF": lambda ax: eacf(w, **sizes).plot(ax, outline=(p, q)),
    }
    for ax, (title, draw) in zip(panels, drawings.items(), strict=True):
        try:
            if fit.model.sigma2 > 0:
                draw(ax)
                continue
        except ValueError:
            pass
        ax.set(title=title, xticks=[], yticks=[])
        ax.text(0.5, 0.5, _UNDEFINED, ha="center", va="center", color=GREY)
    return figure
