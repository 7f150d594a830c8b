"""A program written against a release keeps working, and what it stored keeps opening."""

import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import armaid as ai
import armaid.dask
from armaid._cli.flags import command_parser
from armaid._cli.main import main
from calls import CALLS, leaves
from oracles import plain_acf

HERE = Path(__file__).parent
X = ai.example()


def signature(function):
    full = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in full.parameters.values() if p.name != "self"]
    return str(inspect.Signature(bare))


def public_api():
    for module in (ai, armaid.dask):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            called = inspect.isfunction(value) or value in (ai.Arma, ai.AcfAccumulator)
            yield path + (signature(value) if called else "")
            if inspect.isclass(value):
                inherited = {*dir(tuple), *dir(Warning)}
                for member in sorted({*dir(value), *getattr(value, "_names", ())} - inherited):
                    if not member.startswith("_"):
                        method = getattr(value, member, None)
                        yield f"{path}.{member}" + (signature(method) if callable(method) else "")
    for command, parser in command_parser()._subparsers._group_actions[0].choices.items():
        yield from (f"armaid {command} {flag}" for flag in parser._option_string_actions)


def test_the_public_names_and_signatures():
    assert set(public_api()) == set((HERE / "public_api.txt").read_text("utf-8").splitlines())


def results_to_store():
    """What tests/stored holds, as the release that began each format wrote it."""
    skipped = {"difference", "prefilter"}
    return {name: call(X) for name, call in CALLS.items() if name not in skipped} | {
        "model": ai.Arma([0.5], [0.25], [0.1], [0.2], 4, 2.0, 3.0),
        "stream": ai.AcfAccumulator(5).update(X[:100]),
    }


@pytest.fixture(params=sorted((HERE / "stored").glob("*.pickle")), ids=lambda path: path.name)
def stored(request):
    return pickle.loads(request.param.read_bytes())


def test_stored_results_open_whole(stored):
    del stored["stream"]
    for name, result in stored.items():
        assert leaves(result) and str(result), name
    assert_allclose(stored["acf"], plain_acf(X, 22), atol=1e-14)
    assert stored["model"] == ai.Arma([0.5], [0.25], [0.1], [0.2], 4, 2.0, 3.0)
    assert stored["gpac"].suggest() == ai.gpac(X).suggest()
    assert stored["identify"].candidates[0].seasonal_order == (0, 0, 1, 5)
    assert_allclose(stored["identify_many"].forecast(3).mean[1], stored["identify"].forecast(3))
    assert stored["identify_many"][0].period == 5


def test_a_stored_accumulator_carries_on(stored):
    assert_allclose(stored["stream"].update(X[100:]).acf(), plain_acf(X, 5), atol=1e-14)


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


def run_python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_the_library_imports_no_extra_and_not_the_command():
    loaded = run_python(
        "import armaid, sys; armaid.identify(armaid.example()); print(*sys.modules)"
    )
    unwanted = {"armaid._cli", "dask", "matplotlib", "narwhals", "pandas", "scipy"}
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
