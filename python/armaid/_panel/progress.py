"""The progress bar of a call on many series."""

import sys
import time
from typing import Any, Self

from armaid._arguments import flag

_PATIENCE = 1  # seconds before the bar appears
_BAR_WIDTH = 30
_LINE_WIDTH = 60  # the bar and two counts


class ProgressBar:
    """On standard error; unless `wanted` says, only at a terminal. Call it with the count done."""

    def __init__(self, total: int, wanted: bool | None) -> None:
        if wanted is None:
            wanted = sys.stderr is not None and sys.stderr.isatty()
        self._total = total
        self._wanted = flag(wanted, "progress")
        self._start = time.monotonic()
        self._shown = False

    def __call__(self, done: int) -> None:
        if self._wanted and time.monotonic() - self._start > _PATIENCE:
            self._shown = True
            bar = ("#" * (_BAR_WIDTH * done // self._total)).ljust(_BAR_WIDTH)
            print(f"\r[{bar}] {done:,}/{self._total:,}", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: Any) -> None:
        if self._shown:
            print("\r" + " " * _LINE_WIDTH + "\r", end="", file=sys.stderr, flush=True)
