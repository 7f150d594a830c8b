"""The times of a file's rows, however they were written."""

import datetime as dt
from typing import Any, NamedTuple

from armaid._data.time.forms import Times
from armaid._data.time.ticks import read_times
from armaid._data.time.zones import Ticks


class Timeline(NamedTuple):
    """A tick for each row: microseconds since 1970 if `is_dated`, and otherwise a count.

    Dates that are not `is_real` were made up to give the step. If some rows are to be left out,
    `kept` is a mask of the others, and `remark` tells the user why.
    """

    ticks: Ticks
    is_dated: bool = True
    is_real: bool = True
    zone: dt.tzinfo | None = None
    kept: Any = None
    remark: str = ""

    def times(self) -> Times:
        """Those of the rows that are kept, as the library takes them."""
        ticks = self.ticks if self.kept is None else self.ticks[self.kept]
        return read_times(ticks.view("M8[us]") if self.is_dated else ticks, zone=self.zone)
