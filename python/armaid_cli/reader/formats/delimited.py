"""From lines of text to cells, which a delimiter separates or spaces line up."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import pairwise
from typing import Any, NamedTuple

from armaid._command_support import optional
from armaid_cli.reader.formats.rows import COMMENT, Row, Sheet
from armaid_cli.reader.formats.sniffing import guess_delimiter, typical_lines

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_CODE_FENCE = re.compile(r"^```.*", re.MULTILINE)  # around data copied from Markdown
_DECLARED_DELIMITER = re.compile(r'"?sep=(.).*', re.IGNORECASE)  # a first line that Excel obeys
# A negative number that fills its column may touch the one before it.
_WORD = re.compile(r'"[^"]*"|-?\d+(?:\.\d+)?(?=-\d+\.\d+(?![^\s-]))|\S+')
_NUMBERS_SIDE_BY_SIDE = re.compile(r"\d\S? -?\.?\d")


class _Span(NamedTuple):
    """The characters of a line that a column takes up."""

    start: int
    end: int


class _TextChunk(NamedTuple):
    """`spans` are known only for columns that are lined up with spaces."""

    lines: range
    text: str
    delimiter: str
    spans: list[_Span]

    def rows(self) -> list[Row]:
        lines = self.text.split("\n")[:-1]
        if self.delimiter != " ":
            return _csv_rows(lines, self.delimiter, self.lines.start)
        numbered = enumerate(lines, self.lines.start)
        return [Row(number, _split_at_spaces(line, self.spans)) for number, line in numbered]

    def arrow_columns(self, width: int, columns: list[int]) -> dict[int, Any] | None:
        if not (self._is_plain_csv() and find_spec("pyarrow")):
            return None
        pa, arrow_csv = optional("pyarrow"), optional("pyarrow.csv")
        content = self.text.encode()
        names = [str(i) for i in range(width)]
        types = {names[i]: pa.string() for i in columns}
        try:
            table = arrow_csv.read_csv(
                pa.py_buffer(content),
                arrow_csv.ReadOptions(
                    use_threads=False, block_size=len(content) + 1, column_names=names
                ),
                arrow_csv.ParseOptions(delimiter=self.delimiter),
                arrow_csv.ConvertOptions(column_types=types, include_columns=list(types)),
            )
        except pa.ArrowException:
            return None
        if len(table) != len(self.lines):
            return None
        return {i: table[names[i]].chunk(0) for i in columns}

    def _is_plain_csv(self) -> bool:
        """Whether Arrow would split it as `rows` does."""
        text, delimiter = self.text, self.delimiter
        if delimiter == " " or not delimiter.isascii():
            return False
        # A search for one character is far faster, and mostly settles it.
        has_comment = "#" in text and (text.startswith("#") or "\n#" in text)
        has_padded_quote = '"' in text and f'{delimiter} "' in text
        return not (has_comment or has_padded_quote)


def text_sheet(texts: Iterator[str], delimiter: str | None, decimal: str | None) -> Sheet:
    """The first of the `texts` is the sample, from which the delimiter is guessed."""
    text = _CODE_FENCE.sub("", next(texts, "\n"))
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter = delimiter or declared[1]
        text = text[declared.end() :]
    lines = [line for line in text.split("\n") if line.strip() and not COMMENT.match(line)]
    if delimiter is None:
        delimiter = guess_delimiter(lines, decimal)
    delimiter = _DELIMITER_NAMES.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise ValueError(
            f"The delimiter {delimiter!r} must be one character, and no quote or control character;"
            " pass another with --delimiter, or tab or space."
        )
    spans = _column_spans(typical_lines(lines)) if delimiter == " " else []
    sample = _TextChunk(range(1, 1 + text.count("\n")), text, delimiter, spans)
    return Sheet(sample.rows(), _chunks_after(sample, texts), delimiter)


def _chunks_after(chunk: _TextChunk, texts: Iterator[str]) -> Iterator[_TextChunk]:
    for text in texts:
        first = chunk.lines.stop
        chunk = chunk._replace(lines=range(first, first + text.count("\n")), text=text)
        yield chunk


def _csv_rows(lines: list[str], delimiter: str, first_line: int) -> list[Row]:
    """A quoted cell may run over several lines, and its row has the number of the first."""
    # A stray quote in a comment must not swallow the lines after it.
    safe = ((line.replace('"', "") if COMMENT.match(line) else line) + "\n" for line in lines)
    reader = csv.reader(safe, delimiter=delimiter, skipinitialspace=True)
    rows = []
    line = first_line
    try:
        for cells in reader:
            rows.append(Row(line, [cell.strip() for cell in cells]))
            line = first_line + reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"The file is not readable as text in columns ({error}); check its quotes, or pass"
            " --delimiter."
        ) from None
    return rows


def _split_at_spaces(line: str, spans: list[_Span]) -> list[str]:
    words = [word.strip('"') for word in _WORD.findall(line)]
    if not spans or len(words) in (0, len(spans)):
        return words
    if len(words) < len(spans):
        return _under_columns(words, line, spans)
    if _NUMBERS_SIDE_BY_SIDE.search(line):
        return words
    names = re.split(r"\s\s+", line.strip())  # of a header, which may have a space inside
    return names if len(names) == len(spans) else words


def _under_columns(words: list[str], line: str, spans: list[_Span]) -> list[str]:
    """The words of a short line with blanks between them, if each has a column to itself."""
    cells = [""] * len(spans)
    for word, match in zip(words, _WORD.finditer(line), strict=True):
        start, end = match.span()
        columns = [i for i, span in enumerate(spans) if span.start < end and start < span.end]
        if len(columns) != 1 or cells[columns[0]]:
            return words
        cells[columns[0]] = word
    return cells


def _column_spans(lines: list[str]) -> list[_Span]:
    """Where the words of the usual line stand, if they never stray into each other's columns."""
    rows = [list(_WORD.finditer(line)) for line in lines]
    widths = Counter(map(len, rows))
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    full_rows = [words for words in rows[1:] if len(words) == usual]  # the first may be a header
    spans = [
        _Span(min(word.start() for word in column), max(word.end() for word in column))
        for column in zip(*full_rows, strict=True)
    ]
    return spans if all(left.end <= right.start for left, right in pairwise(spans)) else []
