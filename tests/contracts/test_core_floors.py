"""Each folder of the core includes private headers only from those below it."""

import re
from pathlib import Path

CORE = Path(__file__).parents[2] / "cpp"
FLOORS = [
    {"platform"},
    {"simd", "parallel"},
    {"precision"},
    {"linear_algebra", "polynomial", "statistics"},
    {"sums"},
    {"autoregression"},
    {"correlation"},
    {"patterns", "regression", "kalman"},
    {"model"},
    {"estimation"},
    {"orders"},
    {"seasonality", "fitting"},
    {"regarima"},
    {"pipeline"},
    {"outlook"},
    {"identify", "ensemble"},
    {"transfer"},
    {"panel", "vector"},
]
HEIGHTS = {name: height for height, floor in enumerate(FLOORS) for name in floor}


def private_folders_included_by(path):
    return set(re.findall(r'#include "(\w+)/', path.read_text("utf-8"))) - {"armaid"}


def test_includes_go_down():
    assert {folder.name for folder in (CORE / "src").iterdir()} == HEIGHTS.keys()
    for path in (CORE / "src").glob("*/*.[ch]pp"):
        own = path.parent.name
        for folder in private_folders_included_by(path) - {own}:
            assert HEIGHTS[folder] < HEIGHTS[own], f"{own}/{path.name} includes {folder}"


def test_the_public_headers_and_the_bindings_need_no_private_header():
    for folder in ("include", "bindings"):
        paths = list((CORE / folder).rglob("*.[ch]pp"))
        assert paths
        assert {path.name for path in paths if private_folders_included_by(path)} == set()
