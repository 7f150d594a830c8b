"""The cells of workbooks, Parquet files and NumPy arrays."""

import datetime
import io
import json
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional
from armaid._cli.reader import limits
from armaid._cli.reader.formats.cells import Cells, Row
from armaid._cli.reader.formats.source import Stream, damage_reported, start_of

_SAMPLE, _STRETCH = 5000, 2**17  # rows
_SAMPLED_CELLS = 200_000
_COLUMN_LETTERS = re.compile(rb"""r=["']([A-Z]{1,7})\d""")
_ROW_NUMBER = re.compile(rb"""r=["'][A-Z]*(\d{1,12})["']""")


def _text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()


def _rows(values: Iterable[Iterable[Any]], first_line: int) -> list[Row]:
    return [Row(line, [*map(_text, cells)]) for line, cells in enumerate(values, first_line)]


def sheets(stream: Stream, wanted: str | None) -> dict[str, Cells]:
    """Those that are shown, or else the wanted one."""
    with damage_reported("a workbook (xlsx, xls or ods)"):
        if is_zip := start_of(stream).startswith(b"PK"):
            _require_small(zipfile.ZipFile(stream))
        stream.seek(0)
        # 0.1.0 installed openpyxl, which is slower and reads xlsx alone.
        is_old_install = is_zip and not find_spec("python_calamine") and find_spec("openpyxl")
        found = list(_by_openpyxl(stream) if is_old_install else _by_calamine(stream))
        names = [name for name, _, _ in found]
        if wanted is not None and wanted not in names:
            raise ValueError(f"--sheet {wanted} is not among {', '.join(names)}")
        shown = [name for name, hidden, _ in found if not hidden] or names
        chosen = shown if wanted is None else [wanted]
        return {name: Cells(_rows(values, 1)) for name, _, values in found if name in chosen}


def _by_calamine(stream: Stream) -> Iterator[tuple[str, bool, Iterable[Any]]]:
    calamine = optional("python_calamine", "cli")
    book = calamine.CalamineWorkbook.from_filelike(stream)

    def values(name: str) -> Iterator[Any]:
        sheet = book.get_sheet_by_name(name)
        rows, columns = sheet.end or (0, 0)
        limits.require((rows + 1) * (columns + 1), limits.SHEET_CELLS, "cells in a sheet")
        yield from sheet.to_python(skip_empty_area=False)

    for sheet in book.sheets_metadata:
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
            yield sheet.name, sheet.visible != calamine.SheetVisibleEnum.Visible, values(sheet.name)


def _by_openpyxl(stream: Stream) -> Iterator[tuple[str, bool, Iterable[Any]]]:
    book = optional("openpyxl").load_workbook(stream, read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
        yield sheet.title, sheet.sheet_state != "visible", sheet.iter_rows(values_only=True)


def _require_small(archive: zipfile.ZipFile) -> None:
    """A sheet is held whole out to its farthest cell, so that is found first."""
    size = sum(part.file_size for part in archive.infolist())
    limits.require(size, limits.WORKBOOK_BYTES, "bytes in an unpacked workbook")
    for name in archive.namelist():
        if not re.search(r"worksheets/[^/]*\.xml$", name):
            continue
        rows, letters, chunk = 0, {b"A"}, b""
        with archive.open(name) as part:
            while fresh := part.read(2**22):
                chunk = chunk[-32:] + fresh
                # Styled cells without a value take no room.
                filled = chunk[: max(chunk.rfind(b"v>"), chunk.rfind(b"is>"), 0)]
                filled = re.sub(rb"<c [^<>]*/>", b"", filled)
                letters.update(_COLUMN_LETTERS.findall(filled))
                rows = max([rows, *map(int, set(_ROW_NUMBER.findall(filled)))])
        columns = max(sum((c - 64) * 26**i for i, c in enumerate(word[::-1])) for word in letters)
        limits.require(rows * columns, limits.SHEET_CELLS, "cells in a sheet")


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
