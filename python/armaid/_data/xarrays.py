"""Arrays of xarray, whose dimensions go by their names and labels, and never by their order."""

from typing import Any

from armaid._arguments import optional
from armaid._data.indexes import read_labels
from armaid._data.time.columns import holds_dates, is_time_name


def is_xarray(data: Any) -> bool:
    return hasattr(type(data), "coords") and hasattr(type(data), "ndim")


def from_xarray(array: Any) -> Any:
    """Return a Series, or a frame with a row for each time, or else the plain array."""
    values = array.to_numpy()
    if array.ndim not in (1, 2):
        return values
    pd = optional("pandas")
    dimension, index = _time_dimension(array)
    if array.ndim == 1:
        return pd.Series(values, index, name=array.name)
    if dimension is None:
        return values
    (other,) = set(array.dims) - {dimension}
    labels = array.get_index(other)
    by_time = values if array.dims[0] == dimension else values.T
    return pd.DataFrame(by_time, index, labels if labels.is_unique else None)


def _time_dimension(array: Any) -> tuple[Any, Any]:
    """With its labels. It is the one that has dates, is named as times are, or else has years."""
    coordinates = [each for each in array.coords.values() if each.ndim == 1]
    coordinates.sort(key=lambda each: each.name not in array.dims)
    indexes = [(each.dims[0], each.to_index().rename(each.name)) for each in coordinates]
    candidates = [pair for pair in indexes if holds_dates(pair[1])]
    candidates += [pair for pair in indexes if is_time_name(pair[1].name)]
    candidates += [(name, array.indexes.get(name)) for name in array.dims if is_time_name(name)]
    candidates = candidates or [pair for pair in indexes if read_labels(pair[1]).times]
    return candidates[0] if candidates else (None, array.indexes.get(array.dims[0]))
