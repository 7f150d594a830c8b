"""The bytes of a file, and the text that they spell."""

import codecs
import contextlib
import importlib
import io
import sys
import tempfile
import unicodedata
import zipfile
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from armaid._cli.messages import note
from armaid._cli.reader import limits

Stream = IO[bytes]

_CHUNK = 2**20
_IN_MEMORY = 2**26  # a longer copy goes to a temporary file
_SAMPLE, _STRETCH = 2**16, 2**20  # characters
_USUAL_LINE = 40  # a sample of longer lines is as much longer
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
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


def _encoding(stream: Stream, given: str | None) -> str:
    start = start_of(stream)
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark))
    encoding = given or next(marked, None)
    if encoding is None and b"\0" in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    try:
        "".encode(encoding or "utf-8")
    except (LookupError, UnicodeError):
        raise ValueError(f"--encoding {given} is unknown; try utf-8, cp1252 or utf-16.") from None
    decoder, chunks = codecs.getincrementaldecoder(encoding or "utf-8")(), _chunks(stream)
    try:
        for chunk in chunks:
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeError:
        if encoding:
            raise ValueError(
                f"The file is not valid {encoding}; name its encoding with --encoding."
            ) from None
        for _ in chunks:  # the limits hold for the rest too
            pass
        note(
            "the file is not UTF-8, so it is read as Windows-1252; if names look wrong, pass"
            " --encoding."
        )
        return "cp1252"
    return encoding or "utf-8"


def stretches(stream: Stream, encoding: str | None) -> Iterator[str]:
    """The text in runs of whole lines, each ending in a line feed. The first is the sample."""
    encoding = _encoding(stream, encoding)
    stream.seek(0)
    reader = io.TextIOWrapper(stream, encoding, "replace")
    text = reader.read(_SAMPLE)
    line_length = len(text) // (text.count("\n") + 1)
    text += reader.read(_SAMPLE * min(line_length // _USUAL_LINE, 32))
    while text := text + reader.readline():
        if '"' in text and text.count('"') % 2:
            text += _rest_of_quoted_cell(reader)
        if not text.isascii():
            text = unicodedata.normalize("NFC", text).replace("\ufeff", "")
        yield text if text.endswith("\n") else text.rstrip("\0\x1a") + "\n"
        text = reader.read(_STRETCH)


def _rest_of_quoted_cell(reader: IO[str]) -> str:
    lines: list[str] = []
    while len(lines) < 1000 and (line := reader.readline()):
        lines.append(line)
        if line.count('"') % 2:
            break
    return "".join(lines)
