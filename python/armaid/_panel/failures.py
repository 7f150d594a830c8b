"""The series of a panel that failed."""

from typing import Any

from armaid._arguments import warn


def report_failures(ids: Any, reasons: dict[int, str], count: int) -> None:
    """Of `count` series that had a model. If none has a forecast, the call itself was wrong."""
    if reasons:
        id, why = next(iter(by_id(ids, reasons).items()))
        if len(reasons) == count:
            raise ValueError(f"For series {id!r}, {why}")
        warn(
            f"{len(reasons):,} of the series have no forecast, as .reasons says. For {id!r}, {why}"
        )


def by_id(ids: Any, reasons: dict[int, str]) -> dict[Any, str]:
    places = sorted(reasons)
    return dict(zip(ids[places].tolist(), map(reasons.__getitem__, places), strict=True))
