"""The cells of Parquet files and NumPy arrays."""

import io
import json
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional
from armaid._cli.reader import limits
from armaid._cli.reader.formats.cells import Cells, Row, _rows, _text
from armaid._cli.reader.formats.unpacking import Stream, damage_reported

_SAMPLE, _STRETCH = 5000, 2**17  # rows
_SAMPLED_CELLS = 200_000


class _Batch(NamedTuple):
    lines: range
    columns: list[Any]

    def rows(self) -> list[Row]:
        with damage_reported("Parquet"):
            values = zip(*(column.to_pylist() for column in self.columns), strict=True)
            return _rows(values, self.lines.start)

    def arrow(self, width: int, columns: list[int]) -> tuple[range, dict[int, Any]]:
        return self.lines, {i: self.columns[i] for i in columns}


def parquet_cells(stream: Stream) -> Cells:
    parquet = optional("pyarrow.parquet", "cli")
    with damage_reported("Parquet"):
        file = parquet.ParquetFile(stream)
        fields = list(file.schema_arrow)
        limits.require(file.metadata.num_rows, limits.ROWS, "rows")
        limits.require(len(fields), limits.COLUMNS, "columns")

    def batches(size: int) -> Iterator[_Batch]:
        lines = range(2)
        with damage_reported("Parquet"):
            for batch in file.iter_batches(size, use_threads=False):
                batch.validate(full=True)
                lines = range(lines.stop, lines.stop + len(batch))
                yield _Batch(lines, list(map(_without_periods, batch.columns, fields)))

    first = next(batches(_sampled_rows(len(fields))), _Batch(range(0), []))
    header = Row(1, [_text(field.name) for field in fields])
    return Cells([header, *first.rows()], batches(_STRETCH), typed=True)


def _sampled_rows(width: int) -> int:
    return max(20, min(_SAMPLE, _SAMPLED_CELLS // max(width, 1)))


def _without_periods(column: Any, field: Any) -> Any:
    """pandas stores a period as its count since 1970. It stands at its start."""
    stored = field.metadata or {}
    if hasattr(column.type, "freq"):
        column, frequency = column.storage, column.type.freq
    elif stored.get(b"ARROW:extension:name") == b"pandas.period":
        frequency = json.loads(stored[b"ARROW:extension:metadata"])["freq"]
    else:
        return column
    counts = column.fill_null(np.iinfo(np.int64).min).to_numpy()
    periods = optional("pandas", "cli").PeriodIndex.from_ordinals(counts, freq=frequency)
    return optional("pyarrow").array(periods.to_timestamp())


class _Numbers(NamedTuple):
    lines: range
    table: Any

    def rows(self) -> list[Row]:
        return _rows(self.table.astype(np.float64).tolist(), self.lines.start)

    def arrow(self, width: int, columns: list[int]) -> tuple[range, dict[int, Any]] | None:
        if not find_spec("pyarrow"):
            return None
        array = optional("pyarrow").array
        return self.lines, {i: array(self.table[:, i].astype(np.float64)) for i in columns}


def npy_cells(stream: Stream) -> Cells:
    with damage_reported(".npy"):
        array = np.load(io.BytesIO(stream.read()), allow_pickle=False)
        if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or not array.size:
            raise ValueError(
                f"it holds {array.dtype} of shape {array.shape}, not a series of real numbers"
            )
    table = array.reshape(-1, 1 if array.size in array.shape else array.shape[1])
    count, width = table.shape
    limits.require(count, limits.ROWS, "rows")
    limits.require(width, limits.COLUMNS, "columns")

    def part(start: int, size: int) -> _Numbers:
        return _Numbers(range(2, 2 + count)[start : start + size], table[start : start + size])

    header = Row(1, ["value"] if width == 1 else [str(i + 1) for i in range(width)])
    rest = (part(start, _STRETCH) for start in range(0, count, _STRETCH))
    return Cells([header, *part(0, _sampled_rows(width)).rows()], rest, typed=True)
