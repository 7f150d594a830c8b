"""The `armaid` command."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import armaid as ai
from armaid._arguments import optional
from armaid._cli import note
from armaid._cli.columns import read_series
from armaid._cli.files import read_cells
from armaid._cli.flags import SEARCH_OPTIONS, command_parser
from armaid._cli.output import write_many, write_one, write_tables
from armaid._data.batch import Batch
from armaid._data.examples import PERIODS
from armaid._select.many import identify_batch, settings_of

OK, MISTAKE, SOME_FAILED, INTERRUPTED, PIPE_CLOSED = 0, 2, 3, 130, 141


def _load(options: argparse.Namespace) -> tuple[Batch, bool]:
    if options.example:
        values = ai.example(options.example)
        options.period = PERIODS[options.example] if options.period is None else options.period
        return Batch(np.zeros(1), values, np.array([0, len(values)]), {}), False
    content = sys.stdin.buffer.read() if options.file == "-" else Path(options.file).read_bytes()
    cells = read_cells(content, options.encoding, options.delimiter, options.decimal, options.sheet)
    batch, has_ids = read_series(cells, options)
    if options.period is None and not has_ids and batch.periods.any():
        options.period = int(batch.periods[0])
        options.period_from_dates = True
    return batch, has_ids


def _given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _identify(options: argparse.Namespace) -> int:
    batch, has_ids = _load(options)
    settings = settings_of(_given(options, "period", "criterion", "missing", *SEARCH_OPTIONS))

    def forecast(found: Any) -> Any:
        if options.forecast is not None:
            return found.forecast(options.forecast, level=options.level)

    if has_ids:
        if options.plot:
            raise ValueError("--plot draws one series; leave it out, or pass a file with one.")
        many = identify_batch(batch, settings, None, None)
        write_many(many, forecast(many), options.format)
        for name, reason in many.reasons.items():
            note(f"{name}: {_in_flags(reason)}")
        return SOME_FAILED if many.reasons else OK
    best = ai.identify(batch.values, **settings)
    if hasattr(options, "period_from_dates"):
        best.evidence.reasons["period"] = "the spacing of the dates"
    if options.plot:
        best.plot().savefig(options.plot)
    write_one(best, forecast(best), options.format)
    return OK


def _tables(options: argparse.Namespace) -> int:
    x = ai.difference(_load(options)[0].values, d=options.d, D=options.D, period=options.period)
    sizes, missing = _given(options, "max_p", "max_q"), options.missing
    lags = max(ai.acf(x, missing=missing).lags[-1], min(3 * (options.period or 1) + 2, len(x) // 3))
    correlograms = {
        "acf": ai.acf(x, max_lag=lags, missing=missing),
        "pacf": ai.pacf(x, max_lag=lags, missing=missing),
    }
    three = ai.three_patterns(x, missing=missing, **sizes)
    s_sizes = {name.replace("max_q", "max_lag"): size for name, size in sizes.items()}
    s_array = ai.s_array(x, alternate=bool(correlograms["acf"][1] > 0), missing=missing, **s_sizes)
    tables: dict[str, ai.Table] = {
        "gpac": three.gpac,
        "s_array": s_array,
        "theta": three.theta,
        "lambda": three.lam,
        "eta": three.eta,
    }
    try:
        tables["eacf"] = ai.eacf(x, **sizes)
    except ValueError as error:
        note(f"the EACF is left out: {error}")
    if options.plot:
        from armaid._select.overview import gallery

        figure = gallery(list(correlograms.values()), list(tables.values()), options.period)
        figure.savefig(options.plot)
    write_tables(correlograms, tables, options.format)
    return OK


def _in_flags(message: str) -> str:
    """The library's wording, for someone at a shell."""
    message = message.replace('missing="skip" where the function takes it', "--missing skip")
    return re.sub(r"^(x|source) ", "The series ", message)


def main(arguments: Sequence[str] | None = None) -> int:
    options = command_parser().parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", ai.ArmaidWarning)
            warnings.showwarning = lambda message, *_, **__: note(_in_flags(str(message)))
            if options.plot:
                optional("matplotlib", "plot").use("Agg")
            code = _identify(options) if options.command == "identify" else _tables(options)
            sys.stdout.flush()
            return code
    except BrokenPipeError:
        # Otherwise the interpreter would fail to flush once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except OSError as error:
        note(f"{error.filename or 'output'}: {error.strerror or error}; check the path.")
    except (ValueError, TypeError, ImportError) as error:
        note(_in_flags(str(error)))
    except KeyboardInterrupt:
        return INTERRUPTED
    return MISTAKE
