"""The former path of `_data.reindexing`."""

from armaid._data.reindexing import Grid, in_order

__all__ = ["Grid", "in_order"]
