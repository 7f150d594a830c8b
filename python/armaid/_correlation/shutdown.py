"""Keeping Python from shutting down while a daemon thread is inside an FFT.

SciPy's would abort the process, and so would the threads that the core starts for it.
"""

import atexit
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_POLL_SECONDS = 0.001

_busy_threads: set[threading.Thread] = set()
_exiting_thread: threading.Thread | None = None


@contextmanager
def delaying_shutdown() -> Iterator[None]:
    """A thread that comes too late ends quietly, as Python would soon end it anyway."""
    thread = threading.current_thread()
    _busy_threads.add(thread)
    try:
        if _exiting_thread not in (None, thread):
            raise SystemExit
        yield
    finally:
        _busy_threads.discard(thread)


@atexit.register
def _wait_for_other_threads() -> None:
    global _exiting_thread
    _exiting_thread = threading.current_thread()
    # After a fork, the parent's other threads are no longer alive.
    while any(thread.is_alive() for thread in _busy_threads - {_exiting_thread}):
        time.sleep(_POLL_SECONDS)
