"""TRAMO, as JDemetra+ implements it and the package pydemetra ships it. It needs Java 17."""

import contextlib
import functools
import tempfile
from typing import Any

from recipes import Known


@functools.cache
def java_class(name: str) -> Any:
    import jpype
    from pydemetra._java import start_jvm

    if not jpype.isJVMStarted():
        with contextlib.chdir(tempfile.mkdtemp()):  # it makes a folder of logs where it starts
            start_jvm()
    return jpype.JClass(f"jdplus.{name}")


def kernel(*, whole_model: bool) -> Any:
    """For orders alone, or with the log test and outliers."""
    specs = java_class("tramoseats.base.api.tramo.TramoSpec")
    automatic = java_class("tramoseats.base.api.tramo.AutoModelSpec").DEFAULT_ENABLED
    spec = specs.TR3 if whole_model else specs.TR0.toBuilder().autoModel(automatic).build()
    return java_class("tramoseats.base.core.tramo.TramoKernel").of(spec, None)


def series(case: Known) -> Any:
    """Converted ahead, so that only the kernel is timed."""
    periods = java_class("toolkit.base.api.timeseries.TsPeriod")
    start = periods.monthly(2000, 1) if case.period == 12 else periods.yearly(1800)
    return java_class("toolkit.base.api.timeseries.TsData").ofInternal(start, case.values.copy())


def order(kernel: Any, data: Any) -> tuple[int, ...]:
    """(p, d, q, P, D, Q), or all -1 where TRAMO gives up."""
    import jpype

    try:
        found = kernel.process(data, None)
    except jpype.JException:
        found = None
    if found is None:
        return (-1,) * 6
    orders = found.arima().orders()
    return tuple(getattr(orders, f"get{name}")() for name in ("P", "D", "Q", "Bp", "Bd", "Bq"))
