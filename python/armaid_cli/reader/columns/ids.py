"""The ids of a file's series. Those that differ only by their spaces are one."""

import csv
import io
import re
import unicodedata
from typing import Any

import numpy as np

from armaid_cli.messages import note
from armaid_cli.reader.columns.builders import LabelBuilder
from armaid_cli.reader.formats.rows import Column

_INVISIBLE = re.compile("[\u200b\u2060\u00ad]")  # zero-width space, word joiner, soft hyphen


class CompoundId(str):
    """The ids of several columns, between commas as in CSV. `parts` has each by its column."""

    parts: dict[str, str]

    @classmethod
    def of(cls, parts: dict[str, str]) -> "CompoundId":
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(parts.values())
        id = cls(line.getvalue())
        id.parts = parts
        return id


def series_ids(columns: dict[str, LabelBuilder]) -> tuple[Any, Any]:
    """An id for each combination of the columns that occurs, and the place of each row's."""
    first, *others = columns.values()
    ids, codes = _merged_ids(first)
    if not others:
        return ids, codes
    combinations: list[tuple[str, ...]] = [(id,) for id in ids]
    for more_ids, more_codes in map(_merged_ids, others):
        keys = codes.astype(np.int64) * len(more_ids) + more_codes
        distinct = np.unique(keys)
        codes = np.searchsorted(distinct, keys)
        pairs = (divmod(key, len(more_ids)) for key in distinct.tolist())
        combinations = [(*combinations[earlier], more_ids[last]) for earlier, last in pairs]
    compound = (CompoundId.of(dict(zip(columns, parts, strict=True))) for parts in combinations)
    return np.fromiter(compound, object, len(combinations)), codes


def _merged_ids(labels: LabelBuilder) -> tuple[Any, Any]:
    """Each id as it was first written, and the place among them of each row."""
    texts = labels.texts
    if "" in texts:
        raise ValueError(
            f"Line {labels.lines[texts.index('')]} has no id; fill it in, or if it shares a merged"
            " cell, save the workbook as xlsx."
        )
    places = Column.of([_normalised(text) for text in texts]).codes
    _, firsts = np.unique(places, return_index=True)
    ids = np.array(texts, object)[firsts]
    if len(ids) == len(texts):
        return ids, labels.codes()
    i = next(i for i, text in enumerate(texts) if text != ids[places[i]])
    note(f"ids that differ only by spaces are one: {ids[places[i]]!r} and {texts[i]!r}.")
    return ids, places[labels.codes()]


def _normalised(text: str) -> str:
    if text.isascii():
        return text
    with_plain_spaces = re.sub(r"\s", " ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", with_plain_spaces).strip()
