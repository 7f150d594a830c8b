"""The cells of xlsx, xls and ods workbooks."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from typing import Any, NamedTuple

from armaid._command_support import optional
from armaid_cli.reader import limits
from armaid_cli.reader.formats.rows import Sheet, rows_of_values
from armaid_cli.reader.formats.signatures import ZIP, other_format
from armaid_cli.reader.formats.unpacking import Stream, damage_reported, start_of

# In the XML of a sheet, a cell's address is written r="B7".
_COLUMN_LETTERS = re.compile(rb"""r=["']([A-Z]{1,7})\d""")
_ROW_NUMBER = re.compile(rb"""r=["'][A-Z]*(\d{1,12})["']""")
_XML_BLOCK = 2**22  # bytes
_XML_OVERLAP = 32  # bytes, so that no address is cut in two


class _Worksheet(NamedTuple):
    name: str
    is_hidden: bool
    values: Iterable[Iterable[Any]]  # not read until they are iterated over


def workbook_sheets(stream: Stream, wanted: str | None) -> dict[str, Sheet]:
    """The one that is wanted, or else those that are not hidden."""
    is_zip = start_of(stream).startswith(ZIP)
    if is_zip:
        with damage_reported("a zip"):
            parts = zipfile.ZipFile(stream).namelist()
        _refuse_other_documents(parts)
    with damage_reported("a workbook (xlsx, xls or ods)"):
        if is_zip:
            _require_within_limits(zipfile.ZipFile(stream))
        stream.seek(0)
        # 0.1.0 installed openpyxl, which is slower and reads xlsx alone.
        use_openpyxl = is_zip and not find_spec("python_calamine") and find_spec("openpyxl")
        sheets = list(_by_openpyxl(stream) if use_openpyxl else _by_calamine(stream))
        if wanted is None:
            chosen = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
        else:
            chosen = [sheet for sheet in sheets if sheet.name == wanted]
            if not chosen:
                names = ", ".join(sheet.name for sheet in sheets)
                raise ValueError(f"--sheet {wanted} is not among {names}")
        return {sheet.name: Sheet(rows_of_values(sheet.values, first_line=1)) for sheet in chosen}


def _by_calamine(stream: Stream) -> Iterator[_Worksheet]:
    calamine = optional("python_calamine", "cli")
    book = calamine.CalamineWorkbook.from_filelike(stream)

    def values(name: str) -> Iterator[Any]:
        sheet = book.get_sheet_by_name(name, load_merged_cells=False)
        rows, columns = sheet.end or (0, 0)
        limits.require((rows + 1) * (columns + 1), limits.SHEET_CELLS, "cells in a sheet")
        yield from sheet.to_python(skip_empty_area=False)

    for sheet in book.sheets_metadata:
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
            is_hidden = sheet.visible != calamine.SheetVisibleEnum.Visible
            yield _Worksheet(sheet.name, is_hidden, values(sheet.name))


def _by_openpyxl(stream: Stream) -> Iterator[_Worksheet]:
    book = optional("openpyxl").load_workbook(stream, read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
        is_hidden = sheet.sheet_state != "visible"
        yield _Worksheet(sheet.title, is_hidden, sheet.iter_rows(values_only=True))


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
