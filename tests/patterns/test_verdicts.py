"""A table says what its own pattern shows, and names the likelihood's choice apart."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import armaid as ai
from oracles import series

# Its AR term is too weak for the EACF to show, but the likelihood finds it.
WEAK_AR = ai.Arma([0.23], [-0.89])


def bracketed_cells(table):
    rows = [line.split()[1:] for line in str(table).splitlines()[2 : 2 + len(table)]]
    return [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if "[" in cell]


def test_the_eacf_of_the_varves_shows_what_its_marks_show():
    log_varve = series("varve", "log")
    table = ai.eacf(np.diff(log_varve))
    assert bracketed_cells(table) == [(0, 1)] and "likelihood suggests (1, 1)" in str(table)
    evidence = ai.identify(log_varve).evidence
    assert (evidence.suggestions["EACF"], evidence.by_likelihood) == ((0, 1), (1, 1))


@pytest.mark.parametrize("make", [ai.eacf, ai.scan])
def test_brackets_are_on_the_patterns_vertex_and_never_on_an_x(make):
    differ = 0
    for x in WEAK_AR.simulate(600, size=60, seed=1):
        table = make(x)
        vertex, likeliest = (
            table.suggest(top=1, rule=rule)[0] for rule in ("pattern", "likelihood")
        )
        assert f"likelihood suggests {likeliest}" in str(table)
        if "not clear" in str(table):
            assert not bracketed_cells(table)
        else:
            assert bracketed_cells(table) == [vertex] and not table.significant[vertex]
            differ += vertex != likeliest
    assert differ > 5


def test_minic_brackets_its_least_cell():
    for x in WEAK_AR.simulate(600, size=10, seed=1):
        table = ai.minic(x)
        assert bracketed_cells(table) == [np.unravel_index(table.values.argmin(), table.shape)]


@pytest.mark.parametrize("make", [ai.gpac, ai.corner, ai.eacf, ai.scan])
def test_a_model_beyond_the_table_is_not_clear(make):
    x = ai.Arma([0.7, 0, 0, -0.6, 0.3], [0.5, 0.6, 0.5, 0.6]).simulate(3000, seed=1)
    table = make(x, max_p=2, max_q=2)
    assert "not clear" in str(table) and "[" not in str(table)
    ax = table.plot()
    assert ax.get_legend().get_texts()[0].get_text() == "pattern: not clear"
    assert not ax.collections  # no outline
    plt.close(ax.figure)


@pytest.mark.parametrize("make", [ai.gpac, ai.eacf, ai.scan])
def test_a_plain_model_is_mostly_clear_and_right(make):
    texts = [str(make(x)) for x in ai.Arma([0.8], [0.5]).simulate(1000, size=100, seed=1)]
    assert np.mean(["own suggested order, (1, 1)" in text for text in texts]) > 0.6


def test_the_evidence_says_which_patterns_are_not_clear():
    evidence = ai.identify(ai.example()).evidence  # its season cuts through any triangle
    assert evidence.unclear == ("EACF",)
    assert "EACF: not clear" in str(evidence)
    assert "(p, q): (0, 1), by the likelihood" in str(evidence)
