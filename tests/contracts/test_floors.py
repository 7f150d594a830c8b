"""Each floor of the façade imports only from those below it, and no modules form a circle."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import armaid
import armaid_cli

PACKAGE = Path(armaid.__file__).parent
FLOORS = [
    {"_errors", "_cached"},
    {"_core", "_arguments"},
    {"_present"},
    {"_data", "_result"},
    {"_correlation"},
    {"_patterns", "_regression"},
    {"_transfer"},
    {"_model"},
    {"_pipeline"},
    {"_identify"},
    {"_forecast"},
    {"_panel", "_vector"},
    {"vector"},
    {"__init__"},
    {"dask", "sktime", "statsforecast", "_command_support"},
    {"__main__"},
]
HEIGHTS = {name: height for height, floor in enumerate(FLOORS) for name in floor}


def imported_by(path):
    """The package's own modules, also those imported inside functions or for types alone."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "armaid":
            yield from (a.name if a.name in HEIGHTS else "__init__" for a in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("armaid."):
            yield node.module.removeprefix("armaid.")
        elif isinstance(node, ast.Import):
            names = [a.name for a in node.names if a.name.partition(".")[0] == "armaid"]
            yield from (name.partition(".")[2] or "__init__" for name in names)


IMPORTS = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): set(imported_by(path))
    for path in PACKAGE.rglob("*.py")
}


def test_imports_go_down():
    for module, imports in IMPORTS.items():
        own = module.partition(".")[0]
        for folder in {name.partition(".")[0] for name in imports} - {own}:
            assert HEIGHTS[folder] < HEIGHTS[own], f"{module} imports {folder}"


def test_there_is_no_circle():
    in_order = list(TopologicalSorter(IMPORTS).static_order())
    assert in_order.index("_present.result") < in_order.index("_identify.identify")


def test_the_command_imports_one_private_module():
    paths = Path(armaid_cli.__file__).parent.rglob("*.py")
    imports = {name for path in paths for name in imported_by(path)}
    assert imports == {"__init__", "_command_support"}


NAMED_TUPLE_API = {"_asdict", "_replace"}


def private_attributes(source):
    """List those that the code reads on anything but its own object, also through getattr."""
    names = []
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(value=ast.Name(id="self" | "cls")):
                pass
            case ast.Attribute(attr=name):
                names.append(name)
            case ast.Call(ast.Name("getattr" | "hasattr"), [_, ast.Constant(name), *_]):
                names.append(name)
    private = (name for name in names if name.startswith("_") and not name.endswith("__"))
    return sorted(set(private) - NAMED_TUPLE_API)


def test_the_command_reads_no_private_attribute():
    sample = "best._sections(); self._fit._rows; getattr(ai, '_core'); row._replace(line=1)"
    assert private_attributes(sample) == ["_core", "_rows", "_sections"]
    for path in Path(armaid_cli.__file__).parent.rglob("*.py"):
        assert not private_attributes(path.read_text("utf-8")), path.name
