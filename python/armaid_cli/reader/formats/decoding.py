"""From bytes to text, in chunks of whole lines."""

import codecs
import io
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import IO

from armaid_cli.messages import note
from armaid_cli.reader.formats.unpacking import Stream, blocks_within_limits, start_of

_SAMPLE_CHARACTERS = 2**16
_CHUNK_CHARACTERS = 2**20
# A sample of long lines is as much longer, so that it has enough rows.
_USUAL_LINE_LENGTH = 40
_MOST_EXTRA_SAMPLES = 32
_MOST_LINES_IN_CELL = 1000
_PADDING = "\0\x1a"  # old programs end a file with these
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # which starts like that of UTF-16
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def text_chunks(stream: Stream, encoding: str | None) -> Iterator[str]:
    """Each ends in a line feed, and the first is the sample."""
    encoding = _checked_encoding(stream, encoding)
    stream.seek(0)
    reader = io.TextIOWrapper(stream, encoding, errors="replace")
    text = reader.read(_SAMPLE_CHARACTERS)
    line_length = len(text) // (text.count("\n") + 1)
    extra_samples = min(line_length // _USUAL_LINE_LENGTH, _MOST_EXTRA_SAMPLES)
    text += reader.read(extra_samples * _SAMPLE_CHARACTERS)
    while text:
        text += reader.readline()
        if '"' in text and text.count('"') % 2:
            text += _rest_of_quoted_cell(reader)
        if not text.isascii():
            text = unicodedata.normalize("NFC", text).replace("\ufeff", "")
        yield text if text.endswith("\n") else text.rstrip(_PADDING) + "\n"
        text = reader.read(_CHUNK_CHARACTERS)


def _rest_of_quoted_cell(reader: IO[str]) -> str:
    lines = []
    for line in islice(reader, _MOST_LINES_IN_CELL):
        lines.append(line)
        if line.count('"') % 2:
            break
    return "".join(lines)


def _checked_encoding(stream: Stream, given: str | None) -> str:
    """The one that is given or that the first bytes show, or else UTF-8 or Windows-1252."""
    known = given or _encoding_shown(start_of(stream))
    encoding = known or "utf-8"
    try:
        "".encode(encoding)
    except (LookupError, UnicodeError):
        raise ValueError(f"--encoding {given} is unknown; try utf-8, cp1252 or utf-16.") from None
    stream.seek(0)
    blocks = blocks_within_limits(stream)
    if _decodes(blocks, encoding):
        return encoding
    if known:
        raise ValueError(f"The file is not valid {known}; name its encoding with --encoding.")
    for _ in blocks:  # the limits hold for the rest too
        pass
    note(
        "the file is not UTF-8, so it is read as Windows-1252; if names look wrong, pass"
        " --encoding."
    )
    return "cp1252"


def _encoding_shown(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if b"\0" in start[:2]:  # half of an ASCII character in UTF-16
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def _decodes(blocks: Iterator[bytes], encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True
