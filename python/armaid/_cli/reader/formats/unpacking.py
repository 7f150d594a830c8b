"""The bytes of a file, and the text that they spell."""

import contextlib
import importlib
import io
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from armaid._cli.messages import note
from armaid._cli.reader import limits

Stream = IO[bytes]

_CHUNK = 2**20
_IN_MEMORY = 2**26  # a longer copy goes to a temporary file
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_FORMATS = {
    b"PK\x03\x04": "a workbook",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"PAR1": "Parquet",
    b"\x93NUMPY": ".npy",
}
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


@contextlib.contextmanager
def opened(name: str) -> Iterator[Stream]:
    """Unpacked, and able to be read twice."""
    with contextlib.ExitStack() as files:

        def copied(original: Stream) -> Stream:
            copy: Any = files.enter_context(tempfile.SpooledTemporaryFile(_IN_MEMORY))
            for chunk in _chunks(original):
                copy.write(chunk)
            return copy  # type: ignore[no-any-return]

        stream = sys.stdin.buffer if name == "-" else files.enter_context(open(name, "rb"))
        if name == "-" or not stream.seekable():
            stream = copied(stream)
        limits.require(stream.seek(0, io.SEEK_END), limits.BYTES, "bytes")
        with damage_reported("a zip, xlsx or compressed file"):
            if packed := _packed(stream):
                stream = copied(packed)
        yield stream


@contextlib.contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Other libraries raise all kinds for a damaged file, and a panic in Rust is no Exception."""
    try:
        yield
    except (ImportError, MemoryError, KeyboardInterrupt, GeneratorExit, limits.TooLarge):
        raise
    except BaseException as error:
        cause = " ".join(str(error).split()).rstrip(".")[:200]
        raise ValueError(
            f"Cannot read this as {kind}: {cause}. Check the file, or save it as CSV."
        ) from None


def start_of(stream: Stream) -> bytes:
    stream.seek(0)
    start = stream.read(8)
    stream.seek(0)
    return start


def format_of(start: bytes) -> str:
    return next((name for mark, name in _FORMATS.items() if start.startswith(mark)), "text")


def _packed(stream: Stream) -> Stream | None:
    """The file inside. Of several in a zip it is the largest, since the others describe it."""
    start = start_of(stream)
    for mark, packer in _PACKERS.items():
        if start.startswith(mark):
            return importlib.import_module(packer).open(stream)  # type: ignore[no-any-return]
    if not start.startswith(b"PK\x03\x04"):
        return None
    archive = zipfile.ZipFile(stream)
    if _WORKBOOK_PARTS & set(archive.namelist()):
        return None
    largest = max(archive.infolist(), key=lambda member: member.file_size)
    limits.require(largest.file_size, limits.BYTES, "bytes")
    if len(archive.infolist()) > 1:
        note(f"of the files in the zip, the largest is read: {largest.filename}")
    return archive.open(largest)


def _chunks(stream: Stream) -> Iterator[bytes]:
    """All the bytes, stopping as soon as they pass a limit."""
    size = rows = unbroken = 0
    is_text = True
    while chunk := stream.read(_CHUNK):
        if not size:
            is_text = format_of(chunk) == "text" and not chunk.startswith(tuple(_PACKERS))
        size += len(chunk)
        limits.require(size, limits.BYTES, "bytes")
        if is_text:
            end = b"\n" if b"\n" in chunk else b"\r"
            breaks = int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord(end)))
            rows += breaks
            unbroken += chunk.find(end) if breaks else len(chunk)
            limits.require(rows, limits.ROWS, "rows")
            limits.require(unbroken, limits.LINE_BYTES, "bytes in a line")
            if breaks:
                unbroken = len(chunk) - 1 - chunk.rfind(end)
        yield chunk
