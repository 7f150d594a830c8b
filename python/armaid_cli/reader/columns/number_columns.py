"""A column of numbers, built up a chunk at a time."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from armaid._command_support import Array
from armaid_cli.reader.columns import arrow
from armaid_cli.reader.columns.arrow import Categorical, Numbers
from armaid_cli.reader.columns.builders import Lines, drain, line_of
from armaid_cli.reader.formats.rows import NumberCell
from armaid_cli.reader.values.numbers import (
    decimal_mark,
    has_flag,
    is_dash,
    is_number,
    parse_number,
)


class Tally:
    """How many cells were of some sort, and one of them."""

    def __init__(self) -> None:
        self.count = 0
        self.example = ""

    def add(self, texts: list[str], codes: Any, is_of_sort: Callable[[str], bool]) -> None:
        found = [i for i, text in enumerate(texts) if is_of_sort(text)]
        if found:
            self.count += int(np.isin(codes, found).sum())
            self.example = texts[found[0]]


class NumberBuilder:
    """One column has one decimal mark. Where its own cells do not show it, `neighbours` may.

    `marks` gives the values of cells that are no numbers.
    """

    def __init__(
        self, decimal: str | None, delimiter: str, marks: Mapping[str, float], neighbours: list[str]
    ) -> None:
        self._decimal = decimal
        # Files with semicolons come from places where a point groups thousands.
        self._default_decimal = None if delimiter == ";" else "."
        self._marks = marks
        self._neighbours = neighbours
        self._pieces: list[Array] = []
        self.flagged = Tally()
        self.dashes = Tally()

    def from_cells(self, cells: list[str]) -> Numbers:
        if (self._decimal or self._default_decimal) == ".":
            try:
                return Numbers(np.array(cells, np.float64))
            except ValueError:
                pass
        values = np.array([float(cell) if type(cell) is NumberCell else 0.0 for cell in cells])
        text_rows = [row for row, cell in enumerate(cells) if type(cell) is not NumberCell]
        texts = Categorical.of([cells[row] for row in text_rows])
        return Numbers(values, np.array(text_rows, np.int64), texts)

    def from_arrow(self, column: Any) -> Numbers | None:
        return arrow.numbers(column, self._decimal or self._default_decimal, self._marks)

    def add(self, piece: Numbers, lines: Lines) -> None:
        values = piece.values
        if len(piece.text_rows):
            values[piece.text_rows] = self._parse(piece, lines)
        infinite = np.isinf(values)
        if infinite.any():
            line = lines[int(infinite.argmax())]
            raise ValueError(f"Line {line}: the value is infinite; correct it or blank it.")
        if self._decimal is None and (values % 1 > 0).any():
            self._decimal = "."
        self._pieces.append(values)

    def values(self) -> Array:
        return drain(self._pieces, np.float64)  # type: ignore[no-any-return]

    def _parse(self, piece: Numbers, lines: Lines) -> Any:
        cells, codes = piece.texts
        stripped = [text.strip() for text in cells]
        texts = ["" if text in self._marks else text for text in stripped]
        if self._decimal is None:
            self._decimal = self._find_decimal(texts, piece, lines)
        decimal = self._decimal or "."
        values = np.empty(len(texts))
        for i, text in enumerate(texts):
            try:
                values[i] = self._marks.get(stripped[i], parse_number(text, decimal))
            except ValueError:
                raise ValueError(
                    f"Line {_line_of_text(piece, i, lines)}: {text!r:.60} is not a number with"
                    f" {decimal!r} as its decimal mark; correct it, blank it, or pass --decimal"
                    " or --na."
                ) from None
        self.flagged.add(texts, codes, has_flag)
        self.dashes.add(texts, codes, is_dash)
        return values[codes]

    def _find_decimal(self, texts: list[str], piece: Numbers, lines: Lines) -> str | None:
        """None if no cell needs it yet."""
        if decimal := decimal_mark(texts):
            return decimal
        ambiguous_mark = re.compile("," if self._default_decimal else "[.,]")
        for i, text in enumerate(texts):
            if ambiguous_mark.search(text) and is_number(text):
                if decimal := decimal_mark(self._neighbours):
                    return decimal
                raise ValueError(
                    f"Line {_line_of_text(piece, i, lines)}: {text!r} could have a decimal mark or"
                    " a thousands separator; pass --decimal . or --decimal ,"
                )
        return None


def _line_of_text(piece: Numbers, code: int, lines: Lines) -> int:
    return line_of(piece.texts, code, [lines[row] for row in piece.text_rows])
