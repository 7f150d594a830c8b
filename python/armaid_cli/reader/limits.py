"""The largest files that are read."""

BYTES = 8 * 2**30
ROWS = 100_000_000
COLUMNS = 100_000
LINE_BYTES = 64 * 2**20
WORKBOOK_BYTES = 2 * 2**30  # unpacked
JSON_BYTES = 2**30  # which take several times that in memory
SHEET_CELLS = 100_000_000  # blank ones among the others too
STEPS_PER_ROW, STEPS_OF_ANY_FILE = 1000, 1_000_000  # that --every may make


class TooLarge(ValueError):
    def __init__(self, limit: int, what: str) -> None:
        super().__init__(f"The file is past the limit of {limit:,} {what}; pass a part of it.")


def require(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(limit, what)
