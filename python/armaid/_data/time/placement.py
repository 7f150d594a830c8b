"""The former path of `TimestampError`."""

from armaid._data.time.frequency import TimestampError as Unplaceable

__all__ = ["Unplaceable"]
