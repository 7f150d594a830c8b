"""The wheel workflow installs whatever the tests that it runs import."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
SETTINGS = PROJECT["tool"]["cibuildwheel"]


def imported_by(path):
    """Packages, also through the tests' own helpers."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            is_from = isinstance(node, ast.ImportFrom)
            for module in [node.module] if is_from else [alias.name for alias in node.names]:
                helper = ROOT / "tests" / "support" / f"{module}.py"
                yield from imported_by(helper) if helper.exists() else [module.partition(".")[0]]


def test_the_wheel_tests_have_what_they_import():
    requirements = SETTINGS["test-requires"] + PROJECT["project"]["dependencies"]
    for extra in SETTINGS["test-extras"]:
        requirements += PROJECT["project"]["optional-dependencies"][extra]
    installed = {re.match(r"(python-)?(\w+)", each)[2] for each in requirements}
    files = re.findall(r"\{project\}/(\S+)", SETTINGS["test-command"])
    needed = {name for file in ["tests/conftest.py", *files] for name in imported_by(ROOT / file)}
    assert "flint" in needed
    assert needed - installed - sys.stdlib_module_names == {"armaid"}
