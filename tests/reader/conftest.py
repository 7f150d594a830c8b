import pytest

from armaid_cli.flags import command_parser
from armaid_cli.loading import load
from armaid_cli.reader.formats import decoding, delimited


@pytest.fixture
def read(tmp_path):
    def read(content, *flags):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(command_parser().parse_args(["identify", str(path), *flags]))

    return read


@pytest.fixture(params=["whole", "in bulk", "in chunks, without Arrow"])
def chunked(request, monkeypatch):
    """Makes a small file go the way of a large one."""
    if request.param != "whole":
        monkeypatch.setattr(decoding, "_SAMPLE_CHARACTERS", 400)
        monkeypatch.setattr(decoding, "_CHUNK_CHARACTERS", 150)
    if "without" in request.param:
        monkeypatch.setattr(delimited, "find_spec", lambda name: None)
