"""Decimal marks, thousands, blanks and sentinels."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from files import (
    COLUMN,
    MONTHS,
    X,
    dated,
    lines,
)

WITH_GAP = np.where(np.arange(60) == 20, np.nan, X)


def test_a_thousands_separator_or_a_decimal_mark(read):
    content = 'value\n"1,250"\n"3,500"\n"2,125"\n"1,750"\n'
    with pytest.raises(ValueError, match="Line 2.*--decimal"):
        read(content)
    assert read(content, "--decimal", ".").data.values.tolist() == [1250, 3500, 2125, 1750]
    assert read(content, "--decimal", ",").data.values.tolist() == [1.25, 3.5, 2.125, 1.75]
    assert read(content + "980\n").data.values.tolist() == [1250, 3500, 2125, 1750, 980]


def test_one_number_or_two_columns(read):
    content = "1,25\n2,5\n3,75\n4,5\n"
    with pytest.raises(ValueError, match="--delimiter"):
        read(content)
    assert read(content, "--decimal", ",").data.values.tolist() == [1.25, 2.5, 3.75, 4.5]
    assert read(content, "--delimiter", ",").data.values.tolist() == [25, 5, 75, 5]


def test_spaces_between_numbers_or_between_thousands(read):
    whole = X.astype(int) - 500
    assert_array_equal(read(lines(enumerate(whole, 1), " ")).data.values, whole)
    assert_array_equal(
        read(lines((whole[i : i + 8] for i in range(0, 60, 8)), " ")).data.values, whole
    )
    assert_array_equal(read("".join(f"{x} 250\n" for x in whole)).data.values, 1000 * whole + 250)


@pytest.mark.parametrize(
    "content",
    [
        *("\n".join(map(str, [*X[:20], blank, *X[21:]])) for blank in ("", "#N/A", "-999")),
        dated().replace(f"2002-09-01,{X[20]}\n", ""),
        *(
            dated().replace(f"2002-09-01,{X[20]}", f"2002-09-01,{blank}")
            for blank in ("", "n/a", ".", ":", ": c", "***", "(NA)", "-99.99", "99999", "-1e30")
        ),
    ],
    ids=range(14),
)
def test_a_blank_is_a_gap(content, chunked, read):
    series, summary, *_ = read(content)
    assert_array_equal(series.values, WITH_GAP)
    assert summary.gaps == 1
    with pytest.raises(ValueError, match="(Line 2[12] has no|2002-08-01 and).*--missing skip"):
        read(content, "--missing", "raise")


def test_blank_rows_may_be_spacing(chunked, read, capsys):
    content = COLUMN.replace(f"{X[-2]}\n{X[-1]}", f"{X[-2]}\n\n{X[-1]}")
    assert read(content).summary.gaps == 1 and "--drop-blank-rows" in capsys.readouterr().err
    assert_array_equal(read(content, "--drop-blank-rows").data.values, X)


@pytest.mark.parametrize(
    ("others", "odd", "flags", "is_gap"),
    [
        (X, -99.99, ["--na", "none"], False),
        (X, 999, [], False),  # among the data
        (X - 1050, -99, [], False),  # near them
        (X / 11, 99.9, [], False),
        (X, -500, [], False),  # far, but no convention
        (X, -500, ["--na", "-500"], True),
        (X, "off", ["--na", "off"], True),
        (X - X.min(), -99.9, [], True),
        (X.astype(np.float32), np.float32(-999.9).item(), [], True),
    ],
)
def test_a_sentinel_is_conventional_and_far_away(others, odd, flags, is_gap, read):
    cells = [*others[:20].tolist(), odd, *others[21:].tolist()]
    values = read(lines(zip(MONTHS, cells, strict=True)), *flags).data.values
    assert_array_equal(values, [*others[:20], np.nan if is_gap else odd, *others[21:]])
