"""Identify ARMA and seasonal ARIMA models.

>>> import armaid as ai
>>> best = ai.identify(ai.example("caffeine"), period=5)
>>> best.seasonal_order
(0, 0, 1, 5)
"""

from armaid._accumulator import AcfAccumulator
from armaid._ar_order import ArOrder, ar_order
from armaid._arguments import ArmaidWarning
from armaid._arma import Arma
from armaid._box_cox import BoxCox, box_cox
from armaid._correlation import acf, acovf, pacf
from armaid._correlogram import Correlogram
from armaid._examples import example
from armaid._filter import Overdifferencing, difference, overdifferencing, prefilter
from armaid._fit import Fit, fit
from armaid._forecast import Forecast
from armaid._hypotheses import HypothesisTest, adf, kpss, ljung_box
from armaid._identify import Candidate, Evidence, Identification, identify
from armaid._inference import (
    PatternErrors,
    ThetaTest,
    bartlett_covariance,
    pattern_errors,
    theta_test,
)
from armaid._many import Forecasts, Identifications, identify_many
from armaid._patterns import (
    PatternTable,
    ThreePatterns,
    YuleWalker,
    corner,
    gpac,
    s_array,
    three_patterns,
    yule_walker,
)
from armaid._periodogram import Periodogram, periodogram
from armaid._regression import CriterionTable, SignificanceTable, eacf, minic, scan
from armaid._seasonal_pacf import SeasonalPacf, seasonal_pacf
from armaid._subsets import Subset, Subsets, subsets
from armaid._table import Table

__version__ = "0.1.0"

__all__ = [
    "AcfAccumulator",
    "ArOrder",
    "Arma",
    "ArmaidWarning",
    "BoxCox",
    "Candidate",
    "Correlogram",
    "CriterionTable",
    "Evidence",
    "Fit",
    "Forecast",
    "Forecasts",
    "HypothesisTest",
    "Identification",
    "Identifications",
    "Overdifferencing",
    "PatternErrors",
    "PatternTable",
    "Periodogram",
    "SeasonalPacf",
    "SignificanceTable",
    "Subset",
    "Subsets",
    "Table",
    "ThetaTest",
    "ThreePatterns",
    "YuleWalker",
    "acf",
    "acovf",
    "adf",
    "ar_order",
    "bartlett_covariance",
    "box_cox",
    "corner",
    "difference",
    "eacf",
    "example",
    "fit",
    "gpac",
    "identify",
    "identify_many",
    "kpss",
    "ljung_box",
    "minic",
    "overdifferencing",
    "pacf",
    "pattern_errors",
    "periodogram",
    "prefilter",
    "s_array",
    "scan",
    "seasonal_pacf",
    "subsets",
    "theta_test",
    "three_patterns",
    "yule_walker",
]

# Stored pickles name these classes, so they go by their public path.
Candidate.__module__ = Subset.__module__ = __name__
