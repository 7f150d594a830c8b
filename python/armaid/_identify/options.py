"""The options of a search: as the caller gives them, and as the core reads them."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Literal, NamedTuple

from armaid._arguments import (
    MAX_DIFFERENCES,
    MAX_FOURIER_PERIOD,
    MAX_PERIOD,
    MAX_SEARCHED_ORDER,
    MAX_SEARCHED_SEASONAL,
    MAX_SEASONS,
    Missing,
    choice,
    flag,
    real,
    skips,
    thread_request,
    whole,
)
from armaid._data.time.axis import TimeAxis
from armaid._errors import CalendarEffectsError
from armaid._model.orders import checked_power

Criterion = Literal["aic", "aicc", "bic"]

_LIMITS = {
    "max_p": MAX_SEARCHED_ORDER,
    "max_q": MAX_SEARCHED_ORDER,
    "max_P": MAX_SEARCHED_SEASONAL,
    "max_Q": MAX_SEARCHED_SEASONAL,
    "max_d": MAX_DIFFERENCES,
    "max_D": MAX_SEARCHED_SEASONAL,
}
_RANGES = {"d": (0, MAX_DIFFERENCES), "D": (0, MAX_SEARCHED_SEASONAL)}
_PLAIN_TYPES = {int, float, bool, str, type(None)}
_UNCHANGED = (*_LIMITS, *_RANGES, "criterion", "constant", "exhaustive", "missing")


class IdentifyOptions(NamedTuple):
    """As in select/identify.hpp."""

    period: int | None
    d: int | None
    D: int | None
    max_p: int
    max_q: int
    max_P: int
    max_Q: int
    max_d: int
    max_D: int
    criterion: Criterion
    constant: bool | None
    exhaustive: bool
    missing: Missing
    threads: int
    power: float | None
    choose_log: bool
    outliers: bool
    calendar: tuple[int, int, int] | None  # the first year and month, and months a step
    proposed_periods: tuple[float, ...]
    periods: tuple[float, ...]
    all_periods: bool


def checked_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `identify`, checked. They can be stored, and passed to it again."""
    for name, limit in _LIMITS.items():
        settings[name] = whole(settings[name], name, 0, limit)
    for name, (least, most) in _RANGES.items():
        if settings[name] is not None:
            settings[name] = whole(settings[name], name, least, most)
    if settings["constant"] is not None:
        settings["constant"] = flag(settings["constant"], "constant")
    for name in ("outliers", "calendar", "exhaustive"):
        settings[name] = flag(settings.get(name, False), name)
    settings["period"] = _checked_period(settings["period"])
    transform = settings.get("transform")
    is_auto = isinstance(transform, str) and transform == "auto"
    settings["transform"] = "auto" if is_auto else checked_power(transform)
    choice(settings["criterion"], "criterion", ("aic", "aicc", "bic"))
    skips(settings["missing"])
    return settings


class AskedOptions(NamedTuple):
    """The core's options, but for what the dates of each series decide."""

    undated: IdentifyOptions
    proposes: bool  # whether the dates may propose periods
    calendar: bool

    def with_dates(self, axis: TimeAxis | None) -> IdentifyOptions:
        options = self.undated
        if self.proposes and axis is not None:
            options = options._replace(proposed_periods=proposed_periods(axis))
        return options._replace(calendar=_months(axis)) if self.calendar else options


def asked_options(settings: dict[str, Any], threads: int | None) -> AskedOptions:
    """From checked settings. Those stored in format 1 lack the newer ones."""
    period, transform = settings["period"], settings.get("transform")
    undated = IdentifyOptions(
        **{name: settings[name] for name in _UNCHANGED},
        period=period if isinstance(period, int) else None,
        threads=thread_request(threads),
        power=None if transform == "auto" else transform,
        choose_log=transform == "auto",
        outliers=settings.get("outliers", False),
        calendar=None,
        proposed_periods=(),
        periods=period if isinstance(period, tuple) else (),
        all_periods=period == "all",
    )
    return AskedOptions(undated, period in (None, "all"), settings.get("calendar", False))


def remembered_options(threads: int | None, **settings: Any) -> AskedOptions:
    """From unchecked settings. Checking them is a tenth of a short search, so it is done once."""
    is_plain = {type(threads), *map(type, settings.values())} <= _PLAIN_TYPES
    return (_remembered if is_plain else _remembered.__wrapped__)(threads, **settings)


@lru_cache(32, typed=True)
def _remembered(threads: int | None, **settings: Any) -> AskedOptions:
    return asked_options(checked_settings(settings), threads)


def _checked_period(period: Any) -> int | tuple[float, ...] | str | None:
    if period is None or (isinstance(period, str) and period == "all"):
        return period
    if isinstance(period, str | float):
        raise TypeError(
            f'period={period!r} must be a whole number, a tuple of periods or "all"; for a season'
            " of any length pass a tuple, such as (365.25,)."
        )
    if not hasattr(period, "__len__") or not getattr(period, "ndim", 1):
        return whole(period, "period", 1, MAX_PERIOD)
    periods = tuple(real(each, "period") for each in period)
    if not 1 <= len(periods) <= MAX_SEASONS:
        raise ValueError(f"period holds {len(periods)} seasons; pass 1 to {MAX_SEASONS}.")
    for each in periods:
        if each != 1 and not 2 <= each <= MAX_FOURIER_PERIOD:
            raise ValueError(
                f"period={each:g} is no season; pass lengths from 2 to {MAX_FOURIER_PERIOD:,}."
            )
    return periods


def proposed_periods(axis: TimeAxis | None) -> tuple[float, ...]:
    """The customary period, unrounded as 52.18 weeks are, and then the longer ones."""
    if axis is None or (customary := axis.period) is None:
        return ()
    longer = [period for period in axis.periods if round(period) >= customary]
    return tuple(longer if longer and round(longer[0]) == customary else [customary, *longer])


def _months(axis: TimeAxis | None) -> tuple[int, int, int]:
    months = None if axis is None else axis.months
    if months is None or months[2] not in (1, 3):
        raise CalendarEffectsError(has_dates=axis is not None)
    return months
