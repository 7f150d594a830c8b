"""A fit stands for its residuals, and its print and plot say how far they were tested."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

import armaid as ai
from calls import CALLS, SOURCE_CALLS, leaves

BEST = ai.identify(ai.example(), period=5)
FIT = BEST.fit
OTHER_TABLES = ["eacf", "scan", "minic", "subsets", "overfit", "order_table", "periodogram"]


@pytest.mark.parametrize("name", [*SOURCE_CALLS, *OTHER_TABLES, "seasonal_pacf", "long_memory"])
@pytest.mark.parametrize("result", [FIT, BEST], ids=["fit", "identification"])
def test_a_fit_stands_for_its_residuals(name, result):
    np.testing.assert_equal(leaves(CALLS[name](result)), leaves(CALLS[name](FIT.residuals)))


@pytest.mark.parametrize("name", ["fit", "identify", "adf", "difference"])
def test_what_models_a_series_takes_no_fit(name):
    with pytest.raises(TypeError, match="no series"):
        CALLS[name](FIT)


def test_ljung_box_takes_the_degrees_of_freedom_from_the_model():
    wanted = acorr_ljungbox(FIT.residuals, lags=[24], model_df=2)
    assert ai.ljung_box(BEST, lags=24).pvalue == pytest.approx(wanted["lb_pvalue"].item())
    assert ai.ljung_box(FIT, lags=24, fitted=0).df == 24
    assert ai.seasonal_pacf(FIT).period == 5


@pytest.mark.parametrize("robust", [False, True])
def test_the_default_test_is_the_fits_own_with_a_season_and_gaps(robust):
    x = ai.Arma([0.5], seasonal_ar=[0.7], period=12).simulate(300, seed=1)
    x[[20, 21, 77]] = np.nan
    best = ai.identify(x, period=12, missing="skip", robust=robust)
    assert leaves(ai.ljung_box(best)) == leaves(best.fit.ljung_box)
    assert (best.fit.ljung_box.lags, "robust" in str(ai.acf(best))) == (24, robust)


@pytest.mark.parametrize(("n", "lags"), [(37, 7), (38, 8), (48, 10)])
def test_a_fifth_of_the_length_is_rounded_as_in_r(n, lags):
    assert ai.fit(ai.Arma([0.5]).simulate(n, seed=1), (1, 0, 0)).ljung_box.lags == lags


def test_the_print_reports_autocorrelation_past_the_usual_lags():
    x = ai.Arma(seasonal_ma=[0.5], period=17).simulate(400, seed=2)
    lines = str(ai.fit(x, (0, 0, 0))).splitlines()[-2:]
    assert "lag 10" in lines[0] and lines[0].endswith("no autocorrelation shows up to that lag")
    assert "lag 24" in lines[1] and lines[1].endswith("the residuals are autocorrelated")


def test_every_verdict_names_its_lags():
    x = ai.example()
    assert ai.adf(x, lags=3).verdict.endswith("with 3 lags.")
    assert ai.kpss(x, lags=1).verdict.endswith("with 1 lag.")
    assert "up to lag 7" in ai.ljung_box(x, lags=7).verdict
    assert "up to lag 8" in str(ai.theta_test(x, p=1, q=2, terms=5))


def test_the_plot_has_the_quantiles_and_the_test_by_lag():
    figure = FIT.plot()
    panels = {ax.get_title(): ax.lines[-1].get_data() for ax in figure.axes}
    lags, pvalues = panels["Ljung-Box tests"]
    assert_array_equal(lags, np.arange(3, 25))
    assert_allclose(pvalues, acorr_ljungbox(FIT.residuals, lags, model_df=2)["lb_pvalue"])
    normal, ordered = panels["Normal Q-Q plot"]
    assert_allclose(ordered, np.sort(FIT.residuals) / np.sqrt(np.mean(FIT.residuals**2)), rtol=1e-6)
    assert_allclose(stats.norm.cdf(normal), (np.arange(FIT.n) + 0.5) / FIT.n)
    plt.close(figure)


def test_the_quantiles_of_a_long_fit_keep_the_extremes():
    fit = ai.fit(ai.Arma().simulate(50_000, seed=1), (0, 0, 0))
    figure = fit.plot()
    _, ordered = figure.axes[2].lines[-1].get_data()
    assert len(ordered) <= 2000
    assert_allclose(ordered[-5:] * fit.model.sigma2**0.5, np.sort(fit.residuals)[-5:])
    plt.close(figure)


def test_the_print_of_a_short_fit_doubts_its_intervals():
    x = ai.Arma([0.5]).simulate(100, seed=1)
    assert "too narrow" in str(ai.fit(x[:20], (1, 0, 0)))
    assert "too narrow" not in str(ai.fit(x, (1, 0, 0)))
