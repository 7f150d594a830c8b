"""The pattern tables, against the figures and theorems of Woodward and Gray, and Kim and Choi."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import expected, random_polynomial, series, table

PRINTED = 5.1e-4  # half a unit in the third decimal
EXAMPLE_1 = ai.Arma([1.34, -0.65])
EXAMPLE_2 = ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9])
EXAMPLE_3 = ai.Arma.from_box_jenkins(phi=[0.5, -0.5], theta=[1])
ORDERS = [(1, 0), (1, 1), (2, 1), (3, 2), (2, 4), (5, 3)]


def assert_printed(actual, text):
    wanted = table(text)
    assert_allclose(actual, wanted, atol=PRINTED)
    assert_array_equal(np.asarray(actual) == 0, wanted == 0)


def random_model(rng, p, q):
    return ai.Arma(random_polynomial(rng, p), -random_polynomial(rng, q))


def test_woodward_gray_table_4():
    assert_printed(
        ai.gpac(EXAMPLE_1),
        """
          .812 -.650 0 0 0 0 0 0
          .540 -.650 u u u u u u
          .135 -.650 u u u u u u
        -3.458 -.650 u u u u u u
         1.528 -.650 u u u u u u
          .915 -.650 u u u u u u""",
    )


def test_woodward_gray_table_6():
    assert_printed(
        ai.gpac(EXAMPLE_2),
        """
         .845 -.706 .414 .299 -.304 -.145 .245 .062
         .606 -.458 .836 .683 -.434 -.646 .279 .848
         .391 -.070 .455    0     0     0    0    0
         .328 2.073 .455    u     u     u    u    u
        1.356 -.119 .455    u     u     u    u    u
        1.632 5.367 .455    u     u     u    u    u""",
    )


def test_woodward_gray_table_8():
    # The paper misprints columns 5 and 6 at lags -2 and -1; these are the exact values.
    assert_printed(
        ai.s_array(EXAMPLE_2, alternate=True)[1:-1],
        """
        -2.037  3.552  -9.154       u      u      u
        -1.613  1.247  -9.154       u      u      u
        -1.737 23.860  -9.154       u      u      u
        -4.052  2.915  -9.154       u      u      u
        -3.556 22.437  -9.154     inf    inf    inf
        -2.651  5.686  -7.573   1.470  8.135 -1.688
        -2.184  4.456 -10.750 -10.450  7.148 17.126
        -1.845  3.148  -4.452   3.122 -2.173  2.489
        -1.606  2.606  -6.334  -1.004 -3.527 -1.090
        -1.391  1.578  -4.165   4.165 -4.165  4.165
        -1.328 -6.044  -4.165       u      u      u
        -2.356  2.838  -4.165       u      u      u
        -2.632 -6.691  -4.165       u      u      u
        -1.964  3.598  -4.165       u      u      u""",
    )


def test_woodward_gray_tables_10_and_11():
    assert_printed(
        ai.gpac(EXAMPLE_3, max_p=6, max_q=4),
        """
            0 -.5 -.333 -.250 -.200 -.167
          inf -.5     0     0     0     0
           .5 -.5     u     u     u     u
          -.5 -.5     u     u     u     u
          1.5 -.5     u     u     u     u""",
    )
    assert_allclose(ai.s_array(EXAMPLE_3, max_lag=4)[:, 1], [2, 2, 2, 2, 3, 1.5, 1, 1, 1, 1])


@pytest.mark.parametrize(("p", "q"), ORDERS)
@pytest.mark.parametrize("alternate", [False, True])
def test_woodward_gray_theorem_1(p, q, alternate, rng):
    model = random_model(rng, p, q)
    s, ar = ai.s_array(model, max_p=p + 2, max_lag=q + 3, alternate=alternate), model.ar
    ar = ar * (-1.0) ** np.arange(1, p + 1) if alternate else ar
    c1 = (-1) ** p * (1 - ar.sum())
    for later in range(4):
        assert s.at(p=p, lag=q + later) == pytest.approx(c1)
        assert s.at(p=p, lag=-q - 1 - later) == pytest.approx(-c1 / ar[-1])
    assert s.at(p=p, lag=q - 1) != pytest.approx(c1)
    for beyond in (1, 2):
        assert s.at(p=p + beyond, lag=q) == pytest.approx((-1) ** beyond * c1)
        assert s.at(p=p + beyond, lag=-q - 1) == np.inf


def test_woodward_gray_theorem_2():
    x = ai.example()
    gpac = ai.gpac(x, max_p=6, max_q=7).values
    plain, alternating = (ai.s_array(x, alternate=alternate).values for alternate in (False, True))
    assert_allclose(-plain[8:] / plain[7::-1], gpac, rtol=1e-13)
    assert_allclose((-1) ** np.arange(6) * alternating[8:] / alternating[7::-1], gpac, rtol=1e-13)


@pytest.mark.parametrize(("p", "q"), ORDERS)
def test_woodward_gray_theorem_3_and_kim_choi_properties(p, q, rng):
    model = random_model(rng, p, q)
    c = ai.three_patterns(model, max_p=p + 3, max_q=q + 3)
    theta, lam, eta, gpac = (np.asarray(t) for t in (c.theta, c.lam, c.eta, c.gpac))
    assert (theta[p, q:] == 0).all() and (theta[p:, q] == 0).all()  # 2.2
    assert theta[p - 1, q] != 0 and (q == 0 or theta[p, q - 1] != 0)
    assert (lam[p, q + 1 :] == 0).all()  # 2.4
    assert_allclose(lam[p:, q], (model.ma[-1] if q else 1) / ai.acovf(model)[0])
    assert (eta[p - 1, q + 1 :] != 0).all() and (eta[p, q + 2 :] == 0).all()  # 2.6
    assert_allclose(eta[p, q + 1], -lam[p, q] / model.ar[-1])
    assert_allclose(gpac[q:, p - 1], model.ar[-1])  # 2.8, and Theorem 3
    assert (gpac[q, p:] == 0).all()
    sample = ai.three_patterns(model.simulate(300, seed=rng))
    assert_allclose(sample.gpac.values.T, sample.theta[:-1] / sample.lam[:-1], rtol=1e-13)  # 2.1


@pytest.mark.parametrize(
    ("phi", "theta", "text"),
    [
        (
            0.95,
            0.4,
            """
        .0831      0     0     0     0
        .8099      0     0     0     0
        .2732 -.0975     0     0     0
        .8525 -.0975 -.0975 -.0975 -.0975
        1      .8525 .8099 .7694 .7309
        .8525    .95   .95   .95   .95""",
        ),
        (
            0.5,
            -0.85,
            """
        -.1853     0     0     0     0
        .3739      0     0     0     0
        .4408  .2478     0     0     0
        .7478  .2478 .2478 .2478 .2478
        1      .7478 .3739 .1870 .0935
        .7478     .5    .5    .5    .5""",
        ),
    ],
)
def test_kim_choi_true_values(phi, theta, text):
    c = ai.three_patterns(ai.Arma.from_box_jenkins([phi], [theta]), max_p=4, max_q=4)
    actual = [c.theta[1], c.theta[:, 1], c.lam[1], c.lam[:, 1], c.lam[0], c.gpac[:, 0]]
    assert_allclose(actual, table(text), atol=6e-5)


# Means and deviations over 1,000 series of 500, in the cells where they settle.
@pytest.mark.parametrize(
    ("model", "cells"),
    [
        (
            ai.Arma([0.95], [-0.4]),
            [
                ("theta", 1, 0, 0.0907, 0.0219),
                ("theta", 1, 1, -0.0003, 0.0168),
                ("theta", 1, 3, -0.0007, 0.0165),
                ("lam", 1, 1, -0.1108, 0.0323),
                ("lam", 1, 3, 0.0014, 0.0182),
                ("lam", 0, 1, 0.8291, 0.0432),
                ("gpac", 1, 2, 0.9398, 0.0230),
            ],
        ),
        (
            ai.Arma([0.5], [0.85]),
            [
                ("theta", 1, 0, -0.1869, 0.0227),
                ("theta", 2, 1, -0.0006, 0.0289),
                ("lam", 1, 1, 0.2525, 0.0368),
                ("lam", 3, 1, 0.2664, 0.0775),
                ("gpac", 1, 1, 0.4905, 0.0572),
                ("gpac", 2, 1, -0.0005, 0.1153),
            ],
        ),
        (
            EXAMPLE_2,
            [
                ("lam", 2, 2, 0.1517, 0.0371),
                ("lam", 3, 2, 0.0716, 0.0109),
                ("lam", 5, 2, 0.0728, 0.0153),
            ],
        ),
    ],
)
def test_kim_choi_monte_carlo(model, cells):
    tables = ai.three_patterns(model.simulate(500, size=4000, seed=1))
    for name, p, q, mean, deviation in cells:
        values = getattr(tables, name).at(p=p, q=q)
        assert values.mean() == pytest.approx(
            mean, abs=4 * deviation * np.sqrt(1 / 1000 + 1 / 4000)
        )
        assert values.std() == pytest.approx(deviation, rel=0.12)


@pytest.mark.parametrize("name", ["x", "filtered"])
def test_woodward_gray_metals_tables(name):
    case, x = expected("woodward_gray_metals")["cases"][name], series("metals_wg")
    x = x if name == "x" else ai.prefilter(x, ar=[0.9])
    columns = np.array(case["s_array"]["columns"]) - 1
    s = ai.s_array(x, max_p=15, max_lag=4, alternate=True).values[:, columns]
    gpac = ai.gpac(x, max_p=15, max_q=4).values
    assert_allclose(s, case["s_array"]["computed"], rtol=1e-8)
    assert_allclose(gpac, case["gpac"]["computed"], rtol=1e-8)
    misprints = np.abs(np.abs(s) - np.abs(case["s_array"]["printed"])) > PRINTED
    assert misprints.sum() == (1 if name == "filtered" else 0)
    assert_allclose(np.abs(gpac), np.abs(case["gpac"]["printed"]), atol=0.0061)


def test_woodward_gray_metals_readings():
    x = series("metals_wg")
    assert_allclose(ai.yule_walker(x, p=2).ar, [0.44, 0.35], atol=0.005)
    assert (x[1] - ai.prefilter(x)[0]) / x[0] == pytest.approx(0.9, abs=0.04)
    orders = ai.ar_order(x)
    assert orders.suggest(criterion="fpe", top=2) == [(2, 0), (3, 0)]
    assert orders.best["cat"] == 2
