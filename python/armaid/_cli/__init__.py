"""The command line: a thin layer that the library never imports."""

import sys


def note(message: str) -> None:
    print(f"armaid: {message}", file=sys.stderr)
