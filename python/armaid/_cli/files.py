"""From the bytes of a file to rows of text cells, whatever program saved it."""

import codecs
import csv
import datetime
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import optional
from armaid._cli import note

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
COMMENT = ["#"]  # the row that stands for a comment line
_SAMPLED_LINES = 200
_COMMA_NUMBER = re.compile(r"[-+−]?[\d. ]*\d(,\d{3})*,\d+(\.\d+)?([eE][-+]?\d+)?")
_SPACED_NUMBER = re.compile(r"[-+−]?\d{1,3}( \d{3})*([.,]\d+)?( ?\D+)?")


class Cells(NamedTuple):
    rows: list[list[str]]  # row i is line i + 1; a blank line has no cells
    delimiter: str = ""
    typed: bool = False  # the first row is a header, and the numbers are written plainly


def read_cells(
    content: bytes,
    encoding: str | None,
    delimiter: str | None,
    decimal: str | None,
    sheet: str | None,
) -> Cells:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or locked Excel file; save it as .xlsx or CSV.")
    if content.startswith(b"\x1f\x8b"):
        raise ValueError(
            "This file is compressed with gzip; unpack it, or pipe it in through zcat."
        )
    readers: dict[bytes, tuple[str, Callable[[io.BytesIO], Cells]]] = {
        b"PK\x03\x04": ("xlsx", partial(_workbook, sheet=sheet)),
        b"PAR1": ("Parquet", _parquet),
        b"\x93NUMPY": (".npy", _npy),
    }
    for mark, (kind, reader) in readers.items():
        if content.startswith(mark):
            try:
                return reader(io.BytesIO(content))
            except ImportError:
                raise
            except Exception as error:  # the readers raise all kinds for a damaged file
                raise ValueError(
                    f"Cannot read this as {kind}: {str(error).rstrip('.')}. Check the file, or save"
                    " it as CSV."
                ) from None
    return _delimited(_decoded(content, encoding), delimiter, decimal)


def _text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def _workbook(stream: io.BytesIO, sheet: str | None) -> Cells:
    book = optional("openpyxl", "cli").load_workbook(stream, read_only=True, data_only=True)
    if sheet is not None and sheet not in book.sheetnames:
        raise ValueError(f"--sheet {sheet} is not among {', '.join(book.sheetnames)}")
    sheets = {}
    for page in book.worksheets if sheet is None else [book[sheet]]:
        page.reset_dimensions()  # some programs record a wrong size, which would cut rows off
        rows = [[_text(value) for value in row] for row in page.iter_rows(values_only=True)]
        if sum(map(any, rows)) > 1:
            sheets[page.title] = rows
    if len(sheets) > 1:
        raise ValueError(f"several sheets hold data ({', '.join(sheets)}); choose one with --sheet")
    return Cells(next(iter(sheets.values()), []))


def _parquet(stream: io.BytesIO) -> Cells:
    table = optional("pyarrow.parquet", "cli").ParquetFile(stream).read(use_threads=False)
    rows = zip(*(map(_text, column.to_pylist()) for column in table.columns), strict=True)
    return Cells([table.column_names, *map(list, rows)], typed=True)


def _npy(stream: io.BytesIO) -> Cells:
    array = np.load(stream, allow_pickle=False)
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or not array.size:
        raise ValueError(
            f"it holds {array.dtype} of shape {array.shape}, not a series of real numbers"
        )
    table = array.reshape(-1, 1 if array.size in array.shape else array.shape[1]).astype(np.float64)
    header = ["value"] if table.shape[1] == 1 else [str(i + 1) for i in range(table.shape[1])]
    return Cells([header, *table.astype(str).tolist()], typed=True)


def _decoded(content: bytes, encoding: str | None) -> str:
    marked = (name for mark, name in _MARKS.items() if content.startswith(mark))
    encoding = encoding or next(marked, None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(
            f"--encoding {encoding} is unknown; try utf-8, cp1252 or utf-16."
        ) from None
    except UnicodeError:
        if encoding:
            raise ValueError(
                f"The file is not valid {encoding}; name its encoding with --encoding."
            ) from None
        note(
            "the file is not UTF-8, so it is read as Windows-1252; if names look wrong, pass"
            " --encoding."
        )
        text = content.decode("cp1252", "replace")
    return unicodedata.normalize("NFC", text).replace("\ufeff", "").rstrip("\0\x1a")


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        return [line.split() for line in lines]
    try:
        return [
            [cell.strip() for cell in row]
            for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        ]
    except csv.Error as error:
        raise ValueError(
            f"The file is not readable as text in columns ({error}); check its quotes, or pass"
            " --delimiter."
        ) from None


def _delimited(text: str, delimiter: str | None, decimal: str | None) -> Cells:
    lines = [
        "#\n" if i and re.match(r"#(\s|$)", line) else line
        for i, line in enumerate(io.StringIO(text, newline=None))
    ]
    lines = ["\n" if line.startswith("```") else line for line in lines]
    if lines and (declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE)):
        delimiter, lines[0] = delimiter or declared[1], "\n"
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter is None:
        sample = [line for line in lines if line.strip()][:_SAMPLED_LINES]
        delimiter = _guess_delimiter(sample, decimal)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"--delimiter {delimiter!r} must be one character, tab or space.")
    return Cells(_split(lines, delimiter), delimiter)


def _guess_delimiter(lines: list[str], decimal: str | None) -> str:
    """The first that splits most lines alike. A file of one column gets one that it lacks."""

    def splits_most(delimiter: str) -> bool:
        widths = Counter(map(len, _split(lines, delimiter)))
        return 2 * widths[1] < widths.total()

    if delimiter := next(filter(splits_most, "\t;|"), None):
        return delimiter
    if splits_most(",") or any(_COMMA_NUMBER.fullmatch(line.strip()) for line in lines):
        return "\t" if _is_one_column(lines, decimal) else ","
    spaced = [line.split() for line in lines[len(lines) // 2 :]]
    in_columns = all(len(parts) > 1 and re.search(r"\d", parts[0]) for parts in spaced)
    grouped = all(_SPACED_NUMBER.fullmatch(" ".join(parts)) for parts in spaced)
    return " " if in_columns and not grouped else "\t"


def _is_one_column(lines: list[str], decimal: str | None) -> bool:
    """Whether the commas lie inside numbers, and not between columns."""
    with_comma = [line.strip() for line in lines[len(lines) // 4 :] if "," in line]
    if not with_comma or not all(map(_COMMA_NUMBER.fullmatch, with_comma)):
        return False
    worded = [line for line in lines[: len(lines) // 4 + 1] if re.search(r"[^\W\deE]", line)]
    if worded:
        return "," not in worded[-1]
    if decimal or any(re.search(r",0\d", line) for line in with_comma):
        return True
    if any(re.search(r",\d+\.", line) and not re.search(r",\d{3}\.", line) for line in with_comma):
        return False
    raise ValueError(
        f"{with_comma[0]!r} could be one number or two columns; pass --decimal , or --delimiter ,"
    )
