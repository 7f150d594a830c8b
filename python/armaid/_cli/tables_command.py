"""The command that prints the tables."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import armaid as ai
from armaid._arguments import Array
from armaid._cli.loading import Loaded, Summary
from armaid._cli.messages import in_flags, note
from armaid._cli.model_commands import Failures, given
from armaid._cli.output import Record, write_csv, write_json
from armaid._data.series import Series
from armaid._errors import MissingValueError

_FACTOR_FIELDS = ("modulus", "frequency", "period")


def tables(loaded: Loaded, options: Namespace) -> Failures:
    assert isinstance(loaded.data, Series)
    axis = loaded.data.axis
    period = given(options, "period").get("period", loaded.period or (axis and axis.period))
    differenced = partial(ai.difference, d=options.d, D=options.D, period=period)
    x = differenced(loaded.data.values) if options.d or options.D else loaded.data.values
    found = _tables_of(x, period, given(options, "max_p", "max_q"), options.missing)
    if loaded.exog is not None:
        for name, values in zip(loaded.exog.names or (), loaded.exog.values, strict=True):
            found[f"ccf {name}"] = ai.ccf(x, differenced(values), missing=options.missing)
    if options.plot:
        _draw(list(found.values()), period).savefig(options.plot)
    _write(found, loaded.summary, options.format)
    return {}


def _tables_of(x: Array, period: int | None, sizes: dict[str, Any], missing: Any) -> dict[str, Any]:
    seasons = min(3 * (period or 1) + 2, len(x) // 3)
    if (acf := ai.acf(x, missing=missing)).lags[-1] < seasons:
        acf = ai.acf(x, max_lag=seasons, missing=missing)
    three = ai.three_patterns(x, missing=missing, **sizes)
    by_lag: dict[str, Any] = {name.replace("max_q", "max_lag"): n for name, n in sizes.items()}
    by_lag |= {"alternate": bool(acf[1] > 0), "missing": missing}
    found = {
        "acf": acf,
        "pacf": ai.pacf(x, max_lag=acf.lags[-1], missing=missing),
        "gpac": three.gpac,
        "s_array": ai.s_array(x, **by_lag),
        "theta": three.theta,
        "lambda": three.lam,
        "eta": three.eta,
    }
    # These need a longer series, or one without gaps.
    further: dict[str, tuple[str, Callable[[], Any]]] = {
        "eacf": ("EACF", lambda: ai.eacf(x, **sizes)),
        "r_array": ("R array", lambda: ai.r_array(x, **by_lag)),
        "iacf": ("inverse ACF", lambda: ai.iacf(x, missing=missing)),
        "overfit": ("factor table", lambda: ai.overfit(x)),
    }
    for name, (title, compute) in further.items():
        try:
            found[name] = compute()
        except MissingValueError:
            note(f"the {title} is left out: it takes no gaps.")
        except ValueError as error:
            note(f"the {title} is left out: {in_flags(str(error))}")
    return found


def _draw(results: list[Any], period: int | None) -> Any:
    from armaid._present.plots import new_figure

    results.sort(key=lambda result: not hasattr(result, "lags"))
    rows = -(-len(results) // 2)
    figure = new_figure(14, 3.8 * rows)
    for i, result in enumerate(results, 1):
        seasons = {"period": period} if isinstance(result, ai.Correlogram) else {}
        result.plot(figure.add_subplot(rows, 2, i), **seasons)
    return figure


def _write(found: dict[str, Any], summary: Summary, style: str) -> None:
    if style == "text":
        titles = [f"With {name[4:]}:\n" if name.startswith("ccf ") else "" for name in found]
        print(*map("{}{}".format, titles, found.values()), sep="\n\n")
    elif style == "json":
        plain = {name: _plain(result) for name, result in found.items()}
        write_json({"n": found["acf"].n} | plain, summary)
    else:
        blank = {"p": "", "q": "", "lag": ""}
        write_csv({"table": ""} | blank | cell for item in found.items() for cell in _cells(*item))


def _plain(result: Any) -> Any:
    if isinstance(result, ai.Correlogram):
        return result.values
    if isinstance(result, ai.Table):
        return {name: getattr(result, name) for name in ("axes", "rows", "columns", "values")}
    if hasattr(result, "lags"):
        return {"lags": result.lags, "values": result.values}
    shown = ("coefficients", *_FACTOR_FIELDS)
    factors = [{name: getattr(factor, name) for name in shown} for factor in result.factors]
    return {"orders": result.orders, "factors": factors, "ar": result.ar}


def _cells(name: str, result: Any) -> Iterator[Record]:
    if isinstance(result, ai.Table):
        for place, value in np.ndenumerate(result.values):
            labels = dict(zip(result.axes, np.add(place, result.origin).tolist(), strict=True))
            yield {"table": name, **labels, "value": float(value)}
    elif hasattr(result, "lags"):
        for lag, value in zip(result.lags.tolist(), result.values.tolist(), strict=True):
            yield {"table": name, "lag": lag, "value": value}
    else:  # the product of the factors
        for lag, value in enumerate(result.ar.tolist(), 1):
            yield {"table": name, "lag": lag, "value": value}
