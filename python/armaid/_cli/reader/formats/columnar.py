"""The cells of Parquet files and NumPy arrays."""

import io
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional
from armaid._cli.reader import limits
from armaid._cli.reader.formats.rows import Row, Sheet, rows_of_values
from armaid._cli.reader.formats.unpacking import Stream, damage_reported
from armaid._data.time.arrow_metadata import periods_as_timestamps

_CHUNK_ROWS = 2**17
_FIRST_DATA_LINE = 2  # as if the header were a line
# The sample is turned into text, which is slow, so that of a wide table has fewer rows.
_SAMPLE_CELLS = 200_000
_FEWEST_SAMPLE_ROWS = 20
_MOST_SAMPLE_ROWS = 5000


class _ParquetChunk(NamedTuple):
    lines: range
    columns: list[Any]

    def rows(self) -> list[Row]:
        with damage_reported("Parquet"):
            values = zip(*(column.to_pylist() for column in self.columns), strict=True)
            return rows_of_values(values, self.lines.start)

    def arrow_columns(self, width: int, columns: list[int]) -> dict[int, Any]:
        return {i: self.columns[i] for i in columns}


class _ArrayChunk(NamedTuple):
    lines: range
    array: Any

    def rows(self) -> list[Row]:
        return rows_of_values(self.array.astype(np.float64).tolist(), self.lines.start)

    def arrow_columns(self, width: int, columns: list[int]) -> dict[int, Any] | None:
        if not find_spec("pyarrow"):
            return None
        pa = optional("pyarrow")
        return {i: pa.array(self.array[:, i].astype(np.float64)) for i in columns}


def parquet_sheet(stream: Stream) -> Sheet:
    parquet = optional("pyarrow.parquet", "cli")
    with damage_reported("Parquet"):
        file = parquet.ParquetFile(stream)
        fields = list(file.schema_arrow)
        limits.require(file.metadata.num_rows, limits.ROWS, "rows")
        limits.require(len(fields), limits.COLUMNS, "columns")

    def chunks(size: int) -> Iterator[_ParquetChunk]:
        line = _FIRST_DATA_LINE
        with damage_reported("Parquet"):
            for batch in file.iter_batches(size, use_threads=False):
                batch.validate(full=True)
                columns = list(map(periods_as_timestamps, batch.columns, fields))
                yield _ParquetChunk(range(line, line + len(batch)), columns)
                line += len(batch)

    sample = rows_of_values([[field.name for field in fields]], first_line=1)
    if first := next(chunks(_sample_rows(len(fields))), None):
        sample += first.rows()
    return Sheet(sample, chunks(_CHUNK_ROWS), has_schema=True)


def npy_sheet(stream: Stream) -> Sheet:
    with damage_reported(".npy"):
        array = np.load(io.BytesIO(stream.read()), allow_pickle=False)
        if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or not array.size:
            raise ValueError(
                f"it holds {array.dtype} of shape {array.shape}, not a series of real numbers"
            )
    if array.size in array.shape:  # one row is a series, as one column is
        array = array.reshape(-1, 1)
    count, width = array.shape
    limits.require(count, limits.ROWS, "rows")
    limits.require(width, limits.COLUMNS, "columns")
    lines = range(_FIRST_DATA_LINE, _FIRST_DATA_LINE + count)

    def chunk(start: int, size: int) -> _ArrayChunk:
        return _ArrayChunk(lines[start : start + size], array[start : start + size])

    header = Row(1, ["value"] if width == 1 else [str(i + 1) for i in range(width)])
    sample = [header, *chunk(0, _sample_rows(width)).rows()]
    rest = (chunk(start, _CHUNK_ROWS) for start in range(0, count, _CHUNK_ROWS))
    return Sheet(sample, rest, has_schema=True)


def _sample_rows(width: int) -> int:
    return max(_FEWEST_SAMPLE_ROWS, min(_MOST_SAMPLE_ROWS, _SAMPLE_CELLS // max(width, 1)))
