"""From text to cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from itertools import pairwise
from typing import Any, NamedTuple

from armaid._arguments import optional
from armaid._cli.reader.formats.cells import COMMENT, Cells, Row
from armaid._cli.reader.values.numbers import has_flag

Span = tuple[int, int]

_SAMPLED_LINES = 200
_NAMED = {"tab": "\t", "\\t": "\t", "space": " "}
# A negative number that fills its column may touch the one before it.
_WORD = re.compile(r'"[^"]*"|-?\d+(?:\.\d+)?(?=-\d+\.\d+(?![^\s-]))|\S+')
_COMMA_NUMBER = re.compile(r"[-+−]?[\d. ]{0,30}\d(,\d{3})*,\d+(\.\d+)?([eE][-+]?\d+)?")
_SPACED_NUMBER = re.compile(r"(\D{1,3})?\d{1,3}(\s\d{3}){0,4}([.,]\d+)?(\s?\D+)?")


class _Lines(NamedTuple):
    """A stretch of text. `spans` are the places of columns that are lined up with spaces."""

    lines: range
    text: str
    delimiter: str
    spans: list[Span]

    def rows(self) -> list[Row]:
        rows = _split(self.text.split("\n")[:-1], self.delimiter, self.spans)
        return [Row(self.lines[i], cells) for i, cells in rows]

    def arrow(self, width: int, columns: list[int]) -> tuple[range, dict[int, Any]] | None:
        text, delimiter = self.text, self.delimiter
        has_comment = "#" in text and (text.startswith("#") or "\n#" in text)
        has_padded_quote = '"' in text and f'{delimiter} "' in text
        is_plain = delimiter.isascii() and delimiter != " " and not has_comment
        if not is_plain or has_padded_quote or not find_spec("pyarrow"):
            return None
        pa, arrow_csv = optional("pyarrow"), optional("pyarrow.csv")
        content, names = text.encode(), [str(i) for i in range(width)]
        types = dict.fromkeys(map(str, columns), pa.string())
        try:
            table = arrow_csv.read_csv(
                pa.py_buffer(content),
                arrow_csv.ReadOptions(
                    use_threads=False, block_size=len(content) + 1, column_names=names
                ),
                arrow_csv.ParseOptions(delimiter=delimiter),
                arrow_csv.ConvertOptions(column_types=types, include_columns=list(types)),
            )
        except pa.ArrowException:
            return None
        if len(table) != len(self.lines):
            return None
        return self.lines, {i: table[str(i)].chunk(0) for i in columns}


def text_cells(texts: Iterator[str], delimiter: str | None, decimal: str | None) -> Cells:
    text = re.sub(r"(?m)^```.*", "", next(texts, "\n"))
    if declared := re.match(r'"?sep=(.).*', text, re.IGNORECASE):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    lines = [line for line in text.split("\n") if line.strip() and not COMMENT.match(line)]
    if delimiter is None:
        delimiter = _guess_delimiter(lines, decimal)
    delimiter = _NAMED.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise ValueError(f"--delimiter {delimiter!r} must be one character, tab or space.")
    spans = _aligned_spans(_typical(lines)) if delimiter == " " else []
    sample = _Lines(range(1, 1 + text.count("\n")), text, delimiter, spans)

    def rest(stretch: _Lines) -> Iterator[_Lines]:
        for text in texts:
            first = stretch.lines.stop
            stretch = stretch._replace(lines=range(first, first + text.count("\n")), text=text)
            yield stretch

    return Cells(sample.rows(), rest(sample), delimiter)


def _split(lines: list[str], delimiter: str, spans: list[Span]) -> list[tuple[int, list[str]]]:
    """Each row's cells, and the line on which it starts."""
    if delimiter == " ":
        return [(i, _words(line, spans)) for i, line in enumerate(lines)]
    # A stray quote in a comment must not swallow the lines after it.
    ended = ((line.replace('"', "") if COMMENT.match(line) else line) + "\n" for line in lines)
    reader, rows, start = csv.reader(ended, delimiter=delimiter, skipinitialspace=True), [], 0
    try:
        for cells in reader:
            rows.append((start, [cell.strip() for cell in cells]))
            start = reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"The file is not readable as text in columns ({error}); check its quotes, or pass"
            " --delimiter."
        ) from None
    return rows


def _words(line: str, spans: list[Span]) -> list[str]:
    """A short line has blanks where nothing stands under a column."""
    words = [word.strip('"') for word in _WORD.findall(line)]
    if len(words) > len(spans) > 0 and not re.search(r"\d\S? -?\.?\d", line):
        names = re.split(r"\s\s+", line.strip())  # which may have a space inside
        return names if len(names) == len(spans) else words
    if not 0 < len(words) < len(spans):
        return words
    cells = [""] * len(spans)
    for word, match in zip(words, _WORD.finditer(line), strict=True):
        under = [i for i, (a, b) in enumerate(spans) if a < match.end() and match.start() < b]
        if len(under) != 1 or cells[under[0]]:
            return words
        cells[under[0]] = word
    return cells


def _aligned_spans(lines: list[str]) -> list[Span]:
    """Where the words of the usual line stand, if they never stray into each other's columns."""
    places = [[match.span() for match in _WORD.finditer(line)] for line in lines]
    widths = Counter(map(len, places))
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    columns = zip(*(words for words in places[1:] if len(words) == usual), strict=True)
    spans = [(min(a for a, _ in column), max(b for _, b in column)) for column in columns]
    return spans if all(left[1] <= right[0] for left, right in pairwise(spans)) else []


def _typical(lines: list[str]) -> list[str]:
    """Some lines that look like data, however long the prose around them."""
    some = lines[:: 1 + len(lines) // (5 * _SAMPLED_LINES)]
    with_digits = [line for line in some if re.search(r"\d", line)]
    rich = [line for line in with_digits if _digit_share(line) > 0.25]
    chosen = rich if len(rich) >= max(5, len(with_digits) / 4) else with_digits or some
    return chosen[:: 1 + len(chosen) // _SAMPLED_LINES]


def _digit_share(line: str) -> float:
    marks = "".join(line[:1000].split()) or " "
    return sum(map(str.isdigit, marks)) / len(marks)


def _share(test: Callable[[str], Any], lines: list[str]) -> float:
    return sum(bool(test(line)) for line in lines) / max(len(lines), 1)


def _guess_delimiter(lines: list[str], decimal: str | None) -> str:
    """The first that splits most lines. A file of one column gets one that it lacks."""

    def splits(delimiter: str, line: str) -> bool:
        return delimiter in re.sub(r'"[^"]*"', "", line)

    typical = _typical(lines)
    for delimiter in "\t;|":
        if _share(partial(splits, delimiter), typical) > 0.5:
            return delimiter
    stripped = [line.strip() for line in typical]
    in_columns = _share(_has_spaced_columns, stripped) > 0.7 or _starts_with_count(stripped)
    if in_columns and _share(re.compile(r"\d,\d+\s+-?\d|\d\s+-?\d+,\d+$").search, stripped) > 0.5:
        return " "  # the commas are decimal marks
    if _share(partial(splits, ","), typical) > 0.5 or any(map(_COMMA_NUMBER.fullmatch, stripped)):
        return "\t" if _is_one_column(lines[:_SAMPLED_LINES], decimal) else ","
    return " " if in_columns else "\t"


def _has_spaced_columns(line: str) -> bool:
    words = line.split()
    if len(words) < 2 or _SPACED_NUMBER.fullmatch(line) or (len(words) == 2 and has_flag(line)):
        return False
    return not any(word.count(",") > 1 or re.search(r"[-/:].*\d,", word[1:]) for word in words)


def _starts_with_count(lines: list[str]) -> bool:
    """Whether `1 112`, `2 118` and so on are numbered rows rather than thousands."""
    counts = [int(match[1]) for line in lines if (match := re.fullmatch(r"(\d{1,3}) \S+", line))]
    return len(counts) > max(5, len(lines) / 2) and all(a < b for a, b in pairwise(counts))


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
