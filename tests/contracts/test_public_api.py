"""A program written against a release keeps working."""

import inspect
import json
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import armaid as ai
import armaid.dask
import armaid.sktime
import armaid.statsforecast
from armaid_cli.flags import command_parser
from armaid_cli.main import main

HERE = Path(__file__).parents[1]
X = ai.example()
CONSTRUCTED = (ai.Arma, ai.AcfAccumulator, ai.vector.CcmAccumulator)


def signature(function):
    full = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in full.parameters.values() if p.name != "self"]
    return str(inspect.Signature(bare))


def public_api():
    for module in (ai, armaid.dask, ai.vector):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            called = inspect.isfunction(value) or value in CONSTRUCTED
            yield path + (signature(value) if called else "")
            if inspect.isclass(value):
                inherited = {*dir(tuple), *dir(Warning)}
                for member in sorted({*dir(value), *getattr(value, "_names", ())} - inherited):
                    if not member.startswith("_"):
                        method = getattr(value, member, None)
                        yield f"{path}.{member}" + (signature(method) if callable(method) else "")
    for module in (armaid.sktime, armaid.statsforecast):
        yield f"{module.__name__}.AutoArima{signature(module.AutoArima.__init__)}"
    for command, parser in command_parser()._subparsers._group_actions[0].choices.items():
        yield from (f"armaid {command} {flag}" for flag in parser._option_string_actions)


def test_the_public_names_and_signatures():
    assert set(public_api()) == set((HERE / "public_api.txt").read_text("utf-8").splitlines())


def outline(document, path=""):
    """The path to every leaf of a JSON document, with its kind."""
    if isinstance(document, dict):
        return {leaf for key, item in document.items() for leaf in outline(item, f"{path}.{key}")}
    if isinstance(document, list):
        return {leaf for item in document for leaf in outline(item, f"{path}[]")}
    return set() if document is None else {(path, type(document))}


def test_json_keeps_its_fields(capsys):
    assert main(["identify", "--example", "caffeine", "--forecast", "2", "--format", "json"]) == 0
    released = json.loads((HERE / "stored" / "format_1.json").read_text("utf-8"))
    assert outline(released) <= outline(json.loads(capsys.readouterr().out))


RELEASE_0_3 = runpy.run_path(str(HERE / "stored" / "write_0_3.py"))


@pytest.mark.parametrize("command", RELEASE_0_3["COMMANDS"])
def test_json_keeps_the_fields_of_release_0_3(command, capsys, tmp_path):
    assert main(RELEASE_0_3["arguments_of"](command, tmp_path)) == 0
    released = json.loads((HERE / "stored" / "output_of_0_3.json").read_text("utf-8"))[command]
    assert outline(released) <= outline(json.loads(capsys.readouterr().out))


def run_python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_the_library_imports_no_extra_and_not_the_command():
    loaded = run_python(
        "import armaid, sys; armaid.identify(armaid.example()); print(*sys.modules)"
    )
    unwanted = {"armaid_cli", "dask", "matplotlib", "narwhals", "pandas", "scipy"}
    assert "armaid._core" in loaded.stdout and not unwanted & set(loaded.stdout.split())


@pytest.mark.parametrize(
    ("package", "call", "extra"),
    [
        ("matplotlib", "armaid.acf(armaid.example()).plot()", "plot"),
        ("narwhals", "armaid.identify_many([armaid.example()]).to_frame()", "frames"),
        ("dask", "import armaid.dask", "dask"),
    ],
)
def test_a_missing_extra_is_named(package, call, extra):
    code = f"import armaid, sys\nsys.modules[{package!r}] = None\ntry: {call}\n"
    assert f"the {extra!r} extra" in run_python(code + "except ImportError as e: print(e)").stdout
