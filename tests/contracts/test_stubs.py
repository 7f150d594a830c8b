"""The structures that the core hands over are those that its stubs describe."""

import ast
from pathlib import Path

import armaid as ai
from armaid import _core
from calls import CALLS


def test_every_record_has_the_fields_of_its_stub():
    for call in CALLS.values():
        call(ai.example())
    described = {
        node.name: tuple(field.target.id for field in node.body if isinstance(field, ast.AnnAssign))
        for stub in (Path(ai.__file__).parent / "_core").glob("*.pyi")
        for node in ast.parse(stub.read_text("utf-8")).body
        if isinstance(node, ast.ClassDef)
    }
    made = {name: record._fields for name, record in _core.record_classes.items()}
    assert "FitRecord" in made
    assert made == {name: described.get(name) for name in made}
