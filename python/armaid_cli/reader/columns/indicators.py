"""A regressor whose cells are words, as an indicator for each level."""

import unicodedata
from collections import Counter

import numpy as np

from armaid._command_support import Array, CategoryCoder
from armaid_cli.messages import listed, note
from armaid_cli.reader.columns.builders import LabelBuilder
from armaid_cli.reader.options import ReadOptions
from armaid_cli.reader.values.cells import TRUTH_VALUES, Kind, is_missing, kind_of


def holds_levels(cells: list[str], options: ReadOptions) -> bool:
    """Whether most are words. Among numbers, or among true and false, a word is a mistake."""
    marks = {*options.na, *options.zero}
    is_word = Counter(
        kind_of(cell) is Kind.TEXT and cell not in TRUTH_VALUES
        for cell in cells
        if not (is_missing(cell) or cell in marks)
    )
    return is_word[True] > is_word[False]


def indicators(labels: LabelBuilder, name: str, na: list[str]) -> dict[str, Array]:
    """Have the library code the column. The commonest level is the baseline, and may be a blank."""
    codes = labels.codes()
    level_of_text = _first_spellings(labels.texts)
    rows_of: Counter[str] = Counter()
    for level, count in zip(level_of_text, np.bincount(codes).tolist(), strict=True):
        rows_of[level] += count
    missing = set(na) - {"none"}  # which says that nothing is
    levels = sorted(rows_of.keys() - missing, key=lambda level: (-rows_of[level], level))
    of_texts = CategoryCoder().indicators(name, levels, level_of_text)
    note(f"column {name!r} is read as the categories {listed(list(map(repr, levels)))}.")
    return {indicator: values[codes] for indicator, values in of_texts.items()}


def _first_spellings(texts: list[str]) -> list[str]:
    """Those that differ only by case or by the form of their letters are one level."""
    first: dict[str, str] = {}
    keys = (unicodedata.normalize("NFKC", text).casefold() for text in texts)
    return [first.setdefault(key, text) for key, text in zip(keys, texts, strict=True)]
