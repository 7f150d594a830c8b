"""From bytes to text."""

import codecs
import io
import unicodedata
from collections.abc import Iterator
from typing import IO

from armaid._cli.messages import note
from armaid._cli.reader.formats.unpacking import Stream, _chunks, start_of

_SAMPLE, _STRETCH = 2**16, 2**20  # characters
_USUAL_LINE = 40  # a sample of longer lines is as much longer
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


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
