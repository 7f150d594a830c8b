"""Times that pandas leaves in the metadata of an Arrow table or a Parquet file."""

import json
from typing import Any

from armaid._arguments import optional
from armaid._data.time.ticks import read_period_counts


def periods_as_timestamps(column: Any, field: Any) -> Any:
    """Each stands at its start. A column of another type is left as it is."""
    metadata = field.metadata or {}
    if hasattr(column.type, "freq"):  # Arrow knows the type once pandas has registered it
        frequency = column.type.freq
    elif metadata.get(b"ARROW:extension:name") == b"pandas.period":
        frequency = json.loads(metadata[b"ARROW:extension:metadata"])["freq"]
    else:
        return column
    times = read_period_counts(column, frequency)
    return optional("pyarrow").array(times.form.plain(times.ticks))


def range_index(schema: Any, rows: int) -> tuple[str | None, range] | None:
    """The name and the labels of a RangeIndex, which has no column. A slice of it has lost them."""
    for index in (schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict) and index.get("kind") == "range":
            labels = range(index["start"], index["stop"], index["step"])
            if len(labels) == rows:
                return None if index["name"] is None else str(index["name"]), labels
    return None
