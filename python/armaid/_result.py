"""Stored pickles name `restore` by this path."""

from armaid._present.result import restore

__all__ = ["restore"]
