"""Results as text, JSON or CSV."""

import csv
import json
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from armaid import Correlogram, Forecast, Forecasts, Identification, Identifications, Table
from armaid._model.forecast import COLUMNS
from armaid._present.display import Section, as_text, general, json_ready
from armaid._select.identification import JSON_FORMAT

Record = dict[str, Any]


def _write_json(document: Record) -> None:
    print(json.dumps(json_ready({"format": JSON_FORMAT} | document), allow_nan=False, indent=2))


def _write_csv(records: Iterable[Record]) -> None:
    writer = csv.writer(sys.stdout, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for i, record in enumerate(records):
        if not i:
            writer.writerow(record)
        writer.writerow(map(_inert, record.values()))


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + cell
    return "" if cell != cell else cell


def _records(columns: dict[str, Any]) -> list[Record]:
    rows = zip(*(np.asarray(column).tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _steps(forecast: Forecast, row: Any = ...) -> list[Record]:
    columns = {name: getattr(forecast, name)[row] for name in COLUMNS}
    return _records({"step": range(1, forecast.mean.shape[-1] + 1)} | columns)


def write_one(best: Identification, forecast: Forecast | None, style: str) -> None:
    if style == "text":
        print(*filter(None, (best, forecast)), sep="\n\n")
    elif style == "json":
        _write_json(best.to_dict() | ({"forecast": forecast} if forecast else {}))
    elif forecast:
        _write_csv(_steps(forecast))
    else:
        names = ("p", "d", "q", "P", "D", "Q", "period", "constant", "score", "weight", "rejected")
        _write_csv(
            dict(zip(names, (*c.order, *c.seasonal_order, *c[2:]), strict=True))
            for c in best.candidates
        )


def write_many(many: Identifications, forecasts: Forecasts | None, style: str) -> None:
    records = _records(many._columns())
    key = next(iter(records[0]))
    steps = []
    if forecasts:
        for row in np.flatnonzero(many.status == "ok"):
            steps += [{key: many.ids[row]} | step for step in _steps(forecasts, row)]
    if style == "csv":
        _write_csv(steps if forecasts else records)
    elif style == "json":
        ahead = {"level": forecasts.level, "forecasts": steps} if forecasts else {}
        _write_json({"series": records} | ahead)
    else:
        sections = many._sections(len(many))
        if forecasts:
            grid = [
                [str(step[key]), str(step["step"]), *(general(step[name], 6) for name in COLUMNS)]
                for step in steps
            ]
            sections.append(Section(forecasts._title, [["id", "step", *COLUMNS], *grid], left=(0,)))
        print(as_text(sections))


def write_tables(
    correlograms: dict[str, Correlogram], tables: dict[str, Table], style: str
) -> None:
    if style == "text":
        print(*correlograms.values(), *tables.values(), sep="\n\n")
    elif style == "json":
        labelled = {
            name: {"axes": t.axes, "rows": t.rows, "columns": t.columns, "values": t.values}
            for name, t in tables.items()
        }
        by_lag = {name: correlogram.values for name, correlogram in correlograms.items()}
        _write_json({"n": correlograms["acf"].n} | by_lag | labelled)
    else:
        cells = [
            (name, {"lag": lag}, value)
            for name, c in correlograms.items()
            for lag, value in enumerate(c.values)
        ]
        for name, t in tables.items():
            cells += [
                (name, {t.axes[0]: i + t.origin[0], t.axes[1]: j + t.origin[1]}, value)
                for (i, j), value in np.ndenumerate(t.values)
            ]
        _write_csv(
            {"table": name, "p": "", "q": "", "lag": ""} | labels | {"value": float(value)}
            for name, labels, value in cells
        )
