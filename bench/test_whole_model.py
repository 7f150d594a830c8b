"""How often the whole order is right, beside TRAMO, with only the period given."""

from collections.abc import Callable

import numpy as np
import pytest

import armaid as ai
import recipes
from conftest import report
from recipes import Known

COUNT = 2_000
WHOLE = {"outliers": True, "transform": "auto"}
ROWS: dict[str, tuple[Callable[[int], list[Known]], bool]] = {
    "Monthly": (recipes.monthly, False),
    "Plain": (recipes.plain, False),
    "Disturbed": (recipes.disturbed, True),
    "Exponentiated": (recipes.exponentiated, True),
}


def our_orders(cases, options):
    panel = np.array([case.values for case in cases])
    found = ai.identify_many(panel, period=cases[0].period, **options)
    return np.hstack([found.orders, found.seasonal_orders[:, :3]])


def tramo_orders(cases, whole_model):
    import tramo

    kernel = tramo.kernel(whole_model=whole_model)
    return np.array([tramo.order(kernel, tramo.series(case)) for case in cases])


@pytest.mark.parametrize("row", ROWS)
def test_whole_orders(row):
    recipe, whole_model = ROWS[row]
    cases = recipe(COUNT)
    found = {
        "armaid": our_orders(cases, WHOLE if whole_model else {}),
        "TRAMO": tramo_orders(cases, whole_model),
    }
    truth = np.array([case.order for case in cases])
    for title, columns in {"whole order": slice(None), "d and D": [1, 4]}.items():
        rates = {name: (orders == truth)[:, columns].all(axis=1) for name, orders in found.items()}
        report(
            f"{row}, {COUNT:,} series, {title} right",
            ", ".join(f"{name} {hits.mean():.1%}" for name, hits in rates.items()),
        )


def test_outliers():
    def positions(case):
        return {found.position for found in ai.identify(case.values, period=12, **WHOLE).outliers}

    hits = [np.isin(case.outliers, list(positions(case))) for case in recipes.disturbed(COUNT)]
    clean = [not positions(case) for case in recipes.monthly(COUNT)]
    report("Planted outliers found at their position", f"{np.mean(hits):.1%}")
    report("Clean monthly series that get no outlier", f"{np.mean(clean):.1%}")


def test_a_stationary_ar_is_left_alone():
    panel = ai.Arma([0.9], mean=10).simulate(1000, size=COUNT, seed=1)
    cases = [Known(x, (1, 0, 0, 0, 0, 0), 1) for x in panel]
    differenced = np.mean(our_orders(cases, {})[:, 1] > 0)
    report("AR(0.9) of 1,000 points is differenced", f"{differenced:.1%}")
