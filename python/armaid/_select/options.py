"""The options of a search: as the caller gives them, and as the core reads them."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from armaid._arguments import (
    MAX_DIFFERENCES,
    MAX_PERIOD,
    MAX_SEARCHED_ORDER,
    MAX_SEARCHED_SEASONAL,
    Missing,
    choice,
    flag,
    skips,
    thread_request,
    whole,
)

Criterion = Literal["aic", "aicc", "bic"]

_LIMITS = {
    "max_p": MAX_SEARCHED_ORDER,
    "max_q": MAX_SEARCHED_ORDER,
    "max_P": MAX_SEARCHED_SEASONAL,
    "max_Q": MAX_SEARCHED_SEASONAL,
    "max_d": MAX_DIFFERENCES,
    "max_D": MAX_SEARCHED_SEASONAL,
}
_RANGES = {"period": (1, MAX_PERIOD), "d": (0, MAX_DIFFERENCES), "D": (0, MAX_SEARCHED_SEASONAL)}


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


def checked_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `identify`, checked. They can be stored, and passed to it again."""
    for name, limit in _LIMITS.items():
        settings[name] = whole(settings[name], name, 0, limit)
    for name, (least, most) in _RANGES.items():
        if settings[name] is not None:
            settings[name] = whole(settings[name], name, least, most)
    if settings["constant"] is not None:
        settings["constant"] = flag(settings["constant"], "constant")
    settings["exhaustive"] = flag(settings["exhaustive"], "exhaustive")
    choice(settings["criterion"], "criterion", ("aic", "aicc", "bic"))
    skips(settings["missing"])
    return settings


def core_options(settings: dict[str, Any], threads: int | None) -> IdentifyOptions:
    """From checked settings."""
    return IdentifyOptions(**settings, threads=thread_request(threads))
