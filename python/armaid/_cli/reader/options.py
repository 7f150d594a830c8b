"""What the user has said about a file."""

from argparse import Namespace
from typing import NamedTuple


class ReadOptions(NamedTuple):
    """Each is named for its flag, and None leaves the choice to the reader."""

    column: str | None
    time: str | None
    ignores_time: bool  # --time none
    id: str | None
    allows_ids: bool
    exog: list[str]
    na: list[str]
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    date_order: str | None
    drop_blank_rows: bool
    wrapped: bool

    @classmethod
    def of(cls, flags: Namespace) -> "ReadOptions":
        return cls(
            column=flags.column,
            time=None if flags.time == "none" else flags.time,
            ignores_time=flags.time == "none",
            id=flags.id,
            allows_ids=flags.command != "tables",
            exog=flags.exog,
            na=flags.na,
            sheet=flags.sheet,
            encoding=flags.encoding,
            delimiter=flags.delimiter,
            decimal=flags.decimal,
            date_order=flags.date_order,
            drop_blank_rows=flags.drop_blank_rows,
            wrapped=flags.wrapped,
        )
