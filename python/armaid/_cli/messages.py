"""What the command says on standard error."""

import re
import sys

# Controls, line separators, marks that reorder text, and the bytes of a name that is not Unicode.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MOST_LISTED = 20
_IN_FLAGS = {
    r'missing="skip"( where the function takes it)?': "--missing skip",
    r"^(x|y|source) ": "The series ",
    r"^h=(.*)(raise|lower) h\.$": r"A horizon of \1\2 it.",
    r"\b(outliers|calendar)=True": r"--\1",
    r"""\b(transform|period)=["'](\w+)["']""": r"--\1 \2",
    r"pass exog with a row for each step ahead": "add rows with no value for the steps ahead",
}


def escaped(text: str) -> str:
    """Users' text must not drive the terminal."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def note(message: str) -> None:
    print(f"armaid: {escaped(message)}", file=sys.stderr)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str]) -> str:
    more = len(names) - _MOST_LISTED
    shown = ", ".join(name[:60] for name in names[:_MOST_LISTED])
    return f"{shown} and {more:,} more" if more > 0 else shown


def in_flags(message: str) -> str:
    """The library's wording, for someone at a shell."""
    for pattern, replacement in _IN_FLAGS.items():
        message = re.sub(pattern, replacement, message)
    return message
