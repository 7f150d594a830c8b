"""The former path of `Stored`."""

from armaid._present.result import Stored

__all__ = ["Stored"]
