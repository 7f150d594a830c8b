"""The cells of workbooks."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from typing import Any

from armaid._arguments import optional
from armaid._cli.reader import limits
from armaid._cli.reader.formats.cells import Cells, _rows
from armaid._cli.reader.formats.unpacking import Stream, damage_reported, start_of

_COLUMN_LETTERS = re.compile(rb"""r=["']([A-Z]{1,7})\d""")
_ROW_NUMBER = re.compile(rb"""r=["'][A-Z]*(\d{1,12})["']""")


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
