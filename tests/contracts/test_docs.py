"""Every example in the manual and the docstrings runs, and prints what it says."""

import doctest
import importlib
import io
import pkgutil
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import nile

import armaid as ai
from armaid_cli.main import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page: page.read_text("utf-8") for page in PAGES}
MODULES = ["armaid"] + [
    module.name
    for module in pkgutil.walk_packages(ai.__path__, "armaid.")
    if module.name != "armaid.__main__"
]
DOCSTRINGS = {
    test.name: test
    for name in MODULES
    for test in doctest.DocTestFinder().find(
        importlib.import_module(name), globs=vars(ai) | {"np": np}
    )
    if test.examples
}
COMMANDS = [
    command
    for text in TEXTS.values()
    for command in re.findall(r"(?:^\$ |\.venv/bin/)armaid (.*)$", text, re.MULTILINE)
]


def assert_passes(test):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    report = io.StringIO()
    failed, attempted = runner.run(test, out=report.write)
    assert attempted and not failed, report.getvalue()


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_docstrings(name):
    assert_passes(DOCSTRINGS[name])


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in TEXTS[p]], ids=lambda p: p.name)
def test_pages(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # To doctest a blank line ends the output; on a page the fence does.
    text = re.sub(
        r"(?s)```pycon\n(.*?)```", lambda m: m[1].replace("\n\n", "\n<BLANKLINE>\n"), TEXTS[page]
    )
    assert_passes(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))


@pytest.mark.parametrize("command", COMMANDS)
def test_commands(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    months = pd.date_range("2001-01-01", periods=178, freq="MS")
    sales = pd.DataFrame({"month": months, "sales": ai.example()})
    sales.to_csv("sales.csv", index=False)
    pd.concat(sales.assign(shop=shop) for shop in "ab").to_csv("shops.csv", index=False)
    command, _, piped = command.partition(" < ")
    if piped:
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(piped).read_bytes())))
    assert main(shlex.split(command)) == 0
    assert capsys.readouterr().out
    assert bool(list(tmp_path.glob("*.png"))) == ("--plot" in command)


def test_the_readme_shows_what_its_first_command_prints(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(COMMANDS[0])) == 0
    printed = capsys.readouterr().out
    shown = re.search(r"(?s)```text\n(.*?)\n```", TEXTS[PAGES[0]])[1]
    assert all(table in printed for table in shown.split("\n\n"))


def test_the_nile_is_cobbs():
    assert (ai.example("nile") == nile.load_pandas().data["volume"]).all()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, _, anchor in (link.partition("#") for link in re.findall(r"]\((.*?)\)", TEXTS[page])):
        target = (page.parent / path).resolve() if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", TEXTS[target], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_api_page_has_every_public_name():
    words = set(re.findall(r"\w+", TEXTS[ROOT / "docs" / "api.md"]))
    assert {*ai.__all__, *ai.vector.__all__} <= words
