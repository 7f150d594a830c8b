"""The commands that choose a model. Each gives the reasons of the series that failed, by id."""

from argparse import Namespace
from typing import Any

import armaid as ai
from armaid._cli import output
from armaid._cli.flags import SEARCH_OPTIONS
from armaid._cli.loading import Loaded
from armaid._data.batch import Batch

Failures = dict[Any, str]


def given(options: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _model_keywords(loaded: Loaded, options: Namespace) -> dict[str, Any]:
    keywords = {"period": loaded.period} | given(options, "period", "outliers", "calendar")
    if options.transform is not None:
        keywords["transform"] = None if options.transform == "none" else options.transform
    if not isinstance(loaded.data, Batch):
        return keywords | {"exog": loaded.exog}
    if options.plot:
        raise ValueError("--plot draws one series; leave it out, or pass a file with one.")
    return keywords


def identify(loaded: Loaded, options: Namespace) -> Failures:
    keywords = _model_keywords(loaded, options)
    keywords |= given(options, "criterion", "missing", *SEARCH_OPTIONS)

    def ahead(found: Any) -> Any:
        if options.forecast is not None:
            return found.forecast(options.forecast, level=options.level)

    if isinstance(loaded.data, Batch):
        many = ai.identify_many(loaded.data, **keywords)
        forecasts = ahead(many)
        output.write_identifications(many, forecasts, loaded.summary, options.format)
        return many.reasons if forecasts is None else forecasts.reasons
    best = ai.identify(loaded.data, **keywords)  # type: ignore[arg-type]
    if loaded.period and options.period is None and options.file:
        best.evidence.reasons["period"] = "the spacing of the dates"
    forecast = ahead(best)
    if options.plot:
        best.plot().savefig(options.plot)
    output.write_identification(best, forecast, loaded.summary, options.format)
    return {}
