"""Errors whose causes other code tells apart. Each is a ValueError with its facts as attributes.

Messages are for people, and no code may read them. The command words some of these errors again,
from their facts, in terms of its flags.
"""

from typing import Any

Errors = dict[int, Exception]  # by the position of the series that failed


class InputError(ValueError):
    """The base of armaid's own errors. Its subclasses have the facts of a fault as attributes."""

    __module__ = "armaid"  # a traceback names the class by its public path

    def __init_subclass__(cls) -> None:
        if cls.__module__ == __name__:
            cls.__module__ = "armaid"

    def __reduce__(self) -> tuple[Any, ...]:
        return _without_facts, (type(self), *self.args), vars(self)


def _without_facts(kind: type[InputError], *args: Any) -> InputError:
    return kind.__new__(kind, *args)


class OutOfRangeError(InputError):
    """A whole number lies beyond `bound`."""

    def __init__(self, name: str, value: int, bound: int) -> None:
        self.name = name
        self.value = value
        self.bound = bound
        super().__init__(f"{name}={value} {self.complaint}; {self.remedy} {name}.")

    @property
    def complaint(self) -> str:
        if self.value < self.bound:
            return f"must be at least {self.bound}"
        return f"is past the limit of {self.bound:,}"

    @property
    def remedy(self) -> str:
        return "raise" if self.value < self.bound else "lower"


class SeriesError(InputError):
    """A series cannot be used. `subject` names it, as "x" does. The core raises this too."""

    def __init__(self, subject: str, complaint: str) -> None:
        super().__init__(f"{subject} {complaint}")
        self.subject = subject
        self.complaint = complaint


class MissingValueError(SeriesError):
    """A series has a NaN at `position`, and gaps were not to be skipped."""

    def __init__(self, subject: str, complaint: str, position: int) -> None:
        super().__init__(subject, complaint)
        self.position = position


class UnpairedLagError(SeriesError):
    """A series has so many gaps that some lag has no pair of values."""


class TimestampError(InputError):
    """Times that cannot be put on a calendar. `complaint` is a clause that names one of them."""

    def __init__(self, complaint: str) -> None:
        super().__init__(complaint)
        self.complaint = complaint


class RepeatedTimestampError(TimestampError):
    """One time has two different values."""


class IrregularTimestampsError(TimestampError):
    """The times follow no calendar at all, as against one that a few of them miss."""


class UnreadableDateError(InputError):
    """Of some dates in text, the one at `position` cannot be read."""

    def __init__(self, position: int) -> None:
        super().__init__(f"The date at position {position} cannot be read.")
        self.position = position


class AmbiguousDateError(UnreadableDateError):
    """Its day or its month could come first."""


class CalendarEffectsError(InputError):
    """Working days and Easter were asked for, but the series is not of dated months or quarters."""

    def __init__(self, has_dates: bool) -> None:
        self.has_dates = has_dates
        super().__init__(f"calendar=True {self.complaint}")

    @property
    def complaint(self) -> str:
        fault = "has another step" if self.has_dates else "has no dates"
        return (
            f"needs dated months or quarters, but the series {fault}; give it such dates, or"
            " pass the effects as exog."
        )


class FutureRegressorsError(InputError):
    """A model with the regressors `names` lacks `count` more rows, one for each `unit`."""

    def __init__(self, names: tuple[str, ...], count: int, unit: str) -> None:
        self.names = names
        self.count = count
        self.unit = unit
        super().__init__(self.with_remedy(f"pass exog with a row for each {unit}"))

    def with_remedy(self, remedy: str) -> str:
        return (
            f"The model has regressors, and needs their future values; {remedy} ({self.count:,})"
            f" and the columns {', '.join(self.names):.200}."
        )


class PanelError(InputError):
    """Series of a panel `lack` a forecast or a model: so many `failures`, or None for all.

    `id` and `first` are the id and the error of the first of them.
    """

    def __init__(
        self, id: Any, first: Exception, failures: int | None = None, lack: str = "forecast"
    ) -> None:
        self.id = id
        self.first = first
        self.failures = failures
        self.lack = lack
        super().__init__(f"{self.opening}, {first}")

    @property
    def opening(self) -> str:
        if self.failures is None:
            return f"For series {self.id!r}"
        return (
            f"{self.failures:,} of the series have no {self.lack}, as .reasons says."
            f" For {self.id!r}"
        )
