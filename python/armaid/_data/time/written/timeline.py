"""The times of some rows, however they were written."""

import datetime as dt
from typing import Any, NamedTuple

import numpy as np

from armaid._data.time.forms import TimeForm, Times
from armaid._data.time.zones import MINUTE, Ticks, fixed_zone, share_time_of_day


class Timeline(NamedTuple):
    """A tick for each row: microseconds since 1970 if `is_dated`, and otherwise a count.

    Dates that are not `is_real` were made up to give the step. If some rows are to be left out,
    `kept` is a mask of the others. A `remark` is for the user. Where each time named its
    own offset from UTC, `offset_minutes` has those.
    """

    ticks: Ticks
    is_dated: bool = True
    is_real: bool = True
    zone: dt.tzinfo | None = None
    kept: Any = None
    remark: str = ""
    offset_minutes: Any = None

    def times(self) -> Times:
        """Those of the rows that are kept, as the library takes them."""
        ticks = self.ticks if self.kept is None else self.ticks[self.kept]
        form = TimeForm(kind="datetime", detail="us", zone=self.zone)
        return Times(ticks, form if self.is_dated else TimeForm(kind="number"))

    def in_utc(self, offset_minutes: Any) -> "Timeline":
        """Text names offsets but no zone, so the newest offset serves as one. Works in place."""
        ticks = self.ticks
        if share_time_of_day(ticks):
            return self
        ticks -= offset_minutes.astype(np.int64) * MINUTE
        newest_offset = int(offset_minutes[ticks.argmax()]) * MINUTE
        return self._replace(zone=fixed_zone(newest_offset), offset_minutes=offset_minutes)
