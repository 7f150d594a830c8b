"""From a file as it was published to series, in stages.

bytes (source) → cells (delimited, stored) → the table's place (table, body) → its layout (layouts,
grids, timing) → its columns (gathering, columns) → the library's one way in (../loading.py).

Each choice is made on a sample of the first rows. The rest is read a stretch at a time (bulk).
"""
