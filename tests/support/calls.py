"""One call of every public function that takes a series, for the tests that sweep them all."""

import numpy as np

import armaid as ai


def input_for(x):
    return np.random.default_rng(1).standard_normal(len(x) if hasattr(x, "__len__") else 1)


SOURCE_CALLS = {
    "acf": ai.acf,
    "acovf": ai.acovf,
    "pacf": ai.pacf,
    "gpac": ai.gpac,
    "s_array": ai.s_array,
    "r_array": ai.r_array,
    "iacf": ai.iacf,
    "three_patterns": ai.three_patterns,
    "corner": ai.corner,
    "yule_walker": lambda x: ai.yule_walker(x, p=2, q=1),
    "ar_order": ai.ar_order,
    "theta_test": lambda x: ai.theta_test(x, p=1, q=1),
    "pattern_errors": lambda x: ai.pattern_errors(x, p=1, q=1),
}
CALLS = SOURCE_CALLS | {
    "seasonal_pacf": lambda x: ai.seasonal_pacf(x, period=4),
    "burg": lambda x: ai.gpac(x, method="burg"),
    "ljung_box": ai.ljung_box,
    "eacf": ai.eacf,
    "scan": ai.scan,
    "minic": ai.minic,
    "subsets": ai.subsets,
    "overfit": ai.overfit,
    "ccf": lambda x: ai.ccf(x, x),
    "adf": ai.adf,
    "kpss": ai.kpss,
    "box_cox": ai.box_cox,
    "periodogram": ai.periodogram,
    "long_memory": ai.long_memory,
    "overdifferencing": ai.overdifferencing,
    "difference": ai.difference,
    "prefilter": ai.prefilter,
    "fit": lambda x: ai.fit(x, (1, 0, 1)),
    "order_table": lambda x: ai.order_table(x, max_p=1, max_q=1),
    "order_table_from_acf": lambda x: ai.order_table(ai.acf(x), max_p=1, max_q=1),
    "identify": ai.identify,
    "impulse_response": lambda x: ai.gpac(ai.impulse_response(x, input_for(x))),
    "transfer": lambda x: ai.fit(x, (1, 0, 0), exog=input_for(x), transfer=(1, 1, 1)),
    "transfer_search": lambda x: ai.identify(x, exog=input_for(x), transfer="auto"),
    "robust": lambda x: ai.identify(x, robust=True),
    "robust_test": lambda x: ai.ljung_box(x, robust=True),
    "forecast": lambda x: ai.identify(x, period=4, missing="skip").forecast(3),
    "predict": lambda x: ai.fit(x, (1, 0, 1)).predict([0.5, 1.5], 2),
    "identify_many": lambda x: ai.identify_many([x, x]),
    "fit_many": lambda x: ai.fit_many([x, x], (1, 0, 1)).forecast(3),
    "forecast_many": lambda x: ai.identify_many([x, x]).forecast(3),
    "averaged": lambda x: ai.forecast(x, 3, period=4),
    "averaged_many": lambda x: ai.forecast_many([x, x], 3, period=1),
    "backtest": lambda x: ai.backtest(x, 3, windows=2, period=1),
    "AcfAccumulator": lambda x: ai.AcfAccumulator(5).update(x).acf(),
    "vector_ccm": ai.vector.ccm,
    "vector_gpac": ai.vector.gpac,
    "var_order": ai.vector.var_order,
    "eccm": ai.vector.eccm,
    "vector_fit": lambda x: ai.vector.fit(x, (1, 1)),
    "vector_burg": lambda x: ai.vector.fit(x, (2, 0), method="burg"),
    "vector_identify": ai.vector.identify,
    "vector_forecast": lambda x: ai.vector.identify(x).forecast(3),
    "vector_spectrum": lambda x: ai.vector.fit(x, (1, 1)).spectrum(),
}


def leaves(value):
    """Every array, number and text inside a result."""
    if hasattr(value, "_fields") and callable(value._fields):
        value = value._fields()
    if isinstance(value, dict):
        value = list(value.values())
    return (
        [leaf for item in value for leaf in leaves(item)]
        if isinstance(value, list | tuple)
        else [value]
    )
