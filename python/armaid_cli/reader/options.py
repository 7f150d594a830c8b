"""What the user has said about a file."""

from argparse import Namespace
from typing import NamedTuple


class ReadOptions(NamedTuple):
    """The flags that the reader uses. None leaves the choice to it."""

    command: str
    column: str | None
    time: str | None
    id: str | None
    exog: list[str]
    na: list[str]
    zero: list[str]
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    date_order: str | None
    drop_blank_rows: bool
    wrapped: bool
    aggregate: str | None

    @classmethod
    def of(cls, flags: Namespace) -> "ReadOptions":
        return cls(*(getattr(flags, name) for name in cls._fields))

    @property
    def takes_ids(self) -> bool:
        return self.command != "tables"

    @property
    def counts_rows(self) -> bool:
        """Then the file needs no column of values."""
        return self.aggregate == "count" and self.column is None

    @property
    def time_columns(self) -> str | None:
        """Those that --time names. With --time none they are still found, and then ignored."""
        return None if self.time == "none" else self.time
