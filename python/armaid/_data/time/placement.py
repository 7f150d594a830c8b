"""The former path of `_data.time.frequency`."""

from armaid._data.time.frequency import Unplaceable

__all__ = ["Unplaceable"]
