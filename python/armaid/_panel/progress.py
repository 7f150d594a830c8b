"""The progress bar of a call on many series."""

import sys
import time
from typing import Any, Self

from armaid._arguments import flag

_PATIENCE = 1  # seconds before the bar appears


class ProgressBar:
    """On standard error; unless `wanted` says, only at a terminal. Call it with the count done."""

    def __init__(self, total: int, wanted: bool | None) -> None:
        if wanted is None:
            wanted = sys.stderr is not None and sys.stderr.isatty()
        self._total, self._wanted = total, flag(wanted, "progress")
        self._start, self._shown = time.monotonic(), False

    def __call__(self, done: int) -> None:
        if self._wanted and time.monotonic() - self._start > _PATIENCE:
            self._shown, filled = True, "#" * (30 * done // self._total)
            print(f"\r[{filled:<30}] {done:,}/{self._total:,}", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: Any) -> None:
        if self._shown:
            print("\r" + " " * 60 + "\r", end="", file=sys.stderr, flush=True)
