"""Each public declaration of the core has a pin in the files that `.ci/core` compiles."""

import re
from collections import Counter
from pathlib import Path

import pytest

CORE = Path(__file__).parents[2] / "cpp"
HEADERS = sorted(
    path.relative_to(CORE / "include").as_posix() for path in (CORE / "include").rglob("*.hpp")
)
PINS = "".join(path.read_text("utf-8") for path in (CORE / "checks/signatures").glob("*.cpp"))
ADVICE = "Pin what is new in cpp/checks/signatures/unreleased.cpp."

# clang-format starts a declaration in the first column, and indents a member by two spaces.
FUNCTION = re.compile(r"^(?!using|static_assert)(?:\S[^=(\n]* )?(\w+)\(", re.MULTILINE)
METHOD = re.compile(r"^  (?!return|friend)\S[^=(\n]* (\w+)\(", re.MULTILINE)
CLASS = re.compile(r"^(?:struct|class) (\w+) [^;]*?\{$(.*?)^\};", re.MULTILINE | re.DOTALL)
TYPE_OR_CONSTANT = re.compile(
    r"^(?:struct|class|enum class|enum|using) (\w+) |\b(k[A-Z]\w*) =", re.MULTILINE
)


def pins_of(header):
    """Return the text that follows each inclusion of the header, up to the next header."""
    sections = [part for part in PINS.split("#include <") if part.startswith(header)]
    assert sections, ADVICE
    return "".join(sections)


@pytest.mark.parametrize("header", HEADERS)
def test_a_public_header_has_its_pins(header):
    code = re.sub(r"\s*//.*", "", (CORE / "include" / header).read_text("utf-8"))
    pins = pins_of(header)

    overloads = Counter(FUNCTION.findall(code))
    assert overloads == Counter(re.findall(r"FUNCTION\(\s*(\w+),", pins)), ADVICE

    methods = Counter(
        (owner, name)
        for owner, body in CLASS.findall(code)
        for name in METHOD.findall(body.partition(" private:")[0])
        if name != owner
    )
    assert methods == Counter(re.findall(r"METHOD\(\s*(\w+),\s+(\w+),", pins)), ADVICE

    names = {kind or constant for kind, constant in TYPE_OR_CONSTANT.findall(code)}
    assert names - set(re.findall(r"\w+", pins)) == set(), ADVICE


def test_the_umbrella_header_includes_every_other():
    umbrella = (CORE / "include/armaid/armaid.hpp").read_text("utf-8")
    assert {"armaid/armaid.hpp", *re.findall(r'#include "(.*)"', umbrella)} == set(HEADERS)
