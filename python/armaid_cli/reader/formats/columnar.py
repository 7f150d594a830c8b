"""The cells of Parquet files and NumPy arrays."""

import io
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from armaid._command_support import UNNAMED_YEARS, optional, periods_as_timestamps, range_index
from armaid_cli.reader import limits
from armaid_cli.reader.formats.rows import Chunk, Row, Sheet, rows_of_values
from armaid_cli.reader.formats.unpacking import Stream, damage_reported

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
        index_name, index = range_index(file.schema_arrow, file.metadata.num_rows) or (None, None)
    names = [field.name for field in fields]
    # Without a name it is only row numbers, unless they are years.
    has_index = index and (index_name or all(index[end] in UNNAMED_YEARS for end in (0, -1)))
    if has_index:
        names.append(index_name or "index")

    def chunks(size: int) -> Iterator[_ParquetChunk]:
        line = _FIRST_DATA_LINE
        with damage_reported("Parquet"):
            for batch in file.iter_batches(size, use_threads=False):
                batch.validate(full=True)
                columns = list(map(periods_as_timestamps, batch.columns, fields))
                if index and has_index:
                    labels = index[line - _FIRST_DATA_LINE :][: len(batch)]
                    columns.append(optional("pyarrow").array(labels))
                yield _ParquetChunk(range(line, line + len(batch)), columns)
                line += len(batch)

    sample = rows_of_values([names], first_line=1)
    if first := next(chunks(_sample_rows(len(fields))), None):
        sample += first.rows()
    index_column = len(fields) if has_index else None
    return Sheet(sample, chunks(_CHUNK_ROWS), has_schema=True, index_column=index_column)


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
    names = ["value"] if width == 1 else [str(i + 1) for i in range(width)]
    return sheet_of_chunks(names, count, lambda lines, rows: _ArrayChunk(lines, array[rows]))


def sheet_of_chunks(names: list[str], count: int, chunk: Callable[[range, slice], Chunk]) -> Sheet:
    """For `count` rows that are in memory. `chunk` is given the lines and the rows of each."""
    limits.require(count, limits.ROWS, "rows")
    limits.require(len(names), limits.COLUMNS, "columns")
    lines = range(_FIRST_DATA_LINE, _FIRST_DATA_LINE + count)

    def chunk_from(start: int, size: int) -> Chunk:
        rows = slice(start, start + size)
        return chunk(lines[rows], rows)

    sample = rows_of_values([names], first_line=1) + chunk_from(0, _sample_rows(len(names))).rows()
    rest = (chunk_from(start, _CHUNK_ROWS) for start in range(0, count, _CHUNK_ROWS))
    return Sheet(sample, rest, has_schema=True)


def _sample_rows(width: int) -> int:
    return max(_FEWEST_SAMPLE_ROWS, min(_MOST_SAMPLE_ROWS, _SAMPLE_CELLS // max(width, 1)))
