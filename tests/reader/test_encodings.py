"""Text is decoded rightly, however few of its characters tell the encoding."""

import pytest
from numpy.testing import assert_array_equal

from files import X, dated, lines

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le"]
WESTERN_NAMES = ["Í", "°C", "µg/m³", "€", "ÄÖÜ", "São Paulo", "“x”", "A–B", "ÉTÉ"]
OTHER_NAMES = ["₹", "売上", "Продажи", "تاريخ", "Łódź"]


@pytest.mark.parametrize("rows", [4, 9, 60])
@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_one_name_shows_the_encoding(read, encoding, rows):
    for name in WESTERN_NAMES + OTHER_NAMES * (encoding in UNICODE):
        content = lines([("t", name), *enumerate(X[:rows])])
        loaded = read(content.encode(encoding))
        assert (loaded.summary.column, loaded.summary.newest) == (name, X[rows - 1])


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_the_only_accents_lie_at_the_end_of_a_long_file(read, encoding):
    shops = ["Bern" * 25] * 12_000 + ["Müller", "Möller"]
    content = lines([("shop", "y"), *((shop, 1.5) for shop in shops)])
    assert len(content) > 2**20
    assert list(read(content.encode(encoding), "--id", "shop").data.ids) == shops[-3:]


@pytest.mark.parametrize("encoding", ["shift_jis", "cp850", "cp1250", "mac_roman"])
def test_another_code_page_keeps_its_numbers_and_names_the_flag(read, capsys, encoding):
    name = "売上、円" if encoding == "shift_jis" else "Stück"
    content = dated(header=("date", name)).encode(encoding)
    assert_array_equal(read(content).data.values, X)
    assert "--encoding" in capsys.readouterr().err
    assert read(content, "--encoding", encoding).summary.column == name


@pytest.mark.parametrize(
    ("encoding", "cause"), [("ascii", "not valid ascii"), ("base64", "unknown"), ("x", "unknown")]
)
def test_a_wrong_encoding_is_named(read, encoding, cause):
    with pytest.raises(ValueError, match=cause):
        read(dated(), "--encoding", encoding)
