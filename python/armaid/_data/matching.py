"""The former path of `_data.alignment`."""

from armaid._data.alignment import matched, read_matched

__all__ = ["matched", "read_matched"]
