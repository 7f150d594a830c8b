"""Each folder of the reader imports only from those before it."""

import re
from pathlib import Path

import pytest

from armaid_cli import reader

FLOORS = ["limits", "options", "values", "formats", "columns", "table", "layout"]
FOLDER = Path(reader.__file__).parent
IMPORT = re.compile(r"armaid_cli\.reader(?:\.| import )(\w+)")


@pytest.mark.parametrize("floor", [name for name in FLOORS if (FOLDER / name).is_dir()])
def test_imports_go_down(floor):
    allowed = set(FLOORS[: FLOORS.index(floor) + 1])
    for path in (FOLDER / floor).glob("*.py"):
        assert set(IMPORT.findall(path.read_text("utf-8"))) <= allowed, path.name
