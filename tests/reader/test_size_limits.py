"""A file that is too large is refused before it is read."""

import gzip
import re
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

from armaid_cli.reader import limits
from files import (
    DATED_FILES,
    saved,
    zipped,
)


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    return saved(book.save)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("ROWS", "1\n" * 1001),
        ("ROWS", gzip.compress(b"1\r" * 1001)),
        ("ROWS", saved(pd.DataFrame({"v": range(1001)}).to_parquet)),
        ("BYTES", gzip.compress(b"1\n" * 501)),
        ("BYTES", zipped(data="1\n" * 501)),
        ("LINE_BYTES", "1," * 501),
        ("COLUMNS", ("1," * 1001 + "\n") * 2),
        ("WORKBOOK_BYTES", DATED_FILES["xlsx"]),
        (None, far_corner()),
    ],
    ids=lambda value: repr(value)[:16],
)
def test_limits(limit, content, read, monkeypatch):
    if limit:
        monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(ValueError, match="past the limit of " + ("1,000 " if limit else "")):
        read(content)


@pytest.mark.skipif(sys.platform != "linux", reason="caps the memory of a process")
def test_an_endless_line_is_refused_in_little_memory():
    program = (
        "import resource, sys; from armaid_cli.main import main;"
        "resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30));"
        "sys.exit(main(['identify', '/dev/zero']))"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60
    )
    assert run.returncode == 2 and re.search("limit of .* bytes in a line", run.stderr)
