"""The command's flags."""

from argparse import ArgumentParser
from functools import partial

from armaid import __version__
from armaid._data.examples import PERIODS

SEARCH_OPTIONS = ("d", "D", "max_p", "max_q", "max_P", "max_Q", "max_d", "max_D")


def _shared() -> ArgumentParser:
    shared = ArgumentParser(add_help=False)
    add = shared.add_mutually_exclusive_group(required=True).add_argument
    add("file", nargs="?", metavar="FILE", help="CSV, TSV, xlsx, Parquet or .npy; - for stdin")
    add("--example", choices=PERIODS, help="a bundled series")

    add = shared.add_argument
    add("--period", type=int, help="the length of a season; 1 for none")
    add("--missing", choices=("raise", "skip"), default="raise", help="skip keeps gaps as gaps")
    add("--plot", metavar="IMAGE", help="draw the result into this file")
    add("--format", choices=("text", "json", "csv"), default="text")

    add = shared.add_argument_group("reading the file").add_argument
    add("--column", help="the name or number of the column of values")
    add("--time", help="the column of dates or row numbers; none takes the rows as they stand")
    add("--sheet", help="of an xlsx file")
    add("--encoding", help="such as cp1250")
    add("--delimiter", help="one character, tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help=". or ,")
    add("--date-order", choices=("dmy", "mdy", "ymd"))
    add("--drop-blank-rows", action="store_true", help="they are spacing, not missing values")
    return shared


def command_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="armaid",
        description="Identify ARMA and seasonal ARIMA models.",
        epilog="Exit codes: 0 done, 2 a mistake in the input, 3 some series failed, 130 Ctrl-C.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"armaid {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    command = partial(commands.add_parser, parents=[_shared()], allow_abbrev=False)

    identify = command("identify", help="choose a model, and say why")
    identify.set_defaults(command="identify")
    add = identify.add_argument
    add("--id", help="the column that names each series of a long file")
    add("--forecast", type=int, metavar="H", help="forecast H steps")
    add("--level", type=float, default=0.95, help="of the forecast intervals")
    add("--criterion", choices=("bic", "aicc", "aic"), default="bic")
    for name in SEARCH_OPTIONS:
        add(f"--{name.replace('_', '-')}", type=int, metavar="N", help="as in armaid.identify")

    tables = command("tables", help="print the identification tables")
    tables.set_defaults(command="tables", id=None)
    add = tables.add_argument
    add("--d", type=int, default=0, metavar="N", help="differences to take first")
    add("--D", type=int, default=0, metavar="N", help="seasonal differences to take first")
    add("--max-p", type=int, metavar="N", help="the last AR order of the tables")
    add("--max-q", type=int, metavar="N", help="the last MA order of the tables")
    return parser
