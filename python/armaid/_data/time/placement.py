"""The former path of `TimestampError`."""

from armaid._errors import TimestampError as Unplaceable

__all__ = ["Unplaceable"]
