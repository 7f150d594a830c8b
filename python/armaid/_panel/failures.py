"""The series of a panel that failed."""

from collections.abc import Mapping
from typing import Any

from armaid._arguments import Item, warn
from armaid._data.panel.ragged import Errors, Panel
from armaid._errors import PanelError


def reasons_of(errors: Errors) -> dict[int, str]:
    """The messages alone, which is what results show and store."""
    return {series: str(error) for series, error in errors.items()}


def by_id(ids: Any, by_position: Mapping[int, Item]) -> dict[Any, Item]:
    positions = sorted(by_position)
    return dict(zip(ids[positions].tolist(), (by_position[i] for i in positions), strict=True))


def report_failures(ids: Any, errors: Errors, count: int) -> None:
    """Of `count` series that had a model. If none has a forecast, the call itself was wrong."""
    if not errors:
        return
    id, first = next(iter(by_id(ids, errors).items()))
    if len(errors) == count:
        raise PanelError(id, first)
    warn(PanelError(id, first, failures=len(errors)))


def report_new_failures(panel: Panel, errors: Errors) -> None:
    """The same, among the series that had not failed already."""
    new = {series: error for series, error in errors.items() if series not in panel.errors}
    report_failures(panel.ids, new, len(panel.ids) - len(panel.errors))
