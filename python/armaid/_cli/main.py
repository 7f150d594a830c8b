"""The `armaid` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import armaid as ai
from armaid._arguments import optional
from armaid._batch import Batch
from armaid._cli import note
from armaid._cli.columns import read_series
from armaid._cli.files import read_cells
from armaid._cli.output import write_many, write_one, write_tables
from armaid._examples import PERIODS
from armaid._many import identify_batch, settings_of

OK, MISTAKE, SOME_FAILED, INTERRUPTED, PIPE_CLOSED = 0, 2, 3, 130, 141
_SEARCH_OPTIONS = ("d", "D", "max_p", "max_q", "max_P", "max_Q", "max_d", "max_D")


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    source = shared.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="CSV, TSV, xlsx, Parquet or .npy; - for standard input",
    )
    source.add_argument("--example", choices=PERIODS, help="a bundled series")
    shared.add_argument("--period", type=int, help="the length of a season; 1 for none")
    shared.add_argument(
        "--missing", choices=("raise", "skip"), default="raise", help="skip keeps gaps as gaps"
    )
    shared.add_argument("--plot", metavar="IMAGE", help="draw the result into this file")
    shared.add_argument("--format", choices=("text", "json", "csv"), default="text")
    reading = shared.add_argument_group("reading the file")
    reading.add_argument("--column", help="the name or number of the column of values")
    reading.add_argument(
        "--time", help="the column of dates or row numbers; none takes the rows as they stand"
    )
    reading.add_argument("--sheet", help="of an xlsx file")
    reading.add_argument("--encoding", help="such as cp1250")
    reading.add_argument("--delimiter", help="one character, tab or space")
    reading.add_argument("--decimal", choices=(".", ","), metavar="MARK", help=". or ,")
    reading.add_argument("--date-order", choices=("dmy", "mdy", "ymd"))
    reading.add_argument(
        "--drop-blank-rows", action="store_true", help="they are spacing, not missing values"
    )

    parser = argparse.ArgumentParser(
        prog="armaid",
        description="Identify ARMA and seasonal ARIMA models.",
        allow_abbrev=False,
        epilog=(
            "Exit codes: 0 done, 2 a mistake in the input, 3 some series failed, 130 interrupted."
        ),
    )
    parser.add_argument("--version", action="version", version=f"armaid {ai.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    identify = commands.add_parser(
        "identify", parents=[shared], help="choose a model, and say why", allow_abbrev=False
    )
    identify.add_argument("--id", help="the column that names each series of a long file")
    identify.add_argument("--forecast", type=int, metavar="H", help="forecast H steps")
    identify.add_argument("--level", type=float, default=0.95, help="of the forecast intervals")
    identify.add_argument("--criterion", choices=("bic", "aicc", "aic"), default="bic")
    for name in _SEARCH_OPTIONS:
        identify.add_argument(
            f"--{name.replace('_', '-')}", type=int, metavar="N", help="as in armaid.identify"
        )
    identify.set_defaults(run=_identify, many=True)

    tables = commands.add_parser(
        "tables", parents=[shared], help="print the identification tables", allow_abbrev=False
    )
    for name in _SEARCH_OPTIONS[:2]:
        tables.add_argument(
            f"--{name}",
            type=int,
            default=0,
            metavar="N",
            help="differences to take first (D: seasonal)",
        )
    for name in _SEARCH_OPTIONS[2:4]:
        tables.add_argument(
            f"--{name.replace('_', '-')}", type=int, metavar="N", help="the size of the tables"
        )
    tables.set_defaults(run=_tables, many=False, id=None)
    return parser


def _load(options: argparse.Namespace) -> tuple[Batch, bool]:
    if options.example:
        values = ai.example(options.example)
        options.period = PERIODS[options.example] if options.period is None else options.period
        return Batch(np.zeros(1), values, np.array([0, len(values)]), {}), False
    content = sys.stdin.buffer.read() if options.file == "-" else Path(options.file).read_bytes()
    batch, has_ids = read_series(
        read_cells(content, options.encoding, options.delimiter, options.decimal, options.sheet),
        options,
    )
    if options.period is None and not has_ids and batch.periods.any():
        options.period = int(batch.periods[0])
        options.period_from_dates = True
    return batch, has_ids


def _given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _identify(options: argparse.Namespace) -> int:
    batch, has_ids = _load(options)
    settings = settings_of(_given(options, "period", "criterion", "missing", *_SEARCH_OPTIONS))
    wants_forecast = options.forecast is not None
    if has_ids:
        if options.plot:
            raise ValueError("--plot draws one series; leave it out, or pass a file with one.")
        many = identify_batch(batch, settings, None, None)
        write_many(
            many,
            many.forecast(options.forecast, level=options.level) if wants_forecast else None,
            options.format,
        )
        for name, reason in many.reasons.items():
            note(f"{name}: {_in_flags(reason)}")
        return SOME_FAILED if many.reasons else OK
    best = ai.identify(batch.values, **settings)
    if hasattr(options, "period_from_dates"):
        best.evidence.reasons["period"] = "the spacing of the dates"
    if options.plot:
        best.plot().savefig(options.plot)
    write_one(
        best,
        best.forecast(options.forecast, level=options.level) if wants_forecast else None,
        options.format,
    )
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
        from armaid._overview import gallery

        gallery(list(correlograms.values()), list(tables.values()), options.period).savefig(
            options.plot
        )
    write_tables(correlograms, tables, options.format)
    return OK


def _in_flags(message: str) -> str:
    """The library's wording, for someone at a shell."""
    message = message.replace('missing="skip" where the function takes it', "--missing skip")
    return next(
        (
            f"The series {message[len(name) :]}"
            for name in ("x ", "source ")
            if message.startswith(name)
        ),
        message,
    )


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", ai.ArmaidWarning)
            warnings.showwarning = lambda message, *_, **__: note(_in_flags(str(message)))
            if options.plot:
                optional("matplotlib", "plot").use("Agg")
            code: int = options.run(options)
            sys.stdout.flush()
            return code
    except BrokenPipeError:
        os.dup2(
            os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno()
        )  # or the exit would flush again
        return PIPE_CLOSED
    except OSError as error:
        note(f"{error.filename or 'output'}: {error.strerror or error}; check the path.")
    except (ValueError, TypeError, ImportError) as error:
        note(_in_flags(str(error)))
    except KeyboardInterrupt:
        return INTERRUPTED
    return MISTAKE
