"""The rows of a file that are kept, with the times that they are to go by."""

from typing import Any, NamedTuple

import numpy as np

from armaid._command_support import Array, Times
from armaid_cli.messages import escaped, note
from armaid_cli.reader.extraction import FileData


class KeptRows(NamedTuple):
    """Row i belongs to the series `codes[i]`, if there are ids. `exog` has a regressor a row.

    `offset_minutes` are those from UTC, if each row names its own.
    """

    values: Array
    times: Times | None
    codes: Any
    exog: Array | None
    exog_names: tuple[str, ...]
    offset_minutes: Any = None

    def reversed(self) -> "KeptRows":
        """For rows without times."""
        return self._replace(
            values=self.values[::-1].copy(),
            codes=None if self.codes is None else self.codes[::-1],
            exog=None if self.exog is None else self.exog[:, ::-1],
        )


def kept_rows(file: FileData) -> KeptRows:
    timeline = file.timeline
    kept = slice(None) if timeline is None or timeline.kept is None else timeline.kept
    rows = KeptRows(
        values=file.values[kept],
        times=None if timeline is None else timeline.times(),
        codes=None if file.ids is None else file.codes[kept],
        exog=np.array(list(file.exog.values()))[:, kept] if file.exog else None,
        exog_names=tuple(map(escaped, file.exog)),
    )
    if timeline is not None and timeline.offset_minutes is not None:
        rows = rows._replace(offset_minutes=timeline.offset_minutes[kept])
    columns = file.layout.time_columns
    if rows.times is None or not (columns and columns.are_row_numbers):
        return rows
    if np.ptp(rows.times.ticks) < len(rows.values):
        return rows
    note(
        "the row numbers skip some, as after a filter, and are not taken as times; if each stands"
        f" for a step, pass --time {columns.columns[0] + 1}."
    )
    return without_times(rows)


def without_times(rows: KeptRows) -> KeptRows:
    """Numbers that are no times still show which end is the newer."""
    assert rows.times
    ticks = rows.times.ticks
    undated = rows._replace(times=None)
    return undated.reversed() if (ticks[1:] < ticks[:-1]).all() else undated
