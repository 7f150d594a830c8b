"""Reproduces the Monte Carlo Tables 1 to 4 of Kim and Choi, 1,000 series a table.

Each cell is the mean, (deviation) and [true value]. Cells with huge deviations have heavy tails,
and differ from the paper's as they do from seed to seed.
"""

from collections.abc import Iterator
from typing import Any

import armaid as ai
from recipes import ARMA_3_2

Cells = list[tuple[int, int]]  # of (p, q)


def row(name: str, sample: Any, truth: Any, cells: Cells) -> str:
    def cell(p: int, q: int) -> str:
        values = sample.at(p=p, q=q)
        return f"{values.mean():8.4f} ({values.std():7.4g}) [{truth.at(p=p, q=q):7.4f}]"

    return f"{name:10}" + " ".join(cell(p, q) if p >= 0 else " " * 28 for p, q in cells)


def first_order_table(phi: float, theta: float) -> Iterator[str]:
    model, j = ai.Arma.from_box_jenkins([phi], [theta]), range(5)
    sample = ai.three_patterns(model.simulate(500, size=1000, seed=1))
    truth = ai.three_patterns(model)
    across, down = [(1, q) for q in j], [(p, 1) for p in j]
    for name, table, cells in [
        ("θ(1,j)", "theta", across),
        ("θ(j,1)", "theta", down),
        ("λ(1,j)", "lam", across),
        ("λ(j,1)", "lam", down),
        ("λ(0,j)", "lam", [(0, q) for q in j]),
        ("φ(1,j)", "gpac", across),
        ("φ(j,1)", "gpac", [(-1, 1), *down[1:]]),
    ]:
        yield row(name, getattr(sample, table), getattr(truth, table), cells)


def lambda_table(cells: Cells) -> Iterator[str]:
    truth = ai.three_patterns(ARMA_3_2, max_q=6).lam
    for n in (50, 100, 200, 500):
        sample = ai.three_patterns(ARMA_3_2.simulate(n, size=1000, seed=n), max_q=6).lam
        yield row(f"T = {n}", sample, truth, cells)


if __name__ == "__main__":
    for title, lines in {
        "Table 1: φ = 0.95, θ = 0.4; j = 0..4": first_order_table(0.95, 0.4),
        "Table 2: φ = 0.5, θ = -0.85; j = 0..4": first_order_table(0.5, -0.85),
        "Table 3: λ(2,j) of the ARMA(3,2); j = 2..6": lambda_table([(2, j) for j in range(2, 7)]),
        "Table 4: λ(j,2) of the ARMA(3,2); j = 2..6": lambda_table([(j, 2) for j in range(2, 7)]),
    }.items():
        print(title, *lines, "", sep="\n")
