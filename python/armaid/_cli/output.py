"""Results as text, JSON or CSV."""

import csv
import json
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from armaid import AveragedForecast, Backtest, Forecast, Forecasts, Identification, Identifications
from armaid._cli.loading import Summary
from armaid._cli.messages import escaped
from armaid._identify.identify_result import JSON_FORMAT
from armaid._model.prediction import COLUMNS
from armaid._present.display import Section, as_text, general, json_ready

Record = dict[str, Any]

_ID = "unique_id"
_CANDIDATE = ("p", "d", "q", "P", "D", "Q", "period", "constant", "score", "weight", "rejected")


def write_json(document: Record, summary: Summary) -> None:
    whole = {"format": JSON_FORMAT} | document | {"input": summary}
    print(json.dumps(json_ready(whole), allow_nan=False, indent=2))


def write_csv(records: Iterable[Record]) -> None:
    writer = csv.writer(sys.stdout, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for i, record in enumerate(records):
        if not i:
            writer.writerow(record)
        writer.writerow(map(_inert, record.values()))


def write_text(sections: list[Section]) -> None:
    def safe(section: Section) -> Section:
        grid = [list(map(escaped, row)) for row in section.grid or ()]
        return section._replace(grid=grid, notes=list(map(escaped, section.notes)))

    print(as_text(list(map(safe, sections))))


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(cell, str):
        return "'" * cell.startswith(("=", "+", "-", "@")) + escaped(cell)
    return "" if cell != cell else cell


def records_of(columns: dict[str, Any]) -> list[Record]:
    rows = zip(*(np.asarray(column).tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _steps(forecast: Forecast) -> list[Record]:
    """A record for each step of each series that has a forecast. Its time, if any, comes last."""
    h, times = forecast.mean.shape[-1], forecast._iso()
    columns = {"step": np.broadcast_to(np.arange(1, h + 1), forecast.mean.shape)}
    columns |= {name: getattr(forecast, name) for name in COLUMNS}
    if not isinstance(forecast, Forecasts):
        return records_of(columns | ({} if times is None else {"ds": times}))
    columns = {_ID: np.repeat(forecast.ids[:, None], h, axis=1)} | columns
    if any(axis is not None for axis in forecast._axes.distinct):
        columns["ds"] = np.asarray(times, object)
    done = ~np.isnan(forecast.mean).all(axis=1)
    return records_of({name: column[done].ravel() for name, column in columns.items()})


def _all_steps(forecasts: Forecasts) -> Section:
    steps = _steps(forecasts)
    keys = [key for key in (_ID, "step", "ds") if steps and key in steps[0]]
    header = [{_ID: "id", "ds": "time"}.get(key, key) for key in keys]
    grid = [
        [*(str(step[key]) for key in keys), *(general(step[name], 6) for name in COLUMNS)]
        for step in steps
    ]
    return Section(forecasts._title, [[*header, *COLUMNS], *grid], left=(0,))


def write_identification(
    best: Identification, forecast: Forecast | None, summary: Summary, style: str
) -> None:
    if style == "text":
        print(*filter(None, (best, forecast)), sep="\n\n")
    elif style == "json":
        write_json(best.to_dict() | ({"forecast": forecast.to_dict()} if forecast else {}), summary)
    elif forecast:
        write_csv(_steps(forecast))
    else:
        rows = ((*c.order, *c.seasonal_order, *c[2:]) for c in best.candidates)
        write_csv(dict(zip(_CANDIDATE, row, strict=True)) for row in rows)


def write_identifications(
    many: Identifications, forecasts: Forecasts | None, summary: Summary, style: str
) -> None:
    if style == "text":
        write_text(many._sections(len(many)) + ([_all_steps(forecasts)] if forecasts else []))
    elif style == "json":
        ahead = {"level": forecasts.level, "forecasts": _steps(forecasts)} if forecasts else {}
        write_json({"series": records_of(many._columns())} | ahead, summary)
    else:
        write_csv(_steps(forecasts) if forecasts else records_of(many._columns()))


def _failures(reasons: dict[Any, str]) -> list[Record]:
    return [{_ID: id, "reason": reason} for id, reason in reasons.items()]


def write_forecast(ahead: AveragedForecast, summary: Summary, style: str) -> None:
    if style == "text":
        write_text(ahead._sections())
    elif style == "json":
        write_json({"forecast": ahead.to_dict()}, summary)
    else:
        write_csv(_steps(ahead))


def write_forecasts(forecasts: Forecasts, summary: Summary, style: str) -> None:
    if style == "text":
        write_text([_all_steps(forecasts)])
    elif style == "json":
        ahead = {"level": forecasts.level, "forecasts": _steps(forecasts)}
        write_json(ahead | {"failures": _failures(forecasts.reasons)}, summary)
    else:
        write_csv(_steps(forecasts))


def write_backtest(found: Backtest, summary: Summary, style: str) -> None:
    if style == "text":
        write_text(found._sections())
    elif style == "json":
        document: Record = {"backtest": found.to_dict()}
        if found.ids is not None:
            document["series"] = records_of({_ID: found.ids} | found.by_series)
            document["failures"] = _failures(found.reasons)
        write_json(document, summary)
    else:
        scores = found.by_horizon
        write_csv(records_of({"step": np.arange(1, len(scores["mase"]) + 1)} | scores))
