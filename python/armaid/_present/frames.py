"""Results as data frames of the caller's kind."""

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional

ID, TIME, VALUE = "unique_id", "ds", "y"  # the default columns of a long frame


class FrameLayout(NamedTuple):
    """The library and the column names in which results go back to the caller.

    `id_type` is that of the ids in Polars or Arrow, which join only columns of one type.
    """

    backend: str = "pandas"
    id: Any = ID
    time: Any = TIME
    id_type: Any = None

    def frame(self, columns: dict[Any, Any]) -> Any:
        frame = frame_of(columns, self.backend)
        if self.id_type is None:
            return frame
        if self.backend == "polars":
            return frame.with_columns(frame[self.id].cast(self.id_type))
        value_type = getattr(self.id_type, "value_type", self.id_type)
        ids = optional("pyarrow").array(columns[self.id].tolist(), value_type)
        if value_type != self.id_type:  # Arrow 18 cannot build every dictionary directly
            ids = ids.dictionary_encode().cast(self.id_type)
        return frame.set_column(frame.column_names.index(self.id), self.id, ids)


def pandas_of(columns: dict[Any, Any], labels: dict[str, Any] | None = None) -> Any:
    """Return a pandas frame. Its rows run through every combination of the `labels`, if any.

    A column is a list, an array of any shape, or times as `TimeForm.written` gives them.
    """
    pd = optional("pandas", "cli")
    levels = [
        pd.Index(each, name=name, tupleize_cols=False) for name, each in (labels or {}).items()
    ]
    index = pd.MultiIndex.from_product(levels) if len(levels) > 1 else next(iter(levels), None)
    return pd.DataFrame({name: _flat(column) for name, column in columns.items()}, index, copy=True)


def _flat(column: Any) -> Any:
    if isinstance(column, np.ndarray):
        return column.ravel()
    if hasattr(column, "to_pylist"):  # Arrow
        return column.to_pylist()
    return column.to_list() if hasattr(column, "to_arrow") else column  # Polars


def frame_of(columns: dict[Any, Any], library: str) -> Any:
    """From NumPy arrays, and times as `TimeForm.written` gives them. For NumPy, it is of pandas."""
    nw = optional("narwhals", "frames")
    backend = "pandas" if library in ("numpy", "pandas[pyarrow]") else library
    optional(backend, "cli")
    plain = dict(columns)
    for name, column in columns.items():
        if type(column) is np.ndarray and column.dtype.kind in "OU":
            plain[name] = column.tolist()  # so that the library infers a type of its own
    return nw.from_dict(plain, backend=backend).to_native()
