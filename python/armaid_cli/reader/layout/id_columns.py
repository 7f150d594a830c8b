"""Which columns would tell the series of a table apart, for the advice in a message."""

import shlex

from armaid_cli.reader.table.structure import Table


def separating_columns(table: Table, keys: list[int], candidates: list[int]) -> list[int]:
    """Those that, with the `keys`, tell all the rows of the sample apart. Empty if none do."""
    chosen: list[int] = []
    for column in candidates:
        is_filled = all(table.column(column))
        if is_filled and table.distinct([*keys, *chosen, column]) > table.distinct(keys + chosen):
            chosen.append(column)
    return chosen if table.distinct(keys + chosen) == len(table.sample) else []


def id_flag(table: Table, columns: list[int]) -> str:
    """As it is typed. A column goes by its number where its name would not find it."""
    words = []
    for column in columns:
        name = table.names[column]
        is_usable = name and "," not in name and name[0] != "-" and table.named(name) == column
        words.append(name if is_usable else str(column + 1))
    return f"--id {shlex.quote(','.join(words))}"
