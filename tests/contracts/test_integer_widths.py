"""Before NumPy 2, its default integer has 32 bits on Windows. Times and offsets need 64."""

import ast
from pathlib import Path

import armaid


def test_every_range_of_the_data_layer_names_its_type():
    paths = (Path(armaid.__file__).parent / "_data").rglob("*.py")
    ranges = [
        (path.name, node)
        for path in paths
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "np.arange"
    ]
    assert ranges
    assert [f"{name}:{node.lineno}" for name, node in ranges if not node.keywords] == []
