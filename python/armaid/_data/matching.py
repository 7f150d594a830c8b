"""The former path of `_data.alignment`."""

from armaid._data.alignment import aligned as matched
from armaid._data.alignment import read_aligned as read_matched

__all__ = ["matched", "read_matched"]
