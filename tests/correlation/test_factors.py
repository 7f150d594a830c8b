"""The factor table of a lag polynomial."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from oracles import ar_of, random_polynomial

X = ai.example()


@pytest.mark.parametrize("p", [1, 2, 5, 12, 40])
def test_factors_multiply_back_and_match_numpy(p, rng):
    ar = rng.normal(size=p) / p if p > 12 else random_polynomial(rng, p)
    found = ai.factors(ar).ar
    assert_allclose(ar_of(*([1, *-np.array(f.coefficients)] for f in found)), ar, atol=1e-8)
    wanted = [z for z in np.roots([1, *-ar]) if z.imag >= 0]
    wanted.sort(key=lambda z: abs(np.log(abs(z))))
    assert_allclose([f.modulus for f in found], np.abs(wanted), rtol=1e-8)
    assert_allclose([f.frequency for f in found], np.angle(wanted) / 2 / np.pi, atol=1e-8)


@pytest.mark.parametrize(
    ("ar", "wanted"),
    [
        ([], []),
        ([0.5, 0], ["1 - 0.5B"]),
        (ar_of(*[[1, -1]] * 4), ["1 - B"] * 4),
        (ar_of(*[[1, -0.9]] * 3), ["1 - 0.9B"] * 3),
        (ar_of(*[[1, -1, 0.81]] * 2), ["1 - B + 0.81B^2"] * 2),
        (ar_of([1, -0.5], [1, -1, 0.5]), ["1 - B + 0.5B^2", "1 - 0.5B"]),
        (ar_of([1, -1], [1, 0, 0, 0, -1]), ["1 - B", "1 - B", "1 + B^2", "1 + B"]),
        (ar_of([1, -1e20], [1, -1e-30]), ["1 - 1e+20B", "1 - 1e-30B"]),
    ],
)
def test_repeated_and_awkward_factors(ar, wanted):
    assert list(map(repr, ai.factors(ar).ar)) == wanted


def test_the_factors_of_a_seasonal_model_and_of_a_fit():
    found = ai.factors(ai.Arma([0.5], seasonal_ma=[-0.6], period=365))
    assert [f.coefficients for f in found.ar] == [(0.5,)]
    assert_allclose([f.modulus for f in found.ma], 0.6 ** (1 / 365), rtol=1e-13)
    assert_allclose([f.frequency for f in found.ma], np.arange(183) / 365, atol=1e-13)
    fit = ai.fit(X, (1, 1, 1))
    assert ai.factors(fit).ma[0].root == pytest.approx(-1 / fit.coefficients["ma1"])
    assert ai.factors(fit).to_pandas()["part"].tolist() == ["ar", "ma"]
    assert ai.factors(fit).plot().has_data()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.factors([[0.5], [0.2]]), "flat list"),
        (lambda: ai.factors([np.nan]), "finite"),
        (lambda: ai.factors(np.ones(5000)), "past the limit"),
        (lambda: ai.factors(ai.acf(X)), "is a Correlogram"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_factors_that_nearly_cancel_are_marked():
    ar, ma = np.convolve([1, -1.0, 0.5], [1, 0.7]), np.convolve([1, -0.9, 0.45], [1, -0.6])
    found = ai.factors(ai.Arma(-ar[1:], ma[1:]))
    marked = [repr(each) for each in found.ar + found.ma if each.cancels]
    assert marked == ["1 - B + 0.5B^2", "1 - 0.9B + 0.45B^2"]
    assert str(found).count("B^2 *") == 2 and found.to_pandas()["cancels"].sum() == 2
    assert "*" not in str(ai.factors(ai.Arma([0.7], [-0.4])))


def test_one_factor_cancels_only_one_other():
    found = ai.factors(ai.Arma([1.1, -0.3], [-0.52]))  # the AR roots are 0.6 and 0.5
    assert [each.cancels for each in found.ar] == [False, True]


@pytest.mark.parametrize(("seasonal_ma", "cancels"), [(-0.55, True), (-0.3, False)])
def test_seasonal_factors_are_compared_in_steps_of_the_period(seasonal_ma, cancels):
    """The twelfth roots of 0.6 and 0.3 lie within 0.06, though those two do not cancel."""
    found = ai.factors(ai.Arma([0.2], [], [0.6], [seasonal_ma], period=12))
    assert [each.cancels for each in found.ar] == [cancels] * 7 + [False]
    assert [each.cancels for each in found.ma] == [cancels] * 7


def test_a_note_names_the_factors_of_a_fit_that_cancel():
    fit = ai.fit(ai.Arma().simulate(400, seed=2), (1, 0, 1))
    (ar,), (ma,) = ai.factors(fit).ar, ai.factors(fit).ma
    assert f"AR factor {ar!r} and the MA factor {ma!r} nearly cancel, so both" in fit.notes[0]
    assert fit.update([0.1]).notes == fit.notes
    assert not ai.fit(ai.Arma([0.7], [0.4]).simulate(400, seed=1), (1, 0, 1)).notes


def test_the_note_does_not_doubt_a_pair_that_the_data_need():
    best = ai.identify(ai.Arma([0.95], [-0.85]).simulate(5000, seed=1), d=0, period=1)
    assert best.order == (1, 0, 1) and "nearly cancel, but the data" in best.notes[0]


@pytest.mark.parametrize(("hertz", "ratio"), [(12, 0.01), (130, 0.3), (480, 1e-4)])
def test_a_mode_in_hertz_with_its_damping_ratio(hertz, ratio):
    pole = np.exp(2 * np.pi * hertz * complex(-ratio, np.sqrt(1 - ratio**2)) / 1000)
    model = ai.Arma([2 * pole.real, -(abs(pole) ** 2)], [-0.5])
    found = ai.factors(model, fs=1000)
    (mode,), (zero,) = found.ar, found.ma
    assert mode.damping == ai.factors(model).ar[0].damping == pytest.approx(ratio)
    assert mode.frequency == pytest.approx(hertz * np.sqrt(1 - ratio**2)) == 1 / mode.period
    assert (zero.frequency, zero.damping) == (0, 1)
    assert found.to_pandas()["damping"][0] == mode.damping
    assert "frequency (Hz)" in str(found) and f"{ratio:.3g}" in str(found)


def test_damping_on_and_past_the_circle():
    assert [ai.factors([root]).ar[0].damping for root in (1, -1, 2)] == [0, 0, -1]


@pytest.mark.parametrize("fs", [0, -1, np.inf, np.nan, "1000"])
def test_a_sampling_rate_is_checked(fs):
    for call in (ai.factors, ai.periodogram, ai.Arma().spectrum):
        with pytest.raises((TypeError, ValueError), match="fs="):
            call([0.5, 0.1, 0.2], fs=fs)


def test_poles_are_drawn_as_crosses_and_zeros_as_circles():
    ax = ai.factors(ai.Arma([0.5], [0.4])).plot()
    assert {line.get_label(): line.get_marker() for line in ax.lines[3:]} == {"AR": "x", "MA": "o"}
