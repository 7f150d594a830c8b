"""The cells of xlsx, xls and ods workbooks."""

import re
import zipfile
from typing import Any

from armaid._command_support import optional
from armaid_cli.reader import limits
from armaid_cli.reader.formats.rows import Sheet, rows_of_values
from armaid_cli.reader.formats.signatures import ZIP, other_format
from armaid_cli.reader.formats.unpacking import Stream, damage_reported, start_of

_KIND = "a workbook (xlsx, xls or ods)"
# In the XML of a sheet, a cell's address is written r="B7".
_COLUMN_LETTERS = re.compile(rb"""r=["']([A-Z]{1,7})\d""")
_ROW_NUMBER = re.compile(rb"""r=["'][A-Z]*(\d{1,12})["']""")
_XML_BLOCK = 2**22  # bytes
_XML_OVERLAP = 32  # bytes, so that no address is cut in two


def workbook_sheets(stream: Stream, wanted: str | None) -> dict[str, Sheet]:
    """Read the sheet that is wanted, or else those that are not hidden."""
    if start_of(stream).startswith(ZIP):
        with damage_reported("a zip"):
            archive = zipfile.ZipFile(stream)
        _refuse_other_documents(archive.namelist())
        with damage_reported(_KIND):
            _require_within_limits(archive)
    calamine = optional("python_calamine", "cli")
    with damage_reported(_KIND):
        stream.seek(0)
        book = calamine.CalamineWorkbook.from_filelike(stream)
        is_visible = {
            sheet.name: sheet.visible == calamine.SheetVisibleEnum.Visible
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }
        if wanted is None:
            chosen = [name for name in is_visible if is_visible[name]] or list(is_visible)
        elif wanted in is_visible:
            chosen = [wanted]
        else:
            raise ValueError(f"--sheet {wanted} is not among {', '.join(is_visible)}")
        return {
            name: Sheet(rows_of_values(_values(calamine, book, name), first_line=1))
            for name in chosen
        }


def _values(calamine: Any, book: Any, name: str) -> Any:
    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        merged = sheet.merged_cell_ranges
    except calamine.MergedCellsNotSupported:  # The workbook is ods.
        sheet = book.get_sheet_by_name(name, load_merged_cells=False)
        merged = []
    rows, columns = sheet.end or (0, 0)
    limits.require((rows + 1) * (columns + 1), limits.SHEET_CELLS, "cells in a sheet")
    values = sheet.to_python(skip_empty_area=False)
    # Ranges further right go first, while the cells to their left are still blank.
    for (top, column), (bottom, _) in sorted(merged, key=lambda cells: -cells[0][1]):
        if top < len(values) and column <= columns:
            _repeat_label(values[top][column], column, values[top + 1 : bottom + 1])
    return values


def _repeat_label(label: Any, column: int, rows: list[list[Any]]) -> None:
    """Write a merged cell into the rows that it labels. A number must lead them to be a label."""
    for row in rows:
        filled = [i for i, cell in enumerate(row) if cell != ""]
        if filled and (column < filled[0] or not isinstance(label, int | float)):
            row[column] = label


def _refuse_other_documents(parts: list[str]) -> None:
    for folder, name in ("word/", "a Word document"), ("ppt/", "a PowerPoint presentation"):
        if any(part.startswith(folder) for part in parts):
            raise other_format(name)


def _require_within_limits(archive: zipfile.ZipFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    limits.require(size, limits.WORKBOOK_BYTES, "bytes in an unpacked workbook")
    for name in archive.namelist():
        if re.search(r"worksheets/[^/]*\.xml$", name):
            with archive.open(name) as xml:
                limits.require(_area(xml), limits.SHEET_CELLS, "cells in a sheet")


def _area(xml: Stream) -> int:
    """The cells out to the farthest with a value, all of which would be held in memory."""
    last_row = 0
    columns = {b"A"}
    block = b""
    while fresh := xml.read(_XML_BLOCK):
        block = block[-_XML_OVERLAP:] + fresh
        # Styled cells without a value take no room.
        end_of_last_value = max(block.rfind(b"v>"), block.rfind(b"is>"), 0)
        filled = re.sub(rb"<c [^<>]*/>", b"", block[:end_of_last_value])
        columns.update(_COLUMN_LETTERS.findall(filled))
        last_row = max([last_row, *map(int, set(_ROW_NUMBER.findall(filled)))])
    return last_row * max(map(_column_number, columns))


def _column_number(letters: bytes) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
